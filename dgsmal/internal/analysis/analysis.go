// Package analysis leads a study's runs through the four rooms: [model], [question], [choose] and [judge].
// A [Policy] says what each room does. docs/architecture.md follows one run and one answer.
package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/choose"
	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Study is what stays the same from run to run.
type Study struct {
	Space   law.Space
	Seed    runs.Seed
	Workers int
	Policy  Policy
	// Negligible is the share of the variance that parts the inputs that matter from those that can be fixed.
	Negligible float64
	Limits     []runs.Limit
}

func (s Study) setup() model.Setup {
	return model.Setup{Family: s.Policy.Family, Keep: s.Policy.Keep, Law: s.Space.Law, Seed: s.Seed, Workers: s.Workers}
}

// An Analysis is what some runs show. It fits and measures on demand, and keeps what it has made.
type Analysis struct {
	Study
	Runs     []runs.Run
	Subjects []*Subject

	// Questions are asked under this space, of the functions as view shows them. Only [Analysis.Under] changes that.
	Asked     law.Space
	view      func(draw.Posterior) draw.Posterior
	WhatIf    bool
	Uncovered []string
	asRun     map[string][]question.Measures // in a what-if, the study's own, by subject

	aside bool // it only serves another answer, so no run is set apart
}

// A Subject is an output or a series, with what is known of it so far.
type Subject struct {
	*model.Subject
	measured []*question.Measured // of each component
	checks   []*judge.Check
	answer   *Answer
	peaks    map[bool]*model.Subject // of a series: its least step, and its greatest
	without  *Analysis               // of the runs that do not stand apart, if any does
}

// New returns the analysis of some runs.
func New(study Study, outputs []runs.Output, all []runs.Run) *Analysis {
	a := &Analysis{Study: study, Runs: all, Asked: study.Space, view: func(p draw.Posterior) draw.Posterior { return p }}
	for _, output := range outputs {
		a.add(model.NewSubject(study.setup(), output, all))
	}
	return a
}

func (a *Analysis) add(s *model.Subject) *Subject {
	n := len(s.Components)
	a.Subjects = append(a.Subjects, &Subject{Subject: s, measured: make([]*question.Measured, n), checks: make([]*judge.Check, n), peaks: map[bool]*model.Subject{}})
	return a.Subjects[len(a.Subjects)-1]
}

// Next returns the next run on the unit cube, given those that are pending.
func (a *Analysis) Next(ctx context.Context, pending [][]float64) ([]float64, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	now := choose.Situation{Space: a.Space, Runs: a.Runs, Pending: pending, Aims: a.aims(), Seed: a.Seed, Workers: a.Workers}
	now.Rand = a.Seed.Rand(runs.ForSearch, now.Index())
	for _, s := range a.Subjects {
		now.Subjects = append(now.Subjects, s.Subject)
	}
	return choose.Unrepeated{Chooser: a.Policy.Chooser}.Next(ctx, now)
}

// Under returns the analysis that asks the same fits under another space. Its subjects must have been answered.
// uncovered describes the parts of that space which the runs do not reach; any rules out a verdict.
func (a *Analysis) Under(space law.Space, uncovered []string) *Analysis {
	other := &Analysis{Study: a.Study, Runs: a.Runs, Asked: space, WhatIf: true, Uncovered: uncovered}
	other.view = func(p draw.Posterior) draw.Posterior { return draw.Recode(p, a.Space, space) }
	other.Policy.Estimator = OverDraws{} // any other is bound to the study's own space
	other.asRun = map[string][]question.Measures{}
	for _, s := range a.Subjects {
		if s.Varies() {
			other.asRun[s.Name] = s.answer.Parts
		}
	}
	return other.sharing(a)
}

// With returns the analysis that asks the same fits about other limits. Its subjects must have been answered.
func (a *Analysis) With(limits []runs.Limit) *Analysis {
	other := *a
	other.Limits, other.Subjects = limits, nil
	for k, s := range other.sharing(a).Subjects {
		s.measured = a.Subjects[k].measured
	}
	return &other
}

// sharing takes on the subjects of another analysis, with their fits but not their answers.
func (a *Analysis) sharing(other *Analysis) *Analysis {
	for _, s := range other.Subjects {
		same := a.add(s.Subject)
		same.checks, same.peaks = s.checks, s.peaks
	}
	return a
}

// Earlier returns the analysis of one subject after the first n runs.
func (a *Analysis) Earlier(s *Subject, n int) (*Analysis, *Subject) {
	earlier := New(a.Study, []runs.Output{s.Output}, a.Runs[:n])
	return earlier, earlier.Subjects[0]
}

// Failures counts the runs that gave no value at all.
func (a *Analysis) Failures() int { return len(runs.Where(a.Runs, runs.Run.Failed)) }

// Answerable reports why the runs can answer nothing, or nil.
func (a *Analysis) Answerable() error {
	switch {
	case len(a.Runs) == 0:
		return errors.New("there are no runs yet")
	case a.Failures() == len(a.Runs):
		return fmt.Errorf("no run has given an output: %d failed", len(a.Runs))
	case slices.ContainsFunc(a.Subjects, func(s *Subject) bool { return s.Count > 0 }):
		return nil
	case slices.ContainsFunc(a.Runs, func(r runs.Run) bool { return !r.Failed() && runs.Near(r.U) }):
		return errors.New("no run has a value at every step of a series")
	}
	return errors.New("every run lies far outside the inputs' ranges; check their units and order")
}
