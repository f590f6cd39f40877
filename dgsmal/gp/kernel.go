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
func (k RBF) Rows(dst Matrix, x []float64, points Matrix, scratch *Matrix) {
	value := dst.Data[:points.Cols]
	w, _ := precisions(k.Lengthscales, scratch, 0)
	vec.SquaredDistances(value, &points, x, w)
	vec.PolyExp(value, value, 0.5, 0, k.Variance, 0, 0)
	if dst.Rows > 1 {
		var slopes Matrix
		vec.MulDiffRows(viewSlopes(&slopes, &dst), value, &points, x, w)
	}
}

// Pullback implements [Kernel].
func (k RBF) Pullback(grad, x []float64, points, rows, weights Matrix, scratch *Matrix) {
	// ∂²k/∂x_i∂x_j = (p_j − x_j)/l_j² · ∂k/∂x_i − δ_ij k/l_i².
	n := points.Cols
	w, spare := precisions(k.Lengthscales, scratch, n+1+2*len(x))
	along, moments, own := spare[:n], spare[n:n+len(x)], spare[n+len(x):]
	vec.ColumnDots(along, &weights, &rows)
	vec.MulVec(own, weights, rows.Data)
	vec.MulVec(moments, points, along)
	total := vec.Sum(along)
	for j, moment := range moments {
		grad[j] += w[j] * (moment - x[j]*total - own[1+j])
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
	r := dst.Data[:points.Cols]
	w, decay := precisions(k.Lengthscales, scratch, len(r))
	vec.SquaredDistances(r, &points, x, w)
	vec.Sqrt(r, r)
	if dst.Rows > 1 {
		var slopes Matrix
		k.decay(decay, r)
		vec.MulDiffRows(viewSlopes(&slopes, &dst), decay, &points, x, w)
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
func (k Matern52) Pullback(grad, x []float64, points, _, weights Matrix, scratch *Matrix) {
	// With u_i = (p_i − x_i)/l_i²: ∂²k/∂x_i∂x_j = (25/3) Variance e⁻ˢ u_i u_j − δ_ij decay/l_i².
	d, n := len(x), points.Cols
	w, spare := precisions(k.Lengthscales, scratch, (3+d)*n+d)
	r, decay, along, term := spare[:n], spare[n:2*n], spare[2*n:3*n], spare[(3+d)*n:]
	vec.SquaredDistances(r, &points, x, w)
	vec.Sqrt(r, r)
	k.decay(decay, r)
	var slopeWeights Matrix
	vec.MulVec(term, *viewSlopes(&slopeWeights, &weights), decay)
	for j := range x {
		grad[j] -= w[j] * term[j]
	}

	for p := range along {
		along[p] = 1
	}
	u := reshape(spare[3*n:], d, n)
	vec.MulDiffRows(&u, along, &points, x, w)
	vec.ColumnDots(along, &slopeWeights, &u)
	vec.PolyExp(r, r, sqrt5, 0, k.Variance*25/3, 0, 0)
	vec.Mul(along, along, r)
	vec.MulAdd(along, weights.Data, decay)
	vec.MulVec(term, u, along)
	vec.Add(grad, grad, term)
}

func priorVariances(variance, curvature float64, lengthscales []float64) []float64 {
	v := make([]float64, 1+len(lengthscales))
	v[0] = variance
	for i, l := range lengthscales {
		v[1+i] = curvature * variance / (l * l)
	}
	return v
}

// precisions returns 1/l² for each lengthscale, and extra numbers to work in, from scratch.
func precisions(lengthscales []float64, scratch *Matrix, extra int) (w, spare []float64) {
	d := len(lengthscales)
	if cap(scratch.Data) < d+extra {
		scratch.Resize(1, d+extra)
	}
	w, spare = scratch.Data[:d], scratch.Data[d:d+extra]
	for i, l := range lengthscales {
		w[i] = 1 / (l * l)
	}
	return w, spare
}

// viewSlopes makes view all rows of m but the first. Unlike View, it copies no Matrix.
func viewSlopes(view, m *Matrix) *Matrix {
	view.Rows, view.Cols, view.Stride, view.Data = m.Rows-1, m.Cols, m.Stride, m.Data[m.Stride:]
	return view
}
