package dgsmal_test

import (
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func when(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func TestAnInputThatMovesAJumpInALargeWholeNumberIsNeverFixed(t *testing.T) {
	statistical(t)
	inputs := dgsmal.Inputs{dgsmal.Integer("n", 0, 99), dgsmal.Uniform("x", 0, 1), dgsmal.Uniform("z", 0, 1)}
	for seed := range uint64(5) {
		// Redrawing z moves the jump by 3 on average, so its total index is 0.015 / (0.21 + 1/12), or 5%.
		x, y := sobolTable(t, inputs, 35, seed, func(x []float64) float64 { return x[1] + when(x[0]+9*(x[2]-0.5) >= 70) })
		if z := analyze(t, inputs, x, y, 0).Inputs[2]; z.Role == dgsmal.Negligible {
			t.Errorf("seed %d: z is negligible, with %v", seed, z.SobolTotal)
		}
	}
}

func TestAJumpKeepsSmallInputsUndecidedUntilTheRunsPlaceIt(t *testing.T) {
	t.Parallel()
	for runs, want := range map[int]dgsmal.Role{35: dgsmal.Undecided, 80: dgsmal.Negligible} {
		x, y := sobolTable(t, cube(3), runs, 0, func(x []float64) float64 { return x[0] + when(x[1] > 0.7) })
		out := analyze(t, cube(3), x, y, 0)
		if c := out.Inputs[2]; c.Role != want || strings.Contains(out.Verdict.Text, "abruptly") != (want == dgsmal.Undecided) {
			t.Errorf("after %d runs c is %s, with %v:\n%s", runs, c.Role, c.SobolTotal, out.Verdict.Text)
		}
	}
}
