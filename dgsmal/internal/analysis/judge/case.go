package judge

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Evidence is what the other rooms hand over on one subject.
type Evidence struct {
	*model.Subject
	Runs []runs.Run
	Seed runs.Seed
	// AsRun is the space that the runs were made in, and Asked the one that the questions were asked under.
	AsRun, Asked law.Space
	WhatIf       bool     // they are not the same one
	Uncovered    []string // describes the parts of Asked that the runs do not reach
	Caveat       string
	Negligible   float64 // the share of the variance that parts the two decided roles

	// These are missing if the subject never varied.
	Measured []*question.Measured // of each component
	Check    *Check               // of all of them
	Jumps    bool                 // by the first one's own account
	Apart    *Apart               // nil if no run stands apart
}

// NewCase sorts the evidence. The runs keep their own coordinates, less the inputs that are now fixed.
func NewCase(e Evidence) Case {
	places := e.Asked.Places(e.AsRun)
	c := Case{evidence: e, Caveat: e.Caveat, Series: e.Series, WhatIf: e.WhatIf}
	c.Law = law.Law{Marginals: runs.Pick(e.AsRun.Marginals, places), Copula: e.Asked.Copula}
	c.GroupNames, c.Groups = e.Asked.Groups()
	for i, in := range e.Asked.Inputs {
		if slices.Contains(e.Asked.Free, i) {
			c.Names = append(c.Names, in.Name)
		} else {
			c.Fixed = append(c.Fixed, in.Name)
		}
	}
	for _, r := range runs.Subset(e.Runs, e.Seed) {
		if !e.In(r) && runs.Near(r.U) {
			c.Failed++
		}
	}
	if len(e.Components) == 0 {
		return c
	}
	first := e.Components[0]
	for _, u := range first.X {
		c.X = append(c.X, runs.Pick(u, places))
	}
	c.Y, c.Scatter, c.Exhaustive = first.Y, NewScatter(first.X, first.Y), first.Exhaustive && !e.WhatIf
	c.StatedNoise, c.Noiseless = first.Noise > 0, first.Noise > 0 && first.Noise <= TinyNoise
	if e.Varies() {
		c.Fit, c.Variance = new(*e.Check), e.Measured[0].Variance
		c.Fit.Noise = e.Check.Noise / first.Scale * math.Sqrt(e.Weights[0]) // as a share of the variance, it is a whole series'
		c.Jumps, c.Cells, c.Apart = e.Jumps, c.cells(), e.Apart
	}
	return c
}

// TinyNoise is the share of an output's range up to which a stated noise means that there is none.
const TinyNoise = 1e-6

// Read puts in the findings, once they are widened. They are nil if the subject never varied.
func (c *Case) Read(f *question.Findings) {
	if f != nil {
		for _, part := range f.Parts {
			c.Shares = append(c.Shares, stake(part))
		}
	}
}

// stake returns what an input is judged on: its total index, or its Shapley effect where that is larger.
func stake(part question.Measures) Share {
	share := Share{Estimate: part.Total, Draws: slices.Clone(part.Totals), Rank: part.Total.Value}
	if s := part.Shapley; part.Shapleys != nil {
		share.Rank = s.Value
		share.Estimate = question.Estimate{Value: max(share.Value, s.Value), Lo: max(share.Lo, s.Lo), Hi: max(share.Hi, s.Hi)}
		for k, draw := range part.Shapleys {
			share.Draws[k] = max(share.Draws[k], draw)
		}
	}
	return share
}
