package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/layout"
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
	if s.learner != nil && !s.unread {
		return s.learner, nil
	}
	told := s.where(at(finished))
	learner, err := s.newLearner(func(places []int) string { return nameAt(told, places) })
	s.learner = learner
	return learner, err
}

// newLearner tells the evaluations in order of id, so that neither the order
// in which they finished nor a restart changes the answer.
func (s *Study) newLearner(nameRuns func(places []int) string) (*dgsmal.Learner, error) {
	if s.unread {
		return nil, s.otherOutputs(s.settings.withOutputs(s.opts, true).layout().Names())
	}
	if s.opts.Cache == "" {
		s.opts.Cache = cachePath(s.dir)
	}
	told, opts := s.where(at(finished)), s.options(s.settings)
	opts.NameRuns = nameRuns
	learner, err := dgsmal.NewLearner(s.inputs, layout.WithSomeLengths(opts))
	if err != nil {
		return nil, err
	}
	for _, e := range told {
		if err := learner.Tell(e.x, e.y...); err != nil {
			return nil, fmt.Errorf("evaluation %d: %w", e.id, err)
		}
	}
	for _, e := range s.evaluations {
		if e.stage == finished {
			continue
		}
		if err := learner.Pend(e.x); err != nil {
			return nil, fmt.Errorf("evaluation %d: %w", e.id, err)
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
	chosen, err := s.choose(ctx, k, eventAsk, func(x []float64) ([]float64, error) { return x, nil })
	if err == nil && len(chosen) < k {
		if len(chosen) == 0 {
			return nil, errors.New(spentWarning)
		}
		s.warnf("%s", spentWarning)
	}
	return export(chosen), err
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

// choose records up to k new points under the given event, each as round returns it.
func (s *Study) choose(ctx context.Context, k int, event string, round func([]float64) ([]float64, error)) ([]*evaluation, error) {
	points, err := s.nextPoints(ctx, k)
	if err != nil {
		return nil, err
	}
	known := len(s.evaluations)
	records := make([]record, len(points))
	for i, x := range points {
		if x, err = round(x); err != nil {
			return nil, err
		}
		records[i] = record{Event: event, ID: known + i + 1, X: x}
	}
	if err := s.commit(records...); err != nil {
		return nil, err
	}
	return s.evaluations[known:], nil
}

// settled reports whether the options ask to stop at a settled verdict, and it is.
func (s *Study) settled(ctx context.Context) (bool, error) {
	if !s.opts.StopWhenSettled || !s.hasOutputs() {
		return false, nil
	}
	learner, err := s.currentLearner()
	if err != nil {
		return false, err
	}
	return learner.Settled(ctx)
}
