package dgsmal_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal"
)

// modelOf runs f at Sobol points.
func modelOf(t *testing.T, inputs dgsmal.Inputs, opts dgsmal.Options, f func(x []float64) []float64) *dgsmal.Model {
	t.Helper()
	opts.Acq = "qr"
	l := must(dgsmal.NewLearner(inputs, opts))(t)
	must(l.Run(t.Context(), func(x []float64) ([]float64, error) { return f(x), nil }))(t)
	return must(l.Model(t.Context()))(t)
}

func measured(name string, value, sd float64) []dgsmal.Measurement {
	return []dgsmal.Measurement{{Name: name, Value: value, SD: sd}}
}

func given(t *testing.T, m *dgsmal.Model, q dgsmal.Query) *dgsmal.Given {
	t.Helper()
	r := must(m.Report(t.Context(), q))(t)
	asJSON(t, r)
	return r.Given
}

// wantNormal allows a tenth of the standard deviation in the moments, and twice that in the tails.
func wantNormal(t *testing.T, v dgsmal.GivenValue, mean, sd float64) {
	t.Helper()
	wantNear(t, "the mean of "+v.Name, v.Mean.Value, mean, sd/10)
	wantNear(t, "the standard deviation of "+v.Name, v.SD.Value, sd, sd/10)
	wantNear(t, "the 5% quantile of "+v.Name, v.Q05.Value, mean-1.645*sd, sd/5)
	wantNear(t, "the 95% quantile of "+v.Name, v.Q95.Value, mean+1.645*sd, sd/5)
}

func sumAndDifference(x []float64) []float64 { return []float64{plane(x), x[0] - x[1]} }

// A normal v with the covariance c with y has, given y ± s, the mean c·y/(var y + s²), and loses c²/(var y + s²) of its variance.
func TestGivenAgreesWithLinearRegression(t *testing.T) {
	statistical(t)
	for _, rho := range []float64{0, 0.5} {
		opts := dgsmal.Options{Budget: 24, Outputs: []string{"y", "z"}, Correlations: []dgsmal.Correlation{{A: "a", B: "b", Value: rho}}}
		g := given(t, modelOf(t, normals(3), opts, sumAndDifference), dgsmal.Query{
			Given: measured("y", 3, 0.5), Limits: limits(dgsmal.Above("z", 1), dgsmal.Above("y", 3.5)), Quantiles: []float64{0.75},
		})
		all := 5 + 4*rho + 0.25
		after := func(variance, c float64) distuv.Normal {
			return distuv.Normal{Mu: 3 * c / all, Sigma: math.Sqrt(variance - c*c/all)}
		}
		a, b, y, z := after(1, 2+rho), after(1, 1+2*rho), after(5+4*rho, 5+4*rho), after(2-2*rho, 1-rho)
		wantNormal(t, g.Inputs[0].GivenValue, a.Mu, a.Sigma)
		wantNormal(t, g.Inputs[1].GivenValue, b.Mu, b.Sigma)
		wantNormal(t, g.Inputs[2].GivenValue, 0, 1)
		wantNormal(t, g.Outputs[0], y.Mu, y.Sigma)
		wantNormal(t, g.Outputs[1], z.Mu, z.Sigma)
		wantNear(t, "the upper quartile of z", g.Outputs[1].Quantiles[0].Quantile.Value, z.Quantile(0.75), 0.1)
		wantNear(t, "the chance of z > 1", g.Limits[0].Probability.Value, z.Survival(1), 0.03)
		wantNear(t, "the chance of y > 3.5", g.Limits[1].Probability.Value, y.Survival(3.5), 0.03)
		if !strings.Contains(g.Text, "tell of these inputs: a, b.") || !strings.Contains(g.Text, "nothing of these, each by itself: c.") {
			t.Error(g.Text)
		}
	}
}

// Given a·b = ¼ exactly, ln a is uniform from ln ¼ to 0.
func TestATightMeasurementKeepsItsWholeCurve(t *testing.T) {
	const seeds = 3 // one seed's quantiles scatter by up to 0.04
	chances, means := []float64{0.05, 0.5, 0.95}, [2][3]float64{}
	for seed := range uint64(seeds) {
		m := modelOf(t, cube(4), dgsmal.Options{Budget: 30, Seed: seed}, func(x []float64) []float64 { return []float64{x[0] * x[1]} })
		g := given(t, m, dgsmal.Query{Given: measured("y", 0.25, 1e-7)})
		for i, in := range g.Inputs[:2] {
			for k, got := range []dgsmal.Estimate{in.Q05, in.Q50, in.Q95} {
				means[i][k] += got.Value / seeds
			}
		}
		wantNormal(t, g.Outputs[0], 0.25, 1e-7)
		if g.Inputs[2].Informed || g.Inputs[3].Informed {
			t.Error(g.Text)
		}
	}
	for _, quantiles := range means {
		for k, got := range quantiles {
			wantNear(t, "a quantile", got, math.Pow(0.25, 1-chances[k]), 0.03)
		}
	}
}

// However exact a measurement is, an input with a slope of about 1 stays as doubtful as a prediction there.
func TestTheModelsDoubtWidensWhatIsGiven(t *testing.T) {
	statistical(t)
	m := modelOf(t, cube(1), dgsmal.Options{Budget: 7, Init: 7}, func(x []float64) []float64 { return []float64{x[0] + 0.04*math.Sin(20*x[0])} })
	y := must(m.Predict(t.Context(), []float64{0.4}))(t).Values[0][0]
	a, doubt := given(t, m, dgsmal.Query{Given: measured("y", y.Value, 1e-6)}).Inputs[0], y.Hi-y.Lo
	if span := a.Q95.Value - a.Q05.Value; doubt < 0.01 || span < doubt/2 || span > 2*doubt {
		t.Errorf("a is %+v, where the prediction is %v", a.Distribution, y)
	}
}

// A sum of 4.25 takes the level q with 4 pips, or r with 3. Neither says anything else, and both leave a = ¼.
func TestGivenWithDiscreteInputs(t *testing.T) {
	statistical(t)
	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Integer("pips", 1, 4), dgsmal.Choice("kind", "p", "q", "r"), dgsmal.Uniform("held", 2, 2)}
	m := modelOf(t, inputs, dgsmal.Options{Budget: 30}, func(x []float64) []float64 { return []float64{x[0] + x[1] + x[2] - 1} })
	g := given(t, m, dgsmal.Query{Given: measured("y", 4.25, 0.02)})
	wantNormal(t, g.Inputs[0].GivenValue, 0.25, 0.02)
	wantNear(t, "the mean of pips", g.Inputs[1].Mean.Value, 3.5, 0.07)
	for level, want := range []float64{0, 0.5, 0.5} {
		wantNear(t, "the chance of a level", g.Inputs[2].Levels[level].Probability.Value, want, 0.07)
	}
	if held := g.Inputs[3]; held.Q95.Value != 2 || held.SD.Hi != 0 || held.Informed {
		t.Errorf("a fixed input is %+v", held)
	}
}

// T = a + b·t is measured at 0, and 100 times between two steps, each ± 1: a regression with the prior precision 1.
func TestGivenStepsOfASeries(t *testing.T) {
	statistical(t)
	series := dgsmal.SeriesOutput{Name: "T", Steps: 3, Axis: "t", Times: []float64{0, 1, 2}}
	m := modelOf(t, normals(2), dgsmal.Options{Budget: 24, Series: []dgsmal.SeriesOutput{series}}, func(x []float64) []float64 {
		return []float64{x[0], x[0] + x[1], x[0] + 2*x[1]}
	})
	q := dgsmal.Query{Given: measured("T[t=0]", 0, 1)}
	for range 100 {
		q.Given = append(q.Given, measured("T[t=0.5]", 1, 1)...)
	}
	g := given(t, m, q)
	// The precision is [102 50; 50 26], with the determinant 152, and the sums are 100 and 50.
	wantNormal(t, g.Inputs[0].GivenValue, 100.0/152, math.Sqrt(26.0/152))
	wantNormal(t, g.Inputs[1].GivenValue, 100.0/152, math.Sqrt(102.0/152))
	wantNormal(t, g.Outputs[2], 300.0/152, math.Sqrt((26+4*102-4*50)/152.0))
	_, err := m.Report(t.Context(), dgsmal.Query{Given: measured("T[t=2.5]", 0, 1)})
	wantError(t, err, `the steps "T[t=0]" to "T[t=2]"`)
}

func TestGivenUnderAWhatIfAndItsRefusals(t *testing.T) {
	statistical(t)
	m := modelOf(t, cube(2), dgsmal.Options{Budget: 16, Outputs: []string{"y", "z"}}, sumAndDifference)
	// With b fixed at ½, y = 1.5 ± 0.02 is a = ½ ± 0.01.
	g := given(t, m, dgsmal.Query{Under: []dgsmal.Input{dgsmal.Uniform("b", 0.5, 0.5)}, Given: measured("y", 1.5, 0.02), Outputs: []string{"z"}})
	wantNormal(t, g.Inputs[0].GivenValue, 0.5, 0.01)
	wantNormal(t, g.Outputs[0], 0, 0.01)
	// Most functions put a at its top. One that rises where no run has been explains so high a value better, and draws the pooled quantile down.
	if a := given(t, m, dgsmal.Query{Given: measured("y", 3.02, 0.01)}).Inputs[0]; a.Q05.Hi < 0.98 || a.Q95.Value < 0.98 {
		t.Errorf("just past the top, a is %+v", a.Distribution)
	}
	for why, q := range map[string]dgsmal.Query{
		"it gives from 0 to 3.00":        {Given: measured("y", 3.5, 0.01)},
		"it gives from -1.00 to 1.00":    {Given: measured("z", -40, 1)},
		"no values of the inputs give":   {Given: append(measured("y", 2.9, 0.01), measured("z", -0.9, 0.01)...)},
		`"w" is of no output`:            {Given: measured("w", 1, 1)},
		"a standard deviation above 0":   {Given: measured("y", 1, 0)},
		`no output or series "w"`:        {Outputs: []string{"w"}},
		"to 0.999, not 99":               {Quantiles: []float64{99}},
		`the limit "w > 1" is on no out`: {Limits: limits(dgsmal.Above("w", 1))},
	} {
		_, err := m.Report(t.Context(), q)
		wantError(t, err, why)
	}
}
