package dgsmal

import (
	"math/rand/v2"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
)

// restartedSobol follows the initial design with a newly scrambled sequence, from its start.
func (l *Learner) restartedSobol() acq.Design {
	second := sobol.New(len(l.space.free), l.rng(forDesign, 1))
	return func(first func(int) []float64, initial, index int, _ *rand.Rand) []float64 {
		if index < initial {
			return first(index)
		}
		return second.At(nil, index-initial)
	}
}
