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
		if got := in.Median(); math.Abs(got-want) > 1e-9*want {
			t.Errorf("%v has the median %v, want %v", in, got, want)
		}
	}
}
