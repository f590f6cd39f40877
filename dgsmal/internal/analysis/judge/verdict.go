// Package judge is the fourth room: one step allows for what the model lacks, and the verdict reads the intervals.
//
// [Case.Widen] is the first, and [Judge] the second. Both read a [Case].
package judge

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// Case is the evidence on one output.
type Case struct {
	Names, Fixed []string // of the inputs that vary, and of the others
	law.Law
	GroupNames []string
	Groups     [][]int // their inputs

	X       [][]float64 // the runs that the model was fitted on, on the unit cube
	Y       []float64
	Scatter Scatter     // of X and Y
	Failed  [][]float64 // the runs that gave no value
	Faults  []Fault     // what is known to be wrong with the runs
	// Unpaired describes levels of two inputs that no run has together.
	Unpaired []string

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

// A Fault rules out a verdict.
type Fault struct{ Cause, Advice string }

// Share is a total Sobol index, or with a copula the larger of that and the Shapley effect, with the draws from its posterior.
type Share struct {
	question.Estimate
	Draws []float64
	Rank  float64 // what the answer's table is ordered by
}

// large is the total index from which "can be fixed" is a grave mistake, and not one at the margin.
const large = 0.05

// chanceOfLarge returns the share of the draws in which one of the shares is large.
func chanceOfLarge(shares ...Share) float64 {
	if len(shares) == 0 {
		return 0
	}
	count := 0
	for k := range shares[0].Draws {
		if slices.ContainsFunc(shares, func(s Share) bool { return s.Draws[k] > large }) {
			count++
		}
	}
	return float64(count) / float64(len(shares[0].Draws))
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
	MoreRuns   int                // a guess; 0 if none are needed, or if more of the same would not help
	Text       string
	Doubt      string   // why no role is given, if so
	Gaps       []string // what the runs cannot show
}

// small is the total Sobol index that parts inputs that matter from those that can be fixed.
const small = 0.01

// threshold is small, or less if so many inputs could add up to over a tenth.
func threshold(inputs int) float64 { return min(small, 0.1/float64(inputs)) }

// role lets the two decided roles overlap, so that an input right on the threshold is decided too.
func (s Share) role(threshold float64) Role {
	switch {
	case s.Lo >= threshold/2 && s.Value >= threshold:
		return Matters
	case s.Hi <= 2*threshold && chanceOfLarge(s) < 0.015:
		return Negligible
	}
	return Undecided
}

// limit returns the threshold for a case: small, unless the inputs under it would add up to over a tenth.
func (c Case) limit() float64 {
	sum := 0.0
	for _, share := range c.Shares[:min(len(c.Names), len(c.Shares))] {
		if share.Value < 2*small {
			sum += share.Value
		}
	}
	if sum > 0.1 {
		return threshold(len(c.Names))
	}
	return small
}

// judgement is a Ruling in the making.
type judgement struct {
	Case
	Ruling
	limit float64
	doubt string // why no role can be given, if so
	// unplaced says that one of the inputs that are not known to matter may well be strong. Few draws then fall to each, so none is cleared by having none.
	unplaced bool
	// withheld holds the inputs that are undecided for a reason of their own, by reason.
	withheld  map[reason][]int
	forLimits []int // the inputs whose role comes from a limit
}

// Judge gives the inputs and groups their roles.
func Judge(c Case) Ruling {
	j := judgement{Case: c, limit: c.limit(), withheld: map[reason][]int{}}
	j.Roles = slices.Repeat([]Role{Undecided}, len(c.Names)+len(c.Groups))
	j.Gaps = c.gaps()
	if j.doubt = j.distrust(); j.doubt == "" {
		j.judgeInputs()
		j.judgeGroups()
	}
	j.Doubt = j.doubt
	j.Settled = len(j.having(Undecided)) == 0
	j.MoreRuns = j.moreRuns()
	j.Text = j.text()
	return j.Ruling
}

func (j *judgement) judgeInputs() {
	for i := range j.Names {
		j.Roles[i] = j.Shares[i].role(j.limit)
	}
	weak := slices.DeleteFunc(slices.Clone(j.Shares[:len(j.Names)]), func(s Share) bool { return s.role(j.limit) == Matters })
	j.unplaced = chanceOfLarge(weak...) > 0.1
	for i := range j.Names {
		if why := j.objection(i); why != "" {
			j.withheld[why] = append(j.withheld[why], i)
		}
	}
	for _, inputs := range j.withheld {
		for _, i := range inputs {
			j.Roles[i] = Undecided
		}
	}
	j.heedLimits(j.limit)
	if negligible := j.having(Negligible); len(negligible) > 0 {
		j.FixingCost = new(j.sum(negligible))
	}
}

// judgeGroups holds a group to the standard of a single input among few.
func (j *judgement) judgeGroups() {
	for g, members := range j.Groups {
		some := func(role Role) bool {
			return slices.ContainsFunc(members, func(i int) bool { return j.Roles[i] == role })
		}
		role := j.Shares[len(j.Names)+g].role(small)
		if some(Matters) {
			role = Matters
		} else if role == Negligible && some(Undecided) {
			role = Undecided
		}
		j.Roles[len(j.Names)+g] = role
	}
}

// having returns the inputs that have a role.
func (j *judgement) having(role Role) (inputs []int) {
	for i := range j.Names {
		if j.Roles[i] == role {
			inputs = append(inputs, i)
		}
	}
	return inputs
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
