package dgsmal

import (
	"context"
	"slices"

	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/verdict"
)

// Settled is the stopping rule. It reports whether every output's verdict is
// settled, and would have been the same three runs earlier: a rule that is
// asked after every run would otherwise stop on a lucky one. It is false before
// 20 runs, and 10 after the initial design, which give the unsuspected a chance to show.
func (l *Learner) Settled(ctx context.Context) (bool, error) {
	const earlier = 3
	if d := len(l.space.free); len(l.runs)-l.failures() < max(20, verdict.LeastRuns(d)+earlier, l.protocol.Initial+10) {
		return false, nil
	}
	now, err := l.Result(ctx)
	if err != nil || slices.ContainsFunc(now.Outputs, func(o Output) bool { return !o.Verdict.Settled }) {
		return false, err
	}
	before, err := l.first(len(l.runs) - earlier).Result(ctx)
	if err != nil {
		return false, err
	}
	sameRoles := func(a, b Output) bool {
		return slices.EqualFunc(a.Inputs, b.Inputs, func(a, b Sensitivity) bool { return a.Role == b.Role })
	}
	return slices.EqualFunc(now.Outputs, before.Outputs, sameRoles), nil
}

// judge sets the inputs' roles and the verdict, and returns what the runs cannot show.
func (l *Learner) judge(out *Output, m *model) []string {
	c := verdict.Case{Marginals: l.space.marginals, X: m.data.X, Y: m.data.Y, StatedNoise: m.data.Noise > 0, Caveat: l.protocol.Caveat}
	for _, s := range out.Inputs {
		if s.Role == Fixed {
			c.Fixed = append(c.Fixed, s.Name)
			continue
		}
		if c.Names = append(c.Names, s.Name); out.Fit != nil {
			c.Totals = append(c.Totals, measure.Estimate(*s.SobolTotal))
		}
	}
	if fit := out.Fit; fit != nil {
		c.Fit = &verdict.Fit{Runs: fit.Runs, R2: fit.R2, Coverage: fit.Coverage, Noise: fit.Noise / m.scale}
	}
	v := verdict.Judge(c)
	for j, i := range l.space.free {
		out.Inputs[i].Role = Role(v.Roles[j])
	}
	out.Verdict = Verdict{Settled: v.Settled, Text: v.Text}
	return v.Gaps
}
