package table

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// buildInputs turns entries into inputs, which are valid unless the sheet is refused.
func (s inputsSheet) buildInputs(entries []*entry) (inputs dgsmal.Inputs) {
	if len(entries) == 0 {
		s.Refuse(`holds no inputs; each needs a line "name lower upper"`)
	}
	for _, e := range entries {
		for _, cell := range slices.AppendSeq(slices.Clone(e.numbers), maps.Values(e.fields)) {
			n, _ := numeral.Parse(cell)
			s.Notation.Observe(n)
		}
	}
	for _, e := range entries {
		in := e.build()
		if first := slices.Index(inputs.Names(), in.Name); first >= 0 && e.line > 0 {
			s.RefuseAt(e.line, "the name %s is on line %d too; quote a name that holds spaces", words.Excerpt(in.Name), entries[first].line)
		}
		// As in SALib, an input without a group is a group of its own name.
		joined := slices.ContainsFunc(entries, func(other *entry) bool { return other.group == e.name && other != e })
		switch alone := isNoGroup(e.group) || e.group == e.name; {
		case !alone:
			in.Group = e.group
		case joined && !isNoGroup(e.name):
			in.Group = e.name
		}
		if at := slices.IndexFunc(inputs, func(other dgsmal.Input) bool {
			return in.Group != "" && tabular.Squeeze(other.Group) == tabular.Squeeze(in.Group)
		}); at >= 0 && inputs[at].Group != in.Group {
			s.WarnAt(e.line, "%s is taken as another group than %s; if they are one, spell them alike", words.Excerpt(in.Group), words.Excerpt(inputs[at].Group))
		}
		inputs = append(inputs, in)
	}
	if err := inputs.Validate(); err != nil && lists.Count(inputs, dgsmal.Input.Fixed) < len(inputs) {
		s.Refuse("%w", err)
	}
	return inputs
}

// build makes the entry's input, and points out the parameters that are easily mistaken.
func (e *entry) build() (in dgsmal.Input) {
	dist, advice := e.distribution(), ""
	switch levels := e.fields["levels"]; {
	case dist == dgsmal.DistChoice && levels == "":
		e.refuse(`a choice needs levels, as in "cold|mild|hot"`)
	case dist == dgsmal.DistChoice:
		if in = dgsmal.Choice(e.name, splitLevels(levels)...); in.Fixed() && strings.ContainsAny(in.Levels, " /") {
			e.warn(` is fixed at its one level %s; to give several, part them with "|"`, words.Excerpt(in.Levels))
		}
	case levels != "":
		e.refuse("%s has no levels; empty them, or make it a choice", dist)
	default:
		in = e.newInput(dist, e.parameters(dist))
	}
	// A lognormal's mean and sd are easily taken for those of x, and many texts mean a Gumbel's location by mu.
	ofLogarithm := e.headedMu || e.positional && e.dist == "lognorm" // SALib's own word
	if dist == dgsmal.DistLogNormal && !ofLogarithm && in.Mean > 0 && e.fields["sd"] != "" {
		advice = fmt.Sprintf("; if %g and %g are the mean and sd of x itself, write %s as its distribution", in.Mean, in.SD, logNormalByMoments)
		e.warn(": the mean and sd are those of ln x, so 95%% of its values lie from %.3g to %.3g%s", math.Exp(in.Mean-1.96*in.SD), math.Exp(in.Mean+1.96*in.SD), advice)
	}
	if err := in.Validate(); err != nil {
		e.in.RefuseAt(e.line, "%w%s", err, advice)
	} else if dist == dgsmal.DistGumbel && e.headedMu && e.fields["location"] == "" {
		e.warn(": mu is taken as its mean, so its median is %.4g; if mu is its location, name the two numbers location and scale", in.Quantile(0.5))
	}
	return in
}

// parameters reads the numbers that the entry gives, by their names.
func (e *entry) parameters(dist dgsmal.Dist) map[string]float64 {
	if e.positional {
		e.nameNumbers(dist)
	} else {
		e.completeFields(dist)
	}
	p := map[string]float64{}
	for _, field := range slices.Sorted(maps.Keys(e.fields)) {
		cell, needed := e.fields[field], slices.Contains(forms[dist].parameters, field) || field == "mode" && dist == dgsmal.DistTriangular
		cuts := strings.HasPrefix(field, "cut_") || (field == "lower" || field == "upper") && (!needed || dist == dgsmal.DistTruncatedNormal)
		// A value is nominal beside other numbers, and a word such as "linear" says nothing.
		if cell != "" && (cuts && !isOpenEnd(cell) || !cuts && (needed || numeral.Is(cell) && field != "value" && field != "mode")) {
			p[field] = e.parameter(field)
		}
	}
	return p
}

// distribution returns the one that the entry names or, by its fields, implies.
func (e *entry) distribution() dgsmal.Dist {
	bounded := e.fields["lower"] != "" || e.fields["upper"] != ""
	switch {
	case tabular.Words("log log10 ln logarithmic").Has(e.fields["scale"]) && (e.dist == "" || distNamed(e.dist) == dgsmal.DistUniform):
		return dgsmal.DistLogUniform
	case e.fields["levels"] != "" && (blankWords.Has(e.dist) || tabular.Words("discrete category factor").Has(e.dist)):
		return dgsmal.DistChoice
	case isDist(e.dist):
		return distNamed(e.dist)
	case tabular.Words("fixed constant const").Has(e.dist):
		return dgsmal.DistUniform
	case !blankWords.Has(e.dist):
		e.refuse("unknown distribution %s; known: %s", words.Excerpt(e.dist), knownDists)
	case e.fields["sd"] != "" && !bounded:
		return dgsmal.DistNormal
	}
	for _, field := range []string{"sd", "peak", "mode", "shape", "rate"} {
		if e.fields[field] != "" {
			e.refuse("%s is given but no distribution; name it in a column dist", field)
		}
	}
	return dgsmal.DistUniform
}

// nameNumbers gives an entry's numbers to the parameters that they stand for.
func (e *entry) nameNumbers(dist dgsmal.Dist) {
	numbers, names := e.numbers, forms[dist].parameters
	if !forms[dist].isBounded() && truncated.MatchString(tabular.Squeeze(e.dist)) {
		names = slices.Concat([]string{"lower", "upper"}, names)
	}
	switch n, last := len(numbers), len(names)-1; {
	case n == 0 && len(e.fields) > 0:
		return
	case n == last && names[last] == "location":
		names = names[:last]
	case n == 2 && dist == dgsmal.DistBeta:
		names = names[2:]
		if e.fields["shape"] != "" {
			names = []string{"lower", "upper"}
		}
	case n == 4 && dist == dgsmal.DistBeta && numeral.Value(numbers[0]) > 0 && numeral.Value(numbers[2]) < numeral.Value(numbers[3]):
		e.warn(" is taken to run from %s to %s, with the shapes %s and %s", numbers[0], numbers[1], numbers[2], numbers[3])
	case n == last-1 && dist == logNormalByQuantiles:
		names = append(names[:n-2:n-2], "q05", "q95")
		e.warn(": %s and %s are taken as its 5%% and 95%% quantiles", numbers[n-2], numbers[n-1])
	case n == 2 && dist == dgsmal.DistTriangular && e.fields["peak"]+e.fields["mode"] != "":
		names = names[:2]
	case n == 2 && dist == dgsmal.DistTriangular:
		if peak, _ := numeral.Parse(numbers[1]); peak.Value >= 0 && peak.Value < 1 {
			e.in.WarnAt(e.line, "as in SALib, a triangle of two numbers runs from 0 to %s with its peak at the fraction %s", numbers[0], numbers[1])
			numbers = append([]string{"0"}, numbers...)
		}
	}
	if len(numbers) != len(names) {
		hint := ""
		if len(numbers) > len(names) {
			hint = "; quote a name that ends in a number, or a number with a decimal comma"
		}
		e.refuse("%s takes %d numbers (%s), not %d%s", dist, len(names), strings.Join(names, ", "), len(numbers), hint)
		return
	}
	for i, name := range names {
		if e.fields[name] != "" {
			e.refuse("its %s is given twice", name)
		}
		e.fields[name] = numbers[i]
	}
}

// completeFields fills in the parameters that an entry under a header implies.
func (e *entry) completeFields(dist dgsmal.Dist) {
	f, names := e.fields, forms[dist].parameters
	bounded := f["lower"] != "" || f["upper"] != ""
	others := slices.ContainsFunc(slices.Collect(maps.Keys(f)), func(field string) bool {
		return !tabular.Words("lower upper value location").Has(field) && numeral.Is(f[field])
	})
	switch {
	case !bounded && f["value"] != "" && (dist == dgsmal.DistUniform || dist == dgsmal.DistInteger):
		f["lower"], f["upper"] = f["value"], f["value"]
	case dist == dgsmal.DistTriangular && f["peak"] != "" && f["mode"] != "":
		e.refuse("both a peak and a mode are given; keep one")
	case dist == dgsmal.DistTriangular && f["peak"]+f["mode"] == "", bounded && !forms[dist].isBounded() && !others:
		// SALib's file under a header: its two numbers need not be bounds.
		e.numbers = []string{f["lower"], f["upper"]}
		delete(f, "lower")
		delete(f, "upper")
		if e.nameNumbers(dist); dist != dgsmal.DistTriangular && dist != logNormalByQuantiles {
			e.in.WarnAt(e.line, "as in SALib, lower and upper are taken as the %s and %s of %s", names[0], names[1], words.Excerpt(e.name))
		}
	}
}

// isOpenEnd reports whether a cell says that a side is not cut off.
func isOpenEnd(cell string) bool {
	return tabular.Words("inf +inf −inf infinity ∞ +∞ −∞").Has(cell)
}

// parameter reads the number in one field of an entry.
func (e *entry) parameter(field string) float64 {
	cell := e.fields[field]
	n, ok := numeral.Parse(cell)
	if !ok {
		e.refuse("%s is %s, which is not a finite number", field, words.Excerpt(cell))
	}
	for _, other := range e.fields {
		if m, _ := numeral.Parse(other); m.Unit != "" && n.Unit != "" && m.Unit != n.Unit {
			e.refuse("it mixes units; give its numbers in one")
		}
	}
	value, doubt := e.in.Resolve(e.line, cell, numeral.Notation{})
	if strings.HasSuffix(cell, "%") && field != "peak" && field != "p1" && field != "p2" && value != 0 {
		e.warn(": %s is read as %g, not as a share of another number", words.Excerpt(cell), value)
	} else if doubt != "" {
		e.in.WarnAt(e.line, "%s", doubt)
	}
	return value
}
