package dgsmal

import (
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/words"
)

// space maps the user's points to the unit cube of the inputs that vary.
type space struct {
	inputs Inputs
	free   []int // the inputs that are not fixed
	measure.Law
}

func newSpace(inputs Inputs) space {
	s := space{inputs: slices.Clone(inputs)}
	for i, in := range inputs {
		if !in.Fixed() {
			s.free, s.Marginals = append(s.free, i), append(s.Marginals, in.marginal())
		}
	}
	return s
}

// name returns that of the free input j.
func (s space) name(j int) string { return s.inputs[s.free[j]].Name }

func (s space) check(x []float64) error {
	if len(x) != len(s.inputs) {
		return fmt.Errorf("a point has %s, but there are %s", words.Count(len(x), "value"), words.Count(len(s.inputs), "input"))
	}
	for i, v := range x {
		if !finite(v) {
			return fmt.Errorf("input %q is %g, not a finite number", s.inputs[i].Name, v)
		}
		if in := s.inputs[i]; in.discrete() && v != math.Round(v) {
			return fmt.Errorf("input %q is %g, not a whole number; for values in between, declare it as a range", in.Name, v)
		} else if levels := len(in.LevelNames()); levels > 0 && (v < 0 || v >= float64(levels)) {
			return fmt.Errorf("input %q is %g, but its levels are numbered from 0 to %d", in.Name, v, levels-1)
		}
	}
	return nil
}

func (s space) toUnit(x []float64) []float64 {
	u := make([]float64, len(s.free))
	for j, i := range s.free {
		u[j] = snap(s.Marginals[j].Unit(x[i]))
	}
	return u
}

func (s space) fromUnit(u []float64) []float64 {
	x := make([]float64, len(s.inputs))
	for i, in := range s.inputs {
		x[i] = in.Lower
	}
	for j, i := range s.free {
		x[i] = s.Marginals[j].Value(snap(u[j]))
	}
	return x
}

// snap rounds a scaled number to about nine digits, far below what a model
// resolves. A change of units alters only the last digits of scaled data, so
// after this the whole study is the same in any units.
func snap(v float64) float64 { return math.Round(v*(1<<30)) / (1 << 30) }

// groups returns the names of the groups, and the positions in free of their inputs.
func (s space) groups() (names []string, members [][]int) {
	for j, i := range s.free {
		name := s.inputs[i].Group
		if name == "" {
			continue
		}
		g := slices.Index(names, name)
		if g < 0 {
			g, names, members = len(names), append(names, name), append(members, nil)
		}
		members[g] = append(members[g], j)
	}
	return names, members
}

// near reports whether a point is within one range's width of the cube. Runs
// further out say nothing about the inputs' distribution.
func near(u []float64) bool {
	return !slices.ContainsFunc(u, func(v float64) bool { return !(v >= -1 && v <= 2) })
}
