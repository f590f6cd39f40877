// Package judge is the fourth room: one step allows for what the model lacks, and the verdict reads the intervals.
//
// [Case.Widen] is the first, and [Judge] the second. Both read a [Case].
package judge

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/lists"
)

// Case is the evidence on one output.
type Case struct {
	Names, Fixed []string // of the inputs that vary, and of the others
	law.Law
	GroupNames []string
	Groups     [][]int // their inputs

	X       [][]float64 // the runs that the model was fitted on, on the unit cube
	Y       []float64
	Scatter Scatter // of X and Y
	Failed  int     // the runs that gave no value
	Apart   *Apart  // nil if no run stands apart

	// These are missing if the output never varied.
	Shares   []Share // of the inputs, and then of the groups
	Variance float64 // of Y under the inputs' distributions
	Fit      *Check  // with the noise in the units of Y
	// Jumps says that the output has a jump, which any input could move. The Shares allow 1/n for that.
	Jumps bool
	// Cells is nil unless the model's noise is in doubt. The Shares then reach up to its indices.
	Cells *Cells

	StatedNoise bool
	Noiseless   bool // the stated noise is so tiny that it means none
	Series      bool // Y is then only the first component
	// Exhaustive says that all inputs are discrete, and every combination of them has been run.
	Exhaustive bool
	// WhatIf says that the Shares are under other distributions than the Law, which is the runs' own.
	WhatIf bool
	Caveat string
	Limits []LimitRuling // those on this output

	evidence Evidence
}

// Share is a total Sobol index, or with a copula the larger of that and the Shapley effect, with the draws from its posterior.
type Share struct {
	question.Estimate
	Draws []float64
	Rank  float64 // what the answer's table is ordered by
}

// Role is the verdict on one input or group.
type Role string

// The roles.
const (
	Matters    Role = "matters"
	Negligible Role = "negligible"
	Undecided  Role = "undecided"
)

// Ruling is all that the judge says of a Case.
type Ruling struct {
	Roles      []Role // of the inputs, and then of the groups
	Settled    bool
	FixingCost *question.Estimate // the sum of the negligible inputs' total indices; nil if there are none
	MoreRuns   int                // a step to take before asking again, and no forecast; 0 if more of the same would not help
	Text       string
	Doubt      string   // the first that touches every input, if any
	Gaps       []string // what the runs cannot show
}

// role reads an interval against the threshold t. A share that sits on t is undecided until it can be fixed, and then stays so.
func (c Case) role(s Share, t float64) Role {
	switch least := s.Lo - c.byChance(); {
	case least > t && s.Value > 1.1*t || least >= t/2 && s.Value >= 2*t:
		return Matters
	case s.seemsSmall(t) && !s.mayBeGrave(t):
		return Negligible
	}
	return Undecided
}

// To fix an input of grave times the threshold is no mistake at the margin.
const grave = 5

func (s Share) seemsSmall(t float64) bool { return s.Hi <= 2*t && s.Value <= 1.25*t }

// mayBeGrave looks beyond the 90% interval, where a few draws may hold a ridge that no run has ruled out.
func (s Share) mayBeGrave(t float64) bool {
	large := lists.Count(s.Draws, func(draw float64) bool { return draw > grave*t })
	return float64(large) >= 0.015*float64(len(s.Draws))
}

// threshold returns the user's, or less if the inputs near or under it would add up to ten times as much.
func (c Case) threshold() float64 {
	t, sum := c.evidence.Negligible, 0.0
	for _, share := range c.Shares[:min(len(c.Names), len(c.Shares))] {
		if share.Value < 2*t {
			sum += share.Value
		}
	}
	if sum > 10*t {
		return min(t, 10*t/float64(len(c.Names)))
	}
	return t
}

// judgement is a Ruling in the making.
type judgement struct {
	Case
	Ruling
	threshold float64
	raised    []doubt
	withheld  [][]int // for each of those, the inputs that it is the first to leave undecided
	forLimits []int   // the inputs whose role comes from a limit
}

// Judge gives the inputs and groups their roles: those that their intervals show, less those that a doubt withholds.
func Judge(c Case) Ruling {
	j := judgement{Case: c, threshold: c.threshold()}
	j.Roles = slices.Repeat([]Role{Undecided}, len(c.Names)+len(c.Groups))
	for i, share := range c.Shares {
		j.Roles[i] = c.role(share, j.threshold)
	}
	j.raised = j.doubts()
	for _, d := range j.raised {
		j.withhold(d)
	}
	j.heedLimits(j.threshold)
	j.judgeGroups()
	if negligible := j.having(Negligible); negligible != nil {
		j.FixingCost = new(j.sum(negligible))
	}
	j.Settled = j.having(Undecided) == nil
	j.conclude()
	return j.Ruling
}

func (j *judgement) withhold(d doubt) {
	told := slices.Concat(j.withheld...)
	inputs := j.where(func(i int) bool {
		return d.touches(i) && !slices.Contains(told, i) && (d.deep || j.Roles[i] != Matters)
	})
	for _, i := range inputs {
		j.Roles[i] = Undecided
	}
	if j.withheld = append(j.withheld, inputs); d.warn {
		j.Gaps = append(j.Gaps, d.cause)
	}
	if d.inputs == nil {
		j.Doubt = cmp.Or(j.Doubt, d.cause)
	}
}

// judgeGroups holds a group to the user's threshold, and to its inputs' roles.
func (j *judgement) judgeGroups() {
	for g, members := range j.Groups {
		place := len(j.Names) + g
		some := func(role Role) bool {
			return slices.ContainsFunc(members, func(i int) bool { return j.Roles[i] == role })
		}
		doubted := slices.ContainsFunc(j.raised, func(d doubt) bool { return d.deep && slices.ContainsFunc(members, d.touches) })
		switch {
		case some(Matters):
			j.Roles[place] = Matters
		case doubted:
			j.Roles[place] = Undecided
		default:
			if j.Roles[place] = j.role(j.Shares[place], j.evidence.Negligible); j.Roles[place] == Negligible && some(Undecided) {
				j.Roles[place] = Undecided
			}
		}
	}
}

// where returns the inputs that pass a test, or nil.
func (c Case) where(test func(input int) bool) (inputs []int) {
	for i := range c.Names {
		if test(i) {
			inputs = append(inputs, i)
		}
	}
	return inputs
}

// having returns the inputs that have a role, or nil.
func (j *judgement) having(role Role) []int {
	return j.where(func(i int) bool { return j.Roles[i] == role })
}

// sum bounds the total index of a set of inputs, and equals it unless they interact.
func (c Case) sum(inputs []int) question.Estimate {
	draws, widest := make([]float64, len(c.Shares[0].Draws)), 0.0
	for _, i := range inputs {
		floats.Add(draws, c.Shares[i].Draws)
		widest = max(widest, c.Shares[i].Hi)
	}
	sum := question.Summary(draws)
	sum.Hi = max(sum.Hi, widest, c.Cells.total(inputs...))
	return sum
}

func (c Case) runsVariance() float64 { return stat.Variance(c.Y, nil) }
