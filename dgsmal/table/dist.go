package table

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
)

// buildInputs turns entries into valid inputs.
func (s *sheet) buildInputs(entries []entry) (dgsmal.Inputs, error) {
	if len(entries) == 0 {
		return nil, s.errorf(`holds no inputs; each needs a line "name lower upper"`)
	}
	for _, e := range entries {
		for _, cell := range slices.AppendSeq(slices.Clone(e.numbers), maps.Values(e.fields)) {
			if n, ok := parseNumber(cell); ok {
				s.notation.observe(n)
			}
		}
	}
	var inputs dgsmal.Inputs
	for _, e := range entries {
		in, err := s.buildInput(e)
		if err != nil {
			return nil, err
		}
		if first := slices.Index(inputs.Names(), in.Name); first >= 0 {
			return nil, s.errorAt(e.line, "the name %s is on line %d too; quote a name that holds spaces", quote(in.Name), entries[first].line)
		}
		// As in SALib, an input without a group is a group of its own name.
		joined := slices.ContainsFunc(entries, func(other entry) bool { return other.group == e.name && other.line != e.line })
		switch alone := isNoGroup(e.group) || e.group == e.name; {
		case !alone:
			in.Group = e.group
		case joined && !isNoGroup(e.name):
			in.Group = e.name
		}
		if at := slices.IndexFunc(inputs, func(other dgsmal.Input) bool { return in.Group != "" && squeeze(other.Group) == squeeze(in.Group) }); at >= 0 && inputs[at].Group != in.Group {
			s.warnAt([]int{e.line}, "%s is taken as another group than %s; if they are one, spell them alike", quote(in.Group), quote(inputs[at].Group))
		}
		inputs = append(inputs, in)
	}
	if err := inputs.Validate(); err != nil && slices.ContainsFunc(inputs, func(in dgsmal.Input) bool { return !in.Fixed() }) {
		return nil, s.errorf("%w", err)
	}
	return inputs, nil
}

func (s *sheet) buildInput(e entry) (dgsmal.Input, error) {
	fail := func(err error) (dgsmal.Input, error) {
		return dgsmal.Input{}, s.errorAt(e.line, "input %s: %w", quote(e.name), err)
	}
	dist, err := e.distribution()
	if err != nil {
		return fail(err)
	}
	if dist == dgsmal.DistChoice {
		return s.buildChoice(e)
	}
	if e.fields["levels"] != "" {
		return fail(fmt.Errorf("%s has no levels; empty them, or make it a choice", dist))
	}
	if e.positional {
		err = s.nameNumbers(e, dist)
	} else {
		err = s.completeFields(e, dist)
	}
	if err != nil {
		return fail(err)
	}
	p := map[string]float64{}
	for _, field := range slices.Sorted(maps.Keys(e.fields)) {
		cell, needed := e.fields[field], slices.Contains(forms[dist].parameters, field) || field == "mode" && dist == dgsmal.DistTriangular
		cuts := strings.HasPrefix(field, "cut_") || (field == "lower" || field == "upper") && (!needed || dist == dgsmal.DistTruncatedNormal)
		// A value is nominal beside other numbers, and a word such as "linear" says nothing.
		if cell == "" || cuts && isOpenEnd(cell) || !needed && !cuts && (!isNumber(cell) || field == "value" || field == "mode") {
			continue
		}
		if p[field], err = s.parameter(e, field); err != nil {
			return dgsmal.Input{}, err
		}
	}
	in, err := newInput(e.name, dist, p)
	if err != nil {
		return fail(err)
	}
	for _, field := range slices.Sorted(maps.Keys(p)) {
		s.warnAt([]int{e.line}, "input %s is %s, so its %s is not used", quote(e.name), dist, field)
	}
	advice := ""
	if dist == dgsmal.DistLogNormal && !e.ofLogarithm && in.Mean > 0 && e.fields["sd"] != "" {
		advice = fmt.Sprintf("; if %g and %g are the mean and sd of x itself, write %s as its distribution", in.Mean, in.SD, logNormalByMoments)
		s.warnAt([]int{e.line}, "input %s: the mean and sd are those of ln x, so 95%% of its values lie from %.3g to %.3g%s", quote(e.name), math.Exp(in.Mean-1.96*in.SD), math.Exp(in.Mean+1.96*in.SD), advice)
	}
	if err := in.Validate(); err != nil {
		return in, s.errorAt(e.line, "%w%s", err, advice)
	}
	return in, nil
}

// distribution returns the one that the entry names or, by its fields, implies.
func (e entry) distribution() (dgsmal.Dist, error) {
	bounded := e.fields["lower"] != "" || e.fields["upper"] != ""
	switch {
	case words("log log10 ln logarithmic").has(e.fields["scale"]) && (e.dist == "" || distNamed(e.dist) == dgsmal.DistUniform):
		return dgsmal.DistLogUniform, nil
	case e.fields["levels"] != "" && (blankWords.has(e.dist) || words("discrete category factor").has(e.dist)):
		return dgsmal.DistChoice, nil
	case isDist(e.dist):
		return distNamed(e.dist), nil
	case words("fixed constant const").has(e.dist):
		return dgsmal.DistUniform, nil
	case !blankWords.has(e.dist):
		return "", fmt.Errorf("unknown distribution %s; known: %s", quote(e.dist), knownDists)
	case e.fields["sd"] != "" && !bounded:
		return dgsmal.DistNormal, nil
	}
	for _, field := range []string{"sd", "peak", "mode", "shape", "rate"} {
		if e.fields[field] != "" {
			return "", fmt.Errorf("%s is given but no distribution; name it in a column dist", field)
		}
	}
	return dgsmal.DistUniform, nil
}

// nameNumbers gives an entry's numbers to the parameters that they stand for.
func (s *sheet) nameNumbers(e entry, dist dgsmal.Dist) error {
	numbers, names := e.numbers, forms[dist].parameters
	if !forms[dist].isBounded() && truncated.MatchString(squeeze(e.dist)) {
		names = slices.Concat([]string{"lower", "upper"}, names)
	}
	switch n, last := len(numbers), len(names)-1; {
	case n == 0 && len(e.fields) > 0:
		return nil
	case n == last && names[last] == "location":
		names = names[:last]
	case n == 2 && dist == dgsmal.DistBeta:
		names = names[2:]
		if e.fields["shape"] != "" {
			names = []string{"lower", "upper"}
		}
	case n == 4 && dist == dgsmal.DistBeta && valueOf(numbers[0]) > 0 && valueOf(numbers[2]) < valueOf(numbers[3]):
		s.warnAt([]int{e.line}, "input %s is taken to run from %s to %s, with the shapes %s and %s", quote(e.name), numbers[0], numbers[1], numbers[2], numbers[3])
	case n == last-1 && dist == logNormalByQuantiles:
		names = append(names[:n-2:n-2], "q05", "q95")
		s.warnAt([]int{e.line}, "input %s: %s and %s are taken as its 5%% and 95%% quantiles", quote(e.name), numbers[n-2], numbers[n-1])
	case n == 2 && dist == dgsmal.DistTriangular && e.fields["peak"]+e.fields["mode"] != "":
		names = names[:2]
	case n == 2 && dist == dgsmal.DistTriangular:
		if peak, _ := parseNumber(numbers[1]); peak.value >= 0 && peak.value < 1 {
			s.warnAt([]int{e.line}, "as in SALib, a triangle of two numbers runs from 0 to %s with its peak at the fraction %s", numbers[0], numbers[1])
			numbers = append([]string{"0"}, numbers...)
		}
	}
	if len(numbers) != len(names) {
		hint := ""
		if len(numbers) > len(names) {
			hint = "; quote a name that ends in a number, or a number with a decimal comma"
		}
		return fmt.Errorf("%s takes %d numbers (%s), not %d%s", dist, len(names), strings.Join(names, ", "), len(numbers), hint)
	}
	for i, name := range names {
		if e.fields[name] != "" {
			return fmt.Errorf("its %s is given twice", name)
		}
		e.fields[name] = numbers[i]
	}
	return nil
}

// completeFields fills in the parameters that an entry under a header implies.
func (s *sheet) completeFields(e entry, dist dgsmal.Dist) error {
	f, names := e.fields, forms[dist].parameters
	bounded := f["lower"] != "" || f["upper"] != ""
	others := slices.ContainsFunc(slices.Collect(maps.Keys(f)), func(field string) bool {
		return !words("lower upper value location").has(field) && isNumber(f[field])
	})
	switch {
	case !bounded && f["value"] != "" && (dist == dgsmal.DistUniform || dist == dgsmal.DistInteger):
		f["lower"], f["upper"] = f["value"], f["value"]
	case dist == dgsmal.DistTriangular && f["peak"] != "" && f["mode"] != "":
		return errors.New("both a peak and a mode are given; keep one")
	case dist == dgsmal.DistTriangular && f["peak"]+f["mode"] == "", bounded && !forms[dist].isBounded() && !others:
		// SALib's file under a header: its two numbers need not be bounds.
		e.numbers = []string{f["lower"], f["upper"]}
		delete(f, "lower")
		delete(f, "upper")
		err := s.nameNumbers(e, dist)
		if err == nil && dist != dgsmal.DistTriangular && dist != logNormalByQuantiles {
			s.warnAt([]int{e.line}, "as in SALib, lower and upper are taken as the %s and %s of %s", names[0], names[1], quote(e.name))
		}
		return err
	}
	return nil
}

// isOpenEnd reports whether a cell says that a side is not cut off.
func isOpenEnd(cell string) bool {
	return words("inf +inf −inf infinity ∞ +∞ −∞").has(cell)
}

func (s *sheet) buildChoice(e entry) (dgsmal.Input, error) {
	in := dgsmal.Choice(e.name, splitLevels(e.fields["levels"])...)
	switch err := in.Validate(); {
	case e.fields["levels"] == "":
		return in, s.errorAt(e.line, `input %s: a choice needs levels, as in "cold|mild|hot"`, quote(e.name))
	case err != nil:
		return in, s.errorAt(e.line, "%w", err)
	case in.Fixed() && strings.ContainsAny(in.Levels, " /"):
		s.warnAt([]int{e.line}, `input %s is fixed at its one level %s; to give several, part them with "|"`, quote(e.name), quote(in.Levels))
	}
	return in, nil
}

// parameter reads the number in one field of an entry.
func (s *sheet) parameter(e entry, field string) (float64, error) {
	cell := e.fields[field]
	n, ok := parseNumber(cell)
	if !ok {
		return 0, s.errorAt(e.line, "input %s: %s is %s, which is not a finite number", quote(e.name), field, quote(cell))
	}
	for _, other := range e.fields {
		if m, _ := parseNumber(other); m.unit != "" && n.unit != "" && m.unit != n.unit {
			return 0, s.errorAt(e.line, "input %s mixes units; give its numbers in one", quote(e.name))
		}
	}
	value, guessed, err := s.resolve(e.line, cell, notation{})
	if strings.HasSuffix(cell, "%") && field != "peak" && field != "p1" && field != "p2" && value != 0 {
		s.warnAt([]int{e.line}, "input %s: %s is read as %g, not as a share of another number", quote(e.name), quote(cell), value)
	} else if guessed {
		s.warnOfGuess([]int{e.line}, cell, value)
	}
	return value, err
}
