package choose

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

func TestAScoreThatAvoidsFailuresKeepsItsGradient(t *testing.T) {
	var s Situation
	var y []float64
	rng := rand.New(rand.NewPCG(2, 2))
	for range 12 {
		r := runs.Run{U: []float64{rng.Float64(), rng.Float64()}}
		if y = append(y, math.Sin(5*r.U[0])*r.U[1]); r.U[0] < 0.7 {
			r.Y = y
		}
		s.Runs = append(s.Runs, r)
	}
	fitted, err := gp.New(gp.RBF{Variance: 1, Lengthscales: []float64{0.2, 0.2}}, runs.Points(s.Runs), y, 0, 1e-4)
	dvr, unknown := acq.Lookup("dvr")
	if err = errors.Join(err, unknown); err != nil {
		t.Fatal(err)
	}
	plain := dvr.Build(fitted, acq.Settings{})
	a, err := s.avoidFailures(plain.Clone())
	if err != nil {
		t.Fatal(err)
	}
	x, grad, block := []float64{0.68, 0.62}, make([]float64, 2), make([]float64, 2)
	value := a.Value(grad, x)
	want := fd.Gradient(nil, func(x []float64) float64 { return a.Value(nil, x) }, x, &fd.Settings{Formula: fd.Central, Step: 1e-5})
	if floats.Distance(grad, want, 2) > 1e-5*floats.Norm(want, 2) {
		t.Errorf("gradient %v, finite differences %v", grad, want)
	}
	a.Clone().Values(block, [][]float64{s.Runs[0].U, x})
	if !(value > 0 && value < 0.99*plain.Value(nil, x)) || math.Abs(block[1]-value) > 1e-8*value {
		t.Errorf("%g alone, %g in a block, and %g if no run had failed", value, block[1], plain.Value(nil, x))
	}
}
