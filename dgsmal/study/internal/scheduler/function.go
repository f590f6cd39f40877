package scheduler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/results"
)

// RunFunction spends the budget on f, one point at a time.
func RunFunction(ctx context.Context, s Study, f func(x []float64) ([]float64, error)) error {
	w := &function{loop: newLoop(s, 1), f: f}
	w.worker = w
	if !s.HasOutputs() { // f was broken, and may have been mended
		w.enqueue(s.Where((*journal.Evaluation).Failed)...)
	} else if w.spent() < w.Budget() { // the same call again runs nothing
		if err := w.recall(); err != nil {
			return err
		}
	}
	return w.run(ctx)
}

// A function is a worker that journals only results: nothing outlives its process,
// and the same history leads to the same next point.
type function struct {
	*loop
	f    func(x []float64) ([]float64, error)
	next *journal.Evaluation
}

func (w *function) made(*journal.Evaluation) bool        { return true }
func (w *function) setAside([]*journal.Evaluation) error { return nil }

// stillWorks calls f again where it last succeeded.
func (w *function) stillWorks(ctx context.Context) bool {
	good := w.Where((*journal.Evaluation).Succeeded)
	if len(good) == 0 {
		return false
	}
	y, failure, err := call(ctx, w.f, good[len(good)-1].X)
	return err == nil && failure == nil && runvalues.AnyPresent(y)
}

func (w *function) start(_ context.Context, e *journal.Evaluation) error {
	w.next, w.active = e, 1
	return nil
}

func (w *function) collect(ctx context.Context) error {
	id, x := w.next.ID, w.next.X
	y, failure, err := call(ctx, w.f, x)
	if w.active = 0; err != nil {
		return err
	}
	err = w.record(id, func() error {
		if failure == nil && !runvalues.AnyPresent(y) {
			failure = errors.New(results.NotFinite)
		} else if failure == nil {
			if l, err := w.Settings.Layout().Holding(len(y)); err != nil {
				failure = fmt.Errorf("its result %w", err)
			} else if err := w.Remember(w.Settings.WithLayout(l)); err != nil {
				return err
			}
		}
		cause := ""
		if failure != nil {
			y, cause = nil, cmp.Or(failure.Error(), "the function returned an error")
		}
		r := w.Settings.ResultRecord(id, w.Settings.Layout().Split(y), cause)
		r.X = x
		return w.Stage(r)
	})
	if err == nil {
		w.progress(w.Numbered(id), failure)
	}
	return err
}

// lastChance is how long a function may go on after the context has ended.
const lastChance = time.Second

// call runs f beside the caller, who then need not wait for it once ctx has ended.
func call(ctx context.Context, f func(x []float64) ([]float64, error), x []float64) (y []float64, failure, err error) {
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	type outcome struct {
		y            []float64
		failure, err error
	}
	done := make(chan outcome, 1)
	go func() {
		got := outcome{err: errors.New("the function ended its goroutine")}
		defer func() {
			if fault := recover(); fault != nil {
				got.err = fmt.Errorf("the function panicked at %v: %v\n%s", x, fault, debug.Stack())
			}
			done <- got
		}()
		y, failure := f(slices.Clone(x))
		got = outcome{y: y, failure: failure}
	}()
	var got outcome
	select {
	case got = <-done:
	case <-ctx.Done():
		select {
		case got = <-done:
		case <-time.After(lastChance):
		}
	}
	if ctx.Err() != nil && (got.failure != nil || !runvalues.AnyPresent(got.y)) { // interrupted, which is not failed
		return nil, nil, ctx.Err()
	}
	return got.y, got.failure, got.err
}
