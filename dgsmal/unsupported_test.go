package dgsmal_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// These tests are of runs that cannot support a verdict.

func wantNoVerdict(t *testing.T, out dgsmal.Output, causes ...string) {
	t.Helper()
	decided := slices.ContainsFunc(out.Inputs, func(s dgsmal.Sensitivity) bool { return s.Role != dgsmal.Undecided })
	if decided || out.Verdict.Settled || slices.ContainsFunc(causes, func(c string) bool { return !strings.Contains(out.Verdict.Text, c) }) {
		t.Errorf("want no verdict, because of %q; got:\n%s", causes, out.Verdict.Text)
	}
}

func TestNearTwinsDoNotVouchForEachOther(t *testing.T) {
	statistical(t)
	ishigami := problem(t, "ishigami1").F
	bases, _ := table(4, 16, plane)
	var x, y [][]float64
	for _, base := range bases {
		for moved := range 10 { // Saltelli's design: each input in turn, then none, then all
			point := slices.Clone(base[:8])
			for i := range point {
				if i == moved || moved == 9 {
					point[i] = base[8+i]
				}
			}
			angle := func(i int) float64 { return math.Pi * (2*point[i] - 1) }
			x, y = append(x, point), append(y, []float64{ishigami([]float64{angle(0), angle(1), angle(2)})})
		}
	}
	out := analyze(t, cube(8), x, y, 0)
	if wantNoVerdict(t, out); out.Fit.R2 > 0.8 {
		t.Errorf("R² is %g from four base points", out.Fit.R2)
	}
}

func TestCorrelatedRuns(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(2, 2))
	var x, y [][]float64
	for range 60 {
		a, c := rng.NormFloat64(), rng.NormFloat64()
		b := 0.95*a + math.Sqrt(1-0.95*0.95)*rng.NormFloat64()
		x, y = append(x, []float64{a, b, c}), append(y, []float64{a - b + 0.13*c})
	}
	inputs := dgsmal.Inputs{dgsmal.Normal("a", 0, 1), dgsmal.Normal("b", 0, 1), dgsmal.Normal("c", 0, 1)}
	wantNoVerdict(t, analyze(t, inputs, x, y, 0), `"a", "b" move together`, "state their correlation as `a b 0.9")
}

func TestNegligibleMustHoldWhereRunsExist(t *testing.T) {
	statistical(t)
	// Where a + b ≤ 1, c has 4% of the variance. Over the whole cube it has 0.1%.
	x, y := table(90, 3, func(x []float64) float64 { return math.Exp(3*(x[0]+x[1]))*(1+0.02*x[2]) + 3*x[2] })
	for p := range slices.Backward(x) {
		if x[p][0]+x[p][1] > 1 {
			x, y = slices.Delete(x, p, p+1), slices.Delete(y, p, p+1)
		}
	}
	const seeds = 5 // a fit may extrapolate so that the interval is too high already
	tempting := 0
	for seed := range uint64(seeds) {
		out := analyze(t, cube(3), x, y, seed)
		c := out.Inputs[2]
		if c.SobolTotal.Hi <= 0.02 {
			tempting++
		}
		if c.Role == dgsmal.Negligible || c.SobolTotal.Hi <= 0.02 && !strings.Contains(out.Verdict.Text, "not beside the variance that the runs have") {
			t.Errorf("seed %d: want that role withheld; c has %v, and:\n%s", seed, c.SobolTotal, out.Verdict.Text)
		}
	}
	if tempting <= seeds/2 {
		t.Errorf("only %d of %d intervals would let c be fixed", tempting, seeds)
	}
}

func TestAnOutputAmongTheInputs(t *testing.T) {
	t.Parallel()
	x, y := table(45, 4, plane)
	for p, point := range x {
		point[3] = (point[0]*point[1] + math.Sin(3*point[2])) / 2
		y[p][0] = 40 * point[3]
	}
	wantNoVerdict(t, analyze(t, cube(4), x, y, 0), `the other inputs predict "d"`)
}

func TestTwoLevelDesign(t *testing.T) {
	t.Parallel()
	var x, y [][]float64
	for k := range 32 {
		point := []float64{float64(k & 1), float64(k >> 1 & 1), float64(k >> 2 & 1), float64(k >> 3 & 1), float64(k >> 4)}
		x, y = append(x, point), append(y, []float64{plane(point) + 0.3*point[2] + 0.2*point[3] + math.Cos(2*math.Pi*point[4])})
	}
	result := must(dgsmal.Analyze(t.Context(), cube(5), x, y, dgsmal.Options{}))(t)
	wantWarning(t, result, `"a" was tried at only two levels`)
	if out := result.Outputs[0]; out.Inputs[0].Role != dgsmal.Matters || out.Inputs[4].Role != dgsmal.Undecided {
		t.Errorf("e acts only between its levels:\n%s", out.Verdict.Text)
	}
}

func TestMarkersOfFailure(t *testing.T) {
	statistical(t)
	x, y := table(40, 3, func(x []float64) float64 { return 300 + 28*plane(x) })
	y[4][0], y[11][0], y[30][0] = -1, -1, -1
	result := must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{}))(t)
	wantWarning(t, result, "3 runs (no. 5, 12, 31 of those given)")
	wantNoVerdict(t, result.Outputs[0], "the value -1 may be a marker", "Without them, the standard deviation is 18.1, and the total indices above 5% are: a 80%, b 20%")

	x, y = table(30, 3, plane)
	y[2][0], y[7][0] = 1e10, 1.3e10
	wantWarning(t, must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{}))(t), "2 runs (no. 3, 8 of")
}

// A panel's deflection is greatest in a corner, and does not depend on its damping.
func TestASmoothExtremeIsNoMarker(t *testing.T) {
	statistical(t)
	inputs := dgsmal.Inputs{
		dgsmal.Uniform("thickness", 2, 5), dgsmal.Integer("layers", 2, 6), dgsmal.Choice("material", "steel", "aluminium", "carbon fibre", "titanium"),
		dgsmal.Uniform("load", 100, 400), dgsmal.Uniform("damping", 0.05, 0.3),
	}
	deflection := func(x []float64) float64 { return 100 * x[3] / ([]float64{210, 70, 150, 110}[int(x[2])] * x[0] * x[1]) }
	x, y := sobolTable(t, inputs, 33, 0, deflection)
	for _, damping := range []float64{0.06, 0.29} {
		corner := []float64{2, 2, 1, 400, damping}
		x, y = append(x, corner), append(y, []float64{deflection(corner)})
	}
	if text := analyze(t, inputs, x, y, 0).Verdict.Text; !strings.Contains(text, "These can be fixed, each with about 1% or less of the variance: damping.") || strings.Contains(text, "undecided") {
		t.Error(text)
	}
}

func TestOutputsInAnotherOrder(t *testing.T) {
	t.Parallel()
	x, y := table(40, 4, wave)
	slices.Reverse(y)
	wantNoVerdict(t, analyze(t, cube(4), x, y, 0), "nothing predicts the output", "same order")
}

func TestSmallInputsThatAddUp(t *testing.T) {
	statistical(t)
	inputs := wide(14)
	for i := range 12 {
		inputs[i].Group = "months"
	}
	x, y := sobolTable(t, inputs, 40, 0, func(x []float64) (y float64) {
		for _, month := range x[:12] {
			y += math.Sqrt(0.006) * month
		}
		return y + math.Sqrt(0.464)*(x[12]+x[13])
	})
	out := analyze(t, inputs, x, y, 0)
	if out.Groups[0].Role != dgsmal.Matters || !strings.Contains(out.Verdict.Text, "The group months matters, with 7% of the variance, though none") ||
		!strings.Contains(out.Verdict.Text, "Fixing all of them at once gives up about 7%") {
		t.Fatalf("the group is %s, the cost %v, and the verdict:\n%s", out.Groups[0].Role, out.Verdict.FixingCost, out.Verdict.Text)
	}
	wantNear(t, "the cost of fixing", out.Verdict.FixingCost.Value, 0.072, 0.002)
}

func TestLeastRuns(t *testing.T) {
	statistical(t)
	for _, d := range []int{2, 12, 100} {
		least := wide(d).LeastRuns()
		x, y := sobolTable(t, wide(d), least-1, 0, func(x []float64) float64 { return x[0] })
		if wantNoVerdict(t, analyze(t, wide(d), x, y, 0), "too few to check"); least > dgsmal.DefaultBudget {
			t.Errorf("%d inputs need %d runs", d, least)
		}
	}
}
