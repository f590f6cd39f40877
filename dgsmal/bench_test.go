package dgsmal_test

import (
	"fmt"
	"testing"

	"example.com/gsa/dgsmal"
)

// BenchmarkDefault times one step and one answer of the default method, each with its fit, on one core.
func BenchmarkDefault(b *testing.B) {
	for _, size := range []struct{ runs, inputs int }{{35, 5}, {100, 20}, {350, 10}, {100, 100}} {
		x, y := table(size.runs, size.inputs, func(x []float64) float64 {
			sum := 0.0
			for i := range len(x) - 1 {
				sum += wave(x[i:]) / float64(1+i)
			}
			return sum
		})
		for name, work := range map[string]func(*dgsmal.Learner) error{
			"step":   func(l *dgsmal.Learner) error { _, err := l.Ask(b.Context(), 1); return err },
			"answer": func(l *dgsmal.Learner) error { _, err := l.Result(b.Context()); return err },
		} {
			b.Run(fmt.Sprintf("%s/runs=%d/inputs=%d", name, size.runs, size.inputs), func(b *testing.B) {
				for b.Loop() {
					l, err := dgsmal.NewLearner(cube(size.inputs), dgsmal.Options{Workers: 1})
					for p := 0; p < len(x) && err == nil; p++ {
						err = l.Tell(x[p], y[p]...)
					}
					if err == nil {
						err = work(l)
					}
					if err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
