package dgsmal_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
)

func wave(x []float64) float64 { return math.Sin(4*x[0]) + x[0]*x[1] }

// drive asks for batches and tells f's values, and returns the points.
func drive(t *testing.T, l *dgsmal.Learner, f func([]float64) float64, batches, size int) (points [][]float64) {
	t.Helper()
	for range batches {
		for _, x := range must(l.Ask(t.Context(), size))(t) {
			if err := l.Tell(x, f(x)); err != nil {
				t.Fatal(err)
			}
			points = append(points, x)
		}
	}
	return points
}

func TestSeedAloneDecidesTheAnswer(t *testing.T) {
	t.Parallel()
	for _, model := range dgsmal.Models() {
		answer := func(seed uint64, workers int) string {
			opts := dgsmal.Options{Model: model, Budget: 12, Seed: seed, Workers: workers}
			return asJSON(t, must(dgsmal.Run(t.Context(), cube(2), wave, opts))(t))
		}
		if first := answer(0, 1); first != answer(0, 3) || first == answer(1, 1) {
			t.Errorf("%s: the answer must change with the seed, and not with the workers", model)
		}
	}
}

func TestReplayRestoresALearner(t *testing.T) {
	t.Parallel()
	original, restored := must(dgsmal.NewLearner(cube(2), dgsmal.Options{}))(t), must(dgsmal.NewLearner(cube(2), dgsmal.Options{}))(t)
	for _, x := range drive(t, original, wave, 12, 1) {
		if err := restored.Tell(x, wave(x)); err != nil {
			t.Fatal(err)
		}
	}
	if err := restored.Pend(must(original.Ask(t.Context(), 1))(t)[0]); err != nil {
		t.Fatal(err)
	}
	must(original.Result(t.Context()))(t) // looking at the answer must not change what is asked
	if want, got := must(original.Ask(t.Context(), 1))(t), must(restored.Ask(t.Context(), 1))(t); !slices.Equal(got[0], want[0]) {
		t.Errorf("the restored learner asks for %v, the original for %v", got, want)
	}
}

func TestEveryAcquisitionRunsOnBothModels(t *testing.T) {
	t.Parallel()
	for _, model := range dgsmal.Models() {
		var start [][]float64
		for _, info := range dgsmal.Acquisitions() {
			l := must(dgsmal.NewLearner(cube(2), dgsmal.Options{Model: model, Acq: info.Name, Init: 5}))(t)
			points := drive(t, l, wave, 6, 1)
			if start == nil {
				start = points[:5]
			}
			if last := points[5]; !slices.EqualFunc(start, points[:5], slices.Equal) || floats.Min(last) < 0 || floats.Max(last) > 1 {
				t.Errorf("%s, %s: want the common start and then a point in the box, got %v", model, info.Name, points)
			}
		}
	}
}

func TestBatchesAndPendingPointsSpreadOut(t *testing.T) {
	t.Parallel()
	p := problem(t, "ishigami1")
	l := must(dgsmal.NewLearner(p.Inputs, dgsmal.Options{}))(t)
	drive(t, l, p.F, 1, 14)
	points := append(must(l.Ask(t.Context(), 2))(t), must(l.Ask(t.Context(), 4))(t)...)
	for k, x := range points {
		for _, other := range points[:k] {
			if floats.Distance(x, other, 2) < 0.05*2*math.Pi {
				t.Errorf("%v and %v are within a twentieth of the range", x, other)
			}
		}
	}
}

func TestBatchesOfFourLearnIshigami(t *testing.T) {
	statistical(t)
	p := problem(t, "ishigami1")
	l := must(dgsmal.NewLearner(p.Inputs, dgsmal.Options{}))(t)
	drive(t, l, p.F, 18, 4)
	wantSq(t, must(l.Result(t.Context()))(t), 0.05, p.Truth().Sq...)
}

func TestAnExactModelStillAsksForNewPoints(t *testing.T) {
	t.Parallel()
	l := must(dgsmal.NewLearner(cube(1), dgsmal.Options{}))(t)
	points := slices.Concat(drive(t, l, func(x []float64) float64 { return math.Exp(x[0]) }, 6, 4)...)
	slices.Sort(points)
	for k := range points[1:] {
		if points[k+1]-points[k] < 1e-4 {
			t.Errorf("%g was asked for twice", points[k])
		}
	}
}

func TestAnInterruptedPointIsAskedForAgain(t *testing.T) {
	l := must(dgsmal.NewLearner(cube(2), dgsmal.Options{}))(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var interrupted []float64
	_, err := l.Run(ctx, func(x []float64) ([]float64, error) { interrupted = x; cancel(); return nil, ctx.Err() })
	if next := must(l.Ask(t.Context(), 1))(t)[0]; !errors.Is(err, context.Canceled) || !slices.Equal(next, interrupted) {
		t.Errorf("interrupted at %v with %v, then asked for %v", interrupted, err, next)
	}
}

func TestUnitsChangeNothing(t *testing.T) {
	t.Parallel()
	opts := dgsmal.Options{Budget: 16}
	plain := must(dgsmal.Run(t.Context(), cube(2), wave, opts))(t).Outputs[0]
	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 0, 1e-9), dgsmal.Uniform("b", 273, 373)}
	other := must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 {
		return 1e6*wave([]float64{x[0] * 1e9, (x[1] - 273) / 100}) + 3e5
	}, opts))(t).Outputs[0]
	for i, slope := range []float64{1e15, 1e4} {
		wantNear(t, "total index", other.Inputs[i].SobolTotal.Value, plain.Inputs[i].SobolTotal.Value, 1e-9)
		wantNear(t, "squared DGSM", other.Inputs[i].Sq.Value/(slope*slope)/plain.Inputs[i].Sq.Value, 1, 1e-9)
	}
}

func TestDGSMsAreThoseOfTheResult(t *testing.T) {
	t.Parallel()
	for _, model := range dgsmal.Models() {
		l := must(dgsmal.NewLearner(cube(2), dgsmal.Options{Model: model}))(t)
		drive(t, l, wave, 1, 10)
		values := must(l.DGSMs(t.Context()))(t)[0]
		for i, s := range must(l.Result(t.Context()))(t).Outputs[0].Inputs {
			if !floats.EqualApprox([]float64{values.Raw[i], values.Abs[i], values.Sq[i]}, []float64{s.Raw.Value, s.Abs.Value, s.Sq.Value}, 1e-9) {
				t.Errorf("%s: DGSMs gives %v, Result %+v", model, values, s)
			}
		}
	}
}

func TestTellRefusesWhatItCannotUse(t *testing.T) {
	l := must(dgsmal.NewLearner(cube(2), dgsmal.Options{Outputs: []string{"y"}}))(t)
	wantError(t, l.Tell([]float64{0.5}, 1), "1 value, but there are 2 inputs")
	wantError(t, l.Tell([]float64{0.5, math.NaN()}, 1), `input "b" is NaN`)
	wantError(t, l.Tell([]float64{0.5, 0.5}, 1, 2), "2 outputs, but the study has 1")
	_, err := l.Result(t.Context())
	wantError(t, err, "no runs yet")
}

func TestCancelledRunKeepsItsAnswer(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := dgsmal.Run(ctx, cube(2), plane, dgsmal.Options{Progress: func(p dgsmal.Progress) {
		if p.Budget != dgsmal.DefaultBudget || p.Y[0] != plane(p.X) {
			t.Errorf("progress %+v", p)
		}
		if p.Evaluations == 10 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || result == nil || result.Evaluations != 10 {
		t.Fatalf("got %v and %v, want the answer from 10 runs and the context's error", result, err)
	}
	wantSq(t, result, 0.01, 4, 1)
}

// The output is steepest at the edge of the failing region, which draws an unwarned search across it.
func TestRunsAreSteeredAwayFromFailures(t *testing.T) {
	t.Parallel()
	for _, model := range dgsmal.Models() {
		result := must(dgsmal.Run(t.Context(), cube(3), func(x []float64) float64 {
			if x[0] > 0.5 {
				return math.NaN()
			}
			return math.Exp(4*x[0]) * (2 + math.Sin(5*x[1])*math.Cos(4*x[2]))
		}, dgsmal.Options{Model: model, Init: 16, Budget: 32}))(t)
		wantWarning(t, result, "failed")
		// Eight of the first sixteen fail; at random, so would eight of the rest.
		if result.Evaluations != 32 || result.Failed < 8 || result.Failed > 12 {
			t.Errorf("%s: %d of %d runs failed", model, result.Failed, result.Evaluations)
		}
	}
}

func TestABrokenFunctionEndsTheRun(t *testing.T) {
	broken, calls := errors.New("no licence"), 0
	_, err := must(dgsmal.NewLearner(cube(2), dgsmal.Options{}))(t).Run(t.Context(), func([]float64) ([]float64, error) { calls++; return nil, broken })
	if !errors.Is(err, broken) || calls != 5 {
		t.Errorf("got %v after %d calls, want the function's error after 5", err, calls)
	}
}

// Each output is hard in an input that the other ignores, and their sizes differ by 1e9.
func TestOneDesignServesSeveralOutputs(t *testing.T) {
	t.Parallel()
	l := must(dgsmal.NewLearner(cube(3), dgsmal.Options{Budget: 24}))(t)
	result := must(l.Run(t.Context(), func(x []float64) ([]float64, error) {
		return []float64{1e6 * math.Sin(2*math.Pi*x[0]), 1e-3 * math.Sin(2*math.Pi*x[1]) * x[2]}, nil
	}))(t)
	mean := 2 * math.Pi * math.Pi // of (2π cos 2πx)²
	wantSq(t, result, 0.03, 1e12*mean, 0, 0)
	result.Outputs = result.Outputs[1:]
	wantSq(t, result, 0.05, 0, 1e-6*mean/3, 1e-6/2)
	if name := result.Outputs[0].Name; name != "y2" {
		t.Errorf("the second output is named %q", name)
	}
}
