package analysis

import (
	"context"
	"fmt"
	"math"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/vec"
)

// Local holds a subject's values or slopes at some places.
type Local struct {
	subject    *Subject
	values     bool                  // and not slopes
	components [][]question.Estimate // in the user's units
	bounds     [][2]float64          // of the values at each place
}

// At returns the estimate for a place, at a step of a series. An output has only step 0.
func (l Local) At(place, step int) question.Estimate {
	component := func(k int) question.Estimate { return l.components[k][place] }
	var e question.Estimate
	if l.subject.Series {
		e = question.AtStep(l.subject.Basis, step, l.values, component)
	} else {
		e = component(0)
	}
	if l.values {
		within := func(y float64) float64 { return min(max(y, l.bounds[place][0]), l.bounds[place][1]) }
		e = question.Estimate{Value: within(e.Value), Lo: within(e.Lo), Hi: within(e.Hi)}
	}
	return e
}

// Means returns the mean value over each so many consecutive nodes.
func (a *Analysis) Means(ctx context.Context, s *Subject, nodes vec.Matrix, group int) (Local, error) {
	l, err := a.local(ctx, s, nodes.Cols/group, true, func(p question.Plan, posterior draw.Posterior) ([]question.Estimate, error) {
		return p.Means(ctx, posterior, nodes, group)
	})
	bounds, u := runs.BoundsOf(s.Output, a.Runs), make([]float64, nodes.Rows)
	for node := 0; node < nodes.Cols; node += group {
		for j := range u {
			u[j] = nodes.Row(j)[node]
		}
		l.bounds = append(l.bounds, bounds.At(u))
	}
	return l, err
}

// Predict returns what runs at the nodes would give, noise included. The subject must have been answered.
func (a *Analysis) Predict(ctx context.Context, s *Subject, nodes vec.Matrix) (Local, error) {
	l, err := a.Means(ctx, s, nodes, 1)
	for k, values := range l.components {
		by := s.noise(k)
		for p := range values {
			values[p].AddError(by)
		}
	}
	return l, err
}

// noise returns the half-width that a new run adds to a component's value.
func (s *Subject) noise(component int) float64 {
	if !s.Components[component].Varies() {
		return 0
	}
	return question.Z90 * s.checks[component].Noise
}

// Slopes returns, node after node, the slope in each free input.
func (a *Analysis) Slopes(ctx context.Context, s *Subject, nodes vec.Matrix) (Local, error) {
	return a.local(ctx, s, nodes.Cols*nodes.Rows, false, func(p question.Plan, posterior draw.Posterior) ([]question.Estimate, error) {
		return p.Slopes(ctx, posterior, nodes)
	})
}

// local asks each component the same question, which gives so many estimates.
func (a *Analysis) local(ctx context.Context, s *Subject, count int, values bool, ask func(question.Plan, draw.Posterior) ([]question.Estimate, error)) (Local, error) {
	if s.Count == 0 {
		return Local{}, fmt.Errorf("output %q has no value in any run, so nothing can be predicted of it", s.Name)
	}
	l, units := Local{subject: s, values: values}, []float64{1}
	if !values {
		units = make([]float64, len(a.Asked.Marginals))
		for j, m := range a.Asked.Marginals {
			if !m.Unordered() { // whose slope is 0
				units[j] = judge.SlopeUnit(m)
			}
		}
	}
	for k := range s.Components {
		c, found := a.component(s, k), make([]question.Estimate, count)
		if c.Varies() {
			posterior, err := c.Posterior(ctx)
			if err == nil {
				found, err = ask(c.Plan, posterior)
			}
			if err != nil {
				return Local{}, err
			}
		}
		for p, e := range found {
			found[p] = e.Scaled(0, c.Scale)
			if values {
				found[p] = e.Scaled(c.Offset, c.Scale)
			}
			if s.answer != nil && c.Varies() {
				found[p] = s.answer.Margin.Level(found[p], s.answer.Spreads[k]*units[p%len(units)])
			}
		}
		l.components = append(l.components, found)
	}
	return l, nil
}

// Portable is a component as a report's script (figures/web/predict.js) reads it, to compute what [Analysis.Predict] does.
type Portable struct {
	Draws   any     `json:"draws"` // nil if it never varied
	Offset  float64 `json:"offset"`
	Scale   float64 `json:"scale"`
	Stretch float64 `json:"stretch"` // takes the sides of an interval to the user's units
	Extra   float64 `json:"extra"`   // the half-width for noise and misfit
}

// Portable returns a subject's components, or nil if the model cannot be carried into a page.
func (a *Analysis) Portable(ctx context.Context, s *Subject) (all []Portable, _ error) {
	for k, c := range s.Components {
		p := Portable{Offset: c.Offset, Scale: c.Scale}
		if c.Varies() {
			margin := s.answer.Margin
			p.Stretch, p.Extra = margin.Stretch*c.Scale, math.Hypot(margin.Error*s.answer.Spreads[k], s.noise(k))
			fit, err := c.Fit(ctx, model.Thorough)
			portable, ok := fit.(model.Portable)
			if !ok {
				return nil, err
			}
			batches := draw.Batches
			if c.Effort == model.Minor {
				batches = fewBatches
			}
			p.Draws = portable.Portable(a.plan(s).DrawSeed, batches)
		}
		all = append(all, p)
	}
	return all, nil
}
