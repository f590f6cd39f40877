package dgsmal_test

import (
	"math"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestMedians(t *testing.T) {
	for in, want := range map[dgsmal.Input]float64{
		dgsmal.Uniform("x", 3, 3):                3,
		dgsmal.Uniform("x", 1, 4):                2.5,
		dgsmal.LogUniform("x", 1, 100):           10,
		dgsmal.Normal("x", 7, 2):                 7,
		dgsmal.LogNormal("x", 1, 2):              math.E,
		dgsmal.TruncatedNormal("x", 0, 50, 0, 1): 0.6744897501960817,
		dgsmal.Triangular("x", 0, 1, 1):          math.Sqrt(0.5),
		dgsmal.Weibull("x", 2, 3, 1):             1 + 3*math.Sqrt(math.Ln2),
	} {
		if got := in.Quantile(0.5); math.Abs(got-want) > 1e-9*want {
			t.Errorf("%v has the median %v, want %v", in, got, want)
		}
	}
}

func TestQuantilesAreInTheUsersUnits(t *testing.T) {
	for in, want := range map[dgsmal.Input]float64{
		dgsmal.Uniform("x", 1, 5):         4.6,
		dgsmal.Exponential("x", 2, 1):     1 + 2*math.Ln10,
		dgsmal.Integer("x", 1, 4):         4,
		dgsmal.Choice("x", "a", "b", "c"): 2,
	} {
		if got := in.Quantile(0.9); math.Abs(got-want) > 1e-6 {
			t.Errorf("%v has 90%% under %v, want %v", in, got, want)
		}
	}
}

func TestAnOutputsQuantilesHaveOneEstimator(t *testing.T) {
	t.Parallel()
	x, y := table(14, 2, func(x []float64) float64 { return math.Exp(2*x[0]) + math.Abs(x[1]-0.4) })
	for _, outlier := range []float64{0, 60.5} {
		y[3][0] += outlier
		m := must(dgsmal.AnalyzeModel(t.Context(), cube(2), x, y, dgsmal.Options{}))(t)
		if got, want := must(m.Quantiles(t.Context(), "", 0.95))(t)[0], m.Result().Outputs[0].Distribution.Q95; got != want || got.Lo > 6.95 || got.Hi < 6.95 {
			t.Errorf("Quantiles gives %v and the Distribution %v, where the truth is 6.95", got, want)
		}
	}
}

func TestAnInputCanFollowATablesValues(t *testing.T) {
	var values []float64
	for k := range 1000 {
		values = append(values, dgsmal.LogNormal("x", 0, 1).Quantile((float64(k)+0.5)/1000))
	}
	in := dgsmal.Empirical("x", values)
	for _, p := range []float64{0.01, 0.3, 0.5, 0.9, 0.99} {
		wantNear(t, "a quantile, over the true one", in.Quantile(p)/dgsmal.LogNormal("x", 0, 1).Quantile(p), 1, 0.02)
	}
	loaded := dgsmal.Input{Name: "die", Dist: dgsmal.DistInteger, Lower: 1, Upper: 3, Weights: "8|1|1"}
	if in.Validate() != nil || loaded.Validate() != nil || loaded.Quantile(0.79) != 1 || loaded.Quantile(0.81) != 2 || loaded.Quantile(0.91) != 3 {
		t.Errorf("%v or %v is not as it was declared", in, loaded)
	}
	in.Quantiles, loaded.Weights = "3|2", "8|1"
	wantError(t, in.Validate(), "quantiles that rise")
	wantError(t, loaded.Validate(), "each level needs one")
	wantError(t, dgsmal.Empirical("x", nil).Validate(), "finite numbers")
}
