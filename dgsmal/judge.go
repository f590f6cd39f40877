package dgsmal

import (
	"context"
	"slices"

	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/verdict"
)

// LeastRuns returns the number of runs under which these inputs get no
// verdict, however simple the output is. Most studies need a few times as many.
func (inputs Inputs) LeastRuns() int {
	return verdict.LeastRuns(max(len(slices.DeleteFunc(slices.Clone(inputs), Input.Fixed)), 1), 1)
}

// Settled is the stopping rule. It reports whether every output's verdict is
// settled, and would have been the same three runs earlier: a rule that is
// asked after every run would otherwise stop on a lucky one. It is false before
// 20 runs, and 10 after the initial design, which give the unsuspected a chance to show.
func (l *Learner) Settled(ctx context.Context) (bool, error) {
	const earlier = 3
	if len(l.runs)-l.failures() < max(20, l.space.inputs.LeastRuns()+earlier, l.protocol.Initial+10) {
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

// judge sets the roles and the verdict, and returns what the runs cannot show.
func (l *Learner) judge(out *Output, m *model) []string {
	v := verdict.Judge(l.evidence(out, m))
	for j, i := range l.space.free {
		out.Inputs[i].Role = Role(v.Roles[j])
	}
	for g := range out.Groups {
		out.Groups[g].Role = Role(v.Roles[len(l.space.free)+g])
	}
	out.Verdict = Verdict{Settled: v.Settled, Text: v.Text, FixingCost: (*Estimate)(v.FixingCost), MoreRuns: v.MoreRuns}
	return v.Gaps
}

func (l *Learner) evidence(out *Output, m *model) verdict.Case {
	c := verdict.Case{Marginals: l.space.Marginals, X: m.data.X, Y: m.data.Y, StatedNoise: m.data.Noise > 0, Caveat: l.protocol.Caveat}
	var totals []*Estimate
	for _, s := range out.Inputs {
		if s.Role == Fixed {
			c.Fixed = append(c.Fixed, s.Name)
		} else {
			c.Names, totals = append(c.Names, s.Name), append(totals, s.SobolTotal)
		}
	}
	names, groups := l.space.groups()
	for g, members := range groups {
		c.Groups, totals = append(c.Groups, verdict.Group{Name: names[g], Members: members}), append(totals, out.Groups[g].SobolTotal)
	}
	for _, r := range l.subset(l.runs) {
		if !r.has(m.output) && near(r.u) {
			c.Failed = append(c.Failed, r.u)
		}
	}
	_, c.Faults = l.strays(m)
	if fit := out.Fit; fit != nil {
		c.Fit = &verdict.Fit{Runs: fit.Runs, R2: fit.R2, Coverage: fit.Coverage, Noise: fit.Noise / m.scale}
		c.Variance = m.measured.Variance
		for j, total := range totals {
			c.Shares = append(c.Shares, verdict.Share{Estimate: measure.Estimate(*total), Draws: m.measured.Parts[j].Totals})
		}
	}
	return c
}
