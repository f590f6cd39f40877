package analysis

import (
	"context"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// A Component is one of a subject's, ready for questions.
type Component struct {
	*model.Component
	Plan question.Plan

	view   func(draw.Posterior) draw.Posterior
	effort model.Effort
}

func (a *Analysis) component(s *Subject, k int) Component {
	return Component{s.Components[k], a.plan(s), a.view, model.Thorough}
}

func (a *Analysis) plan(s *Subject) question.Plan {
	_, groups := a.Asked.Groups()
	rng := a.Seed.Rand(runs.ForMeasures, s.Count)
	return question.Plan{Law: a.Asked.Law, Groups: groups, Seed: rng.Uint64(), DrawSeed: rng.Uint64(), Workers: a.Workers}
}

// Posterior returns the functions that every question is asked of.
func (c Component) Posterior(ctx context.Context) (draw.Posterior, error) {
	fit, err := c.Fit(ctx, c.effort)
	if err != nil {
		return nil, err
	}
	return c.view(fit.Posterior(c.Plan.DrawSeed)), nil
}

// A Widening is one of the methods of [judge.Margin], which says what kind of number an estimate is.
type Widening func(judge.Margin, question.Estimate, float64) question.Estimate

// Ask returns the numbers that a question computes from the drawn functions of an output that varies, and has been answered.
// Their intervals also hold the answers without any runs that stand apart.
func (a *Analysis) Ask(ctx context.Context, s *Subject, q question.Question, widen Widening) ([]question.Estimate, error) {
	c := a.component(s, 0)
	posterior, err := c.Posterior(ctx)
	if err != nil {
		return nil, err
	}
	found, err := c.Plan.Ask(ctx, posterior, c.Offset, c.Scale, q)
	for k, e := range found {
		found[k] = widen(s.answer.Margin, e, s.answer.Spreads[0])
	}
	if err != nil || s.answer.Apart == nil {
		return found, err
	}
	rest, err := a.without(ctx, s, s.answer.Apart)
	if err != nil || !rest.Subjects[0].Varies() {
		return found, err
	}
	others, err := rest.Ask(ctx, rest.Subjects[0], q, widen)
	for k, e := range others {
		found[k].Span(e)
	}
	return found, err
}

// DGSMs returns the values of an output's DGSMs, in the user's units, without the cost of the rest of its answer.
func (a *Analysis) DGSMs(ctx context.Context, s *Subject) ([]question.Measures, error) {
	if !s.Varies() {
		return make([]question.Measures, len(a.Asked.Free)), nil
	}
	c := a.component(s, 0)
	inputs, err := a.Policy.Estimator.DGSMs(ctx, c)
	for j := range inputs {
		inputs[j].ScaleSlopes(c.Scale)
	}
	return inputs, err
}

// An Estimator says what stands for a component's measures.
type Estimator interface {
	Measure(ctx context.Context, c Component) (*question.Measured, error)
	// DGSMs returns the values that Measure would give each input's, at less cost.
	DGSMs(ctx context.Context, c Component) ([]question.Measures, error)
}

// OverDraws is the [Estimator] that takes medians over the drawn functions.
type OverDraws struct{}

// Measure implements [Estimator].
func (OverDraws) Measure(ctx context.Context, c Component) (*question.Measured, error) {
	posterior, err := c.Posterior(ctx)
	if err != nil {
		return nil, err
	}
	return c.Plan.Measure(ctx, posterior)
}

// DGSMs implements [Estimator].
func (o OverDraws) DGSMs(ctx context.Context, c Component) ([]question.Measures, error) {
	c.Plan.DGSMsOnly, c.Plan.Groups = true, nil
	measured, err := o.Measure(ctx, c)
	if err != nil {
		return nil, err
	}
	return measured.Parts, nil
}
