package analysis

import (
	"context"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// apart returns the runs of an output that stand apart, if any, with what is found without them.
func (a *Analysis) apart(ctx context.Context, s *Subject, e judge.Evidence, fitted judge.Fitted) (*judge.Apart, error) {
	if a.aside {
		return nil, nil
	}
	apart := e.StandApart(fitted.LeftOut)
	if apart == nil {
		return nil, nil
	}
	rest, err := a.without(ctx, s, apart.Runs)
	if err != nil {
		return nil, err
	}
	if answer := rest.Subjects[0].answer; answer.Findings != nil {
		apart.Without, apart.R2 = answer.Findings, answer.Check.R2
	}
	return apart, nil
}

// without returns the analysis of an output less some runs, which are always the same. It has been answered, from a quicker fit.
func (a *Analysis) without(ctx context.Context, s *Subject, places []int) (*Analysis, error) {
	if s.without == nil {
		rest := *a
		rest.Runs, rest.Subjects, rest.Limits, rest.aside = slices.Clone(a.Runs), nil, nil, true
		for _, run := range places {
			rest.Runs[run].Y = nil
		}
		rest.add(model.NewSubject(a.setup(), s.Output, rest.Runs)).Components[0].Effort = model.Minor
		s.without = &rest
	}
	_, err := s.without.verdict(progress.Part(ctx, 1, 1), s.without.Subjects[0])
	return s.without, err
}
