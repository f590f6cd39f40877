package dgsmal

import (
	"context"
	"slices"
)

// A Query says what else to ask of a model. Its parts go together, and none takes a new run.
type Query struct {
	// Under holds inputs with other ranges or distributions, as for [Model.Under].
	Under []Input
	// Limits, unless nil, take the place of the study's.
	Limits []OutputLimit
}

// Report returns the answer to a query. That to the zero Query is [Model.Result].
func (m *Model) Report(ctx context.Context, q Query) (_ *Result, err error) {
	if len(q.Under) > 0 {
		if m, err = m.whatIf(q.Under); err != nil {
			return nil, err
		}
	}
	if q.Limits != nil {
		m = &Model{inputs: m.inputs, opts: m.opts, analysis: m.analysis}
		m.opts.Cache, m.opts.Limits = "", slices.Clone(q.Limits)
		m.analysis = m.analysis.With(m.opts.limits())
	}
	if len(q.Under) > 0 || q.Limits != nil {
		if err := m.answer(ctx, true); err != nil {
			return nil, err
		}
	}
	return m.Result(), nil
}
