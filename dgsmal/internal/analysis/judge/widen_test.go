package judge

import (
	"math"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

func TestCorrelationsAndUnmetLevelsWidenTheTotalIndex(t *testing.T) {
	for name, test := range map[string]struct {
		copula               *law.Copula
		discrete, exhaustive bool
		lo                   float64
	}{
		"plain":             {nil, false, false, 0.25},
		"correlated":        {&law.Copula{}, false, false, 0.15},
		"discrete":          {nil, true, false, 0.15},
		"every combination": {nil, true, true, 0.25},
	} {
		c := Case{Law: law.Law{Copula: test.copula}, Fit: &Check{Runs: 20, R2: 1}, evidence: Evidence{
			Subject: &model.Subject{Components: []*model.Component{{Exhaustive: test.exhaustive}}},
			Asked:   law.Space{Inputs: []law.Input{{Discrete: test.discrete}}},
		}}
		e := question.Estimate{Value: 0.5, Lo: 0.25, Hi: 0.625}
		part := question.Measures{Total: e, Shapley: e}
		if Full.doubt(c).widenShares(&part); math.Abs(part.Total.Lo-test.lo) > 1e-12 || part.Shapley.Lo != 0.25 {
			t.Errorf("%s: the total index is %v, and the Shapley effect %v", name, part.Total, part.Shapley)
		}
	}
}
