package gp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/gptest"
	"example.com/gsa/dgsmal/internal/vec"
)

// The tolerance holds beside a data point too, where 1e-6 of the prior variance is left.
func TestReference(t *testing.T) {
	const tolerance = 1e-8
	for _, r := range gptest.References(t) {
		t.Run(r.Problem, func(t *testing.T) {
			gptest.Near(t, "likelihood", r.GP.LogLikelihood(), r.LogLikelihood, tolerance, 0)
			for _, q := range r.Queries {
				p := r.GP.At(q.X)
				gptest.Near(t, "mean", p.Mean, q.Mean, tolerance, 0)
				gptest.Near(t, "variance", p.Variance, q.Variance, tolerance, 0)
				gptest.AllNear(t, "slope mean", p.SlopeMean, q.SlopeMean, tolerance, 0)
				gptest.AllNear(t, "slope variance", p.SlopeVariance, q.SlopeVariance, tolerance, 0)
				gptest.AllNear(t, "covariance", p.Covariance, q.Covariance, tolerance, 0)
			}
		})
	}
}

func kernelRows(k gp.Kernel, x []float64, points gp.Matrix) gp.Matrix {
	rows := vec.NewMatrix(1+len(x), points.Cols)
	k.Rows(rows, x, points, new(gp.Matrix))
	return rows
}

func TestKernelValues(t *testing.T) {
	lengthscales, points := []float64{1.5, 2}, gp.Columns([][]float64{{3, 3}})
	x := []float64{1.2, 6.2} // r = 2
	s := 2 * math.Sqrt(5)
	gptest.Near(t, "RBF", kernelRows(gp.RBF{Lengthscales: lengthscales, Variance: 3}, x, points).Data[0], 3*math.Exp(-2), 1e-14, 0)
	gptest.Near(t, "Matérn", kernelRows(gp.Matern52{Lengthscales: lengthscales, Variance: 3}, x, points).Data[0], 3*(1+s+s*s/3)*math.Exp(-s), 1e-14, 0)
}

func TestKernelDerivatives(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		k, x, d := c.Kernel(), c.Point(), c.Dim()
		points := gp.Columns(gptest.Points(c.Rand, 1+c.Len(), d))
		rows := kernelRows(k, x, points)
		slopes := make([]float64, d)
		for i := range slopes {
			slopes[i] = rows.Row(1 + i)[0]
		}
		gptest.Gradient(t, "k", slopes, func(x []float64) float64 { return kernelRows(k, x, points).Data[0] }, x, 1e-4)

		weights, grad := rows, make([]float64, d)
		weights.Data = c.Normals(len(rows.Data))
		k.Pullback(grad, x, points, rows, weights, new(gp.Matrix))
		gptest.Gradient(t, "the weighted rows", grad, func(x []float64) float64 {
			return vec.Dot(weights.Data, kernelRows(k, x, points).Data)
		}, x, 1e-4)

		// A slope's prior variance is minus the kernel's curvature at distance zero.
		self := gp.Columns([][]float64{x})
		clear(grad)
		k.Pullback(grad, x, self, kernelRows(k, x, self), gp.Columns([][]float64{slices.Repeat([]float64{-1}, 1+d)}), new(gp.Matrix))
		gptest.AllNear(t, "prior variances", k.PriorVariances(), append(kernelRows(k, x, self).Data[:1], grad...), 1e-13, 0)
	})
}

func TestSolveMatchesDenseAlgebra(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		g := gptest.Observe(t, c.GP, c.Point(), 1)
		x, y := g.Data()
		n := g.Len()
		k := mat.NewDense(n, n, nil)
		for p := range x {
			k.SetRow(p, kernelRows(g.Kernel(), x[p], gp.Columns(x)).Row(0))
			k.Set(p, p, k.At(p, p)+g.Noise())
		}
		var back mat.VecDense
		b := c.Normals(n)
		back.MulVec(k, mat.NewVecDense(n, g.Solve(nil, b)))
		gptest.AllNear(t, "K K⁻¹b", back.RawVector().Data, b, 1e-9, 1)
		back.MulVec(k, mat.NewVecDense(n, g.Weights()))
		for p := range y {
			gptest.Near(t, "K weights + mean", back.AtVec(p)+g.Mean(), y[p], 1e-9, 1)
		}
	})
}

func samePosterior(t gptest.T, got, want gp.Posterior) {
	t.Helper()
	gptest.Near(t, "mean", got.Mean, want.Mean, 1e-8, 1)
	gptest.Near(t, "variance", got.Variance, want.Variance, 1e-8, 0)
	gptest.AllNear(t, "slope mean", got.SlopeMean, want.SlopeMean, 1e-8, 1)
	gptest.AllNear(t, "slope variance", got.SlopeVariance, want.SlopeVariance, 1e-8, 0)
	gptest.AllNear(t, "covariance", got.Covariance, want.Covariance, 1e-8, 1e-3)
}

func TestConditioningInStepsEqualsAtOnce(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x, y := c.Data()
		cut, at := c.Rand.IntN(c.Len()+1), c.Point()
		first := gptest.New(t, c.Kernel(), x[:cut], y[:cut], c.Mean(), c.Noise())
		before := first.At(at)
		second, err := first.Condition(x[cut:], y[cut:])
		if err != nil {
			t.Fatal(err)
		}
		samePosterior(t, second.At(at), c.At(at))
		gptest.Near(t, "likelihood", second.LogLikelihood(), c.LogLikelihood(), 1e-9, 1)
		samePosterior(t, first.At(at), before)
	})
}

func TestLeaveOneOutEqualsLeavingOut(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		means, variances := c.LeaveOneOut()
		for p := range c.Len() {
			x, y := c.Data()
			at := x[p]
			want := gptest.New(t, c.Kernel(), slices.Delete(x, p, p+1), slices.Delete(y, p, p+1), c.Mean(), c.Noise()).At(at)
			gptest.Near(t, "mean", means[p], want.Mean, 1e-8, 1)
			gptest.Near(t, "variance", variances[p], want.Variance+c.Noise(), 1e-8, 0)
		}
	})
}

// foreign hides a kernel's type, as a user's own kernel would.
type foreign struct{ gp.Kernel }

func TestManyPointsEqualOneAtATime(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		g, points := c.GP, gptest.Points(c.Rand, 1+c.Rand.IntN(600), c.Dim())
		if x, y := c.Data(); c.Rand.IntN(3) == 0 {
			g = gptest.New(t, foreign{c.Kernel()}, x, y, c.Mean(), c.Noise())
		}
		var all gp.Matrix
		g.Means(&all, gp.Columns(points))
		means, variances := g.Predict(points)
		for p := len(points) - 1; p >= 0; p -= 7 {
			want := g.At(points[p])
			gptest.Near(t, "predicted mean", means[p], want.Mean, 1e-9, 1)
			gptest.Near(t, "predicted variance", variances[p], want.Variance, 1e-8, 0)
			for q, mean := range append([]float64{want.Mean}, want.SlopeMean...) {
				gptest.Near(t, "Means", all.Row(q)[p], mean, 1e-9, 1)
			}
		}
	})
}

func TestRepeatedPointsGetJitter(t *testing.T) {
	kernel := gp.RBF{Lengthscales: []float64{0.5}, Variance: 2}
	g := gptest.New(t, kernel, [][]float64{{0.1}, {0.7}}, []float64{1, 2}, 0, 0)
	if g.Jitter() != 0 {
		t.Errorf("distinct points got jitter %g", g.Jitter())
	}
	g = gptest.Observe(t, g, []float64{0.7}, 2)
	if g.Jitter() <= 0 || g.Jitter() > 2e-6 {
		t.Errorf("a repeated point got jitter %g", g.Jitter())
	}
	gptest.Near(t, "mean", g.At([]float64{0.7}).Mean, 2, 1e-6, 0)
}

// indefinite claims that distinct points covary more than each varies.
type indefinite struct{ gp.RBF }

func (k indefinite) Rows(dst gp.Matrix, x []float64, points gp.Matrix, scratch *gp.Matrix) {
	k.RBF.Rows(dst, x, points, scratch)
	for p, v := range dst.Row(0) {
		dst.Row(0)[p] = 2 - v
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one that says %q", err, want)
	}
}

func TestNewNamesWhatIsWrong(t *testing.T) {
	kernel := gp.RBF{Lengthscales: []float64{1}, Variance: 1}
	x, y := [][]float64{{0}, {1}}, []float64{0, 1}
	fails := func(_ *gp.GP, err error) error { return err }
	for want, err := range map[string]error{
		"no kernel":             fails(gp.New(nil, x, y, 0, 0)),
		"no inputs":             fails(gp.New(gp.RBF{Variance: 1}, x, y, 0, 0)),
		"not [0 0]":             fails(gp.New(gp.RBF{Lengthscales: []float64{1}}, x, y, 0, 0)),
		"not [1 +Inf]":          fails(gp.New(gp.RBF{Lengthscales: []float64{0}, Variance: 1}, x, y, 0, 0)),
		"mean must be finite":   fails(gp.New(kernel, x, y, math.NaN(), 0)),
		"noise variance":        fails(gp.New(kernel, x, y, 0, -1)),
		"2 points but 1 values": fails(gp.New(kernel, x, y[:1], 0, 0)),
		"x[1] has 2 inputs":     fails(gp.New(kernel, [][]float64{{0}, {1, 2}}, y, 0, 0)),
		"x[0] is not finite":    fails(gp.New(kernel, [][]float64{{math.Inf(1)}, {1}}, y, 0, 0)),
		"y[1] is not finite":    fails(gp.New(kernel, x, []float64{0, math.NaN()}, 0, 0)),
		"too large":             fails(gp.New(kernel, x, []float64{-1e308, 1e308}, 0, 0)),
		"not positive definite, even with jitter 1e-06": fails(gp.New(indefinite{kernel}, x, y, 0, 0)),
	} {
		wantError(t, err, want)
	}
}

func TestDataIsCopied(t *testing.T) {
	x := gptest.Points(rand.New(rand.NewPCG(1, 1)), 4, 1)
	y := gptest.Wave(x)
	g := gptest.New(t, gp.RBF{Lengthscales: []float64{0.3}, Variance: 1}, x, y, 0, 1e-6)
	wantX, wantY := x[0][0], y[0]
	x[0][0], y[0] = 9, 9
	for range 2 {
		x, y = g.Data()
		if x[0][0] != wantX || y[0] != wantY {
			t.Fatalf("the first observation changed to %v, %v", x[0], y[0])
		}
		x[0][0], y[0] = 9, 9
	}
}
