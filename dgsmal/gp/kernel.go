package gp

import "example.com/gsa/dgsmal/internal/vec"

// Matrix is a row-major matrix with the fields Rows, Cols, Stride and Data. Its method
// Row(i) returns a row, View(i, j, rows, cols) a block, and Resize(rows, cols) reshapes
// it, reusing its memory. The zero value is an empty matrix.
//
// A Matrix of points has one row per input and one column per point.
type Matrix = vec.Matrix

// Columns returns the matrix whose columns are the points, which must be of one length.
func Columns(points [][]float64) Matrix {
	var m Matrix
	if len(points) > 0 {
		setColumns(&m, len(points[0]), points)
	}
	return m
}

func setColumns(m *Matrix, dim int, points [][]float64) {
	m.Resize(dim, len(points))
	for p, x := range points {
		checkPoint(x, dim)
		for i, v := range x {
			m.Data[i*m.Stride+p] = v
		}
	}
}

func checkPoint(x []float64, dim int) {
	if len(x) != dim {
		panic("gp: a point's length is not the number of inputs")
	}
}

// A Kernel is a stationary covariance k(x, p) of d inputs: a twice differentiable
// function of x − p alone. It keeps no state, so goroutines can share it. Its methods
// may resize and overwrite scratch, which the caller keeps from call to call.
type Kernel interface {
	// PriorVariances returns 1+d numbers: the variance of f, then that of each slope.
	PriorVariances() []float64

	// Rows sets row 0 of dst to k(x, p) for each column p of points. If dst has 1+d
	// rows rather than one, it also sets row 1+i to ∂k/∂x_i.
	Rows(dst Matrix, x []float64, points Matrix, scratch *Matrix)

	// Pullback adds to grad the gradient in x of Σ weights ∘ rows, where rows holds
	// all 1+d rows that Rows gave for the same x and points:
	//
	//	grad_j += Σ_p weights[0,p] ∂k_p/∂x_j + Σ_ip weights[1+i,p] ∂²k_p/∂x_i∂x_j.
	//
	// weights has 1+d rows too. Neither matrix is changed.
	Pullback(grad, x []float64, points, rows, weights Matrix, scratch *Matrix)
}

// RBF is the kernel Variance · exp(−r²/2), with r² = Σ ((x_i − p_i)/Lengthscales_i)².
// It suits very smooth functions.
type RBF struct {
	Lengthscales []float64 // one per input, positive
	Variance     float64   // of f, positive
}

// PriorVariances implements [Kernel].
func (k RBF) PriorVariances() []float64 { return priorVariances(k.Variance, 1, k.Lengthscales) }

// Rows implements [Kernel].
func (k RBF) Rows(dst Matrix, x []float64, points Matrix, _ *Matrix) {
	value := dst.Row(0)
	squaredDistances(value, x, points, k.Lengthscales)
	vec.PolyExp(value, value, 0.5, 0, k.Variance, 0, 0)
	slopeRows(dst, value, x, points, k.Lengthscales)
}

// Pullback implements [Kernel].
func (k RBF) Pullback(grad, x []float64, points, rows, weights Matrix, scratch *Matrix) {
	// ∂²k/∂x_i∂x_j = −(x_i − p_i)/l_i² · ∂k/∂x_j − δ_ij k/l_i².
	scratch.Resize(2, points.Cols)
	value, along, term := rows.Row(0), scratch.Row(0), scratch.Row(1)
	copy(along, weights.Row(0))
	for i, l := range k.Lengthscales {
		w, weight := 1/(l*l), weights.Row(1+i)
		vec.MulDiff(term, weight, points.Row(i), x[i], w)
		vec.Add(along, along, term)
		grad[i] -= w * vec.Dot(weight, value)
	}
	for j := range k.Lengthscales {
		grad[j] += vec.Dot(along, rows.Row(1+j))
	}
}

// Matern52 is the kernel Variance · (1 + s + s²/3) exp(−s), with s = √5 r and r as in
// [RBF]. Its functions have two derivatives, so it suits rougher ones.
type Matern52 struct {
	Lengthscales []float64 // one per input, positive
	Variance     float64   // of f, positive
}

const sqrt5 = 2.23606797749978969640917366873128

// PriorVariances implements [Kernel].
func (k Matern52) PriorVariances() []float64 {
	return priorVariances(k.Variance, 5.0/3, k.Lengthscales)
}

// Rows implements [Kernel].
func (k Matern52) Rows(dst Matrix, x []float64, points Matrix, scratch *Matrix) {
	r := dst.Row(0)
	squaredDistances(r, x, points, k.Lengthscales)
	vec.Sqrt(r, r)
	if dst.Rows > 1 {
		scratch.Resize(1, points.Cols)
		k.decay(scratch.Row(0), r)
		slopeRows(dst, scratch.Row(0), x, points, k.Lengthscales)
	}
	k.value(r, r)
}

func (k Matern52) value(dst, r []float64) {
	vec.PolyExp(dst, r, sqrt5, 0, k.Variance, k.Variance, k.Variance/3)
}

// decay sets dst = −2 ∂k/∂(r²).
func (k Matern52) decay(dst, r []float64) {
	c := k.Variance * 5 / 3
	vec.PolyExp(dst, r, sqrt5, 0, c, c, 0)
}

// Pullback implements [Kernel].
func (k Matern52) Pullback(grad, x []float64, points, rows, weights Matrix, scratch *Matrix) {
	// With u_i = (p_i − x_i)/l_i²: ∂²k/∂x_i∂x_j = (25/3) Variance e⁻ˢ u_i u_j − δ_ij decay/l_i².
	scratch.Resize(4, points.Cols)
	r, decay, along, term := scratch.Row(0), scratch.Row(1), scratch.Row(2), scratch.Row(3)
	squaredDistances(r, x, points, k.Lengthscales)
	vec.Sqrt(r, r)
	k.decay(decay, r)
	clear(along)
	for i, l := range k.Lengthscales {
		w, weight := 1/(l*l), weights.Row(1+i)
		vec.MulDiff(term, weight, points.Row(i), x[i], w)
		vec.Add(along, along, term)
		grad[i] += vec.Dot(weights.Row(0), rows.Row(1+i)) - w*vec.Dot(weight, decay)
	}
	vec.PolyExp(term, r, sqrt5, 0, k.Variance*25/3, 0, 0)
	vec.Mul(along, along, term)
	for j, l := range k.Lengthscales {
		vec.MulDiff(term, along, points.Row(j), x[j], 1/(l*l))
		grad[j] += vec.Sum(term)
	}
}

func priorVariances(variance, curvature float64, lengthscales []float64) []float64 {
	v := make([]float64, 1+len(lengthscales))
	v[0] = variance
	for i, l := range lengthscales {
		v[1+i] = curvature * variance / (l * l)
	}
	return v
}

func squaredDistances(dst, x []float64, points Matrix, lengthscales []float64) {
	clear(dst)
	for i, l := range lengthscales {
		vec.AddSquaredDiff(dst, points.Row(i), x[i], 1/(l*l))
	}
}

// slopeRows fills the slope rows of dst, if it has any, from decay = −2 ∂k/∂(r²).
func slopeRows(dst Matrix, decay, x []float64, points Matrix, lengthscales []float64) {
	for i, l := range lengthscales[:dst.Rows-1] {
		vec.MulDiff(dst.Row(1+i), decay, points.Row(i), x[i], 1/(l*l))
	}
}
