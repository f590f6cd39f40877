package dgsmal

import (
	"fmt"
	"math"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/words"
)

// space returns the inputs as the method sees them, with no correlations.
func (inputs Inputs) space() (s law.Space) {
	for i, in := range inputs {
		lower, upper := in.limits()
		s.Inputs = append(s.Inputs, law.Input{
			Name: in.Name, Group: in.Group, Discrete: in.discrete(), Levels: in.LevelNames(),
			Lower: lower, Upper: upper, Value: in.Lower, Format: in.Format,
		})
		if !in.Fixed() {
			s.Free, s.Marginals = append(s.Free, i), append(s.Marginals, in.marginal())
		}
	}
	return s
}

// check reports why x is no point of the inputs, or nil.
func (inputs Inputs) check(x []float64) error {
	if len(x) != len(inputs) {
		return fmt.Errorf("a point has %s, but there are %s", words.Count(len(x), "value"), words.Count(len(inputs), "input"))
	}
	for i, v := range x {
		if !finite(v) {
			return fmt.Errorf("input %q is %g, not a finite number", inputs[i].Name, v)
		}
		if in := inputs[i]; in.discrete() && v != math.Round(v) {
			return fmt.Errorf("input %q is %g, not a whole number; for values in between, declare it as a range", in.Name, v)
		} else if levels := len(in.LevelNames()); levels > 0 && (v < 0 || v >= float64(levels)) {
			return fmt.Errorf("input %q is %g, but its levels are numbered from 0 to %d", in.Name, v, levels-1)
		}
	}
	return nil
}
