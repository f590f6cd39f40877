package dgsmal_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gsa/dgsmal"
)

// These tests are of effects that are easy to miss, or to be too sure of.

// sobolTable returns the first n runs of the plain Sobol design.
func sobolTable(t *testing.T, inputs dgsmal.Inputs, n int, seed uint64, f func(x []float64) float64) (x, y [][]float64) {
	t.Helper()
	x = must(must(dgsmal.NewLearner(inputs, dgsmal.Options{Acq: "qr", Seed: seed}))(t).Ask(t.Context(), n))(t)
	for _, point := range x {
		y = append(y, []float64{f(point)})
	}
	return x, y
}

func wide(d int) (inputs dgsmal.Inputs) {
	for i := range d {
		inputs = append(inputs, dgsmal.Uniform(fmt.Sprint("x", i), 0, 1))
	}
	return inputs
}

func analyze(t *testing.T, inputs dgsmal.Inputs, x, y [][]float64, seed uint64) dgsmal.Output {
	t.Helper()
	return must(dgsmal.Analyze(t.Context(), inputs, x, y, dgsmal.Options{Seed: seed}))(t).Outputs[0]
}

// score returns the summed error of the total indices, and how many intervals hold a truth that is not 0.
func score(out dgsmal.Output, truth []float64) (sum float64, held int) {
	for i, s := range out.Inputs {
		want := 0.0
		if i < len(truth) {
			want = truth[i]
		}
		if sum += math.Abs(s.SobolTotal.Value - want); want > 0 && s.SobolTotal.Lo <= want && want <= s.SobolTotal.Hi {
			held++
		}
	}
	return sum, held
}

func corner(x []float64) float64 { return 3*x[0] + 2*x[1] + x[2] + 15*max(x[3]+x[4]-1.6, 0) }

func TestAThresholdInACornerIsFound(t *testing.T) {
	statistical(t)
	for seed := range uint64(3) {
		opts := dgsmal.Options{Seed: seed, StopWhenSettled: seed == 0}
		out := must(dgsmal.Run(t.Context(), cube(6), corner, opts))(t).Outputs[0]
		for _, s := range out.Inputs[3:5] {
			if wantNear(t, s.Name, s.SobolTotal.Value, 0.225, 0.06); s.Role != dgsmal.Matters {
				t.Errorf("seed %d: %s is %s: %s", seed, s.Name, s.Role, out.Verdict.Text)
			}
		}
	}
}

func TestTiesDoNotMakeTheModelSure(t *testing.T) {
	statistical(t)
	sum := func(x []float64) float64 { return x[0] + x[1] + x[2] + x[3] }
	for name, test := range map[string]struct {
		f     func(x []float64) float64
		total float64
	}{
		"clipped": {func(x []float64) float64 { return max(0, sum(x)-2.5) }, 0.4189},
		"cut off": {func(x []float64) float64 {
			if slices.Max(x) >= 0.7 {
				return 0
			}
			return math.Exp(sum(x))
		}, 0.4114},
	} {
		held := 0
		for seed := range uint64(3) {
			x, y := sobolTable(t, cube(4), 40, seed, test.f)
			_, some := score(analyze(t, cube(4), x, y, seed), slices.Repeat([]float64{test.total}, 4))
			held += some
		}
		if held < 9 {
			t.Errorf("%s: %d of 12 intervals hold", name, held)
		}
	}
}

// The least of three terms has fronts that a sampler can miss. Seeds that miss different ones would give different answers.
func TestTheSamplersSeedHardlyMatters(t *testing.T) {
	statistical(t)
	x, y := sobolTable(t, wide(6), 70, 0, func(x []float64) float64 {
		return x[0] + 6*max(x[1]+0.7*x[2]-0.5*x[3]-0.9, 0) + 2*when(x[4]-0.6*x[5] > 0.45)
	})
	var answers []dgsmal.Output
	for seed := range uint64(4) {
		answers = append(answers, analyze(t, wide(6), x, y, seed))
	}
	var first []float64
	for _, s := range answers[0].Inputs {
		first = append(first, s.SobolTotal.Value)
	}
	for seed, out := range answers {
		if apart, _ := score(out, first); apart > 0.05 {
			t.Errorf("the total indices of seed %d differ from those of seed 0 by %.2f in all", seed, apart)
		}
	}
}

func TestProductsAmongManyInputsAreFound(t *testing.T) {
	statistical(t)
	x, y := sobolTable(t, wide(20), 40, 0, func(x []float64) float64 {
		return x[0] + x[1] + 4*(x[2]-0.5)*(x[3]-0.5) + 4*(x[4]-0.5)*(x[5]-0.5)
	})
	const line, product = 3.0 / 14, 4.0 / 14 // variances of 1/12 and 1/9, twice each
	for seed := range uint64(3) {
		if sum, _ := score(analyze(t, wide(20), x, y, seed), []float64{line, line, product, product, product, product}); sum > 0.05 {
			t.Errorf("seed %d: the summed error is %.2f", seed, sum)
		}
	}
}

func TestPureInteractionIsBelieved(t *testing.T) {
	t.Parallel()
	x, y := sobolTable(t, cube(3), 40, 0, func(x []float64) float64 { return math.Cos(2 * math.Pi * (x[0] + x[1] + x[2])) })
	for _, s := range analyze(t, cube(3), x, y, 0).Inputs {
		if s.SobolTotal.Value < 0.95 || s.SobolTotal.Hi < 0.995 || s.SobolFirst.Value > 0.03 {
			t.Errorf("%s has the total index %v and the first-order index %v, want 1 and 0", s.Name, s.SobolTotal, s.SobolFirst)
		}
	}
}

func TestProductOfLognormals(t *testing.T) {
	statistical(t)
	var inputs dgsmal.Inputs
	var truth []float64
	sumOfSquares := 0.0
	for i := range 9 {
		sd := 0.1 + 0.05*float64(i)
		inputs, sumOfSquares = append(inputs, dgsmal.LogNormal(fmt.Sprint("x", i), 0, sd)), sumOfSquares+sd*sd
	}
	for _, in := range inputs {
		truth = append(truth, math.Expm1(-in.SD*in.SD)/math.Expm1(-sumOfSquares))
	}
	x, y := sobolTable(t, inputs, 40, 0, func(x []float64) (product float64) {
		product = 1
		for _, v := range x {
			product *= v
		}
		return product
	})
	const seeds = 6
	allHeld := 0
	for seed := range uint64(seeds) {
		sum, held := score(analyze(t, inputs, x, y, seed), truth)
		if allHeld += held; sum > 0.04 {
			t.Errorf("seed %d: the summed error is %.3f", seed, sum)
		}
	}
	if allHeld < 8*seeds {
		t.Errorf("%d of %d intervals hold", allHeld, 9*seeds)
	}
}

func TestFewOfManyInputsSettle(t *testing.T) {
	statistical(t)
	f := func(x []float64) float64 { return 3*x[0] + 2*x[17]*x[17] + x[40]*(1+x[63]) + math.Sin(2*x[99]) }
	x, y := table(60, 100, f)
	out := analyze(t, wide(100), x, y, 0)
	if !out.Verdict.Settled || out.Inputs[63].Role != dgsmal.Matters || out.Inputs[64].Role != dgsmal.Negligible {
		t.Errorf("the verdict is:\n%s", out.Verdict.Text)
	}
	// So many inputs could fit anything.
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(y), func(a, b int) { y[a], y[b] = y[b], y[a] })
	wantNoVerdict(t, analyze(t, wide(100), x, y, 0), "We do not know yet")
}
