package vec

import "math"

// MulVec sets dst = A x.
func MulVec(dst []float64, a Matrix, x []float64) {
	for i := range a.Rows {
		dst[i] = Dot(a.Row(i), x)
	}
}

// AddMulTransVec adds alpha Aᵀx to dst.
func AddMulTransVec(dst []float64, alpha float64, a Matrix, x []float64) {
	for i := range a.Rows {
		Axpy(dst[:a.Cols], alpha*x[i], a.Row(i))
	}
}

// AddMatMul adds alpha A B to C, which must overlap neither.
func AddMatMul(c Matrix, alpha float64, a, b Matrix) {
	if c.Rows != a.Rows || c.Cols != b.Cols || a.Cols != b.Rows {
		panic(badShape)
	}
	for i := range c.Rows {
		AddMulTransVec(c.Row(i), alpha, b, a.Row(i))
	}
}

// Cholesky replaces the lower triangle of a symmetric matrix by its factor L, and reports
// whether the matrix is positive definite. The strict upper triangle is scratch space:
// what it holds before does not matter, and what it holds afterwards is unspecified.
func Cholesky(l Matrix) bool {
	for i := range l.Rows {
		row := l.Row(i)
		SolveLowerVec(l.View(0, 0, i, i), row[:i])
		pivot := row[i] - Dot(row[:i], row)
		if !(pivot > 0 && pivot <= math.MaxFloat64) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

// SolveLowerVec replaces x by L⁻¹x. Like the other solves, it uses only the lower triangle.
func SolveLowerVec(l Matrix, x []float64) {
	for i := range l.Rows {
		row := l.Row(i)
		x[i] = (x[i] - Dot(row[:i], x)) / row[i]
	}
}

// SolveLowerTransVec replaces x by L⁻ᵀx.
func SolveLowerTransVec(l Matrix, x []float64) {
	for i := l.Rows - 1; i >= 0; i-- {
		row := l.Row(i)
		x[i] /= row[i]
		Axpy(x[:i], -x[i], row)
	}
}

// SolveLower replaces B by L⁻¹B.
func SolveLower(l, b Matrix) {
	for i := range l.Rows {
		row, x := l.Row(i), b.Row(i)
		AddMulTransVec(x, -1, b.View(0, 0, i, b.Cols), row)
		Scale(x, 1/row[i], x)
	}
}

// SolveLowerTrans replaces B by L⁻ᵀB.
func SolveLowerTrans(l, b Matrix) {
	for i := l.Rows - 1; i >= 0; i-- {
		row, x := l.Row(i), b.Row(i)
		Scale(x, 1/row[i], x)
		for k := range i {
			Axpy(b.Row(k), -row[k], x)
		}
	}
}
