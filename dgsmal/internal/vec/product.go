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

// AddMatMul adds alpha A B to C, which must overlap neither.
func AddMatMul(c Matrix, alpha float64, a, b Matrix) { matMul(&c, alpha, &a, &b, 1) }

// MatMul sets C = A B; C must overlap neither.
func MatMul(c, a, b *Matrix) {
	if useAVX2 && a.Cols > 0 {
		matMul(c, 1, a, b, 0)
		return
	}
	for i := range c.Rows {
		clear(c.Row(i))
	}
	matMul(c, 1, a, b, 1)
}

func matMul(c *Matrix, alpha float64, a, b *Matrix, add int) {
	if c.Rows != a.Rows || c.Cols != b.Cols || a.Cols != b.Rows {
		panic(badShape)
	}
	if c.Rows == 0 || c.Cols == 0 || a.Cols == 0 {
		return
	}
	_, _, _ = a.first(), b.first(), c.first()
	for j := 0; j < c.Cols; j += band {
		n := min(band, c.Cols-j)
		if !useAVX2 {
			for i := range c.Rows {
				addRows(c.Row(i)[j:j+n], alpha, b.Data[j:], b.Stride, b.Rows, a.Row(i), 1)
			}
			continue
		}
		for i := 0; i < c.Rows; i += 4 {
			ci, ai, bj := &c.Data[i*c.Stride+j], &a.Data[i*a.Stride], &b.Data[j]
			switch c.Rows - i {
			case 1:
				product1AVX2(ci, c.Stride, ai, a.Stride, 1, bj, b.Stride, a.Cols, n, alpha, add)
			case 2:
				product2AVX2(ci, c.Stride, ai, a.Stride, 1, bj, b.Stride, a.Cols, n, alpha, add)
			case 3:
				product3AVX2(ci, c.Stride, ai, a.Stride, 1, bj, b.Stride, a.Cols, n, alpha, add)
			default:
				product4AVX2(ci, c.Stride, ai, a.Stride, 1, bj, b.Stride, a.Cols, n, alpha, add)
			}
		}
	}
}
