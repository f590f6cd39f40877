package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// plainProduct returns C + alpha A B by the definition.
func plainProduct(c Matrix, alpha float64, a, b Matrix) Matrix {
	p := NewMatrix(c.Rows, c.Cols)
	for i := range p.Rows {
		row := p.Row(i)
		copy(row, c.Row(i))
		for k, v := range a.Row(i) {
			for j, w := range b.Row(k) {
				row[j] += alpha * v * w
			}
		}
	}
	return p
}

func times(a, b Matrix) Matrix { return plainProduct(NewMatrix(a.Rows, b.Cols), 1, a, b) }

func transposed(m Matrix) Matrix {
	t := NewMatrix(m.Cols, m.Rows)
	for i := range m.Rows {
		for j, v := range m.Row(i) {
			t.Row(j)[i] = v
		}
	}
	return t
}

func checkEqual(t *testing.T, what string, got, want Matrix) {
	t.Helper()
	for i := range want.Rows {
		for j, w := range want.Row(i) {
			if g := got.Row(i)[j]; !(math.Abs(g-w) <= 1e-13*max(1, math.Abs(w))) {
				t.Fatalf("%s, %d × %d, element (%d, %d): got %v, want %v", what, want.Rows, want.Cols, i, j, g, w)
			}
		}
	}
}

// widths cover every kind of tile, and the edge of a band.
func widths() []int {
	w := []int{64, 67, band, band + 1, 2*band + 11}
	for n := range 42 {
		w = append(w, n)
	}
	return w
}

func TestProductsOfEveryShape(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, n := range widths() {
			for m := range 10 {
				for alignment, k := range []int{0, 1, 4, 7} {
					a, b, c := newFenced(rng, m, k, rng.IntN(4)), newFenced(rng, k, n, rng.IntN(4)), newFenced(rng, m, n, alignment)
					want := plainProduct(c.Matrix, -0.7, a.Matrix, b.Matrix)
					AddMatMul(c.Matrix, -0.7, a.Matrix, b.Matrix)
					checkEqual(t, "AddMatMul", c.Matrix, want)
					c.checkFence(t)

					want = plainProduct(c.Matrix, 1, a.Matrix, b.Matrix)
					AddTransMatMul(c.Matrix, transposed(a.Matrix), b.Matrix)
					checkEqual(t, "AddTransMatMul", c.Matrix, want)
					c.checkFence(t)

					MatMul(&c.Matrix, &a.Matrix, &b.Matrix)
					checkEqual(t, "MatMul", c.Matrix, times(a.Matrix, b.Matrix))
					c.checkFence(t)

					short, long := newFenced(rng, 1, m, alignment), newFenced(rng, 1, n, alignment)
					MulVec(short.Row(0), c.Matrix, long.Row(0))
					checkEqual(t, "MulVec", short.Matrix, times(long.Matrix, transposed(c.Matrix)))
					short.checkFence(t)

					want = plainProduct(long.Matrix, 1e-3, short.Matrix, c.Matrix)
					AddMulTransVec(long.Row(0), 1e-3, c.Matrix, short.Row(0))
					checkEqual(t, "AddMulTransVec", long.Matrix, want)
					long.checkFence(t)
				}
			}
		}
	})
}

// newFactor returns a well-conditioned lower triangle, with zeros and with sentinels above it.
func newFactor(rng *rand.Rand, n, alignment int) (Matrix, fenced) {
	plain, f := NewMatrix(n, n), newFenced(rng, n, n, alignment)
	for i := range n {
		row := f.Row(i)
		for j := range row {
			switch {
			case j < i:
				row[j] = (row[j] - 1) / float64(n)
			case j == i:
				row[j]++
			default:
				row[j] = sentinel
			}
		}
		copy(plain.Row(i), row[:i+1])
	}
	return plain, f
}

// setLower copies the lower triangle of src, scaled.
func setLower(dst Matrix, scale float64, src Matrix) {
	for i := range dst.Rows {
		Scale(dst.Row(i)[:i+1], scale, src.Row(i))
	}
}

func TestCholeskyRecoversTheFactor(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 45 {
			for alignment, scale := range []float64{1, 3, 1e-100, 1e100} {
				want, l := newFactor(rng, n, alignment)
				setLower(l.Matrix, scale*scale, times(want, transposed(want)))
				if !Cholesky(l.Matrix) {
					t.Fatalf("refused a matrix of order %d", n)
				}
				got := NewMatrix(n, n)
				setLower(got, 1/scale, l.Matrix)
				checkEqual(t, "Cholesky", got, want)
				l.checkFence(t)
			}
		}
	})
}

func TestCholeskyRefusesAnyBadElement(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 14 {
			factor, l := newFactor(rng, n, 0)
			good := times(factor, transposed(factor))
			for i := range n {
				for j := range i + 1 {
					bad := []float64{-100, math.NaN(), math.Inf(1), math.Inf(-1)}
					if i == j {
						bad = append(bad, 0)
					}
					for _, v := range bad {
						setLower(l.Matrix, 1, good)
						if l.Row(i)[j] = v; Cholesky(l.Matrix) {
							t.Fatalf("order %d: accepted %v at (%d, %d)", n, v, i, j)
						}
					}
				}
			}
			l.checkFence(t)
		}
	})
}

func TestSolvesUndoProducts(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 40 {
			for alignment := range 4 {
				plain, l := newFactor(rng, n, alignment)
				for i, solve := range []func(Matrix, []float64){SolveLowerVec, SolveLowerTransVec} {
					x := newFenced(rng, 1, n, rng.IntN(4))
					want := transposed(x.Matrix)
					solve(l.Matrix, x.Row(0))
					checkEqual(t, "vector solve", times([]Matrix{plain, transposed(plain)}[i], transposed(x.Matrix)), want)
					x.checkFence(t)
				}
			}
		}
		for n := range 14 {
			for _, m := range widths() {
				plain, l := newFactor(rng, n, rng.IntN(4))
				for i, solve := range []func(l, b Matrix){SolveLower, SolveLowerTrans} {
					b := newFenced(rng, n, m, rng.IntN(4))
					want := transposed(transposed(b.Matrix))
					solve(l.Matrix, b.Matrix)
					checkEqual(t, "matrix solve", times([]Matrix{plain, transposed(plain)}[i], b.Matrix), want)
					b.checkFence(t)
				}
			}
		}
	})
}

func TestInversesAndTriangularProducts(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 2*narrowBand + 6 {
			plain, l := newFactor(rng, n, n%4)
			identity, inverse := NewMatrix(n, n), newFenced(rng, n, n, rng.IntN(4))
			for i := range n {
				identity.Row(i)[i] = 1
			}
			InvertLower(inverse.Matrix, l.Matrix)
			checkEqual(t, "InvertLower", times(plain, inverse.Matrix), identity)
			InvertCholesky(inverse.Matrix, l.Matrix)
			checkEqual(t, "InvertCholesky", times(times(plain, transposed(plain)), inverse.Matrix), identity)
			inverse.checkFence(t)

			a, c, flipped := newFenced(rng, n%7, n, 0), newFenced(rng, n%7, n, 1), transposed(plain)
			MatMulLower(&c.Matrix, &a.Matrix, &plain)
			checkEqual(t, "MatMulLower", c.Matrix, times(a.Matrix, plain))
			MatMulUpper(&c.Matrix, &a.Matrix, &flipped)
			checkEqual(t, "MatMulUpper", c.Matrix, times(a.Matrix, flipped))
			c.checkFence(t)
		}
	})
}

func TestViewsShareMemoryAndResizeReusesIt(t *testing.T) {
	m := NewMatrix(3, 4)
	m.View(1, 2, 2, 2).Row(1)[0] = 7
	if m.Resize(2, 6); !slices.Equal(m.Row(1), []float64{0, 0, 0, 0, 7, 0}) {
		t.Errorf("got %v", m)
	}
	if m.Resize(5, 5); len(m.Row(4)) != 5 {
		t.Errorf("got %v", m)
	}
}

func TestWrongShapesPanic(t *testing.T) {
	x, square := make([]float64, 8), NewMatrix(8, 8)
	cut := Matrix{8, 8, 8, make([]float64, 63)}
	eachPath(t, func(t *testing.T, _ *rand.Rand) {
		for name, call := range map[string]func(){
			"short vector":     func() { Mul(x, x, x[:7:7]) },
			"view outside":     func() { square.View(1, 0, 8, 8) },
			"inner dimensions": func() { AddMatMul(square, 1, NewMatrix(8, 7), square) },
			"short data":       func() { MulVec(x, cut, x) },
			"short factor":     func() { SolveLower(cut, square) },
			"tall factor":      func() { Cholesky(NewMatrix(8, 4)) },
		} {
			func() {
				defer func() {
					if recover() == nil {
						t.Errorf("%s: no panic", name)
					}
				}()
				call()
			}()
		}
	})
}
