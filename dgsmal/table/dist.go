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

// A form is how a file spells a distribution and lists its parameters.
type form struct {
	names      vocabulary
	parameters []string // in SALib's order
}

var forms = map[dgsmal.Dist]form{
	dgsmal.DistUniform:         {words("unif uniform"), []string{"lower", "upper"}},
	dgsmal.DistLogUniform:      {words("logunif loguniform"), []string{"lower", "upper"}},
	dgsmal.DistNormal:          {words("norm normal gauss gaussian"), []string{"mean", "sd"}},
	dgsmal.DistTruncatedNormal: {words("truncnorm truncnormal truncatednormal"), []string{"lower", "upper", "mean", "sd"}},
	dgsmal.DistLogNormal:       {words("lognorm lognormal"), []string{"mean", "sd"}},
	dgsmal.DistTriangular:      {words("triang triangle triangular"), []string{"lower", "upper", "peak"}},
	dgsmal.DistWeibull:         {words("weibull"), []string{"shape", "scale", "location"}},
}

// distNamed returns the distribution of that name, or "".
func distNamed(name string) dgsmal.Dist {
	for dist, f := range forms {
		if f.names.has(name) {
			return dist
		}
	}
	return ""
}

func isDist(name string) bool { return distNamed(name) != "" }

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
	if err := inputs.Validate(); err != nil {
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
	if e.fields == nil {
		e.fields, err = s.nameNumbers(e, dist)
	} else {
		err = s.completeFields(e, dist)
	}
	if err != nil {
		return fail(err)
	}
	p := map[string]float64{}
	for _, name := range forms[dist].parameters {
		field := name
		if name == "peak" && e.fields["mode"] != "" {
			field = "mode"
		}
		if e.fields[field] == "" {
			return fail(fmt.Errorf("no number for %s, which %s needs", name, dist))
		}
		if p[name], err = s.parameter(e, field); err != nil {
			return dgsmal.Input{}, err
		}
		if field == "mode" {
			if p[name] < p["lower"] || p[name] > p["upper"] {
				return fail(fmt.Errorf("the mode %g is not between the bounds", p[name]))
			}
			p[name] = (p[name] - p["lower"]) / max(p["upper"]-p["lower"], 1e-300)
		}
	}
	for _, field := range slices.Sorted(maps.Keys(e.fields)) {
		// A value is nominal beside other numbers, and SALib's numbers stand under the bounds.
		if _, used := p[field]; !used && isNumber(e.fields[field]) && !words("lower upper value mode").has(field) {
			s.warnAt([]int{e.line}, "input %s is %s, so its %s is not used", quote(e.name), dist, field)
		}
	}
	in := dgsmal.Input{
		Name: e.name, Dist: dist, Lower: p["lower"] + p["location"], Upper: p["upper"],
		Mean: p["mean"], SD: p["sd"], Peak: p["peak"], Shape: p["shape"], Scale: p["scale"],
	}
	if dist == dgsmal.DistUniform {
		in = dgsmal.Uniform(e.name, in.Lower, in.Upper)
	}
	advice := ""
	if dist == dgsmal.DistLogNormal && !e.ofLogarithm && in.Mean > 0 {
		variance := math.Log1p(in.SD * in.SD / (in.Mean * in.Mean))
		advice = fmt.Sprintf("; if %g and %g are the mean and sd of x itself, write %.6g and %.6g in columns headed mu and sigma", in.Mean, in.SD, math.Log(in.Mean)-variance/2, math.Sqrt(variance))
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
	case isDist(e.dist):
		return distNamed(e.dist), nil
	case words("fixed constant const").has(e.dist):
		return dgsmal.DistUniform, nil
	case !blankWords.has(e.dist):
		return "", fmt.Errorf("unknown distribution %s; known: unif, logunif, norm, truncnorm, lognorm, triang, weibull", quote(e.dist))
	case e.fields["sd"] != "" && !bounded:
		return dgsmal.DistNormal, nil
	}
	for _, field := range []string{"sd", "peak", "mode", "shape"} {
		if e.fields[field] != "" {
			return "", fmt.Errorf("%s is given but no distribution; name it in a column dist", field)
		}
	}
	return dgsmal.DistUniform, nil
}

// nameNumbers says which parameter each number of a positional entry is.
func (s *sheet) nameNumbers(e entry, dist dgsmal.Dist) (map[string]string, error) {
	numbers, names := e.numbers, forms[dist].parameters
	switch {
	case len(numbers) == 2 && dist == dgsmal.DistWeibull:
		numbers = append(numbers, "0")
	case len(numbers) == 2 && dist == dgsmal.DistTriangular:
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
		return nil, fmt.Errorf("%s takes %d numbers (%s), not %d%s", dist, len(names), strings.Join(names, ", "), len(numbers), hint)
	}
	fields := map[string]string{}
	for i, name := range names {
		fields[name] = numbers[i]
	}
	return fields, nil
}

// completeFields fills in the parameters that an entry under a header implies.
func (s *sheet) completeFields(e entry, dist dgsmal.Dist) error {
	f, names := e.fields, forms[dist].parameters
	bounded := f["lower"] != "" || f["upper"] != ""
	switch {
	case !bounded && f["value"] != "" && dist == dgsmal.DistUniform:
		f["lower"], f["upper"] = f["value"], f["value"]
	case dist == dgsmal.DistTriangular && f["peak"] != "" && f["mode"] != "":
		return errors.New("both a peak and a mode are given; keep one")
	case dist == dgsmal.DistTriangular && f["peak"]+f["mode"] == "", bounded && names[0] != "lower" && f[names[0]]+f[names[1]] == "":
		// SALib's file under a header: its two numbers need not be bounds.
		e.numbers = []string{f["lower"], f["upper"]}
		named, err := s.nameNumbers(e, dist)
		if err == nil && dist != dgsmal.DistTriangular {
			s.warnAt([]int{e.line}, "as in SALib, lower and upper are taken as the %s and %s of %s", names[0], names[1], quote(e.name))
		}
		maps.Copy(f, named)
		return err
	case bounded && names[0] != "lower":
		return fmt.Errorf("%s has no bounds; empty lower and upper, or use truncnorm", dist)
	case dist == dgsmal.DistWeibull && f["location"] == "":
		f["location"] = "0"
	}
	return nil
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
	if strings.HasSuffix(cell, "%") && field != "peak" && value != 0 {
		s.warnAt([]int{e.line}, "input %s: %s is read as %g, not as a share of another number", quote(e.name), quote(cell), value)
	} else if guessed {
		s.warnOfGuess([]int{e.line}, cell, value)
	}
	return value, err
}
