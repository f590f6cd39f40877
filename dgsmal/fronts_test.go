package dgsmal_test

import (
	"math"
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

func TestAJumpAmongLevelsKeepsSmallInputsUndecided(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Integer("n", 0, 4), dgsmal.Choice("wood", "ash", "elm", "fir", "oak"), dgsmal.Uniform("x", 0, 1), dgsmal.Uniform("z", 0, 1)}
	for name, test := range map[string]struct {
		runs int
		f    func(x []float64) float64
		z    dgsmal.Role
	}{
		"a jump in one wood":      {35, func(x []float64) float64 { return x[2] + when(x[0] >= 3 && x[1] == 1) }, dgsmal.Undecided},
		"the same with more runs": {60, func(x []float64) float64 { return x[2] + when(x[0] >= 3 && x[1] == 1) }, dgsmal.Negligible},
		"a step of few levels":    {35, func(x []float64) float64 { return x[2] + when(x[0] >= 3) }, dgsmal.Negligible},
		"a product":               {35, func(x []float64) float64 { return (x[0] - 2) * (x[2] + x[1]/3) }, dgsmal.Negligible},
		"an exact kink":           {35, func(x []float64) float64 { return x[2] + 5*math.Max(x[0]/4+x[2]-1.4, 0) }, dgsmal.Negligible},
	} {
		x, y := sobolTable(t, inputs, test.runs, 0, test.f)
		out := analyze(t, inputs, x, y, 0)
		if z := out.Inputs[3]; z.Role != test.z || strings.Contains(out.Verdict.Text, "abruptly") != (test.z == dgsmal.Undecided) {
			t.Errorf("%s: z is %s, with %v:\n%s", name, z.Role, z.SobolTotal, out.Verdict.Text)
		}
	}
}

func TestAnInputThatMovesAJumpInALargeWholeNumberIsNeverFixed(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Integer("n", 0, 99), dgsmal.Uniform("x", 0, 1), dgsmal.Uniform("z", 0, 1)}
	for seed := range uint64(5) {
		// Redrawing z moves the jump by 3 on average, so its total index is 0.015 / (0.21 + 1/12), or 5%.
		x, y := sobolTable(t, inputs, 35, seed, func(x []float64) float64 { return x[1] + when(x[0]+9*(x[2]-0.5) >= 70) })
		if z := analyze(t, inputs, x, y, 0).Inputs[2]; z.Role == dgsmal.Negligible {
			t.Errorf("seed %d: z is negligible, with %v", seed, z.SobolTotal)
		}
	}
}

func TestAJumpAmongLevelsIsStillSeenWithAnotherInputFixed(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Uniform("x", 0, 1), dgsmal.Uniform("z", 0, 1), dgsmal.Integer("n", 0, 4), dgsmal.Choice("wood", "ash", "elm", "fir", "oak")}
	x, y := sobolTable(t, inputs, 35, 0, func(x []float64) float64 { return x[0] + when(x[2] >= 3 && x[3] == 1) })
	m := must(dgsmal.AnalyzeModel(t.Context(), inputs, x, y, dgsmal.Options{}))(t)
	out := must(m.Under(t.Context(), dgsmal.Uniform("x", 0.5, 0.5)))(t).Outputs[0]
	if z := out.Inputs[1]; z.Role != dgsmal.Undecided || !strings.Contains(out.Verdict.Text, "abruptly") {
		t.Errorf("z is %s, with %v:\n%s", z.Role, z.SobolTotal, out.Verdict.Text)
	}
}
