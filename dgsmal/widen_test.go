package dgsmal

import (
	"math"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/verdict"
)

func TestCorrelationsAndUnmetLevelsWidenTheTotalIndex(t *testing.T) {
	plain := Inputs{Uniform("a", 0, 1), Uniform("b", 0, 1)}
	for _, test := range []struct {
		inputs       Inputs
		correlations []Correlation
		exhaustive   bool
		lo           float64
	}{
		{plain, nil, false, 0.25},
		{plain, []Correlation{{A: "a", B: "b", Value: 0.5}}, false, 0.15},
		{Inputs{Integer("a", 1, 3), Integer("b", 1, 3)}, nil, false, 0.15},
		{Inputs{Integer("a", 1, 3), Integer("b", 1, 3)}, nil, true, 0.25},
	} {
		l, err := NewLearner(test.inputs, Options{Correlations: test.correlations})
		if err != nil {
			t.Fatal(err)
		}
		shares := Shares{SobolTotal: &Estimate{0.5, 0.25, 0.625}, Shapley: &Estimate{0.5, 0.25, 0.625}}
		l.doubtOf(verdict.Case{Law: l.space.Law, Fit: &verdict.Fit{Runs: 20, R2: 1}}, &model{exhaustive: test.exhaustive}).widenShares(shares)
		if math.Abs(shares.SobolTotal.Lo-test.lo) > 1e-12 || shares.Shapley.Lo != 0.25 {
			t.Errorf("%+v: the total index is %v, and the Shapley effect %v", test, shares.SobolTotal, shares.Shapley)
		}
	}
}
