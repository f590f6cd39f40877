package dgsmal

import (
	"context"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/analysis/verdict"
)

// LeastRuns returns the number of runs under which these inputs get no
// verdict, however simple the output is. Most studies need a few times as many.
func (inputs Inputs) LeastRuns() int {
	s := newSpace(inputs)
	return int(min(float64(verdict.LeastRuns(max(len(s.free), 1), 1)), s.Combinations()))
}

// Settled is the stopping rule. It reports whether every verdict is settled, and
// would have been the same three runs earlier: a rule that is asked after every run
// would otherwise stop on a lucky one. It is false before 20 runs, and 10 after the
// initial design, or 30 if an input seems negligible: the unsuspected needs a chance to show.
func (l *Learner) Settled(ctx context.Context) (bool, error) {
	const earlier, toFixAnInput = 3, 30
	succeeded := len(l.runs) - l.failures()
	if succeeded < max(20, l.space.inputs.LeastRuns()+earlier, l.protocol.Initial+10) {
		return false, nil
	}
	before, tooSoon := l.first(len(l.runs)-earlier), l.looksForTrouble() && succeeded < toFixAnInput
	if _, err := l.answerable(); err != nil {
		return false, err
	}
	for k, s := range l.subjects() {
		if tooSoon && s.varies() { // the rough fit, which the next run needs anyway, often spares the thorough one
			if claim, err := l.claim(ctx, s, l.rng(forSearch, len(l.runs))); err != nil || len(claim.Weak) > 0 {
				return false, err
			}
		}
		now, err := l.answer(ctx, s)
		if err != nil {
			return false, err
		}
		v, roles := now.verdict()
		if !v.Settled || tooSoon && slices.Contains(roles, Negligible) {
			return false, nil
		}
		then, err := before.answer(ctx, before.subjects()[k])
		if err != nil {
			return false, err
		}
		if _, rolesThen := then.verdict(); !slices.Equal(roles, rolesThen) {
			return false, nil
		}
	}
	return true, nil
}

// newVerdict also gives the groups their roles.
func newVerdict(v verdict.Verdict, groups []Group) Verdict {
	for g := range groups {
		groups[g].Role = Role(v.Roles[len(v.Roles)-len(groups)+g])
	}
	return Verdict{Settled: v.Settled, Text: v.Text, FixingCost: (*Estimate)(v.FixingCost), MoreRuns: v.MoreRuns}
}

// stake returns what an input is judged on: its total index, or its Shapley effect where that is larger.
func stake(shares Shares, part measure.Measures) verdict.Share {
	share := verdict.Share{Estimate: measure.Estimate(*shares.SobolTotal), Draws: slices.Clone(part.Totals), Rank: shares.SobolTotal.Value}
	if s := shares.Shapley; s != nil {
		share.Rank = s.Value
		share.Estimate = measure.Estimate{Value: max(share.Value, s.Value), Lo: max(share.Lo, s.Lo), Hi: max(share.Hi, s.Hi)}
		for k, draw := range part.Shapleys {
			share.Draws[k] = max(share.Draws[k], draw)
		}
	}
	return share
}

// evidence returns a subject's case, without what comes from its fit.
func (l *Learner) evidence(s *subject) verdict.Case {
	c := verdict.Case{Law: l.space.Law, Caveat: l.protocol.Caveat, Series: s.basis != nil}
	for _, in := range l.space.inputs {
		if in.Fixed() {
			c.Fixed = append(c.Fixed, in.Name)
		} else {
			c.Names = append(c.Names, in.Name)
		}
	}
	names, groups := l.space.groups()
	for g, members := range groups {
		c.Groups = append(c.Groups, verdict.Group{Name: names[g], Members: members})
	}
	if len(s.models) > 0 {
		data := s.models[0].data
		c.X, c.Y, c.StatedNoise = data.X, data.Y, data.Noise > 0
		c.Noiseless = c.StatedNoise && data.Noise <= tinyNoise
		c.Scatter = verdict.NewScatter(c.X, c.Y)
	}
	for _, r := range l.subset(l.runs) {
		if !s.has(r) && near(r.u) {
			c.Failed = append(c.Failed, r.u)
		}
	}
	_, c.Faults = l.strays(s)
	if l.whatIf != nil {
		l.whatIf.adapt(&c)
	} else if len(s.models) > 0 {
		c.Exhaustive = s.models[0].exhaustive
	}
	return c
}
