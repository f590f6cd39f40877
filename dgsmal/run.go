package dgsmal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/streak"
	"example.com/gsa/dgsmal/internal/words"
)

// Run spends the budget on evaluations of f and returns the answer. f gets one
// value for each input, and returns NaN where it fails.
//
// If ctx ends first, Run returns ctx's error together with the answer so far,
// if there is one: evaluations are too dear to throw away.
func Run(ctx context.Context, inputs Inputs, f func(x []float64) float64, opts Options) (*Result, error) {
	l, err := NewLearner(inputs, opts)
	if err != nil {
		return nil, err
	}
	return l.Run(ctx, func(x []float64) ([]float64, error) { return []float64{f(x)}, nil })
}

// RunModel is [Run], but returns the model.
func RunModel(ctx context.Context, inputs Inputs, f func(x []float64) float64, opts Options) (*Model, error) {
	l, err := NewLearner(inputs, opts)
	if err != nil {
		return nil, err
	}
	result, err := l.Run(ctx, func(x []float64) ([]float64, error) { return []float64{f(x)}, nil })
	if result == nil {
		return nil, err
	}
	m, _ := l.Model(context.WithoutCancel(ctx)) // the result has made the fit
	return m, err
}

// Run is [Run] for a function with any number of outputs, which one set of runs
// serves. An error from f marks that run as failed. Runs told earlier count
// toward the budget, and the Learner can be told and asked more afterwards.
//
// A streak of failures stops it with an error and the answer so far: five in a row, or up to 20 where runs often fail
// or their points explain it. f is first called once more, beyond the budget, where it last succeeded; if it still does, Run goes on.
func (l *Learner) Run(ctx context.Context, f func(x []float64) ([]float64, error)) (*Result, error) {
	if err := cmp.Or(l.opts.Validate(), l.opts.limitsOfUnnamed()); err != nil {
		return nil, err
	}
	err := l.spend(ctx, f)
	if err == nil {
		return l.Result(context.WithoutCancel(ctx))
	}
	soFar, _ := l.Result(context.WithoutCancel(ctx)) // nil if no run has succeeded; err says why
	return soFar, err
}

func (l *Learner) spend(ctx context.Context, f func(x []float64) ([]float64, error)) error {
	for budget, before := l.opts.budget(), len(l.runs); len(l.runs) < budget && !l.Exhausted(); {
		points, err := l.Ask(ctx, 1)
		if err != nil {
			return err
		}
		y, failure := f(slices.Clone(points[0]))
		if failure != nil {
			if ctx.Err() != nil { // interrupted, which is not failed
				l.settlePending(points[0])
				return ctx.Err()
			}
			y = nil
		}
		if err = l.Tell(points[0], y...); errors.As(err, &lengthError{}) {
			failure, y, err = err, nil, l.Tell(points[0])
			l.runs[len(l.runs)-1].Cause = failure.Error()
		}
		if err != nil {
			l.settlePending(points[0])
			return err
		}
		if l.opts.Progress != nil {
			l.opts.Progress(Progress{Evaluations: len(l.runs), Budget: budget, X: points[0], Y: y, Err: failure})
		}
		if err := l.breakdown(len(l.runs)-before, failure); err != nil {
			if !l.stillWorks(f) {
				return err
			}
			before = len(l.runs)
		}
		if l.opts.StopWhenSettled {
			if settled, err := l.Settled(ctx); settled || err != nil {
				return err
			}
		}
	}
	return nil
}

// breakdown is the error, if any, of a function that has just made so many runs. last is what the latest returned.
func (l *Learner) breakdown(made int, last error) error {
	n, failed := len(l.runs), streak.Length(l.runs, func(r runs.Run) ([]float64, bool) { return r.X, r.Failed() })
	last = cmp.Or(last, errors.New("no output was a finite number"))
	switch {
	case made < streak.Shortest && n < l.opts.budget():
	case !slices.ContainsFunc(l.runs, func(r runs.Run) bool { return !r.Failed() }):
		return fmt.Errorf("the first %d runs all failed: %w", n, last)
	case failed > 0:
		return fmt.Errorf("%d runs in a row failed: %w", failed, last)
	}
	return nil
}

// stillWorks calls f again where it last succeeded, which tells whether a streak was the fault of its points.
func (l *Learner) stillWorks(f func(x []float64) ([]float64, error)) bool {
	for _, r := range slices.Backward(l.runs) {
		if !r.Failed() {
			y, err := f(slices.Clone(r.X))
			return err == nil && slices.ContainsFunc(y, runs.Present)
		}
	}
	return false
}

// Analyze answers from runs that already exist, in any design: x[p] holds the
// inputs of run p, and y[p] its outputs.
func Analyze(ctx context.Context, inputs Inputs, x, y [][]float64, opts Options) (*Result, error) {
	l, err := told(inputs, x, y, opts)
	if err != nil {
		return nil, err
	}
	return l.Result(ctx)
}

// AnalyzeModel is [Analyze], but returns the model.
func AnalyzeModel(ctx context.Context, inputs Inputs, x, y [][]float64, opts Options) (*Model, error) {
	l, err := told(inputs, x, y, opts)
	if err != nil {
		return nil, err
	}
	return l.Model(ctx)
}

func told(inputs Inputs, x, y [][]float64, opts Options) (*Learner, error) {
	if len(x) != len(y) {
		return nil, fmt.Errorf("there are %s of inputs but %d of outputs", words.Count(len(x), "row"), len(y))
	}
	l, err := NewLearner(inputs, opts)
	if err != nil {
		return nil, err
	}
	for p := range x {
		if err := l.Tell(x[p], y[p]...); err != nil {
			return nil, fmt.Errorf("run %d: %w", p+1, err)
		}
	}
	return l, nil
}
