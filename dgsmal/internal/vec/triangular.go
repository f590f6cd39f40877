package vec

import "math"

// Cholesky replaces the lower triangle of a symmetric matrix by its factor L, and reports
// whether the matrix is positive definite. The strict upper triangle is scratch space:
// what it holds before does not matter, and what it holds afterwards is unspecified.
func Cholesky(l Matrix) bool {
	n := l.order()
	if !useAVX2 || n < 4 {
		return choleskyByColumns(l.Data, l.Stride, n)
	}
	first, ragged, ok := l.first(), n%4, true
	switch ragged {
	case 1:
		ok = cholesky1AVX2(first, first, l.Stride, 0, n-1)
	case 2:
		ok = cholesky2AVX2(first, first, l.Stride, 0, n-2)
	case 3:
		ok = cholesky3AVX2(first, first, l.Stride, 0, n-3)
	}
	for k := ragged; k < n && ok; k += 4 {
		ok = cholesky4AVX2(&l.Data[k*l.Stride+k], &l.Data[k], l.Stride, k, n-k-4)
	}
	return ok
}

func choleskyByColumns(l []float64, stride, n int) bool {
	for j := range n {
		known, column := l[j*stride:][:j], l[j:]
		pivot := column[j*stride] - Dot(known, known)
		if !(pivot > 0 && pivot <= math.MaxFloat64) {
			return false
		}
		column[j*stride] = math.Sqrt(pivot)
		inverse := 1 / column[j*stride]
		i := j + 1
		for ; i+4 <= n; i += 4 {
			s0, s1, s2, s3 := dot4(known, l[i*stride:], stride)
			for k, s := range [...]float64{s0, s1, s2, s3} {
				column[(i+k)*stride] = (column[(i+k)*stride] - s) * inverse
			}
		}
		for ; i < n; i++ {
			column[i*stride] = (column[i*stride] - Dot(known, l[i*stride:])) * inverse
		}
	}
	return true
}

// SolveLowerVec replaces x by L⁻¹x. Like the other solves, it ignores the strict upper triangle.
func SolveLowerVec(l Matrix, x []float64) {
	x = x[:l.order()]
	if useAVX2 && len(x) >= 4 {
		solveLowerVecAVX2(l.first(), l.Stride, x)
		return
	}
	for i := range x {
		row := l.Data[i*l.Stride:]
		x[i] = (x[i] - Dot(x[:i], row)) * (1 / row[i])
	}
}

// SolveLowerTransVec replaces x by L⁻ᵀx.
func SolveLowerTransVec(l Matrix, x []float64) {
	x = x[:l.order()]
	if useAVX2 && len(x) >= 4 {
		solveLowerTransVecAVX2(l.first(), &l.Data[(len(x)-4)*(l.Stride+1)], l.Stride, x)
		return
	}
	for i := len(x) - 1; i >= 0; i-- {
		row := l.Data[i*l.Stride:]
		x[i] *= 1 / row[i]
		Axpy(x[:i], -x[i], row)
	}
}

// SolveLower replaces B by L⁻¹B.
func SolveLower(l, b Matrix) {
	if !solvable(&l, &b) {
		return
	}
	if useAVX2 {
		solveStrips(&l, &b, 0, l.Stride, 1, 0, b.Stride)
		return
	}
	for j := 0; j < b.Cols; j += band {
		for i := range l.Rows {
			row, x := l.Row(i), b.Row(i)[j:min(j+band, b.Cols)]
			addRows(x, -1, b.Data[j:], b.Stride, i, row, 1)
			Scale(x, 1/row[i], x)
		}
	}
}

// SolveLowerTrans replaces B by L⁻ᵀB.
func SolveLowerTrans(l, b Matrix) {
	if !solvable(&l, &b) {
		return
	}
	last := l.Rows - 1
	if useAVX2 {
		// Read backwards from its last element, Lᵀ is lower triangular too.
		solveStrips(&l, &b, last*(l.Stride+1), -1, -l.Stride, last*b.Stride, -b.Stride)
		return
	}
	for j := 0; j < b.Cols; j += band {
		for i := last; i >= 0; i-- {
			x := b.Row(i)[j:min(j+band, b.Cols)]
			if i < last {
				addRows(x, -1, b.Data[(i+1)*b.Stride+j:], b.Stride, last-i, l.Data[(i+1)*l.Stride+i:], l.Stride)
			}
			Scale(x, 1/l.Row(i)[i], x)
		}
	}
}

// solvable checks the shapes of a solve and reports whether there is anything to do.
func solvable(l, b *Matrix) bool {
	if l.order() != b.Rows {
		panic(badShape)
	}
	if b.Rows == 0 || b.Cols == 0 {
		return false
	}
	_, _ = l.first(), b.first()
	return true
}

// solveStrips is forward substitution where element (i, k) of the triangle is at
// lStart + i lRow + k lColumn, and row i of B at bStart + i bRow. The short strip comes first,
// where it has nothing to sum.
func solveStrips(l, b *Matrix, lStart, lRow, lColumn, bStart, bRow int) {
	for j := 0; j < b.Cols; j += band {
		n, top, corner := min(band, b.Cols-j), &b.Data[bStart+j], &l.Data[lStart]
		switch b.Rows % 4 {
		case 1:
			solve1AVX2(top, bRow, corner, lRow, lColumn, top, bRow, 0, n)
		case 2:
			solve2AVX2(top, bRow, corner, lRow, lColumn, top, bRow, 0, n)
		case 3:
			solve3AVX2(top, bRow, corner, lRow, lColumn, top, bRow, 0, n)
		}
		for i := b.Rows % 4; i < b.Rows; i += 4 {
			solve4AVX2(&b.Data[bStart+i*bRow+j], bRow, &l.Data[lStart+i*lRow], lRow, lColumn, top, bRow, i, n)
		}
	}
}

// InvertLower sets dst = L⁻¹.
func InvertLower(dst, l Matrix) { solveIdentity(dst, l, false) }

// InvertCholesky sets dst = (L Lᵀ)⁻¹.
func InvertCholesky(dst, l Matrix) {
	solveIdentity(dst, l, true)
	for i := narrowBand; i < dst.Rows; i++ {
		for j, v := range dst.row(i)[:i-i%narrowBand] {
			dst.Data[j*dst.Stride+i] = v
		}
	}
}

// solveIdentity solves for a band of the identity at a time, from the band's first row down.
// That takes a third of the work of a full solve.
func solveIdentity(dst, l Matrix, andTransposed bool) {
	n := l.order()
	for i := range n {
		row := dst.Row(i)
		clear(row)
		row[i] = 1
	}
	for j := 0; j < n; j += narrowBand {
		corner, columns := l.View(j, j, n-j, n-j), dst.View(j, j, n-j, min(narrowBand, n-j))
		SolveLower(corner, columns)
		if andTransposed {
			SolveLowerTrans(corner, columns)
		}
	}
}
