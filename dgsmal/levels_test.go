package dgsmal_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
)

var threeChoices = dgsmal.Inputs{
	dgsmal.Choice("shape", "a", "b", "c", "d", "e"), dgsmal.Choice("glass", "none", "thin", "thick"), dgsmal.Choice("side", "n", "e", "s", "w"),
}

// everyCombination returns the 60 runs of threeChoices, with the side changing fastest.
func everyCombination(f func(x []float64) float64) (x, y [][]float64) {
	for p := range 60 {
		x = append(x, []float64{float64(p / 12), float64(p / 4 % 3), float64(p % 4)})
		y = append(y, []float64{f(x[p])})
	}
	return x, y
}

func TestAnInteractionThatLooksLikeNoiseClearsNoInput(t *testing.T) {
	statistical(t)
	rng := rand.New(rand.NewPCG(1, 1))
	x, y := everyCombination(func(x []float64) float64 { return x[0] + 0.5*x[1] + 0.3*rng.NormFloat64() })
	values, exact := slices.Concat(y...), 0.0
	for sides := range slices.Chunk(values, 4) {
		exact += stat.PopVariance(sides, nil) / 15 / stat.PopVariance(values, nil)
	}
	m := must(dgsmal.AnalyzeModel(t.Context(), threeChoices, x, y, dgsmal.Options{Noise: []float64{0}}))(t)
	wantWarning(t, m.Result(), "a stated noise of 0 means")
	wantNear(t, "the end of the side's interval", m.Result().Outputs[0].Inputs[2].SobolTotal.Hi, exact, 1e-6)
	for name, out := range map[string]dgsmal.Output{
		"the whole table": m.Result().Outputs[0],
		"a row short":     must(dgsmal.Analyze(t.Context(), threeChoices, x[1:], y[1:], dgsmal.Options{}))(t).Outputs[0],
		"a what-if":       must(m.Under(t.Context(), dgsmal.Choice("glass", "thick", "none")))(t).Outputs[0],
		"decimal levels":  must(dgsmal.Analyze(t.Context(), slices.Concat(dgsmal.Inputs{dgsmal.Uniform("shape", 0, 4)}, threeChoices[1:]), x, y, dgsmal.Options{}))(t).Outputs[0],
		"a correlation": must(dgsmal.Analyze(t.Context(), dgsmal.Inputs{dgsmal.Integer("a", 0, 4), dgsmal.Integer("b", 0, 2), threeChoices[2]}, x, y,
			dgsmal.Options{Correlations: []dgsmal.Correlation{{A: "a", B: "b", Value: 0.1}}}))(t).Outputs[0],
		"a series": must(dgsmal.Analyze(t.Context(), threeChoices, x, y, dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "y"}}}))(t).Series[0].AsOutput(),
	} {
		if v := out.Verdict; !strings.Contains(v.Text, "for side, since they are small only if what the model misses is noise") || !strings.Contains(v.Text, "epeat five") || v.MoreRuns != 0 {
			t.Errorf("%s: the side has %v, and %g in truth:\n%s", name, out.Inputs[2].SobolTotal, exact, v.Text)
		}
	}
	out := must(dgsmal.Analyze(t.Context(), threeChoices, x, y, dgsmal.Options{Noise: []float64{1e-12}}))(t).Outputs[0]
	wantNear(t, "the side's total index without noise", out.Inputs[2].SobolTotal.Value, exact, 0.005)
	if !strings.Contains(out.Verdict.Text, "No new run is left") {
		t.Error(out.Verdict.Text)
	}
}

func TestOnlyARealNoiseIsWorthRepeatingRuns(t *testing.T) {
	t.Parallel()
	for noise, runs := range map[float64]int{0: 4, 1e-9: 4, 0.1: 6} {
		if result := must(dgsmal.Run(t.Context(), twoByTwo, plane, dgsmal.Options{Budget: 6, Noise: []float64{noise}}))(t); result.Evaluations != runs {
			t.Errorf("a noise of %g led to %d runs, want %d", noise, result.Evaluations, runs)
		}
	}
}

func TestReplicatesShowTheNoiseOfASeries(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	noisy := func(x []float64) float64 { return x[0] + 0.5*x[1] + 0.4*rng.NormFloat64() }
	x, y := everyCombination(noisy)
	_, again := everyCombination(noisy)
	options := dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "y"}}, Noise: []float64{1}}
	result := must(dgsmal.Analyze(t.Context(), threeChoices, slices.Concat(x, x), slices.Concat(y, again), options))(t)
	wantWarning(t, result, "the stated noise is not used")
	if text := result.Series[0].Verdict.Text; strings.Contains(text, "no repeated run") {
		t.Error(text)
	}
}

func TestAPastedTableKeepsNoLevelsApart(t *testing.T) {
	t.Parallel()
	x, y := everyCombination(func(x []float64) float64 { return x[0] + x[1] })
	x, y = x[4:], y[4:] // the first shape never lacks glass
	if result := must(dgsmal.Analyze(t.Context(), threeChoices, slices.Repeat(x, 4), slices.Repeat(y, 4), dgsmal.Options{}))(t); !result.Outputs[0].Verdict.Settled {
		t.Error(result.Outputs[0].Verdict.Text)
	}
}

func TestLevelsThatNeverMeetWithholdOnlyTheirOwnRoles(t *testing.T) {
	t.Parallel()
	inputs := slices.Concat(threeChoices[1:], dgsmal.Inputs{dgsmal.Uniform("size", 0, 1)})
	x, y := table(72, 3, plane)
	for p, point := range x { // without glass, and only then, the side is north
		if point[0], point[1] = float64(p%3), 0; point[0] > 0 {
			point[1] = float64(1 + p/3%3)
		}
		y[p][0] = point[0] + point[2]
	}
	m := must(dgsmal.AnalyzeModel(t.Context(), inputs, x, y, dgsmal.Options{}))(t)
	wantWarning(t, m.Result(), `no run has "glass" at`)
	if out := m.Result().Outputs[0]; out.Inputs[0].Role != dgsmal.Undecided || out.Inputs[1].Role != dgsmal.Undecided || out.Inputs[2].Role != dgsmal.Matters {
		t.Errorf("the runs cannot tell no glass from north:\n%s", out.Verdict.Text)
	}
	glazed := dgsmal.Choice("glass", "thin", "thick")
	wantWarning(t, must(m.Under(t.Context(), glazed))(t), `no run has "glass" at "thin" with "side" at "n"`)
	if result := must(m.Under(t.Context(), glazed, dgsmal.Choice("side", "e", "s", "w")))(t); !result.Outputs[0].Verdict.Settled {
		t.Errorf("without the levels that cannot meet:\n%s", result)
	}
}

func TestAChoiceWithNearlyAllTheVarianceMatters(t *testing.T) {
	t.Parallel()
	inputs := slices.Concat(threeChoices[1:2], cube(3))
	x, y := table(30, 4, plane)
	for p, point := range x {
		point[0] = float64(p % 3)
		y[p][0] = []float64{0, 30, 25}[p%3] + math.Sin(9*point[1]*point[2]) + point[3]
	}
	if out := must(dgsmal.Analyze(t.Context(), inputs, x, y, dgsmal.Options{}))(t).Outputs[0]; out.Inputs[0].Role != dgsmal.Matters || out.Fit.R2 < 0.99 {
		t.Errorf("R² is %g:\n%s", out.Fit.R2, out.Verdict.Text)
	}
}
