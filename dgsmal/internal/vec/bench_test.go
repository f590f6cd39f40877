package vec

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

func BenchmarkElementwise(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, routine := range elementwiseRoutines {
		for _, n := range []int{19, 1000} {
			m := newFenced(rng, 3, n, 0)
			dst, x, y := m.Row(0), m.Row(1), m.Row(2)
			b.Run(fmt.Sprint(routine.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					routine.run(dst, x, y)
				}
			})
		}
	}
}

func BenchmarkMatrix(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{10, 20, 35, 150, 350} {
		l, _ := newFactor(rng, n, 0)
		a, work := times(l, transposed(l)), NewMatrix(n, n)
		wide, out := newFenced(rng, n, 96, 0).Matrix, NewMatrix(n, 96)
		x, y := a.Row(0), make([]float64, n)
		run := func(name string, flops int, f func()) {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for b.Loop() {
					f()
				}
				b.ReportMetric(float64(flops)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
			})
		}
		run("Cholesky", n*n*n/3, func() { copy(work.Data, a.Data); Cholesky(work) })
		run("SolveLowerVec", n*n, func() { copy(y, x); SolveLowerVec(l, y) })
		run("SolveLowerTransVec", n*n, func() { copy(y, x); SolveLowerTransVec(l, y) })
		run("MulVec", 2*n*n, func() { MulVec(y, a, x) })
		run("AddMulTransVec", 2*n*n, func() { AddMulTransVec(y, 1, a, x) })
		run("SolveLower", 96*n*n, func() { copy(out.Data, wide.Data); SolveLower(l, out) })
		run("AddMatMul", 2*96*n*n, func() { AddMatMul(out, 1, a, wide) })
	}
}

// BenchmarkShareOfPeak compares the hot routines with a loop of nothing but multiply-adds.
// Each rate is that of the fastest batch, so other work on the machine does not lower it.
func BenchmarkShareOfPeak(b *testing.B) {
	var peak float64
	run := func(name string, flops int, f func()) {
		b.Run(name, func(b *testing.B) {
			calls, best := 1+2_000_000/flops, 0.0
			for b.Loop() {
				start := time.Now()
				for range calls {
					f()
				}
				best = max(best, float64(calls*flops)/float64(time.Since(start)))
			}
			peak = cmp.Or(peak, best)
			b.ReportMetric(math.Round(10*best)/10, "GFLOP/s")
			b.ReportMetric(math.Round(100*best/peak), "%peak")
		})
	}
	polyExpFlops := 23
	if useAVX2 {
		polyExpFlops = 38 // 17 multiply-adds and 4 other operations, having no table
		run("peak", 96*1000, func() { peakAVX2(1000) })
	} else {
		run("peak", 24*1000, func() { peakSink = scalarPeak(1000, 0.5) })
	}
	rng := rand.New(rand.NewPCG(1, 2))
	row, kernel := newFenced(rng, 1, 256, 0).Row(0), make([]float64, 256)
	run("PolyExp/256", polyExpFlops*len(row), func() { PolyExp(kernel, row, 0.5, 0, 1, 1, 1) })
	for _, n := range []int{20, 200} {
		l, _ := newFactor(rng, n, 0)
		a, work := times(l, transposed(l)), NewMatrix(n, n)
		wide, out := newFenced(rng, n, band, 0).Matrix, NewMatrix(n, band)
		run(fmt.Sprint("AddMatMul/", n), 2*band*n*n, func() { AddMatMul(out, 1, a, wide) })
		run(fmt.Sprint("SolveLower/", n), band*n*n, func() { copy(out.Data, wide.Data); SolveLower(l, out) })
		run(fmt.Sprint("Cholesky/", n), n*n*n/3, func() { copy(work.Data, a.Data); Cholesky(work) })
	}
}

var peakSink float64

// scalarPeak does 24 floating-point operations a round and touches no memory.
func scalarPeak(rounds int, x float64) float64 {
	var a, b, c, d, e, f, g, h, i, j, k, l float64 = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12
	for range rounds {
		a, b, c, d, e, f = a*x+x, b*x+x, c*x+x, d*x+x, e*x+x, f*x+x
		g, h, i, j, k, l = g*x+x, h*x+x, i*x+x, j*x+x, k*x+x, l*x+x
	}
	return a + b + c + d + e + f + g + h + i + j + k + l
}
