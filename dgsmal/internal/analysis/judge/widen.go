package judge

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// An Allowance says how far intervals are widened for what a model lacks. All of that happens in this file.
type Allowance struct {
	Misfit       float64 // the share of the misfit that counts
	SlopeStretch float64 // of the posterior's own intervals of DGSMs; 0 leaves them
}

// Full is the default method's allowance.
var Full = Allowance{Misfit: 1, SlopeStretch: 1.15}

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
	unevenStretch      = 1.4      // of the intervals of total indices
	toAnyInput         = 0.4      // the part of the misfit that may belong to any one input
)

// Widen widens a case's findings.
func (a Allowance) Widen(c Case, f *question.Findings) {
	d := a.doubt(c)
	if c.Series {
		c.allowForRest(f)
	}
	for j := range f.Parts {
		part := &f.Parts[j]
		d.widenShares(part)
		for _, e := range []*question.Estimate{&part.First, &part.Total, &part.Shapley} {
			// What a series' components leave out may belong to this input wholly, or not at all.
			e.Lo, e.Hi = e.Lo*(1-f.LeftOut), e.Hi+(1-e.Hi)*f.LeftOut
		}
		direct := c.DirectTotal(j)
		part.Total.Hi, part.Bound.Hi = max(part.Total.Hi, direct), max(part.Bound.Hi, direct)
	}
	if !c.Series {
		a.widenSlopes(c, d, f.Parts[:len(c.Names)])
	}
	f.SD.AddError(ofShares * math.Sqrt(d.misfit) * f.SD.Value)
}

func (a Allowance) doubt(c Case) (d doubt) {
	if c.Complete() {
		return d
	}
	d.uneven = c.Copula != nil || !c.evidence.Components[0].Exhaustive && c.evidence.Asked.HasDiscrete()
	d.unseen = z90 * z90 * max(1-c.Fit.R2, 1e-10) / float64(c.Fit.Runs)
	if c.LooseFront {
		d.shift = 1 / float64(c.Fit.Runs)
	}
	if c.WhatIf || c.Replicated() { // the shares are then of a variance that may be far under that of the runs
		d.unseen *= max(1, c.runsVariance()/max(c.Variance, 1e-100))
	}
	d.unseen, d.misfit = min(d.unseen, 1), a.Misfit*min(max(c.Misfit()-harmless, 0), 1)
	return d
}

func (d doubt) widenShares(part *question.Measures) {
	if d.uneven {
		part.Total = stretched(part.Total, unevenStretch)
		part.Total.Lo = max(part.Total.Lo, 0)
	}
	for _, e := range []*question.Estimate{&part.Bound, &part.First, &part.Total, &part.Shapley} {
		widenSquare(e, ofShares*math.Sqrt(d.misfit))
		if e.Hi = max(e.Hi, d.unseen, e.Value+max(toAnyInput*d.misfit, d.shift)); e != &part.Bound {
			e.Hi = min(e.Hi, 1)
		}
	}
}

func (a Allowance) widenSlopes(c Case, d doubt, inputs []question.Measures) {
	columns, relative, scale := gp.Columns(c.X), ofSlopes*math.Sqrt(d.misfit), c.evidence.Components[0].Scale
	for j, marginal := range c.Marginals {
		s, spread := &inputs[j], stat.Variance(columns.Row(j), nil)
		if least := s.Sq.Lo / 2; a.SlopeStretch > 0 {
			s.Raw, s.Abs, s.Sq = stretched(s.Raw, a.SlopeStretch), stretched(s.Abs, a.SlopeStretch), stretched(s.Sq, a.SlopeStretch)
			s.Sq.Lo = max(s.Sq.Lo, least)
		}
		s.Abs.AddError(relative * s.Abs.Value)
		s.Abs.Lo = max(s.Abs.Lo, 0)
		widenSquare(&s.Sq, relative)
		if spread == 0 {
			continue
		}
		slope := scale * marginal.UnitSlope(marginal.Quantile(0.5)) * math.Sqrt(d.unseen*min(c.runsVariance(), c.Variance)/spread)
		if !marginal.Unordered() {
			if s.Raw.AddError(relative * s.Abs.Value); s.Abs.Hi < slope {
				s.Raw.Lo, s.Raw.Hi = min(s.Raw.Lo, -slope), max(s.Raw.Hi, slope)
			}
		}
		s.Abs.Hi, s.Sq.Hi = max(s.Abs.Hi, slope), max(s.Sq.Hi, slope*slope)
	}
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

// Widened widens what any other question has found: a posterior is surer of single points than it should be.
func Widened(e question.Estimate) question.Estimate { return stretched(e, 1.05) }

// RunError returns the half-width that a new run adds to a component's value, for its noise and the model's misfit.
func RunError(c *model.Component, check Check) float64 {
	const ofMisfit = 0.3
	variance := c.Scale * c.Scale * stat.Variance(c.Y, nil)
	return math.Hypot(z90*check.Noise, ofMisfit*math.Sqrt(min(max(1-check.R2-harmless-check.Noise*check.Noise/variance, 0), 1)*variance))
}

func stretched(e question.Estimate, factor float64) question.Estimate {
	return question.Estimate{Value: e.Value, Lo: e.Value - factor*(e.Value-e.Lo), Hi: e.Value + factor*(e.Hi-e.Value)}
}

// widenSquare adds a relative error to an estimate's square root.
func widenSquare(e *question.Estimate, share float64) {
	if share > 0 {
		root := question.Estimate{Value: math.Sqrt(e.Value), Lo: math.Sqrt(e.Lo), Hi: math.Sqrt(e.Hi)}
		root.AddError(share * root.Value)
		low := max(root.Lo, 0)
		e.Lo, e.Hi = min(e.Lo, low*low), max(e.Hi, root.Hi*root.Hi)
	}
}
