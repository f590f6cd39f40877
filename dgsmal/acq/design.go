package acq

import "math/rand/v2"

// A Design places points without a model. It returns the point with the given index,
// counted from 0, of a run that begins with the first initial points of a space-filling
// sequence. sequence returns a new slice with that sequence's point of any index.
// A Design keeps no state, so points can be asked for in any order.
type Design func(sequence func(index int) []float64, initial, index int, rng *rand.Rand) []float64

func quasiRandom(sequence func(int) []float64, _, index int, _ *rand.Rand) []float64 {
	return sequence(index)
}

// perturbedPairs follows the last initial point, and each later point of the sequence,
// with a perturbed copy of it.
func perturbedPairs(sequence func(int) []float64, initial, index int, rng *rand.Rand) []float64 {
	const sd = 0.1 // the paper's η = 0.01 is a variance
	first := max(initial-1, 0)
	if index <= first {
		return sequence(index)
	}
	x := sequence(first + (index-first)/2)
	if (index-first)%2 == 1 {
		for i := range x {
			x[i] = clip(x[i] + sd*rng.NormFloat64())
		}
	}
	return x
}

func clip(v float64) float64 { return min(max(v, 0), 1) }
