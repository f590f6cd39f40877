package gp_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/gptest"
	"example.com/gsa/dgsmal/internal/vec"
)

func TestLocalLookAheadEqualsConditioning(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x, y := c.Point(), c.Rand.NormFloat64()
		want := gptest.Observe(t, c.GP, x, y).At(x)
		samePosterior(t, c.At(x).LookAhead(y, c.Noise()), want)

		m := c.Local(c.Noise()).At(x)
		vec.Axpy(m.Variance, -1, m.Drop)
		gptest.AllNear(t, "variance − drop", m.Variance, append([]float64{want.Variance}, want.SlopeVariance...), 1e-8, 0)
	})
}

func TestGlobalLookAheadEqualsConditioning(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x, z, nodes := c.Point(), c.Rand.NormFloat64(), gptest.Points(c.Rand, 1+c.Rand.IntN(9), c.Dim())
		now := c.At(x)
		next := gptest.Observe(t, c.GP, x, now.Mean+z*math.Sqrt(now.Variance+c.Noise()))
		global := c.Global(gp.Columns(nodes), c.Noise())
		means, variances := global.Slopes()
		for at, h := range global.At(x) {
			i, want := at/len(nodes), next.At(nodes[at%len(nodes)])
			gptest.Near(t, "mean", means[at]+h*z, want.SlopeMean[i], 1e-8, 1)
			gptest.Near(t, "variance", variances[at]-h*h, want.SlopeVariance[i], 1e-8, 0)
		}
	})
}

func flatten(m gp.Moments) []float64 { return slices.Concat(m.Mean, m.Variance, m.Drop) }

func TestPullbacks(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x, grad := c.Point(), c.Normals(c.Dim())
		for _, local := range []*gp.Local{c.Local(c.Noise()), c.LocalValue(c.Noise())} {
			n := len(local.At(x).Mean)
			partials := gp.Moments{Mean: c.Normals(n), Variance: c.Normals(n), Drop: c.Normals(n)}
			local.Pullback(grad, partials)
			gptest.Gradient(t, "the moments", grad, func(x []float64) float64 {
				return vec.Dot(flatten(partials), flatten(local.At(x)))
			}, x, 1e-3)
		}
		global := c.Global(gp.Columns(gptest.Points(c.Rand, 7, c.Dim())), c.Noise())
		partials := c.Normals(len(global.At(x)))
		global.Pullback(grad, partials)
		gptest.Gradient(t, "the shifts", grad, func(x []float64) float64 { return vec.Dot(partials, global.At(x)) }, x, 1e-3)
	})
}

func TestBlocksEqualSinglePoints(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		points := gptest.Points(c.Rand, 1+c.Rand.IntN(20), c.Dim())
		local, global := c.Local(1e-9), c.Global(gp.Columns(gptest.Points(c.Rand, 5, c.Dim())), 1e-9)
		moments, shifts := flatten(local.Block(points)), global.Clone().Block(points)
		for p, x := range points {
			for q, want := range flatten(local.At(x)) {
				gptest.Near(t, "moment", moments[q*len(points)+p], want, 1e-7, 1e-2)
			}
			gptest.AllNear(t, "shifts", shifts.Row(p), global.At(x), 1e-7, 1e-2)
		}
	})
}

// With one noiseless observation at 0 and a unit RBF kernel, the moments have closed forms
// that do not cancel: at x, Var f = 1 − exp(−x²), and Cov[f, f′] = x exp(−x²).
func TestBesideAnObservation(t *testing.T) {
	const noise = 1e-9
	g := gptest.New(t, gp.RBF{Lengthscales: []float64{1}, Variance: 1}, [][]float64{{0}}, []float64{1}, 0, 0)
	for x := 1.0; x > 1e-12; x /= 3 {
		variance, covariance := -math.Expm1(-x*x), x*math.Exp(-x*x)
		for _, m := range []gp.Moments{g.Local(noise).At([]float64{x}), g.Local(noise).Block([][]float64{{x}})} {
			gptest.Near(t, "variance", m.Variance[0], variance, 1.1e-14, 1)
			gptest.Near(t, "drop", m.Drop[1], covariance*covariance/(variance+noise), 1e-6, 0.01)
		}
	}
}

func TestMomentsStayInRangeWithoutNoise(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x, y := gptest.Observe(t, c.GP, c.Point(), 0).Data()
		g := gptest.New(t, c.Kernel(), x, y, 0, 0)
		for _, distance := range []float64{0, 1e-14, 1e-10, 1e-8, 1e-7, 1e-6, 1e-4} {
			at := slices.Clone(x[0])
			at[0] += distance
			for _, m := range []gp.Moments{g.Local(0).At(at), g.Local(0).Block([][]float64{at})} {
				for q, variance := range m.Variance {
					if !(m.Drop[q] >= 0 && m.Drop[q] < variance) || math.IsNaN(m.Mean[q]) {
						t.Fatalf("%g from a data point: %+v", distance, m)
					}
				}
			}
		}
	})
}
