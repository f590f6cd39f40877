package vec

// A packed triangle holds the rows of a matrix's lower triangle one after another.
// The assembly reads and writes whole vectors past each row's end, so it leaves the last three rows to Go.

// PackedLen returns the length of a packed triangle of n rows.
func PackedLen(n int) int { return n * (n + 1) / 2 }

// PairDistances sets the packed triangle dst to |xᵢ − xⱼ|.
func PairDistances(dst, x []float64) {
	dst, done := dst[:PackedLen(len(x))], 0
	if useAVX2 && len(x) > 3 {
		done = len(x) - 3
		pairDistancesAVX2(&dst[0], &x[0], done)
	}
	for i := done; i < len(x); i++ {
		AbsDiff(dst[PackedLen(i):][:i+1], x, x[i])
	}
}

// UnpackSum sets the lower triangle of dst to base + Σ scales·parts, which are packed triangles
// of finite numbers. What the strict upper triangle then holds is unspecified.
func UnpackSum(dst Matrix, base []float64, scales *[3]float64, parts *[3][]float64) {
	n, done := dst.order(), 0
	size := PackedLen(n)
	base = base[:size]
	x, y, z := parts[0][:size], parts[1][:size], parts[2][:size]
	a, b, c := scales[0], scales[1], scales[2]
	if useAVX2 && n > 3 {
		done = n - 3
		unpackSumAVX2(dst.first(), dst.Stride, done, &base[0], &x[0], &y[0], &z[0], a, b, c)
	}
	for i := done; i < n; i++ {
		from, row := PackedLen(i), dst.row(i)[:i+1]
		copy(row, base[from:])
		Axpy(row, a, x[from:])
		Axpy(row, b, y[from:])
		Axpy(row, c, z[from:])
	}
}
