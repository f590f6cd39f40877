package choose

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/gsa/dgsmal/internal/vec"
)

// lines returns draws of a·x + b, with standard normal a and b, at the targets and then at the points.
func lines(points ...float64) vec.Matrix {
	rng := rand.New(rand.NewPCG(1, 1))
	values := vec.NewMatrix(4000, targetNodes+len(points))
	for s := range values.Rows {
		a, b := rng.NormFloat64(), rng.NormFloat64()
		for k := range targetNodes {
			values.Row(s)[k] = a*(2*(float64(k)+0.5)/targetNodes-1) + b
		}
		for k, x := range points {
			values.Row(s)[targetNodes+k] = a*x + b
		}
	}
	return values
}

// With nodes t from −1 to 1, cov(f(x), f(t)) = xt + 1, whose mean square is x²/3 + 1. The variance
// of a draw over the nodes is 1/3, and that of a node over the draws is 4/3, which gives a blur of 0.4.
func TestGainsOfRandomLines(t *testing.T) {
	for _, noise := range []float64{0, 2} {
		for k, got := range gains(lines(0, 1, 2), 0, noise) {
			x := float64(k)
			if want := 3 * (x*x/3 + 1) / (x*x + 1 + 0.4 + noise*noise); math.Abs(got/want-1) > 0.08 {
				t.Errorf("at %g with noise %g, the gain is %.3f, want %.3f", x, noise, got, want)
			}
		}
	}
}

// Once f(0) is known only the slope is left, with cov(f(x), f(t)) = xt.
func TestAPendingPointCountsAsSeen(t *testing.T) {
	if got, want := gains(lines(0, 0, 1), 1, 0), 1/1.4; got[0] > 1e-12 || math.Abs(got[1]/want-1) > 0.08 {
		t.Errorf("the gains are %.3f, want 0 and %.3f", got, want)
	}
}
