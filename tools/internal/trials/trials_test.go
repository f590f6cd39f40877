package trials

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
)

func formulas() []Trial { return slices.Concat(Open(), Sealed()) }

func TestEachSetIsHalfRough(t *testing.T) {
	names := map[string]bool{}
	for _, set := range [][]Trial{Open(), Sealed()} {
		rough := 0
		for _, trial := range set {
			if err := trial.Inputs.Validate(); err != nil || names[trial.Name] || trial.Summary == "" {
				t.Errorf("%s is invalid, repeated or not described: %v", trial.Name, err)
			}
			if names[trial.Name] = true; trial.Rough {
				rough++
			}
		}
		if len(set) != 18 || rough != 9 {
			t.Errorf("%d of %d are rough, want 9 of 18", rough, len(set))
		}
	}
}

// An input hides in the feature if its total index is above 5%, and three quarters
// of that come from pairs of points of which one or both lie in the feature.
func TestFeaturesAreSmallAndHideInputs(t *testing.T) {
	hiding := 0
	for _, trial := range formulas() {
		if !trial.Rough {
			continue
		}
		d := len(trial.Inputs)
		pairs, err := Points(slices.Concat(trial.Inputs, trial.Inputs), 1<<12, 0)
		if err != nil {
			t.Fatal(err)
		}
		share, all, through := 0.0, make([]float64, d), make([]float64, d)
		for _, pair := range pairs {
			a := pair[:d]
			if trial.InFeature(a) {
				share += 1 / float64(len(pairs))
			}
			for i := range a {
				moved := slices.Clone(a)
				moved[i] = pair[d+i]
				change := square(trial.F(moved) - trial.F(a))
				if all[i] += change; trial.InFeature(a) || trial.InFeature(moved) {
					through[i] += change
				}
			}
		}
		if share < 0.03 || share > 0.15 {
			t.Errorf("the feature of %s occupies %.3f of the space", trial.Name, share)
		}
		for i, total := range trial.Truth().Total {
			if total > 0.05 && through[i] > 0.75*all[i] {
				hiding++
				break
			}
		}
	}
	if hiding < 14 {
		t.Errorf("only %d of the 18 rough functions hide an input in their feature", hiding)
	}
}

func TestIntegrateAgreesWithClosedForms(t *testing.T) {
	// The hinge h = max(d + e − 1.6, 0) is positive with probability 0.08, and has the moments 0.4³/6 and 0.4⁴/12.
	// Its mean over d is (e − 0.6)²/2, whose own mean square is 0.4⁵/20.
	mean, meanSquare := math.Pow(0.4, 3)/6, math.Pow(0.4, 4)/12
	variance, hidden := 9.0/12+225*(meanSquare-mean*mean), 225*(meanSquare-math.Pow(0.4, 5)/20)
	// The variances of the terms of the second function, in order.
	terms := []float64{4 * 0.25, 1.0 / 12, 0.09, 1.0 / 18, 1 - math.Pi/4, 1 - 2/math.Pi}
	floats.Scale(1/floats.Sum(terms), terms)
	for _, c := range []struct {
		trial Trial
		want  Truth
	}{
		{
			smooth("hinge", "", dgsmal.Inputs{uniform("a", 0, 10), uniform("d", 0, 1), uniform("e", 0, 1), uniform("inert", 0, 1)},
				func(x []float64) float64 { return 0.3*x[0] + 15*max(x[1]+x[2]-1.6, 0) }),
			Truth{Total: []float64{0.75 / variance, hidden / variance, hidden / variance, 0}, Sq: []float64{0.09, 18, 18, 0}, Abs: []float64{0.3, 1.2, 1.2, 0}},
		},
		{
			smooth("distributions", "", dgsmal.Inputs{
				dgsmal.Normal("a", 3, 0.5), dgsmal.LogUniform("b", 1, math.E), dgsmal.LogNormal("c", 0, 0.3),
				dgsmal.Triangular("d", 2, 3, 0), dgsmal.Weibull("e", 2, 1, 5), dgsmal.TruncatedNormal("f", 0, 20, 0, 1),
			}, func(x []float64) float64 { return -2*x[0] + math.Log(x[1]*x[2]) + x[3] + x[4] + x[5] }),
			Truth{Total: terms, Sq: []float64{4, (1 - math.Exp(-2)) / 2, math.Exp(0.18), 1, 1, 1}, Abs: []float64{2, 1 - 1/math.E, math.Exp(0.045), 1, 1, 1}},
		},
	} {
		got, err := c.trial.Integrate(1<<13, 4, true)
		if err != nil {
			t.Fatal(err)
		}
		want := slices.Concat(c.want.Total, c.want.Sq, c.want.Abs)
		for i, v := range slices.Concat(got.Total, got.Sq, got.Abs) {
			if !(math.Abs(v-want[i]) <= 0.01*want[i]) {
				t.Errorf("%s: value %d is %g, want %g", c.trial.Name, i, v, want[i])
			}
		}
	}
}

func TestStoredTruthsArePreciseAndCurrent(t *testing.T) {
	for _, trial := range formulas() {
		truth := trial.Truth()
		fresh, err := trial.Integrate(1<<9, 8, !trial.Jumps)
		if err != nil || len(truth.Total) != len(fresh.Total) || len(truth.Sq) != len(fresh.Sq) {
			t.Fatalf("%s: the stored truth has another shape, or %v", trial.Name, err)
		}
		check := func(measure string, i int, value, se, again, againSE []float64) {
			if se[i] > 0.01*value[i] || math.Abs(again[i]-value[i]) > 6*againSE[i]+0.01*value[i] {
				t.Errorf("%s, %s of input %d: stored %g ± %g, now %g ± %g", trial.Name, measure, i, value[i], se[i], again[i], againSE[i])
			}
		}
		for i, total := range truth.Total {
			if total < 0.05 {
				continue
			}
			if check("total", i, truth.Total, truth.TotalSE, fresh.Total, fresh.TotalSE); !trial.Jumps {
				check("sq", i, truth.Sq, truth.SqSE, fresh.Sq, fresh.SqSE)
				check("abs", i, truth.Abs, truth.AbsSE, fresh.Abs, fresh.AbsSE)
			}
		}
	}
}
