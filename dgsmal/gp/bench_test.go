package gp_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/gptest"
)

func benchSizes(b *testing.B, run func(b *testing.B, g *gp.GP, nodes [][]float64)) {
	for _, size := range [][2]int{{20, 3}, {20, 10}, {35, 3}, {200, 10}, {350, 100}} {
		b.Run(fmt.Sprintf("n=%d/d=%d", size[0], size[1]), func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 0))
			x := gptest.Points(rng, size[0], size[1])
			b.ReportAllocs()
			run(b, fit(b, x, gptest.Wave(x), gp.FitOptions{}), gptest.Points(rng, 10000, size[1]))
		})
	}
}

func BenchmarkFit(b *testing.B) {
	benchSizes(b, func(b *testing.B, g *gp.GP, _ [][]float64) {
		x, y := g.Data()
		for b.Loop() {
			fit(b, x, y, gp.FitOptions{})
		}
	})
}

func BenchmarkMeans(b *testing.B) {
	benchSizes(b, func(b *testing.B, g *gp.GP, nodes [][]float64) {
		var dst gp.Matrix
		columns := gp.Columns(nodes)
		for b.Loop() {
			g.Means(&dst, columns)
		}
	})
}

func BenchmarkPredict(b *testing.B) {
	benchSizes(b, func(b *testing.B, g *gp.GP, nodes [][]float64) {
		for b.Loop() {
			g.Predict(nodes)
		}
	})
}
