package gp_test

import (
	"math"
	"testing"

	"example.com/gsa/dgsmal/gp"
)

func TestFitInNaturalUnits(t *testing.T) {
	f := func(x []float64) float64 { return math.Sin(x[0]/1e5) + 2e5*x[1] }
	var x [][]float64
	var y []float64
	for k := range 25 {
		x = append(x, []float64{1e5 + 5e4*float64(k%5), 1e-6 * float64(k/5)})
		y = append(y, f(x[k]))
	}
	fitted, err := gp.Fit(x, y, gp.FitOptions{})
	if err != nil {
		t.Fatal(err)
	}
	point := []float64{1.3e5, 2.6e-6}
	if at := fitted.At(point); math.Abs(at.Mean-f(point)) > 0.01 || math.Abs(at.SlopeMean[1]-2e5) > 1e4 {
		t.Errorf("got %g with the slopes %g, want %g", at.Mean, at.SlopeMean, f(point))
	}
}
