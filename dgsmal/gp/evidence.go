package gp

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// evidence is the log posterior of the hyperparameters, with the memory to evaluate it.
// Its parameters are the logarithms of the lengthscales, the variance and, if it is fitted,
// the extra noise. The constant mean is not among them: its best value has a closed form.
//
// Distances and their derivatives are matrix products, so memory is O(n² + nd).
type evidence struct {
	opts FitOptions
	y    []float64
	mean float64 // the best constant mean at the last parameters

	points Matrix
	kernel *radial

	factor, precision  Matrix
	product            Matrix
	ones               []float64
	weights, residuals []float64
	rowSums, term      []float64
}

func newEvidence(x [][]float64, y []float64, opts FitOptions) *evidence {
	n, d := len(x), len(x[0])
	e := &evidence{
		opts: opts, y: y, points: Columns(x), ones: slices.Repeat([]float64{1}, n),
		product: vec.NewMatrix(d+1, n),
		factor:  vec.NewMatrix(n, n), precision: vec.NewMatrix(n, n),
		weights: make([]float64, n), residuals: make([]float64, n), term: make([]float64, n),
	}
	e.kernel, e.rowSums = newRadial(e.points, opts.Matern), e.product.Row(d)
	return e
}

func (e *evidence) pack(lengthscale, variance, extraNoise float64) []float64 {
	params := append(slices.Repeat([]float64{math.Log(lengthscale)}, e.points.Rows), math.Log(variance))
	if e.opts.ExtraNoise != nil {
		params = append(params, math.Log(extraNoise))
	}
	return params
}

func (e *evidence) unpack(params []float64) (lengthscales []float64, variance, noise float64) {
	lengthscales = make([]float64, e.points.Rows)
	vec.Exp(lengthscales, params)
	return lengthscales, math.Exp(params[len(lengthscales)]), e.opts.Noise + e.extraNoise(params)
}

func (e *evidence) extraNoise(params []float64) float64 {
	if e.opts.ExtraNoise == nil {
		return 0
	}
	return math.Exp(params[len(params)-1])
}

// loss returns the negative log posterior and sets grad to its gradient. It is +Inf where
// the covariance matrix cannot be factored.
func (e *evidence) loss(grad, params []float64) float64 {
	d := e.points.Rows
	variance, extra := math.Exp(params[d]), e.extraNoise(params)
	e.setCovariance(params[:d], variance)
	// The least jitter is always there, so that the loss has no jump where it is needed.
	jitter := minJitter * variance
	if !e.solve(e.opts.Noise + extra + jitter) {
		return math.Inf(1)
	}
	value := logLikelihood(e.factor, e.residuals, e.weights)

	// The loss changes by ½ Σ Q ∘ dK, with Q = K⁻¹ − weights·weightsᵀ.
	q, trace := e.precision, 0.0
	for p, w := range e.weights {
		vec.Axpy(q.Row(p), -w, e.weights)
		trace += q.Row(p)[p]
	}
	grad[d] = (vec.Dot(q.Data, e.kernel.value.Data) + jitter*trace) / 2
	if e.opts.ExtraNoise != nil {
		grad[d+1] = extra * trace / 2
	}
	e.lengthscaleGradient(grad[:d], q)

	for i, t := range params {
		density, slope := e.prior(i).logDensity(t)
		value += density
		grad[i] -= slope
	}
	return -value
}

func (e *evidence) prior(param int) Prior {
	switch d := e.points.Rows; {
	case param < d:
		return e.opts.Lengthscale
	case param == d:
		return e.opts.Variance
	}
	return e.opts.ExtraNoise
}

func (e *evidence) setCovariance(logLengthscales []float64, variance float64) {
	e.kernel.variance = variance
	vec.Scale(e.kernel.scales, -1, logLengthscales)
	vec.Exp(e.kernel.scales, e.kernel.scales)
	e.kernel.setData(e.points)
	e.kernel.evaluate()
}

// solve sets the factor, precision, mean, residuals and weights for the given noise.
func (e *evidence) solve(noise float64) bool {
	copy(e.factor.Data, e.kernel.value.Data)
	for p := range e.y {
		e.factor.Row(p)[p] += noise
	}
	if !vec.Cholesky(e.factor) {
		return false
	}
	// The mean is the generalised least-squares one, 1ᵀK⁻¹y / 1ᵀK⁻¹1.
	copy(e.term, e.ones)
	copy(e.weights, e.y)
	vec.SolveLowerVec(e.factor, e.term)
	vec.SolveLowerVec(e.factor, e.weights)
	e.mean = vec.Dot(e.term, e.weights) / vec.Dot(e.term, e.term)
	copy(e.residuals, e.y)
	vec.Axpy(e.residuals, -e.mean, e.ones)
	vec.Axpy(e.weights, -e.mean, e.term)
	vec.SolveLowerTransVec(e.factor, e.weights)

	vec.InvertCholesky(e.precision, e.factor)
	return true
}

// lengthscaleGradient sets grad_i = ½ Σ M_pq (z_ip − z_iq)² = Σ_p z_ip (z_ip (1ᵀM)_p − (z_iM)_p),
// with M = Q ∘ decay. It overwrites q.
func (e *evidence) lengthscaleGradient(grad []float64, q Matrix) {
	vec.Mul(q.Data, q.Data, e.kernel.decay.Data)
	for p := range q.Rows {
		q.Row(p)[p] = 0 // large, and it would only cancel
	}
	clear(e.product.Data)
	vec.AddMatMul(e.product, 1, e.kernel.right.View(0, 0, len(grad)+1, q.Cols), q)
	for i := range grad {
		z := e.kernel.right.Row(i)
		vec.Mul(e.term, z, e.rowSums)
		vec.Axpy(e.term, -1, e.product.Row(i))
		grad[i] = vec.Dot(z, e.term)
	}
}
