package dgsmal

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// This is the question of docs/architecture.md.
func TestANewQuestionGetsAnIntervalThatKeepsToItsKind(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	f := func(x []float64) float64 { return 1e6 * (2*x[0] + x[1] + 0.3*rng.NormFloat64()) }
	m, err := RunModel(t.Context(), Inputs{Uniform("a", 0, 1), Uniform("b", 0, 1)}, f, Options{Acq: "qr", Budget: 24})
	if err != nil {
		t.Fatal(err)
	}
	for limit, want := range map[float64]float64{0.2e6: 0.99, 2e6: 0.25, 2.8e6: 0.01} {
		got, err := m.ask(t.Context(), "", judge.Margin.Share, func(f question.Drawn) []float64 {
			return []float64{float64(floats.Count(func(y float64) bool { return y > limit }, f.Y)) / float64(len(f.Y))}
		})
		if err != nil {
			t.Fatal(err)
		}
		if e := got[0]; e.Lo < 0 || e.Hi > 1 || math.Abs(e.Value-want) > e.Hi-e.Lo || e.Hi-e.Lo > 0.3 {
			t.Errorf("the chance of passing %g is %v, want %g", limit, e, want)
		}
	}
	j, _ := m.free("a")
	got, err := m.ask(t.Context(), "", judge.Margin.UnitFree, func(f question.Drawn) []float64 { return []float64{stat.Correlation(f.X(j), f.Y, nil)} })
	if err != nil || math.Abs(got[0].Value-2/math.Sqrt(5)) > 0.1 {
		t.Errorf("the correlation with a is %v, want 0.894; the error is %v", got, err)
	}
}
