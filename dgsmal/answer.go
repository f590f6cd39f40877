package dgsmal

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/measure"
)

// Result returns the answer from the runs told so far. It is an error if none has succeeded.
func (l *Learner) Result(ctx context.Context) (*Result, error) {
	models, err := l.answerable()
	if err != nil {
		return nil, err
	}
	result := &Result{Evaluations: len(l.runs), Failed: l.failures(), Warnings: l.runWarnings()}
	for _, m := range models {
		output, gaps, err := l.output(ctx, m)
		if err != nil {
			return nil, err
		}
		result.Outputs = append(result.Outputs, output)
		for _, w := range l.outputWarnings(m, output, gaps) {
			if !slices.Contains(result.Warnings, w) { // outputs mostly share their runs, and so their gaps
				result.Warnings = append(result.Warnings, w)
			}
		}
	}
	return result, nil
}

func (l *Learner) answerable() ([]*model, error) {
	models := l.outputModels()
	switch {
	case len(l.runs) == 0:
		return nil, errors.New("there are no runs yet")
	case l.failures() == len(l.runs):
		return nil, fmt.Errorf("no run has given an output: %d failed", len(l.runs))
	case !slices.ContainsFunc(models, func(m *model) bool { return m.usable > 0 }):
		return nil, errors.New("every run lies far outside the inputs' ranges; check their units and order")
	}
	return models, nil
}

// DGSMs returns the values of each output's DGSMs as [Learner.Result] would,
// without the cost of the rest of the answer.
func (l *Learner) DGSMs(ctx context.Context) ([]DGSM, error) {
	models, err := l.answerable()
	if err != nil {
		return nil, err
	}
	all := make([]DGSM, len(models))
	for k, m := range models {
		n := len(l.space.inputs)
		all[k] = DGSM{make([]float64, n), make([]float64, n), make([]float64, n)}
		if !m.varies() {
			continue
		}
		values, err := m.DGSMs(ctx, l.plan(m))
		if err != nil {
			return nil, m.failure(err)
		}
		for j, v := range values {
			i := l.space.free[j]
			all[k].Raw[i], all[k].Abs[i], all[k].Sq[i] = m.scale*v.Raw, m.scale*v.Abs, m.scale*m.scale*v.Sq
		}
	}
	return all, nil
}

func (l *Learner) plan(m *model) measure.Plan {
	_, groups := l.space.groups()
	rng := l.rng(forMeasures, m.usable)
	return measure.Plan{Law: l.space.Law, Groups: groups, Seed: rng.Uint64(), DrawSeed: rng.Uint64(), Workers: l.opts.Workers}
}

// measures returns every measure of the scaled output.
func (l *Learner) measures(ctx context.Context, m *model) (_ *measure.Measured, err error) {
	if m.measured == nil {
		m.measured, err = m.Measures(ctx, l.plan(m))
	}
	return m.measured, m.failure(err)
}

func (l *Learner) output(ctx context.Context, m *model) (Output, []string, error) {
	out := Output{Name: m.name}
	for _, in := range l.space.inputs {
		role := Undecided
		if in.Fixed() {
			role = Fixed
		}
		out.Inputs = append(out.Inputs, Sensitivity{Name: in.Name, Role: role})
	}
	names, groups := l.space.groups()
	for g, members := range groups {
		out.Groups = append(out.Groups, Group{Name: names[g]})
		for _, j := range members {
			out.Groups[g].Inputs = append(out.Groups[g].Inputs, l.space.inputs[l.space.free[j]].Name)
		}
	}
	if m.varies() {
		measured, err := l.measures(ctx, m)
		if err != nil {
			return Output{}, nil, err
		}
		l.fill(&out, measured.Parts, m.scale)
		if slices.ContainsFunc(out.Inputs, func(s Sensitivity) bool { return !finite(s.Sq.Hi) }) || m.scale < 1e-150 {
			return Output{}, nil, fmt.Errorf("the slopes of %q are too extreme to square; use other units", m.name)
		}
		if out.Fit, err = m.checkFit(ctx); err != nil {
			return Output{}, nil, err
		}
		l.allowForMisfit(&out, m)
		l.allowForUnseen(&out, m)
	}
	gaps := l.judge(&out, m)
	return out, gaps, nil
}

func (l *Learner) fill(out *Output, measures []measure.Measures, scale float64) {
	for i := range out.Inputs {
		out.Inputs[i].Shares = shares(measure.Measures{}) // those of a fixed input
	}
	for j, i := range l.space.free {
		v, s := measures[j], &out.Inputs[i]
		s.Raw, s.Abs, s.Sq, s.Shares = scaled(v.Raw, 0, scale), scaled(v.Abs, 0, scale), scaled(v.Sq, 0, scale*scale), shares(v)
	}
	for g := range out.Groups {
		out.Groups[g].Shares = shares(measures[len(l.space.free)+g])
	}
}

func shares(v measure.Measures) Shares {
	return Shares{Bound: new(Estimate(v.Bound)), SobolFirst: new(Estimate(v.First)), SobolTotal: new(Estimate(v.Total))}
}

func scaled(e measure.Estimate, offset, scale float64) Estimate {
	return Estimate{offset + scale*e.Value, offset + scale*e.Lo, offset + scale*e.Hi}
}
