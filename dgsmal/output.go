package dgsmal

import (
	"context"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/analysis/verdict"
)

// DGSMs returns the values of each output's DGSMs as [Learner.Result] would,
// without the cost of the rest of the answer.
func (l *Learner) DGSMs(ctx context.Context) ([]DGSM, error) {
	subjects, err := l.answerable()
	if err != nil {
		return nil, err
	}
	all := make([]DGSM, len(l.opts.Outputs))
	for k := range all {
		n, m := len(l.space.inputs), subjects[k].models[0]
		all[k] = DGSM{make([]float64, n), make([]float64, n), make([]float64, n)}
		if !m.varies() {
			continue
		}
		values, err := l.dgsms(ctx, m)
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

func (l *Learner) dgsms(ctx context.Context, m *model) (values []measure.DGSM, _ error) {
	if m.all.Y == nil {
		return m.DGSMs(ctx, l.plan(m))
	}
	if err := l.measure(ctx, m); err != nil {
		return nil, err
	}
	for _, v := range m.measured.Parts[:len(l.space.free)] {
		values = append(values, measure.DGSM{Raw: v.Raw.Value, Abs: v.Abs.Value, Sq: v.Sq.Value})
	}
	return values, nil
}

func roleBefore(in Input) Role {
	if in.Fixed() {
		return Fixed
	}
	return Undecided
}

func (l *Learner) namedGroups() (all []Group) {
	names, groups := l.space.groups()
	for g, members := range groups {
		all = append(all, Group{Name: names[g]})
		for _, j := range members {
			all[g].Inputs = append(all[g].Inputs, l.space.name(j))
		}
	}
	return all
}

func (l *Learner) answerOutput(ctx context.Context, s *subject) (*answer, error) {
	out, m, c := &Output{Name: s.name, Groups: l.namedGroups()}, s.models[0], l.evidence(s)
	for _, in := range l.space.inputs {
		out.Inputs = append(out.Inputs, Sensitivity{Name: in.Name, Role: roleBefore(in)})
	}
	if m.varies() {
		if err := l.measure(ctx, m); err != nil {
			return nil, err
		}
		l.fill(out, m)
		if slices.ContainsFunc(out.Inputs, func(s Sensitivity) bool { return !finite(s.Sq.Hi) }) || m.scale < 1e-150 {
			return nil, fmt.Errorf("the slopes of %q are too extreme to square; use other units", m.name)
		}
		fit := m.checked
		c.Fit, c.Variance = &verdict.Fit{Runs: fit.Runs, R2: fit.R2, Coverage: fit.Coverage, Noise: fit.Noise / m.scale}, m.measured.Variance
		c.LooseFront, c.Cells = l.hasLooseFront(m, c), l.cells(s, c)
		l.widen(out, m, c)
		for j, i := range l.space.free {
			c.Shares = append(c.Shares, stake(out.Inputs[i].Shares, m.measured.Parts[j]))
		}
		for g, group := range out.Groups {
			c.Shares = append(c.Shares, stake(group.Shares, m.measured.Parts[len(l.space.free)+g]))
		}
	}
	c.Unpaired = l.unpaired(c)
	v := verdict.Judge(c)
	for j, i := range l.space.free {
		out.Inputs[i].Role = Role(v.Roles[j])
	}
	out.Verdict = newVerdict(v, out.Groups)
	return &answer{Output: out, Gaps: v.Gaps}, nil
}

func (l *Learner) fill(out *Output, m *model) {
	for i := range out.Inputs {
		out.Inputs[i].Shares = l.shares(measure.Measures{}) // those of a fixed input
	}
	for j, i := range l.space.free {
		v, s := m.measured.Parts[j], &out.Inputs[i]
		s.Raw, s.Abs, s.Sq, s.Shares = scaled(v.Raw, 0, m.scale), scaled(v.Abs, 0, m.scale), scaled(v.Sq, 0, m.scale*m.scale), l.shares(v)
	}
	for g := range out.Groups {
		out.Groups[g].Shares = l.shares(m.measured.Parts[len(l.space.free)+g])
		out.Groups[g].Shapley = nil
	}
	out.Fit = new(*m.checked)
	value := func(e measure.Estimate) Estimate { return scaled(e, m.offset, m.scale) }
	q := m.measured.Quantiles
	out.Distribution = &Distribution{value(m.measured.Mean), scaled(m.measured.SD, 0, m.scale), value(q[0]), value(q[1]), value(q[2])}
}

// pairUp adds the second-order indices to an output's answer.
func (l *Learner) pairUp(ctx context.Context, s *subject) error {
	if s.answer.Output == nil || s.answer.Paired || !s.varies() {
		return nil
	}
	m, out := s.models[0], s.answer.Output
	pairs, err := l.plan(m).Pairs(ctx, l.posterior(m), m.measured)
	if err != nil {
		return err
	}
	for _, pair := range pairs {
		out.Pairs = append(out.Pairs, Pair{[2]string{l.space.name(pair.Inputs[0]), l.space.name(pair.Inputs[1])}, Estimate(pair.Second)})
	}
	s.answer.Paired = true
	return nil
}

func (l *Learner) shares(v measure.Measures) Shares {
	shares := Shares{Bound: new(Estimate(v.Bound)), SobolFirst: new(Estimate(v.First)), SobolTotal: new(Estimate(v.Total))}
	if l.space.Copula != nil {
		shares.Shapley = new(Estimate(v.Shapley))
	}
	return shares
}

func scaled(e measure.Estimate, offset, scale float64) Estimate {
	return Estimate{offset + scale*e.Value, offset + scale*e.Lo, offset + scale*e.Hi}
}
