package judge

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/question"
)

// Widen applies a margin to a case's findings. Three bounds then extend them: what a series' components leave out
// may belong to any input, a factorial table gives its own total indices, and runs that stand apart may not count.
func (c Case) Widen(f *question.Findings, m Margin) {
	sd := f.SD.Value
	f.Mean, f.SD = m.Level(f.Mean, sd), m.Size(f.SD, sd)
	if c.Series {
		c.allowForRest(f)
	}
	for j := range f.Parts {
		part, direct := &f.Parts[j], c.DirectTotal(j)
		for _, e := range []*question.Estimate{&part.First, &part.Total, &part.Shapley} {
			*e = m.Share(*e, 1)
			e.Lo, e.Hi = e.Lo*(1-f.LeftOut), e.Hi+(1-e.Hi)*f.LeftOut
		}
		part.Bound = m.Square(part.Bound, 1)
		part.Total.Hi, part.Bound.Hi = max(part.Total.Hi, direct), max(part.Bound.Hi, direct)
	}
	for j, marginal := range c.evidence.Asked.Marginals {
		part, unit := &f.Parts[j], sd*SlopeUnit(marginal)
		part.Abs, part.Sq = m.Size(part.Abs, unit), m.Square(part.Sq, unit)
		if !marginal.Unordered() {
			part.Raw = m.Level(part.Raw, unit)
		}
		if !marginal.Unordered() && part.Abs.Value < m.Hidden*unit { // all of its effect may be hidden, with either sign
			part.Raw.Lo, part.Raw.Hi = min(part.Raw.Lo, part.Raw.Value-m.Hidden*unit), max(part.Raw.Hi, part.Raw.Value+m.Hidden*unit)
		}
	}
	c.Apart.span(f)
}

// allowForRest widens a series' moments by what its components leave out. That is known only as it was in the runs:
// a what-if may remove it, or pick one side of it, and its variance can be far under that of the runs.
func (c Case) allowForRest(f *question.Findings) {
	e, n := c.evidence, float64(len(c.Y))
	rest := math.Sqrt(stat.Mean(e.Basis.Rest, nil))
	if f.SD.Hi = math.Hypot(f.SD.Hi, rest); !c.WhatIf {
		f.Mean.AddError(z90 * rest / math.Sqrt(n))
		return
	}
	f.Mean.AddError(z90 * rest)
	modelled := 0.0
	for k, component := range e.Components {
		ratio := component.Scale / e.Components[0].Scale
		modelled += e.Measured[k].Variance * ratio * ratio
	}
	missed := e.Basis.LeftOut * stat.PopVariance(c.Y, nil) / e.Weights[0]
	missed *= 1 + z90*math.Sqrt(2/n) // the sampling error of a variance
	f.LeftOut = max(f.LeftOut, missed/(missed+modelled+1e-100))
}
