package law

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/runvalues"
)

// Integer returns the distribution that gives each whole number from lower to upper the same chance.
func Integer(lower, upper float64) Marginal {
	levels := upper - lower + 1
	return Marginal{
		lower: lower, upper: upper, levels: int(levels),
		quantile: func(p float64) float64 { return min(math.Floor(p*levels), levels-1) / (levels - 1) },
		// The spectral gap of a path of so many points is 4 sin²(π/2n).
		poincare: func() float64 { return 1 / (levels * (levels - 1) * math.Pow(2*math.Sin(math.Pi/(2*levels)), 2)) },
	}
}

// Choice returns the distribution of equally likely levels that have no order, numbered from 0.
func Choice(levels int) Marginal {
	m, n := Integer(0, float64(levels-1)), float64(levels)
	m.unordered, m.poincare = true, func() float64 { return 1 / (2 * n * (n - 1)) }
	return m
}

// Levels returns the number of values that the input takes, or 0 if it is continuous.
func (m Marginal) Levels() int { return m.levels }

// Unordered reports whether the input is a choice.
func (m Marginal) Unordered() bool { return m.unordered }

// NominalLevels returns the number of a choice's levels, or 0 if no order would be imposed by numbering them.
func (m Marginal) NominalLevels() int {
	if m.unordered && m.levels > 2 {
		return m.levels
	}
	return 0
}

// Round returns the u of the nearest value that the input can take.
func (m Marginal) Round(u float64) float64 {
	if m.levels == 0 {
		return u
	}
	steps := float64(m.levels - 1)
	return min(max(math.Round(u*steps), 0), steps) / steps
}

// Combinations returns the number of different runs that there can be. It is infinite if any input is continuous.
func (l Law) Combinations() float64 {
	count := 1.0
	for _, m := range l.Marginals {
		if m.Levels() == 0 {
			return math.Inf(1)
		}
		count *= float64(m.Levels())
	}
	return count
}

// ExhaustedBy reports whether the points hold every combination.
func (l Law) ExhaustedBy(points [][]float64) bool {
	if float64(len(points)) < l.Combinations() {
		return false
	}
	seen := map[uint64]bool{}
	for _, u := range points {
		if slices.Min(u) >= 0 && slices.Max(u) <= 1 {
			seen[runvalues.Key(u)] = true
		}
	}
	return float64(len(seen)) >= l.Combinations()
}

// Combination returns the one with that number, on the unit cube.
func (l Law) Combination(number int) []float64 {
	u := make([]float64, len(l.Marginals))
	for j, m := range l.Marginals {
		u[j], number = float64(number%m.Levels())/float64(m.Levels()-1), number/m.Levels()
	}
	return u
}

// Distance is Euclidean on the unit cube, but any two levels of a choice are 1 apart.
func (l Law) Distance(a, b []float64) float64 {
	sum := 0.0
	for j, m := range l.Marginals {
		step := a[j] - b[j]
		if m.Unordered() && math.Abs(step) > 1e-6 {
			step = 1
		}
		sum += step * step
	}
	return math.Sqrt(sum)
}
