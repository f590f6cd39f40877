package dgsmal_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
)

// The first 500 rows alone would leave an error of about 0.3·√(12/500) = 0.05 in each slope.
func TestALongTableIsUsedWhole(t *testing.T) {
	statistical(t)
	rng := rand.New(rand.NewPCG(9, 9))
	x, y := table(20_000, 2, func(x []float64) float64 { return math.Sin(3*x[0]) + 0.5*x[1] + 0.3*rng.NormFloat64() })
	result := must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{}))(t)
	out := result.Outputs[0]
	var b, rest []float64 // the noise itself tilts these runs by 0.012
	for p := range x {
		b, rest = append(b, x[p][1]), append(rest, y[p][0]-math.Sin(3*x[p][0]))
	}
	_, tilted := stat.LinearRegression(b, rest, nil, false)
	wantNear(t, "b's slope", out.Inputs[1].Raw.Value, tilted, 0.025)
	if slope := out.Inputs[1].Raw; slope.Hi-slope.Lo > 0.07 || out.Fit.Runs != len(x) || !out.Verdict.Settled {
		t.Errorf("b's slope is %v from %d runs, and the verdict:\n%s", slope, out.Fit.Runs, out.Verdict.Text)
	}
}

func TestAJumpInALongTableHasIntervalsThatHold(t *testing.T) {
	statistical(t)
	// The jump has the chance 0.3, so the variance 0.21. Redrawing b moves it by 1/30 on average.
	x, y := table(3000, 3, func(x []float64) float64 { return x[2] + when(x[0]+0.1*(x[1]-0.5) > 0.7) })
	const variance = 0.21 + 1.0/12
	if _, held := score(analyze(t, cube(3), x, y, 0), []float64{(0.21 - 0.01/12) / variance, 1.0 / 60 / variance, 1.0 / 12 / variance}); held < 3 {
		t.Errorf("%d of 3 intervals hold", held)
	}
}
