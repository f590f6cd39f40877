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
