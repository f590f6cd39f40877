// Package gp is Gaussian-process regression that knows its slopes.
//
// [Fit] chooses a kernel's hyperparameters for the data, and [New] takes them as given.
// The resulting [GP] gives the posterior of f and of each partial derivative at a point
// ([GP.At]) or their means at many points ([GP.Means]).
//
// Active learning needs to know what one more observation would teach before making it.
// [Local] answers that for the slopes at the observed point, and [Global] for the slopes
// at a set of nodes. [Joint] gives whole covariance matrices. All three carry derivatives back
// to the point and allocate nothing.
//
// Bad data is an error. A slice or matrix of the wrong shape, anywhere but in the data,
// is the caller's bug and panics.
package gp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"example.com/gsa/dgsmal/internal/vec"
)

const (
	// resolution is the smallest share of a prior variance that survives rounding when
	// what the data explain is subtracted from it.
	resolution = 1e-14

	// The jitter on an ill-conditioned matrix, as a share of the kernel's variance.
	minJitter = 1e-12
	maxJitter = 1e-6
)

// A GP is a Gaussian process with a constant prior mean, conditioned on noisy
// observations of its value. It never changes, so goroutines can share it.
type GP struct {
	kernel              Kernel
	prior               []float64 // variances of f and of each slope
	mean, noise, jitter float64

	x       [][]float64
	y       []float64
	points  Matrix    // x as columns
	factor  Matrix    // L, with LLᵀ = K = k(x, x) + (noise + jitter) I
	weights []float64 // K⁻¹(y − mean)

	invertOnce        sync.Once
	inverse, inverseT Matrix // L⁻¹ and L⁻ᵀ; see invert
	backward          Matrix // L⁻¹ with the weights as a last row, so that one product pulls back through both
}

// New returns the process with the given kernel and prior mean, conditioned on the values
// y at the points x, each observed with the variance noise. It copies x and y, which may
// be empty. An ill-conditioned covariance matrix gets jitter; see [GP.Jitter].
func New(kernel Kernel, x [][]float64, y []float64, mean, noise float64) (*GP, error) {
	if kernel == nil {
		return nil, errors.New("gp: no kernel")
	}
	prior := kernel.PriorVariances()
	switch {
	case len(prior) < 2:
		return nil, errors.New("gp: the kernel has no inputs")
	case !allFinite(prior...) || prior[0] <= 0 || slices.Min(prior) < 0:
		return nil, fmt.Errorf("gp: the kernel's variances of f and its slopes must be positive and finite, not %v", prior)
	case !allFinite(mean):
		return nil, fmt.Errorf("gp: the mean must be finite, not %v", mean)
	case !allFinite(noise) || noise < 0:
		return nil, fmt.Errorf("gp: the noise variance must be finite and at least 0, not %v", noise)
	}
	empty := &GP{kernel: kernel, prior: prior, mean: mean, noise: noise}
	return empty.Condition(x, y)
}

// Condition returns the process that has also seen the values y at the points x, with the
// same hyperparameters. It extends the Cholesky factor, at O(n²) for each new point.
func (g *GP) Condition(x [][]float64, y []float64) (*GP, error) {
	if err := checkData(x, y, g.Dim()); err != nil {
		return nil, err
	}
	next := &GP{
		kernel: g.kernel, prior: g.prior, mean: g.mean, noise: g.noise, jitter: g.jitter,
		x: slices.Concat(g.x, clonePoints(x)), y: slices.Concat(g.y, y),
	}
	setColumns(&next.points, g.Dim(), next.x)
	next.factor = vec.NewMatrix(next.Len(), next.Len())
	for known := g.factor; !next.factorize(known); known = (Matrix{}) {
		if next.jitter > maxJitter/2*g.prior[0] {
			return nil, fmt.Errorf("gp: the covariance matrix of %d points is not positive definite, even with jitter %.3g", next.Len(), next.jitter)
		}
		next.jitter = max(10*next.jitter, minJitter*g.prior[0])
	}
	next.weights = next.Solve(nil, next.residuals())
	if !allFinite(next.weights...) {
		return nil, errors.New("gp: the values are too large for the kernel's variance")
	}
	return next, nil
}

// factorize completes g.factor from the known factor of the first points. It reports
// whether every new pivot stands clear of rounding error.
func (g *GP) factorize(known Matrix) bool {
	var scratch Matrix
	old, n := known.Rows, g.Len()
	for p := range old {
		copy(g.factor.Row(p), known.Row(p)[:p+1])
	}
	for p := old; p < n; p++ {
		g.kernel.Rows(g.factor.View(p, 0, 1, p+1), g.x[p], g.points.View(0, 0, g.Dim(), p+1), &scratch)
		row := g.factor.Row(p)
		row[p] += g.noise + g.jitter
		if old > 0 {
			vec.SolveLowerVec(known, row[:old])
			for q := old; q <= p; q++ {
				row[q] -= vec.Dot(row[:old], g.factor.Row(q))
			}
		}
	}
	if n > old && !vec.Cholesky(g.factor.View(old, old, n-old, n-old)) {
		return false
	}
	for p := old; p < n; p++ {
		if pivot := g.factor.Row(p)[p]; !(pivot*pivot > 10*resolution*g.prior[0]) {
			return false
		}
	}
	return true
}

// invert computes L⁻¹ on first use. For the few right-hand sides of a single point,
// multiplying by it vectorises where substitution cannot.
func (g *GP) invert() {
	g.invertOnce.Do(func() {
		n := g.Len()
		g.backward, g.inverseT = vec.NewMatrix(n+1, n), vec.NewMatrix(n, n)
		g.inverse = g.backward.View(0, 0, n, n)
		copy(g.backward.Row(n), g.weights)
		vec.InvertLower(g.inverse, g.factor)
		for p := range n {
			for q, v := range g.inverse.Row(p)[:p+1] {
				g.inverseT.Data[q*n+p] = v
			}
		}
	})
}

// Dim returns the number of inputs.
func (g *GP) Dim() int { return len(g.prior) - 1 }

// Len returns the number of observations.
func (g *GP) Len() int { return len(g.y) }

// Data returns a copy of the observed points and values.
func (g *GP) Data() (x [][]float64, y []float64) { return clonePoints(g.x), slices.Clone(g.y) }

// Kernel returns the kernel, which must not be changed.
func (g *GP) Kernel() Kernel { return g.kernel }

// Mean returns the prior mean.
func (g *GP) Mean() float64 { return g.mean }

// Noise returns the variance of an observation's noise, without jitter.
func (g *GP) Noise() float64 { return g.noise }

// Jitter returns the variance that had to be added to the noise to factor the covariance
// matrix: usually 0, and at most a millionth of the kernel's variance.
func (g *GP) Jitter() float64 { return g.jitter }

// Weights returns K⁻¹(y − mean), where K is the covariance matrix of the observations.
// The posterior mean at x is mean + Σ weights_p k(x, x_p).
func (g *GP) Weights() []float64 { return slices.Clone(g.weights) }

// Solve sets dst to K⁻¹b and returns it. A nil dst is allocated; dst may be b.
func (g *GP) Solve(dst, b []float64) []float64 {
	if dst == nil {
		dst = make([]float64, g.Len())
	}
	if len(dst) != g.Len() || len(b) != g.Len() {
		panic("gp: a vector's length is not the number of observations")
	}
	copy(dst, b)
	vec.SolveLowerVec(g.factor, dst)
	vec.SolveLowerTransVec(g.factor, dst)
	return dst
}

// LogLikelihood returns the log marginal likelihood of the observations.
func (g *GP) LogLikelihood() float64 { return logLikelihood(g.factor, g.residuals(), g.weights) }

func logLikelihood(factor Matrix, residuals, weights []float64) float64 {
	sum := -0.5 * (vec.Dot(residuals, weights) + float64(len(weights))*math.Log(2*math.Pi))
	for p := range weights {
		sum -= math.Log(factor.Row(p)[p])
	}
	return sum
}

// LeaveOneOut returns the mean and variance, noise included, of each observation as
// predicted from all the others with the same hyperparameters.
func (g *GP) LeaveOneOut() (means, variances []float64) {
	g.invert()
	means, variances = make([]float64, g.Len()), make([]float64, g.Len())
	for p, y := range g.y {
		column := g.inverseT.Row(p)
		variances[p] = 1 / vec.Dot(column, column)
		means[p] = y - g.weights[p]*variances[p]
	}
	return means, variances
}

func (g *GP) residuals() []float64 {
	r := slices.Clone(g.y)
	for p := range r {
		r[p] -= g.mean
	}
	return r
}

func checkData(x [][]float64, y []float64, dim int) error {
	if len(x) != len(y) {
		return fmt.Errorf("gp: %d points but %d values", len(x), len(y))
	}
	for p := range x {
		switch {
		case len(x[p]) != dim:
			return fmt.Errorf("gp: x[%d] has %d inputs, not %d", p, len(x[p]), dim)
		case !allFinite(x[p]...):
			return fmt.Errorf("gp: x[%d] is not finite: %v", p, x[p])
		case !allFinite(y[p]):
			return fmt.Errorf("gp: y[%d] is not finite: %v", p, y[p])
		}
	}
	return nil
}

func allFinite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func clonePoints(x [][]float64) [][]float64 {
	flat, points := slices.Concat(x...), make([][]float64, len(x))
	for p := range x {
		n := len(x[p])
		points[p], flat = flat[:n:n], flat[n:]
	}
	return points
}

// reshape views contiguous memory as a matrix.
func reshape(data []float64, rows, cols int) Matrix {
	return Matrix{Rows: rows, Cols: cols, Stride: cols, Data: data[:rows*cols]}
}
