package dgsmal_test

import (
	"slices"
	"testing"

	"example.com/gsa/dgsmal"
)

// A material that gives way only when it is hot and loaded must be tried so, whichever material it is.
func TestEachLevelIsTriedAtTheEndsOfAnyTwoInputs(t *testing.T) {
	t.Parallel()
	const others, levels, seeds = 5, 4, 3
	inputs := append(cube(others), dgsmal.Choice("wood", "ash", "elm", "fir", "oak"))
	places, missed := 0, 0
	for seed := range uint64(seeds) {
		var runs [][]float64
		must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 {
			runs = append(runs, slices.Clone(x))
			return x[0] + x[1]
		}, dgsmal.Options{Budget: 35, Workers: 1, Seed: seed}))(t)
		at := func(x float64, end int) bool { return []bool{x < 0.35, x > 0.65}[end] }
		for j := range others {
			for i := range j {
				for place := range 4 * levels {
					places++
					if !slices.ContainsFunc(runs, func(x []float64) bool {
						return int(x[others]) == place/4 && at(x[i], place%2) && at(x[j], place/2%2)
					}) {
						missed++
					}
				}
			}
		}
	}
	// Each place holds 3% of the space, so 35 random runs would miss a third of them.
	if missed > places/12 {
		t.Errorf("%d of %d places were never tried", missed, places)
	}
}
