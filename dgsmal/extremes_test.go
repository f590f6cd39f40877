package dgsmal

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// extremeInput has shapes from 1e-7 to 1e7, and is often cut off.
func extremeInput(rng *rand.Rand) Input {
	size := func(decades float64) float64 { return math.Pow(10, decades*(2*rng.Float64()-1)) }
	a, b, scale := size(7), size(7), size(3)
	in := []Input{
		Gamma("k", a, scale, 0), Beta("k", 0, scale, a, b), Weibull("k", a, scale, 0), LogNormal("k", 0, size(3)),
		Normal("k", 1, a), Gumbel("k", 1, a), Exponential("k", a, 0), Triangular("k", 0, scale, min(a, 1)),
	}[rng.IntN(8)]
	if rng.IntN(3) == 0 {
		in.Min = Limit{true, scale * size(3) / 1000}
	}
	if rng.IntN(3) == 0 {
		in.Max = Limit{true, scale * size(2)}
	}
	return in
}

func TestEveryValidInputHasFiniteQuantilesAndAConstant(t *testing.T) {
	t.Parallel()
	rng, valid := rand.New(rand.NewPCG(1, 2)), 0
	for range 120 {
		in := extremeInput(rng)
		if in.Validate() != nil {
			continue
		}
		valid++
		m := in.marginal()
		for _, p := range []float64{1e-14, 1e-9, 1e-4, rng.Float64(), rng.Float64(), 1 - 1e-4, 1 - 1e-9, 1 - 1e-14} {
			if u := m.Quantile(p); !finite(u) || !finite(m.Value(u)) {
				t.Errorf("%v: the quantile at %g is %g, with u = %g", in, p, m.Value(u), u)
			}
		}
		if c := m.Poincare(); !finite(c) || c <= 0 {
			t.Errorf("%v: the Poincaré constant is %g", in, c)
		}
	}
	if valid < 60 {
		t.Errorf("only %d inputs were valid", valid)
	}
}

func TestEveryValidInputCanBeMeasured(t *testing.T) {
	t.Parallel()
	extremes := Inputs{Gamma("k", 0.001, 1000, 0), Beta("k", 0, 1, 2, 0.001)}
	for rng := rand.New(rand.NewPCG(3, 4)); len(extremes) < 8 && !testing.Short(); {
		if in := extremeInput(rng); in.Validate() == nil {
			extremes = append(extremes, in)
		}
	}
	for _, in := range extremes {
		m := in.marginal()
		result, err := Run(t.Context(), Inputs{in, Uniform("b", 0, 1)}, func(x []float64) float64 { return 100*m.Unit(x[0]) + x[1] }, Options{Budget: 10})
		if err != nil {
			t.Errorf("%v: %v", in, err)
			continue
		}
		if k := result.Outputs[0].Inputs[0]; !finite(k.SobolTotal.Hi+k.Sq.Hi) || k.Role == Negligible {
			t.Errorf("%v holds most of the variance, but has %+v", in, k)
		}
	}
}

func TestAShapeThatNoRunCanShowIsRefused(t *testing.T) {
	for _, in := range []Input{Gamma("k", 1e-4, 1, 0), Beta("k", 0, 1, 1e-5, 2), Beta("k", 0, 1, 2, 1e-4), Beta("k", 0, 1, 1e14, 1e14)} {
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), "shape is too extreme") {
			t.Errorf("%v: got %v", in, err)
		}
		run := func([]float64) float64 { t.Errorf("%v was run", in); return 0 }
		if _, err := Run(t.Context(), Inputs{in}, run, Options{}); err == nil || !strings.Contains(err.Error(), "shape is too extreme") {
			t.Errorf("%v: got %v", in, err)
		}
	}
}
