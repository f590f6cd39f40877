package vec

// The routines here do to every row of a matrix what would otherwise take a call for each.
// Rows are often so short that calls, and even copies of a Matrix, would cost more than the
// arithmetic; hence the pointers. The matrix A sets the shape, and Aᵢ is its row i.

// assembly reports whether to call it for the matrix.
func (m *Matrix) assembly() bool { return useAVX2 && m.Rows > 0 && m.Cols > 0 }

func (m *Matrix) row(i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

func (m *Matrix) checkSameShape(other *Matrix) {
	if m.Rows != other.Rows || m.Cols != other.Cols {
		panic(badShape)
	}
}

// SquaredDistances sets dst = Σ wᵢ (Aᵢ − xᵢ)².
func SquaredDistances(dst []float64, a *Matrix, x, w []float64) {
	dst, x, w = dst[:a.Cols], x[:a.Rows], w[:a.Rows]
	if a.assembly() {
		squaredDistancesAVX2(dst, a.first(), a.Stride, a.Rows, &x[0], &w[0])
		return
	}
	clear(dst)
	for i, c := range x {
		weight := w[i]
		for j, v := range a.row(i)[:len(dst)] {
			dst[j] += weight * (v - c) * (v - c)
		}
	}
}

// ColumnDots sets dst = Σ Aᵢ ∘ Bᵢ.
func ColumnDots(dst []float64, a, b *Matrix) {
	a.checkSameShape(b)
	dst = dst[:a.Cols]
	if a.assembly() {
		columnDotsAVX2(dst, a.first(), a.Stride, b.first(), b.Stride, a.Rows)
		return
	}
	clear(dst)
	for i := range a.Rows {
		MulAdd(dst, a.row(i), b.row(i))
	}
}

// Polynomials sets dst to the value at x of the polynomial in each column of A, whose
// coefficients stand highest power first. x must be finite and must not overlap dst.
func Polynomials(dst []float64, a *Matrix, x []float64) {
	dst, x = dst[:a.Cols], x[:a.Cols]
	if a.assembly() {
		polynomialsAVX2(dst, x, a.first(), a.Stride, a.Rows)
		return
	}
	clear(dst)
	for i := range a.Rows {
		for j, c := range a.row(i)[:len(dst)] {
			dst[j] = dst[j]*x[j] + c
		}
	}
}

// RowNorms sets dstᵢ = Aᵢ · Aᵢ.
func RowNorms(dst []float64, a *Matrix) {
	dst = dst[:a.Rows]
	if a.assembly() && a.Rows >= 4 {
		rowNormsAVX2(dst, a.first(), a.Stride, a.Cols)
		return
	}
	for i := range dst {
		dst[i] = Dot(a.row(i), a.row(i))
	}
}

// MulDiffRows sets dstᵢ = wᵢ (Aᵢ − xᵢ) ∘ y.
func MulDiffRows(dst *Matrix, y []float64, a *Matrix, x, w []float64) {
	a.checkSameShape(dst)
	y, x, w = y[:a.Cols], x[:a.Rows], w[:a.Rows]
	if a.assembly() {
		mulDiffRowsAVX2(dst.first(), dst.Stride, a.first(), a.Stride, a.Rows, y, &x[0], &w[0])
		return
	}
	for i, c := range x {
		MulDiff(dst.row(i), y, a.row(i), c, w[i])
	}
}

// AddMulDiffRows adds wᵢ (Aᵢ − xᵢ) ∘ y to dstᵢ.
func AddMulDiffRows(dst *Matrix, y []float64, a *Matrix, x, w []float64) {
	a.checkSameShape(dst)
	y, x, w = y[:a.Cols], x[:a.Rows], w[:a.Rows]
	if a.assembly() {
		addMulDiffRowsAVX2(dst.first(), dst.Stride, a.first(), a.Stride, a.Rows, y, &x[0], &w[0])
		return
	}
	for i, c := range x {
		out, row, weight := dst.row(i)[:len(y)], a.row(i)[:len(y)], w[i]
		for j, v := range y {
			out[j] += weight * (row[j] - c) * v
		}
	}
}

// CombineRows sets dstᵢ = uᵢ Aᵢ + vᵢ y.
func CombineRows(dst *Matrix, u []float64, a *Matrix, v, y []float64) {
	a.checkSameShape(dst)
	y, u, v = y[:a.Cols], u[:a.Rows], v[:a.Rows]
	if a.assembly() {
		combineRowsAVX2(dst.first(), dst.Stride, a.first(), a.Stride, a.Rows, y, &u[0], &v[0])
		return
	}
	for i, own := range u {
		out, row, shared := dst.row(i)[:len(y)], a.row(i)[:len(y)], v[i]
		for j := range y {
			out[j] = own*row[j] + shared*y[j]
		}
	}
}
