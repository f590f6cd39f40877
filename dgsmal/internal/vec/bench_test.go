package vec

import (
	"fmt"
	"math/rand/v2"
	"testing"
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
