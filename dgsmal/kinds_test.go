package dgsmal_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// These tests are of whole numbers, choices, correlated inputs and series.

func wantTotals(t *testing.T, out dgsmal.Output, tolerance float64, want ...float64) {
	t.Helper()
	for i, s := range out.Inputs {
		wantNear(t, "the total index of "+s.Name, s.SobolTotal.Value, want[i], tolerance)
	}
}

func TestSumOfDiscreteInputs(t *testing.T) {
	statistical(t)
	inputs := dgsmal.Inputs{
		dgsmal.Integer("layers", 2, 6), dgsmal.Choice("metal", "tin", "gold", "iron", "lead"),
		dgsmal.Choice("paint", "red", "green", "blue"), dgsmal.Integer("bolts", 1, 4),
	}
	seen := map[string]bool{}
	out := must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 {
		if key := fmt.Sprint(x); seen[key] || slices.ContainsFunc(x, func(v float64) bool { return v != math.Round(v) }) {
			t.Errorf("%v is run twice, or is not whole", x)
		}
		seen[fmt.Sprint(x)] = true
		return x[0] + []float64{0, 4, 1, 3}[int(x[1])] + x[3]
	}, dgsmal.Options{}))(t).Outputs[0]
	wantTotals(t, out, 0.02, 2/5.75, 2.5/5.75, 0, 1.25/5.75)
	layers, metal := out.Inputs[0], out.Inputs[1]
	wantNear(t, "the step between layers", layers.Raw.Value, 1, 0.02)
	// The six changes between metals are 4, 1, 3, 3, 1 and 2.
	wantNear(t, "the mean change between metals", metal.Abs.Value, 14.0/6, 0.05)
	wantNear(t, "its square", metal.Sq.Value, 40.0/6, 0.2)
	if metal.Raw != (dgsmal.Estimate{}) || out.Inputs[2].Role != dgsmal.Negligible || !out.Verdict.Settled {
		t.Errorf("the metal's slope is %v, and the verdict:\n%s", metal.Raw, out.Verdict.Text)
	}
}

func TestTheIntervalsOfAWholeNumbersSlopesIncludeTheErrorOfIntegration(t *testing.T) {
	statistical(t)
	inputs, held := dgsmal.Inputs{dgsmal.Integer("blades", 4, 9), dgsmal.Uniform("gap", 0, 1)}, 0
	for seed := range uint64(4) {
		m := must(dgsmal.RunModel(t.Context(), inputs, func(x []float64) float64 { return 3*x[1] - (x[0]-6)*(x[0]-6) }, dgsmal.Options{Budget: 20, Seed: seed}))(t)
		blades := m.Result().Outputs[0].Inputs[0]
		for want, e := range map[float64]dgsmal.Estimate{-1: blades.Raw, 2.6: blades.Abs, 9: blades.Sq} { // of the steps 3, 1, −1, −3 and −5
			if wantNear(t, "a DGSM", e.Value, want, 0.1); e.Lo <= want && want <= e.Hi {
				held++
			}
		}
	}
	if held < 9 {
		t.Errorf("%d of 12 intervals hold the truth", held)
	}
}

func TestAWholeNumbersSlopesFollowItsCorrelation(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Integer("n", 0, 2), dgsmal.Normal("z", 0, 1)}
	opts := dgsmal.Options{Budget: 25, Correlations: []dgsmal.Correlation{{A: "n", B: "z", Value: 0.8}}}
	m := must(dgsmal.RunModel(t.Context(), inputs, func(x []float64) float64 { return x[0] * x[0] * x[1] }, opts))(t)
	// The steps are z from n = 0, and 3z to n = 2. There z has the means ∓0.8·3·φ(Φ⁻¹(2/3)) = ∓0.873, and at n = 1 it has 0.
	wantNear(t, "the mean step", m.Result().Outputs[0].Inputs[0].Raw.Value, (3-1)*0.873/3, 0.05)
}

func TestTheEffectOfAWholeNumberHasEachStep(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Integer("blades", 4, 8), dgsmal.Uniform("gap", 0, 1)}
	m := must(dgsmal.RunModel(t.Context(), inputs, func(x []float64) float64 { return x[1] - (x[0]-6)*(x[0]-6) }, dgsmal.Options{Budget: 20}))(t)
	slopes := must(m.Diagnose(t.Context()))(t)[0].Effects[0].Slope
	for k, want := range []float64{3, 1, -1, -3, -3} {
		wantNear(t, "a step", slopes[k].Value, want, 0.1)
	}
}

func TestAnInputThatActsThroughAChoice(t *testing.T) {
	statistical(t)
	inputs := dgsmal.Inputs{dgsmal.Choice("mode", "a", "b", "c"), dgsmal.Uniform("x", -1, 1), dgsmal.Uniform("z", 0, 1)}
	out := must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 { return []float64{1, -2, 1}[int(x[0])] * x[1] }, dgsmal.Options{}))(t).Outputs[0]
	wantTotals(t, out, 0.02, 1, 1, 0)
	wantNear(t, "the first-order index of x", out.Inputs[1].SobolFirst.Value, 0, 0.03)
}

func TestNearlyEveryPairOfLevelsIsTried(t *testing.T) {
	statistical(t)
	inputs := append(cube(3), dgsmal.Integer("layers", 0, 5), dgsmal.Choice("wood", "ash", "elm", "fir", "oak"))
	met := map[[2]float64]bool{}
	must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 {
		met[[2]float64(x[3:])] = true
		return x[0] + x[3]
	}, dgsmal.Options{Budget: 35, Workers: 1}))(t)
	if len(met) < 22 { // random runs would try 19
		t.Errorf("only %d of the 24 pairs were tried", len(met))
	}
}

func TestAllCombinationsEndAStudy(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Integer("a", 1, 3), dgsmal.Integer("b", 1, 2)}
	result := must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 { return x[0] * x[1] }, dgsmal.Options{}))(t)
	// Var ab = 14/3·5/2 − 9 = 8/3; a's part is 2/3·5/2, and b's 14/3·1/4.
	wantTotals(t, result.Outputs[0], 0.01, 5.0/8, 7.0/16)
	if result.Evaluations != 6 || !result.Outputs[0].Verdict.Settled {
		t.Errorf("got %s", result)
	}
}

func TestLineOfCorrelatedNormals(t *testing.T) {
	t.Parallel()
	const rho = 0.6
	inputs := dgsmal.Inputs{dgsmal.Normal("a", 0, 1), dgsmal.Normal("b", 0, 1), dgsmal.Normal("c", 0, 1), dgsmal.Normal("d", 0, 1)}
	var furthest float64 // of b from where a puts it, in standard deviations
	opts := dgsmal.Options{Correlations: []dgsmal.Correlation{{A: "a", B: "b", Value: rho}}}
	out := must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 {
		furthest = max(furthest, math.Abs(x[1]-rho*x[0])/math.Sqrt(1-rho*rho))
		return 2*x[0] + x[2]
	}, opts))(t).Outputs[0]
	wantTotals(t, out, 0.01, 0.8*(1-rho*rho), 0, 0.2, 0)
	for i, want := range []struct{ first, shapley float64 }{{0.8, 0.8 * (1 - rho*rho/2)}, {0.8 * rho * rho, 0.4 * rho * rho}, {0.2, 0.2}, {0, 0}} {
		wantNear(t, "a first-order index", out.Inputs[i].SobolFirst.Value, want.first, 0.02)
		wantNear(t, "a Shapley effect", out.Inputs[i].Shapley.Value, want.shapley, 0.015)
	}
	if out.Inputs[1].Role != dgsmal.Matters || out.Inputs[3].Role != dgsmal.Negligible || out.Ranked()[2].Name != "b" || furthest > 3 {
		t.Errorf("a run lies %.1f standard deviations off the correlation, and the verdict is:\n%s", furthest, out.Verdict.Text)
	}
}

func TestBadCorrelations(t *testing.T) {
	inputs := append(cube(4), dgsmal.Choice("m", "x", "y"))
	type list = []dgsmal.Correlation
	for text, correlations := range map[string]list{
		`among ["a" "b" "d"] contradict`: {{A: "a", B: "b", Value: 0.9}, {A: "a", B: "c", Value: 0.1}, {A: "b", B: "d", Value: 0.9}, {A: "a", B: "d", Value: -0.9}},
		`no input "z"`:                   {{A: "a", B: "z", Value: 0.5}},
		"both 0.5 and 0.4":               {{A: "a", B: "b", Value: 0.5}, {A: "b", B: "a", Value: 0.4}},
		"strictly between":               {{A: "a", B: "b", Value: 1}},
		"is a choice":                    {{A: "a", B: "m", Value: 0.2}},
	} {
		wantError(t, inputs.ValidateCorrelations(correlations), text)
	}
}

func TestThePapersModelRefusesWhatItCannotDo(t *testing.T) {
	_, err := dgsmal.NewLearner(dgsmal.Inputs{dgsmal.Integer("n", 1, 5)}, dgsmal.Options{Model: "paper"})
	wantError(t, err, "whole numbers or choices")
	_, err = dgsmal.NewLearner(cube(2), dgsmal.Options{Model: "paper", Correlations: []dgsmal.Correlation{{A: "a", B: "b", Value: 0.5}}})
	wantError(t, err, "correlated inputs")
	_, err = dgsmal.NewLearner(cube(2), dgsmal.Options{Model: "paper", Series: []dgsmal.SeriesOutput{{Name: "flow"}}})
	wantError(t, err, "a series")
}

// fading is a constant step, and then t·a + (1 − t)·2b for t from 0 to 1.
func fading(x []float64, steps int) []float64 {
	curve := []float64{7}
	for step := range steps {
		t := float64(step) / float64(steps-1)
		curve = append(curve, t*x[0]+(1-t)*2*x[1])
	}
	return curve
}

func TestSeriesWithKnownShares(t *testing.T) {
	t.Parallel()
	calls := 0
	l := must(dgsmal.NewLearner(cube(3), dgsmal.Options{Budget: 24, Series: []dgsmal.SeriesOutput{{Name: "heat"}}}))(t)
	result := must(l.Run(t.Context(), func(x []float64) ([]float64, error) {
		if calls++; calls == 3 {
			return fading(x, 9), nil
		}
		return fading(x, 11), nil
	}))(t)
	wantWarning(t, result, `10 steps in the series "heat", where the study has 12`)
	series := result.Series[0]
	wantTotals(t, series.AsOutput(), 0.01, 0.2, 0.8, 0)
	for step, share := range series.Inputs[0].Steps[1:] {
		at := float64(step) / 10
		wantNear(t, "a's share at a step", *share, at*at/(at*at+4*(1-at)*(1-at)), 0.02)
	}
	if series.Inputs[0].Steps[0] != nil || series.Inputs[2].Role != dgsmal.Negligible || result.Failed != 1 || !strings.Contains(asJSON(t, result), `"outputs":[]`) {
		t.Errorf("got %s", asJSON(t, result))
	}
	model := must(l.Model(t.Context()))(t)
	for step, e := range must(model.Predict(t.Context(), []float64{0.3, 0.6, 0.5}))(t).Values[0] {
		wantNear(t, "a predicted step", e.Value, fading([]float64{0.3, 0.6}, 11)[step], 0.005)
	}
	// Over the 11 steps that vary, Σt = Σ(1 − t) = 5.5 and Σt² = Σ(1 − t)² = 3.85.
	wantNear(t, "the mean", series.Mean.Value, (7+5.5*0.5+5.5*1)/12, 0.003)
	wantNear(t, "the sd", series.SD.Value, math.Sqrt(3.85*(1+4)/12/12), 0.003)
	narrow := must(model.Under(t.Context(), dgsmal.Uniform("b", 0, 0.5)))(t).Series[0]
	wantNear(t, "the mean with b halved", narrow.Mean.Value, (7+5.5*0.5+5.5*0.5)/12, 0.003)
	wantNear(t, "the sd with b halved", narrow.SD.Value, math.Sqrt(3.85*(1+1)/12/12), 0.003)
}

// A pulse whose place moves needs more components than so few runs give.
func TestWhatComponentsLeaveOutIsInTheIntervals(t *testing.T) {
	t.Parallel()
	x, y := table(20, 2, plane)
	for p := range x {
		y[p] = nil
		for step := range 100 {
			y[p] = append(y[p], math.Exp(-math.Pow((float64(step)/100-x[p][0])/0.04, 2)))
		}
	}
	result := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "pulse"}}}))(t)
	wantWarning(t, result, "of the variance of the series")
	if s := result.Series[0]; s.LeftOut < 0.1 || s.Inputs[1].SobolTotal.Hi < s.LeftOut || s.Inputs[1].Role == dgsmal.Negligible {
		t.Errorf("%g is left out, but b has %v", s.LeftOut, s.Inputs[1].SobolTotal)
	}
}

// The one component is nearly all a's. With a fixed, c has 9 / (9 + 143/12), or 43%, of what is left.
func TestAWhatIfMagnifiesWhatComponentsLeaveOut(t *testing.T) {
	t.Parallel()
	x, y := table(30, 3, plane)
	for p, point := range x {
		y[p] = nil
		for step := range 12 {
			y[p] = append(y[p], (50*point[0]+point[1])*(float64(step)-5.5)+3*point[2])
		}
	}
	m := must(dgsmal.AnalyzeModel(t.Context(), cube(3), x, y, dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "T"}}}))(t)
	fixed := must(m.Under(t.Context(), dgsmal.Uniform("a", 0.5, 0.5)))(t)
	wantWarning(t, fixed, "of the variance of the series")
	if c := fixed.Series[0].Inputs[2]; c.Role == dgsmal.Negligible || c.SobolTotal.Hi < 0.43 {
		t.Errorf("c is %s, with %v", c.Role, c.SobolTotal)
	}
	if mean := must(m.Under(t.Context(), dgsmal.Uniform("c", 0.7, 1)))(t).Series[0].Mean; mean.Lo > 2.55 || mean.Hi < 2.55 {
		t.Errorf("the mean of 2.55 is given as %v", mean)
	}
}

func TestDistributionsHaveTheirMoments(t *testing.T) {
	statistical(t)
	inf := math.Inf(1)
	for _, test := range []struct {
		in       dgsmal.Input
		mean, sd float64
	}{
		{dgsmal.Beta("x", 1, 3, 2, 5), 1 + 4.0/7, 2 * math.Sqrt(10.0/392)},
		{dgsmal.Beta("x", 0, 1, 0.5, 0.5), 0.5, math.Sqrt(0.125)},
		{dgsmal.Gamma("x", 3, 2, 1), 7, math.Sqrt(12)},
		{dgsmal.Gamma("x", 0.2, 1, 0), 0.2, math.Sqrt(0.2)},
		{dgsmal.Gumbel("x", 10, 2), 10 + 2*0.5772157, 2 * math.Pi / math.Sqrt(6)},
		{dgsmal.Exponential("x", 3, 0).Cut(2, inf), 5, 3},
		{dgsmal.Normal("x", 0, 1).Cut(-inf, 0), -math.Sqrt(2 / math.Pi), math.Sqrt(1 - 2/math.Pi)},
		{dgsmal.Triangular("x", 0, 2, 0.5).Cut(1, inf), 4.0 / 3, math.Sqrt(1.0 / 18)},
		{dgsmal.LogNormalByMoments("x", 5, 0.5), 5, 0.5},
		{dgsmal.LogNormalByQuantiles("x", 0.5, 1, 0.841344746, math.Exp(1.5)), math.Exp(1.125), math.Exp(1.125) * math.Sqrt(math.Expm1(2.25))},
	} {
		inputs := dgsmal.Inputs{test.in}
		x, y := sobolTable(t, inputs, 16, 0, func(x []float64) float64 { return x[0] })
		out := analyze(t, inputs, x, y, 0)
		wantNear(t, "the mean of "+test.in.String(), out.Distribution.Mean.Value, test.mean, 0.02*test.sd)
		wantNear(t, "the sd of "+test.in.String(), out.Distribution.SD.Value, test.sd, 0.04*test.sd)
		if bound := out.Inputs[0].Bound.Value; !(bound >= 0.99 && bound < 30) {
			t.Errorf("%s has the bound %g", test.in, bound)
		}
	}
	wantError(t, dgsmal.Uniform("x", 0, 1).Cut(2, 3).Validate(), "nothing is left")
	wantError(t, dgsmal.Gamma("x", 2, 1, 0).Cut(500, inf).Validate(), "too little probability")
	wantError(t, dgsmal.Choice("x", "a|b", "c").Validate(), "each level needs a name")
}

func TestAReplicatedFactorialGetsAVerdict(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Choice("seed", "a", "b"), dgsmal.Choice("soil", "clay", "loam", "sand")}
	means, rng := [2][3]float64{{0, 3, 1}, {4, 0, 2}}, rand.New(rand.NewPCG(4, 4))
	var x, y [][]float64
	for p := range 60 {
		x, y = append(x, []float64{float64(p % 2), float64(p % 3)}), append(y, []float64{means[p%2][p%3] + 0.6*rng.NormFloat64()})
	}
	out := must(dgsmal.Analyze(t.Context(), inputs, x, y, dgsmal.Options{}))(t).Outputs[0]
	// The six means have a variance of 20/9, of which 1/9 is the seed's alone and 1/18 the soil's.
	wantNear(t, "the seed's total index", out.Inputs[0].SobolTotal.Value, 0.975, 0.05)
	wantNear(t, "the soil's total index", out.Inputs[1].SobolTotal.Value, 0.95, 0.08)
	if !out.Verdict.Settled {
		t.Error(out.Verdict.Text)
	}
}

func TestNoCorrelationIsOfferedForAChoice(t *testing.T) {
	t.Parallel()
	x, y := table(40, 2, plane)
	for _, point := range x {
		point[0] = math.Round(0.8*point[1] + 0.2*point[0])
	}
	for p := range y {
		y[p][0] = plane(x[p])
	}
	result := must(dgsmal.Analyze(t.Context(), dgsmal.Inputs{dgsmal.Choice("kind", "a", "b"), dgsmal.Uniform("size", 0, 1)}, x, y, dgsmal.Options{}))(t)
	wantWarning(t, result, "a choice cannot be correlated")
}
