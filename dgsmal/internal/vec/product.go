package vec

// MulVec sets dst = A x; dst must overlap neither.
func MulVec(dst []float64, a Matrix, x []float64) {
	dst, x = dst[:a.Rows], x[:a.Cols]
	if useAVX2 && a.Rows >= 4 && a.Cols > 0 {
		mulVecAVX2(dst, a.first(), a.Stride, x)
		return
	}
	whole := a.Rows &^ 3
	for i := 0; i < whole; i += 4 {
		dst[i], dst[i+1], dst[i+2], dst[i+3] = dot4(x, a.Data[i*a.Stride:], a.Stride)
	}
	for i := whole; i < a.Rows; i++ {
		dst[i] = Dot(x, a.Data[i*a.Stride:])
	}
}

// dot4 returns the products of x with four rows.
func dot4(x, rows []float64, stride int) (s0, s1, s2, s3 float64) {
	n := len(x)
	r0, r1, r2, r3 := rows[:n], rows[stride:][:n], rows[2*stride:][:n], rows[3*stride:][:n]
	for i, v := range x {
		s0, s1, s2, s3 = s0+v*r0[i], s1+v*r1[i], s2+v*r2[i], s3+v*r3[i]
	}
	return s0, s1, s2, s3
}

// AddMulTransVec adds alpha Aᵀx to dst.
func AddMulTransVec(dst []float64, alpha float64, a Matrix, x []float64) {
	dst, x = dst[:a.Cols], x[:a.Rows]
	switch {
	case a.Rows == 0 || a.Cols == 0:
	case useAVX2:
		product1AVX2(&dst[0], 0, &x[0], 0, 1, a.first(), a.Stride, a.Rows, a.Cols, alpha, 1)
	default:
		addRows(dst, alpha, a.Data, a.Stride, a.Rows, x, 1)
	}
}

// addRows adds to dst alpha times each of count rows, weighted by every step-th element of x.
func addRows(dst []float64, alpha float64, rows []float64, stride, count int, x []float64, step int) {
	n, k := len(dst), 0
	for ; k+4 <= count; k += 4 {
		r := rows[k*stride:]
		r0, r1, r2, r3 := r[:n], r[stride:][:n], r[2*stride:][:n], r[3*stride:][:n]
		w0, w1, w2, w3 := alpha*x[k*step], alpha*x[(k+1)*step], alpha*x[(k+2)*step], alpha*x[(k+3)*step]
		for j := range dst {
			dst[j] += w0*r0[j] + w1*r1[j] + w2*r2[j] + w3*r3[j]
		}
	}
	for ; k < count; k++ {
		Axpy(dst, alpha*x[k*step], rows[k*stride:])
	}
}

// band is how many columns of a wide matrix are finished at a time, so that they stay in the cache.
const band = 96

// AddMatMul adds alpha A B to C. In no product may C overlap A or B.
func AddMatMul(c Matrix, alpha float64, a, b Matrix) { matMul(&c, alpha, &a, &b, 1, full) }

// AddTransMatMul adds AᵀB to C.
func AddTransMatMul(c, a, b Matrix) {
	if c.Rows != a.Cols || c.Cols != b.Cols || a.Rows != b.Rows {
		panic(badShape)
	}
	if c.Rows == 0 || c.Cols == 0 || a.Rows == 0 {
		return
	}
	_, _, _ = a.first(), b.first(), c.first()
	for j := 0; j < c.Cols; j += band {
		addStrips(&c, j, min(band, c.Cols-j), 1, a.Data, 1, a.Stride, b.Data[j:], b.Stride, b.Rows, 1)
	}
}

// MatMul sets C = A B.
func MatMul(c, a, b *Matrix) { matMul(c, 1, a, b, 0, full) }

// MatMulUpper is MatMul for a B that holds zeros below its diagonal, most of which it skips.
func MatMulUpper(c, a, b *Matrix) { matMul(c, 1, a, b, 0, upper) }

// MatMulLower is MatMul for a B that holds zeros above its diagonal, most of which it skips.
func MatMulLower(c, a, b *Matrix) { matMul(c, 1, a, b, 0, lower) }

// filling says where a matrix may differ from zero.
type filling int

const (
	full filling = iota
	upper
	lower
)

// narrowBand is the band in a triangle, whose edge it must follow.
const narrowBand = 24

// matMul adds alpha A B to C if add is 1. If add is 0, alpha must be 1 and C is overwritten.
func matMul(c *Matrix, alpha float64, a, b *Matrix, add int, fill filling) {
	if c.Rows != a.Rows || c.Cols != b.Cols || a.Cols != b.Rows {
		panic(badShape)
	}
	if add == 0 && !a.assembly() {
		for i := range c.Rows {
			clear(c.row(i))
		}
	}
	if c.Rows == 0 || c.Cols == 0 || a.Cols == 0 {
		return
	}
	_, _, _ = a.first(), b.first(), c.first()
	width := band
	if fill != full {
		width = narrowBand
	}
	for j := 0; j < c.Cols; j += width {
		n, from, terms := min(width, c.Cols-j), 0, b.Rows
		switch fill {
		case upper:
			terms = min(j+n, terms)
		case lower:
			from = min(j, terms-1)
			terms -= from
		}
		addStrips(c, j, n, alpha, a.Data[from:], a.Stride, 1, b.Data[from*b.Stride+j:], b.Stride, terms, add)
	}
}

// addStrips does a product's work on n columns of C from j on. Element (i, k) of A is a[i aRow + k aColumn].
func addStrips(c *Matrix, j, n int, alpha float64, a []float64, aRow, aColumn int, b []float64, bRow, terms, add int) {
	if !useAVX2 {
		for i := range c.Rows {
			addRows(c.row(i)[j:j+n], alpha, b, bRow, terms, a[i*aRow:], aColumn)
		}
		return
	}
	for i := 0; i < c.Rows; i += 4 {
		ci, ai := &c.Data[i*c.Stride+j], &a[i*aRow]
		switch c.Rows - i {
		case 1:
			product1AVX2(ci, c.Stride, ai, aRow, aColumn, &b[0], bRow, terms, n, alpha, add)
		case 2:
			product2AVX2(ci, c.Stride, ai, aRow, aColumn, &b[0], bRow, terms, n, alpha, add)
		case 3:
			product3AVX2(ci, c.Stride, ai, aRow, aColumn, &b[0], bRow, terms, n, alpha, add)
		default:
			product4AVX2(ci, c.Stride, ai, aRow, aColumn, &b[0], bRow, terms, n, alpha, add)
		}
	}
}
