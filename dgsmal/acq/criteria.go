package acq

import (
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// Each criterion here equals Global of some Score. They exist because a global acquisition
// scores hundreds of slopes for every candidate, and so gains much from vector code and
// from not repeating what the candidate does not affect.

// meanVarianceReduction is Global(varianceReduction).
func meanVarianceReduction(s nodeSlopes) criterion {
	return func(partials, shifts []float64) float64 {
		if partials != nil {
			vec.Scale(partials, 2*s.weight, shifts)
		}
		return s.weight * vec.Dot(shifts, shifts)
	}
}

// meanSquareReduction is Global(squareReduction): the mean of h²(4(mean² + variance) − 2h²).
func meanSquareReduction(s nodeSlopes) criterion {
	moment, drops := slices.Clone(s.variances), make([]float64, len(s.means))
	vec.MulAdd(moment, s.means, s.means)
	return func(partials, shifts []float64) float64 {
		vec.Mul(drops, shifts, shifts)
		if partials != nil {
			copy(partials, moment)
			vec.Axpy(partials, -1, drops)
			vec.MulDiff(partials, partials, shifts, 0, 8*s.weight)
		}
		return s.weight * (4*vec.Dot(drops, moment) - 2*vec.Dot(drops, drops))
	}
}
