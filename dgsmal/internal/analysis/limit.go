package analysis

import (
	"context"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/choose"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// limitsOn returns the study's limits on a subject.
func (a *Analysis) limitsOn(s *Subject) []runs.Limit {
	return slices.DeleteFunc(slices.Clone(a.Limits), func(l runs.Limit) bool { return l.Output != s.Name })
}

// watched returns the number that passes a limit or not, with its analysis. That is an output itself. For a series
// it is the peak, which has a model of its own: principal components describe a curve's bulk, and blunt its peaks.
func (a *Analysis) watched(s *Subject, limit runs.Limit) (*Analysis, *Subject) {
	if !s.Series {
		return a, s
	}
	peaks := *a
	peaks.Runs, peaks.Subjects, peaks.Limits = limit.Peaks(s.Output, a.Runs), nil, []runs.Limit{limit}
	if s.peaks[limit.Below] == nil {
		s.peaks[limit.Below] = model.NewSubject(a.setup(), runs.Output{Name: s.Name, Steps: 1}, peaks.Runs)
	}
	return &peaks, peaks.add(s.peaks[limit.Below])
}

// level returns the value that the model of an output has to pass.
func (a *Analysis) level(s *Subject, limit runs.Limit) float64 {
	return limit.Level(s.Output, a.Runs, !math.IsInf(a.Space.Combinations(), 1))
}

// scaled returns a limit on an output that varies, as its drawn functions see it.
func (a *Analysis) scaled(s *Subject, limit runs.Limit) question.Limit {
	c := s.Components[0]
	return question.Limit{Level: (a.level(s, limit) - c.Offset) / c.Scale, Below: limit.Below}
}

// aims returns the limits that runs can aim at.
func (a *Analysis) aims() (aims []choose.Aim) {
	for _, s := range a.Subjects {
		for _, limit := range a.limitsOn(s) {
			if own, number := a.watched(s, limit); number.Varies() {
				aims = append(aims, choose.Aim{Subject: s.Subject, Component: number.Components[0], Limit: own.scaled(number, limit)})
			}
		}
	}
	return aims
}

// judgeLimits answers those on a subject, given its case and the rest of its answer.
func (a *Analysis) judgeLimits(ctx context.Context, s *Subject, c judge.Case, answer *Answer) (all []judge.LimitRuling, _ error) {
	for _, limit := range a.limitsOn(s) {
		if s.Series {
			own, peak := a.watched(s, limit)
			ofPeak, err := own.verdict(ctx, peak)
			if err != nil {
				return nil, err
			}
			all = append(all, ofPeak.Limits...)
			continue
		}
		var passing question.Passing
		if s.Varies() {
			posterior, err := a.component(s, 0).Posterior(ctx)
			if err == nil {
				passing, err = a.plan(s).Limit(ctx, posterior, a.scaled(s, limit))
			}
			if err != nil {
				return nil, err
			}
		}
		all = append(all, c.JudgeLimit(limit, passing, answer.Findings, answer.Margin))
	}
	return all, nil
}
