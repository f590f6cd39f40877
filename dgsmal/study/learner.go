package study

import (
	"context"
	"fmt"

	"example.com/gsa/dgsmal"
)

// Learner returns a learner that has been told the study so far; its Result is
// the study's answer, and [Study.Warnings] completes that result's warnings. What
// the learner is asked or told later does not reach the study.
func (s *Study) Learner() (*dgsmal.Learner, error) {
	learner, err := s.currentLearner()
	s.learner = nil
	return learner, err
}

// currentLearner tells the evaluations in order of id, so that neither the order
// in which they finished nor a restart changes the answer.
func (s *Study) currentLearner() (*dgsmal.Learner, error) {
	if s.unread {
		return nil, s.otherOutputs(s.opts.Outputs)
	}
	if s.learner != nil {
		return s.learner, nil
	}
	told, opts := s.where(at(finished)), s.options(s.settings)
	opts.NameRuns = func(places []int) string { return nameAt(told, places) }
	learner, err := dgsmal.NewLearner(s.inputs, opts)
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
	s.learner = learner
	return learner, nil
}

// Ask chooses the k points to evaluate next and records them as pending, so
// that later points keep clear of them. It takes no notice of the budget.
func (s *Study) Ask(ctx context.Context, k int) ([]Evaluation, error) {
	chosen, err := s.choose(ctx, k, eventAsk, func(x []float64) ([]float64, error) { return x, nil })
	return export(chosen), err
}

// choose records k new points under the given event, each as round returns it.
func (s *Study) choose(ctx context.Context, k int, event string, round func([]float64) ([]float64, error)) ([]*evaluation, error) {
	learner, err := s.Learner()
	if err != nil {
		return nil, err
	}
	points, err := learner.Ask(ctx, k)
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
