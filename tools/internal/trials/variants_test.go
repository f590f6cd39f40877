package trials

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
)

func TestTruthsOfVariants(t *testing.T) {
	normals := Trial{Inputs: dgsmal.Inputs{dgsmal.Normal("a", 0, 1), dgsmal.Normal("b", 0, 1)}, F: func(x []float64) float64 { return x[0] }}
	sum := Trial{Inputs: dgsmal.Inputs{uniform("a", 0, 1), uniform("b", 0, 1), uniform("c", 0, 1)}, F: func(x []float64) float64 { return x[0] + 2*x[2] }}
	for _, test := range []struct {
		variant          Variant
		totals, shapleys []float64
	}{
		{normals.Variant("correlated"), []float64{0.64, 0}, []float64{0.82, 0.18}},
		{sum.Variant("discrete"), []float64{3.0 / 19, 0, 16.0 / 19}, nil}, // variances of 0.08 and 4·0.32/3
		{sum.Variant("rounded"), []float64{3.0 / 19, 0, 16.0 / 19}, nil},
		{sum.Variant("series"), []float64{0, 1}, nil},
	} {
		totals, shapleys, err := test.variant.Truth(1 << 13)
		if err != nil || !floats.EqualApprox(totals, test.totals, 0.015) || !floats.EqualApprox(shapleys, test.shapleys, 0.015) {
			t.Errorf("%v: got %.3f, %.3f and %v, want %.3f and %.3f", test.variant.Inputs, totals, shapleys, err, test.totals, test.shapleys)
		}
	}
}
