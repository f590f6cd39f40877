package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/scheduler"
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
// or, if that is nil, to the standard error. A streak of failures stops it, as it does [Study.Run].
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
	if !s.book.HasOutputs() {
		if errors.Is(err, context.Canceled) {
			err = stoppedEarly{err}
		}
		return nil, err
	}
	if interrupted && errors.Is(err, context.Canceled) {
		s.book.Warnf("stopped after %d of %d runs; they are kept in %s, and the same call goes on from there", len(s.book.Where(journal.At(journal.Finished))), s.book.Budget(), s.book.Dir)
		if os.Getenv("GONB_PIPE") != "" { // set in a notebook's cells
			err = nil
		}
	}
	model, errFit := s.Model(context.WithoutCancel(ctx))
	return model, cmp.Or(err, errFit)
}

// stoppedEarly is the context's error, in the user's words.
type stoppedEarly struct{ cause error }

func (stoppedEarly) Error() string {
	return "stopped before any run had given a result, so there is no answer yet; the same call starts again"
}

func (e stoppedEarly) Unwrap() error { return e.cause }

func (s *Study) spendOn(ctx context.Context, f func(x []float64) ([]float64, error)) error {
	if s.book.Command != nil {
		return fmt.Errorf("%w since %s began: it was `%s` and is now a Go function, which needs another folder", ErrCommandChanged, s.book.Dir, deck.Display(s.book.Command.Args))
	}
	if err := cmp.Or(s.options(s.book.Settings).Validate(), s.book.Commit()); err != nil {
		return err
	}
	s.book.AnnounceRun()
	s.warnOfReuse()
	err := scheduler.RunFunction(ctx, s.scheduled(), f)
	if s.spent {
		s.warn(spentWarning)
	}
	switch failures, broken := errors.AsType[scheduler.Breakdown](err); {
	case broken && s.book.HasOutputs():
		return fmt.Errorf("%d runs in a row failed: %s", len(failures), failures[len(failures)-1].Failure)
	case broken:
		return fmt.Errorf("all %d runs failed: %s", len(failures), failures[0].Failure)
	}
	return err
}

func (s *Study) warnOfReuse() {
	if s.book.HasOutputs() {
		s.book.Warnf("reusing %s; if the function has been edited, give it another folder", words.Count(len(s.book.Where(journal.At(journal.Finished))), "kept run"))
	}
}
