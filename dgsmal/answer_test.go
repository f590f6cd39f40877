package dgsmal_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestIshigami(t *testing.T) {
	statistical(t)
	p := problem(t, "ishigami1")
	result := must(dgsmal.Run(t.Context(), p.Inputs, p.F, dgsmal.Options{Budget: 60}))(t)
	wantSq(t, result, 0.05, p.Truth().Sq...)
	out := result.Outputs[0]
	for i, want := range []struct{ first, total float64 }{{0.3139, 0.5576}, {0.4424, 0.4424}, {0, 0.2437}} {
		s := out.Inputs[i]
		wantNear(t, "first-order index", s.SobolFirst.Value, want.first, 0.02)
		wantNear(t, "total index", s.SobolTotal.Value, want.total, 0.02)
		wantNear(t, "bound", s.Bound.Value, 4*p.Truth().Sq[i]/13.8446, 0.35)
	}
	if !out.Verdict.Settled || !strings.HasPrefix(out.Verdict.Text, "These inputs matter: x1, x2, x3.") {
		t.Errorf("verdict %+v", out.Verdict)
	}
}

func TestMorrisIsNotKnownYet(t *testing.T) {
	statistical(t)
	p := problem(t, "morris")
	out := must(dgsmal.Run(t.Context(), p.Inputs, p.F, dgsmal.Options{Acq: "qr"}))(t).Outputs[0]
	if out.Verdict.Settled || !strings.Contains(out.Verdict.Text, "ore runs are needed") {
		t.Errorf("verdict %+v", out.Verdict)
	}
	covered := 0
	for i, s := range out.Inputs {
		if s.Role == dgsmal.Negligible || s.Role == dgsmal.Matters && i >= 10 { // the first ten are the strong ones
			t.Errorf("%s is %s", s.Name, s.Role)
		}
		if truth := p.Truth().Sq[i]; s.Sq.Lo <= truth && truth <= s.Sq.Hi {
			covered++
		}
	}
	if covered < 16 {
		t.Errorf("intervals hold %d of the 20 squared DGSMs", covered)
	}
}

// A normal error's 90% interval is 4.1 times its mean size. Intervals of half the width would hold too seldom, and ones of twice the width be too wide.
func TestIntervalsHoldTheTruthAndNarrow(t *testing.T) {
	statistical(t)
	sizes := []float64{0.6, 0.4, 0.3, 0.2}
	f := func(x []float64) float64 { // each factor has the mean 1, and its size as its standard deviation
		y := 1.0
		for i, size := range sizes {
			y *= 1 + size*math.Sqrt2*math.Cos(math.Pi*x[i])
		}
		return y
	}
	const seeds, square = 8, 1.36 * 1.16 * 1.09 * 1.04
	held, widths, errors := 0, map[int]float64{}, 0.0
	for seed := range uint64(seeds) {
		for _, n := range []int{20, 40} {
			x, y := sobolTable(t, cube(4), n, seed, f)
			for i, s := range analyze(t, cube(4), x, y, seed).Inputs {
				e, truth := s.SobolTotal, sizes[i]*sizes[i]/(1+sizes[i]*sizes[i])*square/(square-1)
				if widths[n], errors = widths[n]+e.Hi-e.Lo, errors+math.Abs(e.Value-truth); e.Lo <= truth && truth <= e.Hi {
					held++
				}
			}
		}
	}
	if ratio := (widths[20] + widths[40]) / errors; held < 54 || ratio > 8 || widths[40] > 0.6*widths[20] {
		t.Errorf("%d of 64 intervals hold, at %.1f times their errors; their widths sum to %v", held, ratio, widths)
	}
}

func TestStoppingRule(t *testing.T) {
	statistical(t)
	result := must(dgsmal.Run(t.Context(), cube(3), wave, dgsmal.Options{Budget: 100, StopWhenSettled: true}))(t)
	var roles []dgsmal.Role
	for _, s := range result.Outputs[0].Inputs {
		roles = append(roles, s.Role)
	}
	if result.Evaluations < 20 || result.Evaluations > 30 || !slices.Equal(roles, []dgsmal.Role{dgsmal.Matters, dgsmal.Matters, dgsmal.Negligible}) {
		t.Errorf("stopped after %d runs with the roles %v", result.Evaluations, roles)
	}
	if text := result.String(); !strings.Contains(text, "These can be fixed, each with about 1% or less of the variance: c.") {
		t.Errorf("the text for people is:\n%s", text)
	}
}

func TestNoise(t *testing.T) {
	statistical(t)
	rng := rand.New(rand.NewPCG(3, 4))
	x, y := table(60, 3, func(x []float64) float64 { return plane(x) + 0.1*rng.NormFloat64() })
	detected := must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{}))(t)
	wantSq(t, detected, 0.15, 4, 1, 0)
	wantNear(t, "detected noise", detected.Outputs[0].Fit.Noise, 0.1, 0.03)
	wantWarning(t, detected, "has noise")
	if text := detected.Outputs[0].Verdict.Text; !strings.Contains(text, "was taken for noise") {
		t.Errorf("verdict %q", text)
	}
	for _, model := range dgsmal.Models() {
		stated := must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{Model: model, Noise: []float64{0.1}}))(t)
		wantSq(t, stated, 0.2, 4, 1, 0)
		wantNear(t, "stated noise", stated.Outputs[0].Fit.Noise, 0.1, 1e-6)
	}
	x, y = table(30, 3, wave)
	wantNear(t, "noise of exact runs", must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{}))(t).Outputs[0].Fit.Noise, 0, 1e-4)
}

func TestNoEffectIsProvedToBeZero(t *testing.T) {
	t.Parallel()
	x, y := table(30, 5, func(x []float64) float64 { return wave(x) + 1e-7*x[2] })
	for _, s := range must(dgsmal.Analyze(t.Context(), cube(5), x, y, dgsmal.Options{}))(t).Outputs[0].Inputs[2:] {
		if s.Sq.Hi < 1e-14 || s.Sq.Hi > 1e-3 || s.SobolTotal.Hi <= 0 || math.Abs(s.Raw.Value) > s.Abs.Value {
			t.Errorf("want a small interval that holds a slope of 1e-7, got %+v", s)
		}
	}
}

func TestPureNoiseSettlesNothing(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(5, 6))
	x, y := table(50, 2, func([]float64) float64 { return rng.NormFloat64() })
	result := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{}))(t)
	if asJSON(t, result); !strings.Contains(result.Outputs[0].Verdict.Text, "do not know yet") {
		t.Errorf("verdict %+v", result.Outputs[0].Verdict)
	}
}

// Half of the runs are exactly 0, which must not be taken for fine detail near 0.
func TestClippedOutput(t *testing.T) {
	t.Parallel()
	x, y := table(40, 3, func(x []float64) float64 { return max(0, x[0]+x[1]-1) })
	wantSq(t, must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{}))(t), 0.25, 0.5, 0.5, 0)
}

func TestOutputSpanningDecades(t *testing.T) {
	statistical(t)
	x, y := table(40, 2, func(x []float64) float64 { return math.Exp(20*x[0]) * (1 + x[1]) })
	mean := math.Expm1(40) / 40 // of exp(40a)
	wantSq(t, must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{}))(t), 0.2, 400*mean*7/3, mean)
}

func TestPassOrFailOutput(t *testing.T) {
	t.Parallel()
	x, y := table(40, 3, func(x []float64) float64 { return math.Round(x[1]) })
	for i, s := range must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{}))(t).Outputs[0].Inputs {
		wantNear(t, "the total index of "+s.Name, s.SobolTotal.Value, float64(i%2), 0.1)
	}
}

func TestConstantOutput(t *testing.T) {
	result := must(dgsmal.Run(t.Context(), cube(2), func([]float64) float64 { return 71.3 }, dgsmal.Options{}))(t)
	wantWarning(t, result, "71.3 in every run")
	want := `"sq":{"value":0,"lo":0,"hi":0},"bound":null,"sobol_first":null,"sobol_total":null`
	if got := asJSON(t, result); strings.Count(got, want) != 2 || result.Outputs[0].Verdict.Settled {
		t.Errorf("got %s", got)
	}
}

func TestRunsWithoutOutputChangeNothing(t *testing.T) {
	t.Parallel()
	x, y := table(15, 2, wave)
	clean := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{}))(t)
	x, y = slices.Insert(x, 3, x[0], x[1], []float64{50, 0}), slices.Insert(y, 3, []float64{math.NaN()}, nil, []float64{7})
	got := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{}))(t)
	if asJSON(t, got.Outputs) != asJSON(t, clean.Outputs) || got.Failed != 2 || got.Evaluations != 18 {
		t.Errorf("got %v, want %v", got, clean)
	}
	wantWarning(t, got, "2 runs (no. 4, 5 of those given) failed")
	wantWarning(t, got, "left out 1 run (no. 6 ")
}

func TestAwkwardRuns(t *testing.T) {
	statistical(t)
	type runs = [][]float64
	for name, c := range map[string]struct {
		change  func(x, y runs) (runs, runs)
		warning string // if empty, the plane's DGSMs are expected
	}{
		"repeated": {change: func(x, y runs) (runs, runs) { return slices.Repeat(x[:10], 4), slices.Repeat(y[:10], 4) }},
		"repeated, with other values": {change: func(x, y runs) (runs, runs) {
			return append(x, x[0], x[1]), append(y, []float64{y[0][0] + 0.01}, []float64{y[1][0] - 0.01})
		}},
		"far from zero": {change: func(x, y runs) (runs, runs) { return eachRun(x, y, func(_, y []float64) { y[0] += 1e9 }) }},
		"collinear": {warning: `"a", "b" move together`, change: func(x, y runs) (runs, runs) {
			return eachRun(x, y, func(x, y []float64) { x[1] = x[0]; y[0] = plane(x) })
		}},
		"never varied": {warning: `only 0% of the range of "b"`, change: func(x, y runs) (runs, runs) {
			return eachRun(x, y, func(x, y []float64) { x[1] = 0.5; y[0] = plane(x) })
		}},
		"out of bounds": {warning: `"a" lies outside its bounds in 1 run`, change: func(x, y runs) (runs, runs) {
			return append(x, []float64{1.2, 0}), append(y, []float64{2.4})
		}},
		"one at a time": {warning: "one input at a time", change: func(x, y runs) (runs, runs) {
			turn := 0
			return eachRun(x, y, func(x, y []float64) { turn++; x[turn%2] = 0.5; y[0] = x[0] * x[1] })
		}},
		"outlier": {warning: "far from its other values in 1 run (no. 8 ", change: func(x, y runs) (runs, runs) {
			y[7][0] = -9999
			return x, y
		}},
		"one run": {warning: "in only 1 run", change: func(x, y runs) (runs, runs) { return x[:1], y[:1] }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			x, y := c.change(table(20, 2, plane))
			result := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{}))(t)
			if asJSON(t, result); c.warning == "" {
				wantSq(t, result, 0.02, 4, 1)
				return
			}
			wantWarning(t, result, c.warning)
			if verdict := result.Outputs[0].Verdict; verdict.Settled != (name == "out of bounds") {
				t.Errorf("verdict %+v", verdict)
			}
		})
	}
}

func TestMixtureSettlesNothing(t *testing.T) {
	t.Parallel()
	x, y := table(30, 4, func(x []float64) float64 {
		sum := x[0] + x[1] + x[2]
		x[0], x[1], x[2] = x[0]/sum, x[1]/sum, x[2]/sum
		return plane(x)
	})
	result := must(dgsmal.Analyze(t.Context(), cube(4), x, y, dgsmal.Options{}))(t)
	wantWarning(t, result, `"a", "b", "c" move together`)
	if verdict := result.Outputs[0].Verdict; verdict.Settled {
		t.Errorf("verdict %+v", verdict)
	}
}

func eachRun(x, y [][]float64, change func(x, y []float64)) (_, _ [][]float64) {
	for p := range x {
		change(x[p], y[p])
	}
	return x, y
}

func TestExtremeOutputs(t *testing.T) {
	t.Parallel()
	x, y := table(12, 2, func(x []float64) float64 { return 1e99 * plane(x) })
	y[4][0] = -math.MaxFloat64
	result := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{}))(t)
	wantSq(t, result, 0.01, 4e198, 1e198)
	wantWarning(t, result, "1 run (no. 5 of those given) failed")

	x, y = eachRun(x, y, func(x, _ []float64) { x[0] *= 1e-90 })
	_, err := dgsmal.Analyze(t.Context(), dgsmal.Inputs{dgsmal.Uniform("a", 0, 1e-90), dgsmal.Uniform("b", 0, 1)}, x, y, dgsmal.Options{})
	wantError(t, err, `slopes of "y" are too extreme`)
}

func TestInputThatCrashesTheSimulatorIsNotFixable(t *testing.T) {
	t.Parallel()
	x, y := table(40, 3, func(x []float64) float64 { return plane(x) + 0*math.Sqrt(0.5-x[2]) })
	out := must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{}))(t).Outputs[0]
	if out.Inputs[2].Role != dgsmal.Undecided || !strings.Contains(out.Verdict.Text, `near one end of the range of "c"`) {
		t.Errorf("verdict %+v", out.Verdict)
	}
}

func TestStoppingRuleWaitsForEveryOutput(t *testing.T) {
	t.Parallel()
	l := must(dgsmal.NewLearner(cube(2), dgsmal.Options{Acq: "qr", Budget: 21, StopWhenSettled: true}))(t)
	result := must(l.Run(t.Context(), func(x []float64) ([]float64, error) { return []float64{plane(x), 0}, nil }))(t)
	if result.Evaluations != 21 || !result.Outputs[0].Verdict.Settled || must(l.Settled(t.Context()))(t) {
		t.Errorf("the second output has not varied yet, but:\n%v", result)
	}
}

func TestDiagnose(t *testing.T) {
	t.Parallel()
	l := must(dgsmal.NewLearner(dgsmal.Inputs{dgsmal.Uniform("a", 1, 3), dgsmal.Uniform("b", 0, 1)}, dgsmal.Options{}))(t)
	drive(t, l, func(x []float64) float64 { return x[0]*x[0] + x[1] }, 2, 8)
	d := must(l.Diagnose(t.Context()))(t)[0]
	for k, a := range d.Effects[0].X {
		wantNear(t, "effect", d.Effects[0].Value[k].Value, a*a+0.5, 0.03)
		wantNear(t, "slope", d.Effects[0].Slope[k].Value, 2*a, 0.05)
	}
	for _, p := range d.LeaveOneOut {
		wantNear(t, "left-out prediction", p.Predicted.Value, p.Observed, 0.05)
	}
	last := d.Convergence[len(d.Convergence)-1]
	if len(d.LeaveOneOut) != 16 || d.Convergence[0].Evaluations >= 16 || asJSON(t, last.Inputs) != asJSON(t, must(l.Result(t.Context()))(t).Outputs[0].Inputs) {
		t.Errorf("%d predictions; convergence %+v", len(d.LeaveOneOut), d.Convergence)
	}
}

func TestNamesCannotSteerATerminal(t *testing.T) {
	result := dgsmal.Result{Outputs: []dgsmal.Output{{Name: "y", Inputs: []dgsmal.Sensitivity{{Name: "é \x1b[2J\n"}}}}}
	if text := result.String(); !strings.Contains(text, `"é \x1b[2J\n"`) {
		t.Errorf("got %q", text)
	}
}
