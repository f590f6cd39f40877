package lbfgsb_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gsa/dgsmal/internal/numeric/lbfgsb"
)

func filled(d int, v float64) []float64 { return slices.Repeat([]float64{v}, d) }

func rosenbrock(grad, x []float64) (sum float64) {
	clear(grad)
	for i := range len(x) - 1 {
		a, b := x[i+1]-x[i]*x[i], 1-x[i]
		sum += 100*a*a + b*b
		grad[i] -= 400*a*x[i] + 2*b
		grad[i+1] += 200 * a
	}
	return sum
}

func scaled(f lbfgsb.Objective, factor float64) lbfgsb.Objective {
	return func(grad, x []float64) float64 {
		value := f(grad, x)
		for i := range grad {
			grad[i] *= factor
		}
		return factor * value
	}
}

func checkNear(t *testing.T, got, want []float64, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("x = %v, want %v within %g", got, want, tolerance)
		}
	}
}

func TestRosenbrockAtAnyScale(t *testing.T) {
	var w lbfgsb.Workspace
	for _, d := range []int{2, 10, 200} {
		for _, factor := range []float64{1e-100, 1e-8, 1, 1e8, 1e100} {
			x := filled(d, -1.2)
			r := w.Minimize(scaled(rosenbrock, factor), x, filled(d, math.Inf(-1)), filled(d, math.Inf(1)),
				lbfgsb.Settings{MaxIterations: 5000})
			if !r.Converged || r.Evaluations > 60+8*d {
				t.Errorf("d = %d, factor %g: %+v", d, factor, r)
			}
			checkNear(t, x, filled(d, 1), 1e-5)
		}
	}
}

// plantedQuadratic returns a convex quadratic whose minimum in the unit cube is known,
// with about half of its variables on a bound.
func plantedQuadratic(rng *rand.Rand, d int) (f lbfgsb.Objective, optimum []float64) {
	optimum, pressure := make([]float64, d), make([]float64, d)
	for i := range optimum {
		optimum[i] = rng.Float64()
		if rng.IntN(2) == 0 {
			optimum[i] = math.Round(optimum[i])
			pressure[i] = (0.5 - optimum[i]) * rng.ExpFloat64()
		}
	}
	root := make([]float64, (d+2)*d)
	for i := range root {
		root[i] = rng.NormFloat64()
	}
	return func(grad, x []float64) (value float64) {
		for i := range x {
			grad[i] = pressure[i]
			value += pressure[i] * (x[i] - optimum[i])
		}
		for row := range slices.Chunk(root, d) {
			var r float64
			for i := range x {
				r += row[i] * (x[i] - optimum[i])
			}
			value += r * r / 2
			for i := range x {
				grad[i] += r * row[i]
			}
		}
		return value
	}, optimum
}

func TestPlantedMinimaOnBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var w lbfgsb.Workspace
	for range 500 {
		d := 1 + rng.IntN(30)
		f, optimum := plantedQuadratic(rng, d)
		inside := func(grad, x []float64) float64 {
			checkNear(t, x, filled(d, 0.5), 0.5)
			return f(grad, x)
		}
		x := make([]float64, d)
		for i := range x {
			x[i] = 1.4*rng.Float64() - 0.2
		}
		r := w.Minimize(inside, x, filled(d, 0), filled(d, 1), lbfgsb.Settings{})
		checkNear(t, x, optimum, 1e-5)
		if want := f(make([]float64, d), x); r.Value != want {
			t.Fatalf("value %g, but the objective there is %g", r.Value, want)
		}
	}
}

func TestNarrowPeak(t *testing.T) {
	var w lbfgsb.Workspace
	for _, width := range []float64{1e-1, 1e-3, 1e-5, 1e-7} {
		for _, away := range []float64{0.1, 1, 4} {
			well := func(grad, x []float64) float64 {
				u, v := (x[0]-0.3)/width, (x[1]-0.3)/(2*width)
				depth := math.Exp(-(u*u + v*v) / 2)
				grad[0], grad[1] = depth*u/width, depth*v/(2*width)
				return -depth
			}
			x := filled(2, 0.3+away*width)
			if r := w.Minimize(well, x, filled(2, 0), filled(2, 1), lbfgsb.Settings{}); r.Value > -1+1e-7 || r.Evaluations > 50 {
				t.Errorf("width %g, %g widths away: %+v", width, away, r)
			}
		}
	}
}

func TestBacksAwayFromNonFinitePoints(t *testing.T) {
	var w lbfgsb.Workspace
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for _, inGradient := range []bool{false, true} {
			f := func(grad, x []float64) float64 {
				grad[0] = 1 - 0.01/x[0]
				switch {
				case x[0] > 0:
					return x[0] - 0.01*math.Log(x[0])
				case inGradient:
					grad[0] = bad
					return -5
				}
				return bad
			}
			x := []float64{3}
			w.Minimize(f, x, []float64{-10}, []float64{10}, lbfgsb.Settings{})
			checkNear(t, x, []float64{0.01}, 1e-6)

			x[0] = -1
			if r := w.Minimize(f, x, []float64{-10}, []float64{10}, lbfgsb.Settings{}); !math.IsInf(r.Value, 1) || r.Converged {
				t.Errorf("from a start that gives %g: %+v", bad, r)
			}
		}
	}
}

func TestSlopeEndsInACornerAndFixedVariablesStay(t *testing.T) {
	plane := func(grad, x []float64) float64 {
		copy(grad, []float64{1, -1e-3, 5})
		return x[0] - 1e-3*x[1] + 5*x[2]
	}
	x := filled(3, 0.5)
	r := new(lbfgsb.Workspace).Minimize(plane, x, []float64{0, 0, 0.2}, []float64{1, 1, 0.2}, lbfgsb.Settings{})
	checkNear(t, x, []float64{0, 1, 0.2}, 0)
	if !r.Converged {
		t.Errorf("%+v", r)
	}
}

func TestLimits(t *testing.T) {
	var w lbfgsb.Workspace
	for limit := 1; limit < 15; limit++ {
		calls := 0
		counted := func(grad, x []float64) float64 { calls++; return rosenbrock(grad, x) }
		r := w.Minimize(counted, filled(5, -1), filled(5, -2), filled(5, 2), lbfgsb.Settings{MaxEvaluations: limit})
		if calls != limit || r.Evaluations != limit || r.Converged {
			t.Errorf("%d evaluations allowed, %d made: %+v", limit, calls, r)
		}
		r = w.Minimize(rosenbrock, filled(5, -1), filled(5, -2), filled(5, 2), lbfgsb.Settings{MaxIterations: limit})
		if r.Iterations != limit || r.Converged {
			t.Errorf("%d iterations allowed: %+v", limit, r)
		}
	}
}

func TestReuseAllocatesNothing(t *testing.T) {
	var w lbfgsb.Workspace
	x, lower, upper := filled(20, 0), filled(20, -2), filled(20, 0.8)
	if n := testing.AllocsPerRun(5, func() {
		clear(x)
		w.Minimize(rosenbrock, x, lower, upper, lbfgsb.Settings{})
	}); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func BenchmarkMinimize(b *testing.B) {
	for _, d := range []int{3, 10, 100} {
		b.Run(fmt.Sprint(d), func(b *testing.B) {
			var w lbfgsb.Workspace
			x, lower, upper := filled(d, 0), filled(d, -2), filled(d, 2)
			evaluations := 0
			for b.Loop() {
				clear(x)
				evaluations += w.Minimize(rosenbrock, x, lower, upper, lbfgsb.Settings{}).Evaluations
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(evaluations), "ns/evaluation")
		})
	}
}
