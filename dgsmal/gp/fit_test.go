package gp_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/gptest"
)

func fit(t gptest.T, x [][]float64, y []float64, opts gp.FitOptions) *gp.GP {
	t.Helper()
	g, err := gp.Fit(x, y, opts)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return g
}

func TestFitGradient(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		opts := gp.FitOptions{
			Matern: rapid.Bool().Draw(t, "fit matern"), Noise: 1e-3,
			Lengthscale: gp.Gamma{Shape: 3, Rate: 6}, Variance: gp.LogNormal{Median: 2, Sigma: 1.5},
		}
		params := c.Normals(c.Dim() + 1)
		if rapid.Bool().Draw(t, "fit noise") {
			opts.ExtraNoise, params = gp.LogNormal{Median: 0.01, Sigma: 2}, append(params, c.Rand.NormFloat64()-4)
		}
		x := gptest.Points(c.Rand, 1+c.Len(), c.Dim())
		loss, grad := gp.Loss(x, gptest.Wave(x), opts), make([]float64, len(params))
		loss(grad, params)
		gptest.Gradient(t, "the loss", grad, func(params []float64) float64 { return loss(slices.Clone(params), params) }, params, 1e-2)
	})
}

// The posterior is recomputed from LogLikelihood and gonum's densities, which Fit does not use.
func TestFitFindsAPeakOfThePosterior(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x := gptest.Points(c.Rand, 3+c.Len(), c.Dim())
		y := gptest.Wave(x)
		g, unit := fit(t, x, y, gp.FitOptions{}), stat.Variance(y, nil)
		gptest.Near(t, "noise", g.Noise(), 1e-6*unit, 1e-12, 0)
		posterior := func(params []float64) float64 {
			mean, kernel := params[0], gp.RBF{Variance: params[1], Lengthscales: params[2:]}
			sum := distuv.Gamma{Alpha: 2, Beta: 0.15}.LogProb(kernel.Variance / unit)
			for _, l := range kernel.Lengthscales {
				sum += distuv.Gamma{Alpha: 3, Beta: 6}.LogProb(l)
			}
			return sum + gptest.New(t, kernel, x, y, mean, g.Noise()).LogLikelihood()
		}
		kernel := g.Kernel().(gp.RBF)
		best := append([]float64{g.Mean(), kernel.Variance}, kernel.Lengthscales...)
		for i := range best {
			for _, factor := range []float64{0.99, 1.01} {
				moved := slices.Clone(best)
				moved[i] *= factor
				if gain := posterior(moved) - posterior(best); gain > 1e-6 {
					t.Fatalf("%v is more probable than the fit %v, by %g", moved, best, gain)
				}
			}
		}
	})
}

func TestFitIsRepeatableAndIgnoresUnits(t *testing.T) {
	x := gptest.Points(rand.New(rand.NewPCG(2, 0)), 20, 3)
	y := gptest.Wave(x)
	for _, opts := range []gp.FitOptions{{}, {Matern: true}} {
		g := fit(t, x, y, opts)
		if again := fit(t, x, y, opts); !reflect.DeepEqual(g.Kernel(), again.Kernel()) {
			t.Errorf("two fits gave %v and %v", g.Kernel(), again.Kernel())
		}
		if _, matern := g.Kernel().(gp.Matern52); matern != opts.Matern {
			t.Errorf("%+v gave a %T", opts, g.Kernel())
		}
		for _, scale := range []float64{1e-100, 1e-9, 1e9, 1e100} {
			scaled := slices.Clone(y)
			for p := range scaled {
				scaled[p] = scale * (y[p] + 100)
			}
			at := []float64{0.2, 0.5, 0.9}
			got, want := fit(t, x, scaled, opts).At(at), g.At(at)
			gptest.Near(t, "slope", got.SlopeMean[0]/scale, want.SlopeMean[0], 1e-4, 0)
			gptest.Near(t, "slope variance", got.SlopeVariance[0]/(scale*scale), want.SlopeVariance[0], 1e-3, 0)
		}
	}
}

func TestFitFindsTheNoise(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	x := gptest.Points(rng, 100, 2)
	for _, sd := range []float64{0, 0.02, 0.3} {
		y := gptest.Wave(x)
		for p := range y {
			y[p] += sd * rng.NormFloat64()
		}
		g := fit(t, x, y, gp.FitOptions{ExtraNoise: gp.LogNormal{Median: 1e-3, Sigma: 3}})
		gptest.Near(t, "noise sd", math.Sqrt(g.Noise()), sd, 0.25, 0.006) // sampling error is about 8%
	}
}

func TestFitDegenerateData(t *testing.T) {
	for name, data := range map[string]struct {
		x    [][]float64
		y    []float64
		mean float64 // at x[0]
	}{
		"one point":     {[][]float64{{0.3}}, []float64{5}, 5},
		"constant":      {[][]float64{{0.1}, {0.4}, {0.5}, {0.9}}, []float64{0.1, 0.1, 0.1, 0.1}, 0.1},
		"repeated":      {[][]float64{{0.1}, {0.1}, {0.9}}, []float64{1, 1, 2}, 1},
		"contradictory": {[][]float64{{0.1}, {0.1}, {0.9}}, []float64{1, 2, 4}, 1.5},
		"fixed input":   {[][]float64{{0.1, 0.5}, {0.6, 0.5}, {0.9, 0.5}}, []float64{1, 2, 4}, 1},
	} {
		gptest.Near(t, name, fit(t, data.x, data.y, gp.FitOptions{}).At(data.x[0]).Mean, data.mean, 1e-4, 0)
	}
}

func TestFitNamesWhatIsWrong(t *testing.T) {
	x, y := [][]float64{{0}, {1}}, []float64{0, 1}
	fails := func(_ *gp.GP, err error) error { return err }
	for want, err := range map[string]error{
		"at least one point":    fails(gp.Fit(nil, nil, gp.FitOptions{})),
		"y[0] is not finite":    fails(gp.Fit(x, []float64{math.Inf(1), 0}, gp.FitOptions{})),
		"noise variance":        fails(gp.Fit(x, y, gp.FitOptions{Noise: -1})),
		"gp.Gamma{Shape:0":      fails(gp.Fit(x, y, gp.FitOptions{Variance: gp.Gamma{}})),
		"gp.LogNormal{Median:1": fails(gp.Fit(x, y, gp.FitOptions{ExtraNoise: gp.LogNormal{Median: 1}})),
		"too extreme":           fails(gp.Fit(x, []float64{0, 1e200}, gp.FitOptions{})),
		"not positive definite": fails(gp.Fit([][]float64{{0}, {1e200}}, y, gp.FitOptions{})),
	} {
		wantError(t, err, want)
	}
}
