package dgsmal

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/verdict"
)

// doubt is what a posterior cannot know of its own faults, as shares of the output's variance.
type doubt struct {
	// misfit is what the model misses of left-out runs, beyond noise and a few harmless percent.
	misfit float64
	// unseen is the line that a regression on those errors would just fail to detect. No runs can prove an effect to be exactly 0.
	unseen float64
	// shift is what any input could add by moving a loose front. n runs fix its place only to about 1/n of the space.
	shift float64
	// uneven says that inputs are correlated, or have levels that were not all run together. A total index then owes more to places with few runs.
	uneven bool
}

// How the misfit widens intervals. These are set on the open trials; see docs/measures.md.
const (
	harmless           = 0.03
	ofShares, ofSlopes = 0.6, 0.9 // the relative error of an effect's size, over √misfit
	slopeStretch       = 1.15     // of the posterior's own intervals of DGSMs
	unevenStretch      = 1.4      // of those of total indices
	toAnyInput         = 0.4      // the part of the misfit that may belong to any one input
)

func (l *Learner) doubtOf(c verdict.Case, m *model) (d doubt) {
	if c.Complete() {
		return d
	}
	d.uneven = c.Copula != nil || !m.exhaustive && slices.ContainsFunc(l.space.inputs, Input.discrete)
	d.unseen = z90 * z90 * max(1-c.Fit.R2, 1e-10) / float64(c.Fit.Runs)
	if c.LooseFront {
		d.shift = 1 / float64(c.Fit.Runs)
	}
	if c.WhatIf || c.Replicated() { // the shares are then of a variance that may be far under that of the runs
		d.unseen *= max(1, stat.Variance(c.Y, nil)/max(c.Variance, 1e-100))
	}
	if d.unseen = min(d.unseen, 1); !l.protocol.Literal {
		d.misfit = min(max(c.Misfit()-harmless, 0), 1)
	}
	return d
}

func (d doubt) widenShares(s Shares) {
	if total := s.SobolTotal; d.uneven && total != nil {
		*total = total.stretched(unevenStretch)
		total.Lo = max(total.Lo, 0)
	}
	for _, e := range []*Estimate{s.Bound, s.SobolFirst, s.SobolTotal, s.Shapley} {
		if e == nil {
			continue
		}
		e.widenSquare(ofShares * math.Sqrt(d.misfit))
		if e.Hi = max(e.Hi, d.unseen, e.Value+max(toAnyInput*d.misfit, d.shift)); e != s.Bound {
			e.Hi = min(e.Hi, 1)
		}
	}
}

// reach extends the intervals of the total index and its bound up to a value.
func (s Shares) reach(total float64) {
	s.SobolTotal.Hi, s.Bound.Hi = max(s.SobolTotal.Hi, total), max(s.Bound.Hi, total)
}

func (l *Learner) widen(out *Output, m *model, c verdict.Case) {
	d, columns := l.doubtOf(c, m), gp.Columns(c.X)
	relative := ofSlopes * math.Sqrt(d.misfit)
	for j, i := range l.space.free {
		s, marginal, spread := &out.Inputs[i], c.Marginals[j], stat.Variance(columns.Row(j), nil)
		d.widenShares(s.Shares)
		s.reach(c.DirectTotal(j))
		if !l.protocol.Literal {
			s.Raw, s.Abs, s.Sq = s.Raw.stretched(slopeStretch), s.Abs.stretched(slopeStretch), s.Sq.stretched(slopeStretch)
			s.Sq.Lo = max(s.Sq.Lo, m.scale*m.scale*m.measured.Parts[j].Sq.Lo/2)
		}
		s.Abs.widen(relative * s.Abs.Value)
		s.Abs.Lo = max(s.Abs.Lo, 0)
		s.Sq.widenSquare(relative)
		if spread == 0 {
			continue
		}
		slope := m.scale * marginal.UnitSlope(marginal.Quantile(0.5)) * math.Sqrt(d.unseen*min(stat.Variance(c.Y, nil), c.Variance)/spread)
		if !marginal.Unordered() {
			if s.Raw.widen(relative * s.Abs.Value); s.Abs.Hi < slope {
				s.Raw.Lo, s.Raw.Hi = min(s.Raw.Lo, -slope), max(s.Raw.Hi, slope)
			}
		}
		s.Abs.Hi, s.Sq.Hi = max(s.Abs.Hi, slope), max(s.Sq.Hi, slope*slope)
	}
	for g, group := range out.Groups {
		d.widenShares(group.Shares)
		group.reach(c.DirectTotal(len(l.space.free) + g))
	}
	out.Distribution.SD.widen(ofShares * math.Sqrt(d.misfit) * out.Distribution.SD.Value)
}

func (e Estimate) stretched(factor float64) Estimate {
	return Estimate{e.Value, e.Value - factor*(e.Value-e.Lo), e.Value + factor*(e.Hi-e.Value)}
}

// widen adds an independent error of that half-width.
func (e *Estimate) widen(by float64) {
	if by > 0 {
		e.Lo, e.Hi = e.Value-math.Hypot(e.Value-e.Lo, by), e.Value+math.Hypot(e.Hi-e.Value, by)
	}
}

// widenSquare adds a relative error to the estimate's square root.
func (e *Estimate) widenSquare(share float64) {
	if share > 0 {
		root := Estimate{math.Sqrt(e.Value), math.Sqrt(e.Lo), math.Sqrt(e.Hi)}
		root.widen(share * root.Value)
		low := max(root.Lo, 0)
		e.Lo, e.Hi = min(e.Lo, low*low), max(e.Hi, root.Hi*root.Hi)
	}
}
