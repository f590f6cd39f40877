package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/results"
)

// RunFunc is [dgsmal.RunModel], but keeps each run of f in the study in dir, which it
// creates if there is none. Calling it again runs nothing twice and fits nothing twice,
// and a larger budget extends the study. It cannot see that f has been edited: another
// function needs another folder, as it warns whenever it reuses runs. Warnings go to
// the standard error.
//
// When ctx ends or an interrupt arrives, as from Ctrl-C, the model so far comes back with
// the context's error. Jupyter's Stop gives no error if there is a model, so that the cell
// can show it. A call of f that does not return within a second is left to itself, and
// its point is run again next time.
func RunFunc(ctx context.Context, dir string, inputs dgsmal.Inputs, f func(x []float64) float64, opts dgsmal.Options) (*dgsmal.Model, error) {
	s, err := Open(ctx, dir, inputs, opts)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.RunFunc(ctx, func(x []float64) ([]float64, error) { return []float64{f(x)}, nil })
}

// RunFunc is [RunFunc] for a function that returns the options' Outputs, and then the
// steps of their Series. An error from f marks that run as failed. Warnings go to Warn
// or, if that is nil, to the standard error.
func (s *Study) RunFunc(ctx context.Context, f func(x []float64) ([]float64, error)) (*dgsmal.Model, error) {
	if s.Warn == nil {
		s.Warn = func(message string) { fmt.Fprintln(os.Stderr, "warning:", message) }
		defer func() { s.Warn = nil }()
	}
	stopped, release := signal.NotifyContext(context.Background(), os.Interrupt)
	defer release()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(stopped, cancel)

	err := s.spendOn(ctx, f)
	interrupted := stopped.Err() != nil
	release() // a further interrupt ends the program, which has nothing left to save
	if !s.hasOutputs() {
		return nil, err
	}
	if interrupted && errors.Is(err, context.Canceled) {
		s.warnf("stopped after %d of %d runs; they are kept in %s, and the same call goes on from there", len(s.where(at(finished))), s.budget(), s.dir)
		if os.Getenv("GONB_PIPE") != "" { // set in a notebook's cells
			err = nil
		}
	}
	model, errFit := s.Model(context.WithoutCancel(ctx))
	return model, cmp.Or(err, errFit)
}

func (s *Study) budget() int { return cmp.Or(s.settings.Budget, dgsmal.DefaultBudget) }

// spendOn journals only results: the same history leads to the same next point.
func (s *Study) spendOn(ctx context.Context, f func(x []float64) ([]float64, error)) error {
	if s.command != nil {
		return fmt.Errorf("%w since %s began: it was `%s` and is now a Go function, which needs another folder", ErrCommandChanged, s.dir, deck.Display(s.command.Args))
	}
	if err := cmp.Or(s.options(s.settings).Validate(), s.commit()); err != nil {
		return err
	}
	s.announce(runningMark)
	var again []*evaluation
	if !s.hasOutputs() { // f was broken, and may have been mended
		again = s.where((*evaluation).failed)
	} else {
		s.warnf("reusing %s; if the function has been edited, give it another folder", words.Count(len(s.where(at(finished))), "kept run"))
	}
	for tried := 0; s.hasOutputs() || tried < shortestStreak; tried++ {
		e := &evaluation{id: len(s.evaluations) + 1}
		if tried < len(again) {
			e = again[tried]
		} else if x, err := s.nextPoint(ctx); err != nil {
			return err
		} else if e.x = x; x == nil {
			break
		}
		if err := s.evaluate(ctx, f, e.id, e.x); err != nil {
			return err
		}
	}
	if failed := s.where((*evaluation).failed); len(failed) > 0 && !s.hasOutputs() {
		return fmt.Errorf("all %d runs failed: %s", len(failed), failed[0].failure)
	}
	return nil
}

// nextPoint returns nil when the study is at its end.
func (s *Study) nextPoint(ctx context.Context) ([]float64, error) {
	if len(s.where(at(finished))) >= s.budget() {
		return nil, nil
	}
	if settled, err := s.settled(ctx); settled || err != nil {
		return nil, err
	}
	points, err := s.nextPoints(ctx, 1)
	if s.spent {
		s.warnf("%s", spentWarning)
	}
	if len(points) == 0 {
		return nil, err
	}
	return points[0], nil
}

// evaluate records what f gives at x.
func (s *Study) evaluate(ctx context.Context, f func(x []float64) ([]float64, error), id int, x []float64) error {
	y, failure, err := call(ctx, f, x)
	if err != nil {
		return err
	}
	err = s.transact(func() error {
		if failure == nil && !runvalues.AnyPresent(y) {
			failure = errors.New(results.NotFinite)
		} else if failure == nil {
			if l, err := s.settings.layout().Holding(len(y)); err != nil {
				failure = fmt.Errorf("its result %w", err)
			} else if err := s.remember(s.settings.withLayout(l)); err != nil {
				return err
			}
		}
		cause := ""
		if failure != nil {
			y, cause = nil, cmp.Or(failure.Error(), "the function returned an error")
		}
		r := s.settings.resultRecord(id, y, cause)
		r.X = x
		return s.stage(r)
	})
	if err == nil && s.opts.Progress != nil {
		s.opts.Progress(dgsmal.Progress{Evaluations: len(s.where(at(finished))), Budget: s.budget(), X: slices.Clone(x), Y: y, Err: failure})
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
