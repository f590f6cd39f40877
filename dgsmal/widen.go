package dgsmal

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
)

// allowForMisfit widens the intervals for what the model's family lacks, which its
// posterior cannot know. Each effect's size gets a further relative error, in proportion to
// that of left-out runs. The factors are set on the open trials; see docs/measures.md.
func (l *Learner) allowForMisfit(out *Output, m *model) {
	const ofShares, ofSlopes, harmless = 0.6, 0.9, 0.03
	if l.protocol.Literal {
		return
	}
	noise := out.Fit.Noise / m.scale
	misfit := math.Sqrt(min(max(1-out.Fit.R2-harmless-noise*noise/stat.Variance(m.data.Y, nil), 0), 1))
	widenShares := func(s Shares) {
		for _, e := range []*Estimate{s.Bound, s.SobolFirst, s.SobolTotal} {
			e.widenSquare(ofShares * misfit)
		}
		s.SobolFirst.Hi, s.SobolTotal.Hi = min(s.SobolFirst.Hi, 1), min(s.SobolTotal.Hi, 1)
	}
	for _, i := range l.space.free {
		s := &out.Inputs[i]
		s.Raw.widen(ofSlopes * misfit * s.Abs.Value)
		s.Abs.widen(ofSlopes * misfit * s.Abs.Value)
		s.Abs.Lo = max(s.Abs.Lo, 0)
		s.Sq.widenSquare(ofSlopes * misfit)
		widenShares(s.Shares)
	}
	for _, g := range out.Groups {
		widenShares(g.Shares)
	}
}

// widen adds an independent error of that half-width.
func (e *Estimate) widen(by float64) {
	e.Lo, e.Hi = e.Value-math.Hypot(e.Value-e.Lo, by), e.Value+math.Hypot(e.Hi-e.Value, by)
}

// widenSquare adds a relative error to the estimate's square root.
func (e *Estimate) widenSquare(share float64) {
	root := Estimate{math.Sqrt(e.Value), math.Sqrt(e.Lo), math.Sqrt(e.Hi)}
	root.widen(share * root.Value)
	low := max(root.Lo, 0)
	e.Lo, e.Hi = min(e.Lo, low*low), max(e.Hi, root.Hi*root.Hi)
}

// allowForUnseen widens the intervals of inputs that nearly every draw leaves
// out. No runs can prove an effect to be exactly 0, so those reach as far as the
// line that a regression on the leave-one-out errors would just fail to detect.
func (l *Learner) allowForUnseen(out *Output, m *model) {
	share := min(z90*z90*max(1-out.Fit.R2, 1e-10)/float64(out.Fit.Runs), 1)
	columns := gp.Columns(m.data.X)
	for j, i := range l.space.free {
		s, marginal, spread := &out.Inputs[i], l.space.Marginals[j], stat.Variance(columns.Row(j), nil)
		if s.Sq.Value > 0 && s.SobolTotal.Value > share/100 || s.SobolTotal.Hi >= share || spread == 0 {
			continue
		}
		slope := m.scale * marginal.UnitSlope(marginal.Quantile(0.5)) * math.Sqrt(share*stat.Variance(m.data.Y, nil)/spread)
		s.Raw.Lo, s.Raw.Hi = min(s.Raw.Lo, -slope), max(s.Raw.Hi, slope)
		s.Abs.Hi, s.Sq.Hi = max(s.Abs.Hi, slope), max(s.Sq.Hi, slope*slope)
		s.Bound.Hi, s.SobolFirst.Hi, s.SobolTotal.Hi = max(s.Bound.Hi, share), share, share
	}
}
