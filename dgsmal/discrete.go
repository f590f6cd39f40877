package dgsmal

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/design"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// exhaustedBy reports whether the points hold every combination.
func (s space) exhaustedBy(points [][]float64) bool {
	if float64(len(points)) < s.Combinations() {
		return false
	}
	seen := map[uint64]bool{}
	for _, u := range points {
		if slices.Min(u) >= 0 && slices.Max(u) <= 1 {
			seen[runvalues.Key(u)] = true
		}
	}
	return float64(len(seen)) >= s.Combinations()
}

// combination returns the one with that number, on the unit cube.
func (s space) combination(number int) []float64 {
	u := make([]float64, len(s.Marginals))
	for j, m := range s.Marginals {
		u[j], number = float64(number%m.Levels())/float64(m.Levels()-1), number/m.Levels()
	}
	return u
}

// choices leaves out those of two levels, which have ends like any other input.
func (s space) choices() (choices []design.Choice) {
	for j, m := range s.Marginals {
		if n := m.NominalLevels(); n > 0 {
			choices = append(choices, design.Choice{Input: j, Levels: n})
		}
	}
	return choices
}

// distance is Euclidean on the unit cube, but any two levels of a choice are 1 apart.
func (s space) distance(a, b []float64) float64 {
	sum := 0.0
	for j, m := range s.Marginals {
		step := a[j] - b[j]
		if m.Unordered() && math.Abs(step) > 1e-6 {
			step = 1
		}
		sum += step * step
	}
	return math.Sqrt(sum)
}

// Exhausted reports whether all inputs are discrete, every combination of them has been run or is pending,
// and no stated noise makes repeats worth while. [Learner.Ask] can then only repeat runs, and [Learner.Run] stops.
func (l *Learner) Exhausted() bool { return l.space.exhaustedBy(l.taken()) && !l.statesNoise() }

// tinyNoise is the share of an output's range up to which a stated noise means that there is none.
const tinyNoise = 1e-6

func (l *Learner) statesNoise() bool {
	for k := range l.opts.Outputs {
		if l.opts.noise(k) > tinyNoise*l.subjects()[k].models[0].scale {
			return true
		}
	}
	return len(l.opts.Outputs) == 0 && l.opts.noise(0) > 0
}

// taken returns the points of the runs, and those that are pending.
func (l *Learner) taken() [][]float64 {
	points := slices.Clone(l.pending)
	for _, r := range l.runs {
		points = append(points, r.u)
	}
	return points
}
