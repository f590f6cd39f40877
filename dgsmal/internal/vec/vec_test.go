package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachPath runs a test on the Go code and, where it can run, on the assembly.
func eachPath(t *testing.T, test func(t *testing.T, rng *rand.Rand)) {
	defer func(was bool) { useAVX2 = was }(useAVX2)
	run := func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) }
	if useAVX2 {
		t.Run("avx2", run)
	}
	useAVX2 = false
	t.Run("go", run)
}

// sentinel is a NaN, so it spoils any sum that reads it, with bits that no arithmetic leaves intact.
var sentinel = math.Float64frombits(0x7ff0dead0000beef)

// fenced is a random matrix with sentinels before, after and between its rows.
type fenced struct {
	Matrix
	all   []float64
	start int
}

func newFenced(rng *rand.Rand, rows, cols, alignment int) fenced {
	stride := cols + rng.IntN(3)
	f := fenced{all: slices.Repeat([]float64{sentinel}, rows*stride+20), start: 8 + alignment}
	f.Matrix = Matrix{rows, cols, stride, f.all[f.start:][:rows*stride]}
	for i := range rows {
		for j := range cols {
			f.Row(i)[j] = 0.1 + 2*rng.Float64()
		}
	}
	return f
}

func (f fenced) checkFence(t *testing.T) {
	t.Helper()
	for k, v := range f.all {
		k -= f.start
		inside := k >= 0 && k < len(f.Data) && k%f.Stride < f.Cols
		if !inside && math.Float64bits(v) != math.Float64bits(sentinel) {
			t.Fatalf("%d × %d, stride %d: wrote at %d", f.Rows, f.Cols, f.Stride, k)
		}
	}
}

func near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance && !math.IsInf(want, 0) || math.IsNaN(got) && math.IsNaN(want)
}

type elementwise struct {
	name string
	run  func(dst, x, y []float64)
	want func(dst, x, y float64) float64
}

var elementwiseRoutines = []elementwise{
	{"Axpy", func(d, x, _ []float64) { Axpy(d, 0.3, x) }, func(d, x, _ float64) float64 { return d + 0.3*x }},
	{"Scale", func(d, x, _ []float64) { Scale(d, 0.3, x) }, func(_, x, _ float64) float64 { return 0.3 * x }},
	{"Affine", func(d, x, _ []float64) { Affine(d, 0.3, x, 2) }, func(_, x, _ float64) float64 { return 0.3*x + 2 }},
	{"Gaussian", func(d, x, _ []float64) { Gaussian(d, x, 2, 0.5, 3) }, func(_, x, _ float64) float64 { return 0.5 + 3*math.Exp(-2*x*x) }},
	{"MinAffine", func(d, x, _ []float64) { MinAffine(d, -1, x, 2) }, func(d, x, _ float64) float64 { return min(d, 2-x) }},
	{"AddQuadratic", func(d, x, _ []float64) { AddQuadratic(d, x, 2, 3) }, func(d, x, _ float64) float64 { return d + 2*x + 3*x*x }},
	{"Mul", Mul, func(_, x, y float64) float64 { return x * y }},
	{"Div", Div, func(_, x, y float64) float64 { return x / y }},
	{"Add", Add, func(_, x, y float64) float64 { return x + y }},
	{"MulAdd", MulAdd, func(d, x, y float64) float64 { return d + x*y }},
	{"MulDiff", func(d, x, y []float64) { MulDiff(d, y, x, 1, 3) }, func(_, x, y float64) float64 { return 3 * (x - 1) * y }},
	{"AbsDiff", func(d, x, _ []float64) { AbsDiff(d, x, 1) }, func(_, x, _ float64) float64 { return math.Abs(x - 1) }},
	{"Min", func(d, x, _ []float64) { Min(d, x, 1) }, func(_, x, _ float64) float64 { return min(x, 1) }},
	{"Sqrt", func(d, x, _ []float64) { Sqrt(d, x) }, func(_, x, _ float64) float64 { return math.Sqrt(x) }},
	{"Exp", func(d, x, _ []float64) { Exp(d, x) }, func(_, x, _ float64) float64 { return math.Exp(x) }},
	{"PolyExp", func(d, x, _ []float64) { PolyExp(d, x, 2, 0.5, 3, 4, 5) }, func(_, x, _ float64) float64 {
		return 0.5 + (3+8*x+20*x*x)*math.Exp(-2*x)
	}},
	{"ScaledExp", func(d, x, _ []float64) { PolyExp(d, x, 2, 0.5, 3, 0, 0) }, func(_, x, _ float64) float64 { return 0.5 + 3*math.Exp(-2*x) }},
	{"Sin", func(d, x, _ []float64) { SinCos(d, make([]float64, len(d)), x) }, func(_, x, _ float64) float64 { return math.Sin(x) }},
	{"Cos", func(d, x, _ []float64) { SinCos(make([]float64, len(d)), d, x) }, func(_, x, _ float64) float64 { return math.Cos(x) }},
}

func TestElementwiseAtEveryLengthAndAlignment(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, routine := range elementwiseRoutines {
			for n := range 70 {
				for alignment := range 4 {
					for alias := range 3 {
						args := []fenced{newFenced(rng, 1, n, alignment), newFenced(rng, 1, n, rng.IntN(4)), newFenced(rng, 1, n, rng.IntN(4))}
						args[alias] = args[0]
						routine.check(t, args[0].Row(0), args[1].Row(0), args[2].Row(0))
						args[0].checkFence(t)
					}
				}
			}
		}
	})
}

func (e elementwise) check(t *testing.T, dst, x, y []float64) {
	want := make([]float64, len(dst))
	for i := range want {
		want[i] = e.want(dst[i], x[i], y[i])
	}
	e.run(dst, x, y)
	for i := range want {
		if !near(dst[i], want[i], 1e-15*max(1, math.Abs(want[i]))) {
			t.Fatalf("%s, element %d of %d: got %v, want %v", e.name, i, len(dst), dst[i], want[i])
		}
	}
}

func TestSumsAtEveryLengthAndAlignment(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 70 {
			for alignment := range 4 {
				x, y := newFenced(rng, 1, n, alignment).Row(0), newFenced(rng, 1, n, rng.IntN(4)).Row(0)
				var want [3]float64
				for i := range x {
					x[i]--
					want = [3]float64{want[0] + x[i]*y[i], want[1] + x[i], want[2] + math.Abs(x[i])}
				}
				for i, got := range []float64{Dot(x, y), Sum(x), SumAbs(x)} {
					if !near(got, want[i], 1e-13) {
						t.Fatalf("sum %d of length %d: got %v, want %v", i, n, got, want[i])
					}
				}
			}
		}
	})
}

func TestFunctionsOverTheirWholeRange(t *testing.T) {
	inf, nan := math.Inf(1), math.NaN()
	sin := func(dst, x []float64) { SinCos(dst, make([]float64, len(x)), x) }
	cos := func(dst, x []float64) { SinCos(make([]float64, len(x)), dst, x) }
	decay := func(dst, x []float64) { PolyExp(dst, x, 1, 0, 1, 0, 0) }
	angle := func(u float64) float64 { return math.Copysign(math.Pow(1e9, math.Abs(4*u-2)-1), u-0.5) }
	functions := []struct {
		name    string
		run     func(dst, x []float64)
		want    func(float64) float64
		spread  func(u float64) float64
		special []float64
		floor   float64 // of the absolute error
	}{
		{"Exp", Exp, math.Exp, func(u float64) float64 { return 709 * (2*u - 1) * math.Abs(2*u-1) }, []float64{0, -720, -1e300, -inf, 710, 1e300, inf, nan}, 1e-307},
		{"PolyExp", decay, func(x float64) float64 { return math.Exp(-x) }, func(u float64) float64 { return 750 * u * u * u }, []float64{0, 1e300, inf, nan}, 1e-307},
		{"Sin", sin, math.Sin, angle, []float64{0, inf, nan}, 3e-16},
		{"Cos", cos, math.Cos, angle, []float64{0, inf, nan}, 3e-16},
	}
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for _, f := range functions {
			x := slices.Clone(f.special)
			for range 50000 {
				x = append(x, f.spread(rng.Float64()))
			}
			got := make([]float64, len(x))
			f.run(got, x)
			for i := range x {
				if want := f.want(x[i]); !near(got[i], want, f.floor+7e-16*math.Abs(want)) {
					t.Fatalf("%s(%v) = %v, want %v", f.name, x[i], got[i], want)
				}
			}
		}
	})
}
