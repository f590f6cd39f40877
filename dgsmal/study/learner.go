package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/scheduler"
)

// Learner returns a learner that has been told the study so far; its Result is
// the study's answer, and [Study.Warnings] completes that result's warnings. What
// the learner is asked or told later does not reach the study.
func (s *Study) Learner() (*dgsmal.Learner, error) {
	learner, err := s.currentLearner()
	s.learner = nil
	return learner, err
}

func (s *Study) currentLearner() (*dgsmal.Learner, error) {
	if s.learner != nil && s.version == s.book.Version && !s.unread {
		return s.learner, nil
	}
	told := s.book.Where(journal.At(journal.Finished))
	learner, err := s.newLearner(func(places []int) string { return nameAt(told, places) })
	s.learner, s.version = learner, s.book.Version
	return learner, err
}

// newLearner tells the evaluations in order of id, so that neither the order
// in which they finished nor a restart changes the answer.
func (s *Study) newLearner(nameRuns func(places []int) string) (*dgsmal.Learner, error) {
	if s.unread {
		return nil, s.book.OtherOutputs(s.book.Settings.WithOutputs(s.opts, true).Layout().Names())
	}
	if s.opts.Cache == "" {
		s.opts.Cache = cachePath(s.book.Dir)
	}
	told, opts := s.book.Where(journal.At(journal.Finished)), s.options(s.book.Settings)
	opts.NameRuns = nameRuns
	learner, err := dgsmal.NewLearner(s.book.Inputs, layout.WithSomeLengths(opts))
	if err != nil {
		return nil, err
	}
	for _, e := range told {
		if err := learner.Tell(e.X, e.Y...); err != nil {
			return nil, fmt.Errorf("evaluation %d: %w", e.ID, err)
		}
	}
	for _, e := range s.book.Evaluations {
		if e.Stage == journal.Finished {
			continue
		}
		if err := learner.Pend(e.X); err != nil {
			return nil, fmt.Errorf("evaluation %d: %w", e.ID, err)
		}
	}
	return learner, nil
}

// Ask chooses the k points to evaluate next and records them as pending, so
// that later points keep clear of them. It takes no notice of the budget.
//
// If all inputs are discrete and no noise is stated, each combination is given
// once: Ask returns fewer points, with a warning, and at last an error.
func (s *Study) Ask(ctx context.Context, k int) ([]Evaluation, error) {
	points, err := s.nextPoints(ctx, k)
	if err != nil {
		return nil, err
	}
	known := len(s.book.Evaluations)
	records := make([]journal.Record, len(points))
	for i, x := range points {
		records[i] = journal.Record{Event: journal.EventAsk, ID: known + i + 1, X: x}
	}
	if err := s.book.Commit(records...); err != nil {
		return nil, err
	}
	if len(points) < k {
		if len(points) == 0 {
			return nil, errors.New(spentWarning)
		}
		s.warn(spentWarning)
	}
	return export(s.book.Evaluations[known:]), nil
}

const spentWarning = "every combination of the inputs has been run or is pending, so there is no new point; to repeat noisy runs, state the noise"

// nextPoints returns k new points, or as many as are left.
func (s *Study) nextPoints(ctx context.Context, k int) (points [][]float64, err error) {
	learner, err := s.Learner()
	if err != nil || k < 0 {
		return nil, cmp.Or(err, fmt.Errorf("cannot ask for %d points", k))
	}
	for range k {
		if s.spent = learner.Exhausted(); s.spent {
			break
		}
		next, err := learner.Ask(ctx, 1)
		if err != nil {
			return nil, err
		}
		points = append(points, next...)
	}
	return points, nil
}

// settled reports whether the options ask to stop at a settled verdict, and it is.
func (s *Study) settled(ctx context.Context) (bool, error) {
	if !s.opts.StopWhenSettled || !s.book.HasOutputs() {
		return false, nil
	}
	learner, err := s.currentLearner()
	if err != nil {
		return false, err
	}
	return learner.Settled(ctx)
}

func (s *Study) scheduled() scheduler.Study {
	return scheduler.Study{Journal: s.book, Next: s.nextPoints, Settled: s.settled, Progress: s.opts.Progress}
}
