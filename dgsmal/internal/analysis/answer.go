package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// An Answer is what is known of one subject.
type Answer struct {
	*question.Findings              // nil if it never varied,
	Check              *judge.Check // and so is this
	judge.Ruling
	Limits []judge.LimitRuling
	// Margin widens whatever else is asked, given the standard deviation of each component.
	Margin   judge.Margin
	Spreads  []float64
	Apart    []int // the runs that stand apart
	Disputed bool  // the sampler's attempts did not agree
	Complete bool  // the findings have their pairs and quantiles, or their steps
}

// Answer returns a subject's whole answer.
func (a *Analysis) Answer(ctx context.Context, s *Subject) (*Answer, error) {
	answer, err := a.verdict(ctx, s)
	if err != nil || answer.Complete || !s.Varies() {
		return answer, err
	}
	posteriors := make([]draw.Posterior, len(s.Components))
	for k := range posteriors {
		if posteriors[k], err = a.component(s, k).Posterior(ctx); err != nil {
			return nil, err
		}
	}
	if s.Series {
		answer.Steps, err = a.plan(s).Steps(ctx, s.Subject, posteriors, s.missed())
	} else if answer.Pairs, err = a.plan(s).Pairs(ctx, posteriors[0], s.measured[0]); err == nil {
		answer.Quantiles, err = a.Ask(ctx, s, question.Quantiles(0.05, 0.5, 0.95), judge.Margin.Level)
	}
	answer.Complete = err == nil
	return answer, err
}

// missed returns the variance of each component that is missed in left-out runs, beyond noise.
func (s *Subject) missed() (variances []float64) {
	for k, c := range s.Components {
		noise := s.checks[k].Noise / c.Scale
		variances = append(variances, max((1-s.checks[k].R2)*stat.Variance(c.Y, nil)-noise*noise, 0))
	}
	return variances
}

// Known returns the answer that has been found so far, or nil.
func (s *Subject) Known() *Answer { return s.answer }

// verdict returns as much of the answer as the verdict needs.
func (a *Analysis) verdict(ctx context.Context, s *Subject) (_ *Answer, err error) {
	if s.answer == nil {
		s.answer, err = a.judge(ctx, s, model.Thorough)
	}
	return s.answer, err
}

func (a *Analysis) judge(ctx context.Context, s *Subject, effort model.Effort) (*Answer, error) {
	answer := &Answer{}
	evidence := judge.Evidence{
		Subject: s.Subject, Runs: a.Runs, Seed: a.Seed, Caveat: a.Policy.Caveat, Negligible: a.Negligible,
		AsRun: a.Space, Asked: a.Asked, WhatIf: a.WhatIf, Uncovered: a.Uncovered,
	}
	if s.Varies() {
		for k := range s.Components {
			fitted, err := a.measure(progress.Step(ctx, 0, k, len(s.Components)), s, k, effort)
			if err != nil {
				return nil, err
			}
			answer.Spreads = append(answer.Spreads, fitted.Scale*math.Sqrt(fitted.Measured.Variance))
			answer.Disputed = answer.Disputed || model.Disputed(fitted.Fit)
			if k == 0 {
				evidence.Jumps = model.Jumps(fitted.Fit)
				if evidence.Apart, err = a.apart(ctx, s, evidence, fitted); err != nil {
					return nil, err
				}
			}
		}
		answer.Findings, answer.Check = question.Gather(s.Subject, s.measured), judge.Pool(s.checks, s.Weights)
		evidence.Measured, evidence.Check = s.measured, answer.Check
		if !s.Series && tooExtreme(s.Components[0].Scale, answer.Parts) {
			return nil, fmt.Errorf("the slopes of %q are too extreme to square; use other units", s.Name)
		}
	}
	c := judge.NewCase(evidence)
	if c.Apart != nil {
		answer.Apart = c.Apart.Runs
	}
	if s.Varies() {
		answer.Margin = a.Policy.Allowance(c.Lack())
		c.Widen(answer.Findings, answer.Margin)
	}
	c.Read(answer.Findings)
	limits, err := a.judgeLimits(ctx, s, c, answer)
	if err != nil {
		return nil, err
	}
	c.Limits, answer.Limits = limits, limits
	answer.Ruling = judge.Judge(c)
	return answer, nil
}

func tooExtreme(scale float64, parts []question.Measures) bool {
	return scale < 1e-150 || slices.ContainsFunc(parts, func(m question.Measures) bool { return !(m.Sq.Hi <= math.MaxFloat64) })
}

// measure fits, measures and checks one component, unless that has been done.
func (a *Analysis) measure(ctx context.Context, s *Subject, k int, effort model.Effort) (judge.Fitted, error) {
	c := a.component(s, k)
	c.effort = effort
	fit, err := c.Fit(progress.Part(ctx, 0, 0.8), effort)
	if err == nil && s.measured[k] == nil {
		s.measured[k], err = a.Policy.Estimator.Measure(progress.Part(ctx, 0.8, 1), c)
	}
	fitted := judge.Fitted{Component: c.Component, Fit: fit, Measured: s.measured[k], AsRun: a.asRun[s.Name]}
	if err == nil && s.checks[k] == nil {
		var check judge.Check
		if check, err = a.Policy.Check(progress.Part(ctx, 1, 1), fitted, a.Space, c.Plan); err == nil {
			s.checks[k] = &check
		}
	}
	return fitted, err
}

// Forget frees the memory of a subject's fits, and keeps its answer.
func (s *Subject) Forget() {
	s.Subject.Forget()
	clear(s.measured)
	clear(s.peaks)
	s.without = nil
}
