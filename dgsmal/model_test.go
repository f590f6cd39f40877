package dgsmal_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// bolt is a·b + 2c, with a from 1 to 3 and the others from 0 to 1.
func bolt(t *testing.T, opts dgsmal.Options) *dgsmal.Model {
	t.Helper()
	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 1, 3), dgsmal.Uniform("b", 0, 1), dgsmal.Uniform("c", 0, 1)}
	x, y := sobolTable(t, inputs, 24, 0, func(x []float64) float64 { return x[0]*x[1] + 2*x[2] })
	return must(dgsmal.AnalyzeModel(t.Context(), inputs, x, y, opts))(t)
}

func TestQuestionsToAModel(t *testing.T) {
	t.Parallel()
	m, ctx := bolt(t, dgsmal.Options{}), t.Context()
	// The variances are 1/12 for a, 1/3 for b and for c, and 1/36 for a and b together.
	out := m.Result().Outputs[0]
	if len(out.Pairs) != 1 || out.Pairs[0].Inputs != [2]string{"a", "b"} {
		t.Fatalf("the pairs are %v", out.Pairs)
	}
	wantNear(t, "the pair's index", out.Pairs[0].SobolSecond.Value, 1.0/28, 0.002)
	wantNear(t, "the mean", out.Distribution.Mean.Value, 2, 0.005)
	wantNear(t, "the sd", out.Distribution.SD.Value, math.Sqrt(28.0/36), 0.005)

	point := must(m.Point(dgsmal.At{"a": 2.5, "c": 0}))(t)
	predicted := must(m.Predict(ctx, point, []float64{3.5, 0.5, 0.5}))(t)
	if wantNear(t, "a prediction", predicted.Values[0][0].Value, 1.25, 0.002); len(predicted.Warnings) != 1 || !strings.Contains(predicted.Warnings[0], `"a" is outside the runs' range`) {
		t.Errorf("the warnings are %q", predicted.Warnings)
	}
	slopes := must(m.Slopes(ctx, point))(t)
	for j, want := range []float64{0.5, 2.5, 2} {
		wantNear(t, slopes.Names[j], slopes.Values[0][j].Value, want, 0.01)
	}

	slice, effect := must(m.Slice(ctx, "", dgsmal.At{"b": 1}, "a", "c"))(t), must(m.Effect(ctx, "y", "a"))(t)
	wantNear(t, "a slice", slice.Values[3][20].Value, slice.Axes[0][3]+2*slice.Axes[1][20], 0.01)
	wantNear(t, "an effect", effect.Values[5][0].Value, effect.Axes[0][5]/2+1, 0.01)
	_, err := m.Slice(ctx, "", dgsmal.At{"z": 1}, "a")
	wantError(t, err, `no input "z"`)
}

func TestWhatIf(t *testing.T) {
	t.Parallel()
	m := bolt(t, dgsmal.Options{})
	// With a at 2, 2b has the variance 1/3, and 2c has 0.04.
	result := must(m.Under(t.Context(), dgsmal.Uniform("a", 2, 2), dgsmal.Normal("c", 0.5, 0.1)))(t)
	out := result.Outputs[0]
	wantTotals(t, out, 0.005, 0, 1/1.12, 0.12/1.12)
	if wantSq(t, result, 0.01, 0, 4, 4); !out.Verdict.Settled || len(result.Warnings) > 0 {
		t.Errorf("got %s with the warnings %q", result, result.Warnings)
	}
	// y = 2c + 1 is uniform from 1 to 3.
	d := must(m.Under(t.Context(), dgsmal.Uniform("a", 2, 2), dgsmal.Uniform("b", 0.5, 0.5)))(t).Outputs[0].Distribution
	for want, got := range map[float64]dgsmal.Estimate{1.1: d.Q05, 2: d.Q50, 2.9: d.Q95} {
		wantNear(t, "a quantile", got.Value, want, 0.01)
	}
	wider := must(m.Under(t.Context(), dgsmal.Uniform("a", 1, 5)))(t)
	wantWarning(t, wider, `do not cover 50% of the new distribution of "a"`)
	if wider.Outputs[0].Verdict.Settled || m.Result().Outputs[0].Inputs[0].Role != dgsmal.Matters {
		t.Errorf("a what-if beyond the runs is settled, or has changed the model")
	}
}

func TestAWhatIfMayFixAnInputWhereRunsLieFarOut(t *testing.T) {
	t.Parallel()
	for name, last := range map[string]float64{"a steep rise": 0, "a run that stands apart": 5000.5} {
		x, y := sobolTable(t, cube(3), 30, 0, func(x []float64) float64 { return math.Exp(6*x[0]) * (1 + x[2]) })
		y[len(y)-1][0] += last
		m, first := must(dgsmal.AnalyzeModel(t.Context(), cube(3), x, y, dgsmal.Options{}))(t), cube(3)[0].Name
		result := must(m.Under(t.Context(), dgsmal.Uniform(first, 0.5, 0.5)))(t)
		mean, apart := result.Outputs[0].Distribution.Mean, strings.Contains(result.Outputs[0].Verdict.Text, "stands apart")
		if want := 1.5 * math.Exp(3); mean.Lo > want || mean.Hi < want || apart != (last > 0) || result.WhatIf == nil {
			t.Errorf("with %s, want the mean %.4g in\n%s", name, want, result)
		}
	}
}

func TestAWhatIfSaysThatAnInputHasBecomeUniform(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Normal("a", 0.5, 0.1), dgsmal.Uniform("b", 0, 1)}
	m := must(dgsmal.RunModel(t.Context(), inputs, func(x []float64) float64 { return x[0] + x[1] }, dgsmal.Options{Budget: 10}))(t)
	wantWarning(t, must(m.Under(t.Context(), dgsmal.Uniform("a", 0.45, 0.55)))(t), `"a" is uniform in the what-if, but was not as run (a: normal`)
	if result := must(m.Under(t.Context(), dgsmal.Uniform("a", 0.5, 0.5), dgsmal.Uniform("b", 0.2, 0.8)))(t); len(result.Warnings) > 0 {
		t.Errorf("got the warnings %q", result.Warnings)
	}
}

func TestPairsLeaveOutHigherOrders(t *testing.T) {
	t.Parallel()
	// a·b·c with means of ½: each pair has (1/144)(1/4) of the variance 1/27 − 1/64.
	x, y := sobolTable(t, cube(3), 40, 0, func(x []float64) float64 { return x[0] * x[1] * x[2] })
	pairs := analyze(t, cube(3), x, y, 0).Pairs
	for _, pair := range pairs {
		wantNear(t, "a pair's index", pair.SobolSecond.Value, 3.0/37, 0.008)
	}
	if len(pairs) != 3 {
		t.Errorf("the pairs are %v", pairs)
	}
}

func TestCacheGivesTheSameModel(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "fit")
	answers := func(seed uint64) string {
		m := bolt(t, dgsmal.Options{Cache: path, Seed: seed})
		return asJSON(t, []any{m.Result(), must(m.Predict(t.Context(), []float64{2, 0.1, 0.9}))(t)})
	}
	first, written := answers(0), must(os.Stat(path))(t)
	if again := answers(0); again != first || !os.SameFile(written, must(os.Stat(path))(t)) {
		t.Errorf("the cache was not used, or gave\n%s\nfor\n%s", again, first)
	}
	if err := os.Truncate(path, written.Size()/2); err != nil {
		t.Fatal(err)
	}
	if answers(0) != first || answers(1) == first {
		t.Error("a damaged cache changed the answer, or one of another seed was used")
	}
	if err := os.WriteFile(path, []byte("my notes"), 0o666); err != nil {
		t.Fatal(err)
	}
	wantWarning(t, bolt(t, dgsmal.Options{Cache: path}).Result(), "is some other file")
}

func TestWhatACrashLeavesOfACacheIsReplaced(t *testing.T) {
	x, y := table(10, 2, plane)
	for name, left := range map[string]string{"zeros": strings.Repeat("\x00", 5000), "a start": "dgsm", "a lost first block": strings.Repeat("\x00", 4096) + "[{"} {
		path := filepath.Join(t.TempDir(), "fit.cache")
		if err := os.WriteFile(path, []byte(left), 0o644); err != nil {
			t.Fatal(err)
		}
		result := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{Cache: path}))(t)
		if now := must(os.ReadFile(path))(t); !strings.HasPrefix(string(now), "dgsmal fit ") || len(result.Warnings) > 0 {
			t.Errorf("%s: the cache now begins %.12q, with the warnings %q", name, now, result.Warnings)
		}
	}
}

func TestAModelOfSeveralOutputsAsksWhich(t *testing.T) {
	x, y := table(6, 1, func(x []float64) float64 { return x[0] })
	for p := range y {
		y[p] = append(y[p], 1)
	}
	m := must(dgsmal.AnalyzeModel(t.Context(), cube(1), x, y, dgsmal.Options{Outputs: []string{"lift", "drag"}}))(t)
	_, err := m.Effect(t.Context(), "", "a")
	wantError(t, err, `name one of the outputs ["lift" "drag"]`)
}

func TestStepsOfASeriesAreNamedAndSliced(t *testing.T) {
	t.Parallel()
	x, y := table(12, 2, plane)
	for p := range y {
		y[p] = append(y[p], 5, x[p][0], 3*x[p][0]+x[p][1], 1, 1)
	}
	ctx, series := t.Context(), []dgsmal.SeriesOutput{
		{Name: "DO", Steps: 3, Labels: []string{"0", "0.5", "1"}}, {Name: "T", Steps: 2, Labels: []string{"T_a", "T_b"}},
	}
	m := must(dgsmal.AnalyzeModel(ctx, cube(2), x, y, dgsmal.Options{Outputs: []string{"low"}, Series: series}))(t)
	if got := strings.Join(must(m.Predict(ctx, x[0]))(t).Names, " "); got != "low DO[0] DO[0.5] DO[1] T_a T_b" {
		t.Errorf("the values are named %s", got)
	}
	slice := must(m.Slice(ctx, "DO[1]", dgsmal.At{"b": 0.25}, "a"))(t)
	wantNear(t, slice.Output, slice.Values[20][0].Value, 1.75, 0.02)
	wantNear(t, "an effect", must(m.Effect(ctx, "DO[0.5]", "a"))(t).Values[5][0].Value, 0.25, 0.02)
	for name, want := range map[string]string{
		"DO":    `"DO" is a series: Slice and Effect take one of its steps, "DO[0]" to "DO[1]", and Predict gives them all`,
		"DO[7]": `there is no output "DO[7]"; there are "low", the steps "DO[0]" to "DO[1]", the steps "T_a" to "T_b"`,
		"DO[0]": `"DO[0]" has not varied`,
		"T_a":   `"T_a" has not varied`,
	} {
		_, err := m.Slice(ctx, name, nil, "a")
		wantError(t, err, want)
	}
	_, err := m.Quantiles(ctx, "DO[1]", 0.5)
	wantError(t, err, `"DO[1]" is a step of a series; for its distribution, make it an output of its own`)
}
