package dgsmal_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal"
)

func limits(all ...dgsmal.OutputLimit) []dgsmal.OutputLimit { return all }

func normals(d int) (inputs dgsmal.Inputs) {
	for _, name := range cube(d).Names() {
		inputs = append(inputs, dgsmal.Normal(name, 0, 1))
	}
	return inputs
}

// wantChance allows a relative error, and asks that the interval hold the truth but for a fifth of that.
func wantChance(t *testing.T, e dgsmal.Exceedance, want, tolerance float64) {
	t.Helper()
	p, slack := e.Probability, tolerance*min(want, 1-want)
	if math.Abs(p.Value-want) > slack || p.Lo > want+slack/5 || p.Hi < want-slack/5 || e.BoundOnly {
		t.Errorf("the chance of %v is %v, want %g ± %.0f%%", e.Limit, p, want, 100*tolerance)
	}
}

// wantDrivers is given each input's first-order and total index.
func wantDrivers(t *testing.T, e dgsmal.Exceedance, want ...[2]float64) {
	t.Helper()
	for i, d := range e.Inputs {
		wantNear(t, "the first-order index of "+d.Name, d.SobolFirst.Value, want[i][0], 0.02)
		wantNear(t, "the total index of "+d.Name, d.SobolTotal.Value, want[i][1], 0.02)
	}
}

// With s = 1 − a and t = 1 − b, 2a + b passes 3 − h in the triangle 2s + t < h, whose area is h²/4.
// The squared chance has the mean h³/6 given a, and h³/12 given b.
func TestChancesAndIndicesOfAPlane(t *testing.T) {
	x, y := table(24, 3, plane)
	all := limits(dgsmal.Above("y", 2.8), dgsmal.Below("y", 0.02), dgsmal.Below("y", 2.98), dgsmal.Above("y", 1.5), dgsmal.Above("y", 3.5))
	r := must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{Limits: all}))(t)
	for k, want := range []float64{0.01, 1e-4, 1 - 1e-4, 0.5} {
		wantChance(t, r.Limits[k], want, 0.05)
	}
	const p, a, b = 0.01, 0.008 / 6, 0.008 / 12
	wantDrivers(t, r.Limits[0], [2]float64{(a - p*p) / (p - p*p), (p - b) / (p - p*p)}, [2]float64{(b - p*p) / (p - p*p), (p - a) / (p - p*p)}, [2]float64{})
	if e := r.Limits[0]; !e.Verdict.Settled || e.Inputs[1].Role != dgsmal.Matters || e.Inputs[2].Role != dgsmal.Negligible {
		t.Errorf("the verdict is\n%s", e.Verdict.Text)
	}
	if e := r.Limits[4]; !e.BoundOnly || e.Probability.Hi > 1e-4 || e.Probability.Hi < 1e-6 || e.Inputs[0].SobolTotal != nil || !strings.Contains(e.Verdict.Text, "only an upper bound") {
		t.Errorf("a limit out of reach has %v:\n%s", e.Probability, e.Verdict.Text)
	}
	var back dgsmal.Result
	if text := asJSON(t, r); json.Unmarshal([]byte(text), &back) != nil || asJSON(t, back) != text {
		t.Errorf("the JSON does not read back: %s", text)
	}
}

func TestARareChanceInManyInputs(t *testing.T) {
	statistical(t)
	opts := dgsmal.Options{Acq: "qr", Budget: 40, Limits: limits(dgsmal.Above("y", -math.Sqrt(12)*distuv.UnitNormal.Quantile(1e-4)))}
	wantChance(t, must(dgsmal.Run(t.Context(), normals(12), floats.Sum, opts))(t).Limits[0], 1e-4, 0.05)
}

// With a correlation of ½, 2a + b has the variance 7. Two normals with the correlation r differ in sign with the chance acos(r)/π.
func TestALimitWithCorrelatedInputs(t *testing.T) {
	opts := dgsmal.Options{Acq: "qr", Budget: 20, Correlations: []dgsmal.Correlation{{A: "a", B: "b", Value: 0.5}}}
	opts.Limits = limits(dgsmal.Above("y", 0), dgsmal.Below("y", math.Sqrt(7)*distuv.UnitNormal.Quantile(0.001)))
	r := must(dgsmal.Run(t.Context(), normals(2), plane, opts))(t)
	wantChance(t, r.Limits[1], 0.001, 0.05)
	index := func(told float64) float64 { return 2 / math.Pi * math.Asin(told/7) }
	a, b := index(2.5*2.5), index(2*2)
	wantDrivers(t, r.Limits[0], [2]float64{a, 1 - b}, [2]float64{b, 1 - a})
	wantNear(t, "the Shapley effect of a", r.Limits[0].Inputs[0].Shapley.Value, (a+1-b)/2, 0.02)
}

func TestLimitsWithDiscreteInputs(t *testing.T) {
	statistical(t)
	// Of the 36 throws of two dice, 3 are above 10, and 3 more just meet it. One die tells 7/33 of that.
	dice := dgsmal.Inputs{dgsmal.Integer("a", 1, 6), dgsmal.Integer("b", 1, 6)}
	for _, unit := range []float64{1, 0.25} {
		opts := dgsmal.Options{Budget: 36, Acq: "qr", Limits: limits(dgsmal.Above("y", 10*unit))}
		e := must(dgsmal.Run(t.Context(), dice, func(x []float64) float64 { return unit * floats.Sum(x) }, opts))(t).Limits[0]
		wantChance(t, e, 3.0/36, 0.02)
		wantDrivers(t, e, [2]float64{7.0 / 33, 26.0 / 33}, [2]float64{7.0 / 33, 26.0 / 33})
	}
	// Only the middle level passes, for a tenth of a: the chance is 1/30.
	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Choice("kind", "p", "q", "r")}
	f := func(x []float64) float64 { return x[0] + []float64{0, 2, 1}[int(x[1])] }
	e := must(dgsmal.Run(t.Context(), inputs, f, dgsmal.Options{Budget: 20, Limits: limits(dgsmal.Above("y", 2.9))}))(t).Limits[0]
	wantChance(t, e, 1.0/30, 0.03)
	wantDrivers(t, e, [2]float64{9.0 / 29, 27.0 / 29}, [2]float64{2.0 / 29, 20.0 / 29})
}

func TestAnOverflowOfZeroDoesNotPassZero(t *testing.T) {
	statistical(t)
	overflow := func(x []float64) float64 { return 0.3 + max(plane(x)-2.2, 0) }
	r := must(dgsmal.Run(t.Context(), cube(2), overflow, dgsmal.Options{Limits: limits(dgsmal.Above("y", 0.3))}))(t)
	wantChance(t, r.Limits[0], 0.16, 0.05)
}

// b has under 0.1% of the variance, and decides whether the top of the arch passes.
func TestAnInputThatDrivesALimitCannotBeFixed(t *testing.T) {
	x, y := table(40, 3, func(x []float64) float64 { return 0.3*x[1] - 40*(x[0]-0.5)*(x[0]-0.5) })
	m := must(dgsmal.AnalyzeModel(t.Context(), cube(3), x, y, dgsmal.Options{}))(t)
	if role := m.Result().Outputs[0].Inputs[1].Role; role != dgsmal.Negligible {
		t.Fatalf("with no limit, b is %s", role)
	}
	r := must(m.Report(t.Context(), dgsmal.Query{Limits: limits(dgsmal.Above("y", 0.2))}))(t)
	wantChance(t, r.Limits[0], 4.0/3*math.Sqrt(0.1/40)/3, 0.05) // ∫ 2√((0.3b − 0.2)/40) db
	if out := r.Outputs[0]; out.Inputs[1].Role != dgsmal.Matters || !strings.Contains(out.Verdict.Text, "of the variance: c.") || !strings.Contains(out.Verdict.Text, "passing a limit: b.") {
		t.Errorf("b is %s, and the verdict is\n%s", out.Inputs[1].Role, out.Verdict.Text)
	}
	if len(m.Result().Limits) > 0 || m.Result().Outputs[0].Inputs[1].Role != dgsmal.Negligible {
		t.Error("the query has changed the model")
	}
}

// A pulse of the height 2a + b, whose place moves with c, is passed at its peak. A what-if takes a to 0.95 at most.
func TestALimitOnASeriesUnderAWhatIf(t *testing.T) {
	statistical(t)
	x, y := table(30, 3, plane)
	for p, height := range y {
		y[p] = make([]float64, 20)
		y[p][int(20*x[p][2])] = height[0]
	}
	opts := dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "T"}}, Limits: limits(dgsmal.Above("T", 2.8)), Cache: filepath.Join(t.TempDir(), "fit")}
	for range 2 { // the second time from the cache
		m := must(dgsmal.AnalyzeModel(t.Context(), cube(3), x, y, opts))(t)
		wantChance(t, m.Result().Limits[0], 0.01, 0.05)
		tighter := must(m.Under(t.Context(), dgsmal.Uniform("a", 0, 0.95)))(t)
		wantChance(t, tighter.Limits[0], 0.0025/0.95, 0.05)
		// With b at 0.9, a must pass 0.95.
		wantChance(t, must(m.Under(t.Context(), dgsmal.Uniform("b", 0.9, 0.9)))(t).Limits[0], 0.05, 0.05)
	}
}

func TestACachedFitServesOtherLimits(t *testing.T) {
	x, y := table(15, 2, plane)
	cache := filepath.Join(t.TempDir(), "fit")
	for _, level := range []float64{2, 2.8} {
		opts := dgsmal.Options{Limits: limits(dgsmal.Above("y", level))}
		fresh := must(dgsmal.Analyze(t.Context(), cube(2), x, y, opts))(t)
		opts.Cache, opts.Workers = cache, 1
		if got := must(dgsmal.Analyze(t.Context(), cube(2), x, y, opts))(t); asJSON(t, got) != asJSON(t, fresh) {
			t.Errorf("with the cache:\n%v\nwithout:\n%v", got, fresh)
		}
	}
}

func TestAConstantOutputGivesOnlyABound(t *testing.T) {
	x, y := table(30, 2, func([]float64) float64 { return 5 })
	r := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{Limits: limits(dgsmal.Above("y", 5), dgsmal.Below("y", 6))}))(t)
	wantNear(t, "the upper bound", r.Limits[0].Probability.Hi, 0.095, 0.001)
	wantNear(t, "the lower bound", r.Limits[1].Probability.Lo, 0.905, 0.001)
	if !r.Limits[0].BoundOnly || r.Limits[0].Verdict.Settled {
		t.Error(r)
	}
}

func TestRunsAimAtALimit(t *testing.T) {
	statistical(t)
	f := func(x []float64) float64 { return math.Sin(3*x[0])*x[1] + math.Cos(2*x[2])*x[3] + 0.5*x[4]*x[4] }
	near := func(all []dgsmal.OutputLimit) (count int) {
		_, y := must(dgsmal.RunModel(t.Context(), cube(5), f, dgsmal.Options{Limits: all}))(t).Runs()
		for _, values := range y {
			if values[0] > 1.5 {
				count++
			}
		}
		return count
	}
	if aimed, plain := near(limits(dgsmal.Above("y", 1.8))), near(nil); 3*aimed < 22 || aimed < 3*plain { // 22 are chosen
		t.Errorf("%d runs lie near the limit, and %d without it", aimed, plain)
	}
}

// The problems and their chances are those of otbenchmark, the benchmarks of OpenTURNS. Its four-branch system is Waarts's (2000), with β = 2.85.
func TestPublishedReliabilityProblems(t *testing.T) {
	statistical(t)
	bowl := func(x []float64) float64 { return 0.1 * (x[0] - x[1]) * (x[0] - x[1]) }
	strength := func(name string) dgsmal.Input { return dgsmal.LogNormalByMoments(name, 120, 12) }
	for name, c := range map[string]struct {
		inputs dgsmal.Inputs
		f      func(x []float64) float64
		budget int
		chance float64
	}{
		"four-branch": {normals(2), func(x []float64) float64 {
			return min(3+bowl(x)-math.Abs(x[0]+x[1])/math.Sqrt2, 7/math.Sqrt2-math.Abs(x[0]-x[1]))
		}, 60, distuv.UnitNormal.CDF(-2.85)},
		"RP22": {normals(2), func(x []float64) float64 { return 2.5 + bowl(x) - (x[0]+x[1])/math.Sqrt2 }, 25, 4.16e-3},
		"RP8": {
			dgsmal.Inputs{strength("a"), strength("b"), strength("c"), strength("d"), dgsmal.LogNormalByMoments("e", 50, 10), dgsmal.LogNormalByMoments("f", 40, 8)},
			func(x []float64) float64 { return floats.Dot(x, []float64{1, 2, 2, 1, -5, -5}) }, 35, 7.84e-4,
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := must(dgsmal.Run(t.Context(), c.inputs, c.f, dgsmal.Options{Budget: c.budget, Limits: limits(dgsmal.Below("y", 0))}))(t).Limits[0]
			t.Log(e.Probability)
			wantChance(t, e, c.chance, 0.1)
		})
	}
}

func TestLimitsAsText(t *testing.T) {
	for text, want := range map[string]dgsmal.OutputLimit{
		"stress > 300":          dgsmal.Above("stress", 300),
		"y<-1e-3":               dgsmal.Below("y", -0.001),
		" drag force\t>  −2.5 ": dgsmal.Above("drag force", -2.5),
		"T[*] > 80":             dgsmal.Above("T", 80),
		"days>30C > 12":         dgsmal.Above("days>30C", 12),
	} {
		if got := must(dgsmal.ParseLimit(text))(t); got != want || must(dgsmal.ParseLimit(got.String()))(t) != want {
			t.Errorf("%q is read as %v", text, got)
		}
	}
	for _, text := range []string{"", "y", "y = 3", "> 3", "y >", "y >= 3", "y => 3", "y >> 3", "y <> 3", "3 < y", "1 < y < 3", "y > 1 and y < 3", "y > 1,500", "y > 3 MPa", "y > NaN", "y > inf", "y > z"} {
		_, err := dgsmal.ParseLimit(text)
		wantError(t, err, "as in 'stress > 300'")
	}
}

func TestABadLimitIsRefusedBeforeAnyRun(t *testing.T) {
	for why, opts := range map[string]dgsmal.Options{
		`there are "lift"`:  {Outputs: []string{"lift"}, Limits: limits(dgsmal.Above("drag", 1))},
		"they are called y": {Limits: limits(dgsmal.Above("drag", 1))},
		"a plain number":    {Limits: limits(dgsmal.Above("y", math.NaN()))},
		"given twice":       {Limits: limits(dgsmal.Above("y", 1), dgsmal.Above("y", 1))},
	} {
		_, err := dgsmal.Run(t.Context(), cube(2), func([]float64) float64 { t.Fatal("it was run"); return 0 }, opts)
		wantError(t, err, why)
	}
}
