package judge

import (
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

// A LimitRuling is all that is said of a limit.
type LimitRuling struct {
	Limit  runs.Limit
	Chance question.Estimate
	// Bound says that the interval reaches 0 or 1, so that only its other end is worth quoting.
	Bound   bool
	Parts   []question.Measures // the indices of passing it; nil if it seems never, or always, to be passed
	Roles   []Role              // of the inputs, and then of the groups
	Settled bool
	Text    string
}

const (
	// leastChance is as far as the nodes reach, so no bound is lower.
	leastChance = 1e-6
	// smallChance is the bound from which a limit needs no more runs.
	smallChance = 1e-4
)

// Chance widens that of a value so many standard deviations from the mean. By Chebyshev's
// inequality, an effect of size h reaches that far with a chance of at most (h/distance)².
func (m Margin) Chance(e question.Estimate, distance float64) question.Estimate {
	e = m.Square(e, 1/max(distance, 1))
	if e.Hi = min(max(e.Hi, leastChance), 1); e.Lo < max(leastChance, e.Hi/1000) {
		e.Lo = 0
	}
	return e
}

// ChanceGiven widens the chance of passing a level once some measurements are known. f is nil if the output never varied.
func (m Margin) ChanceGiven(e question.Estimate, f *question.Findings, level float64) question.Estimate {
	const resolved = 0.002 // by a few thousand particles
	switch {
	case f == nil:
		return question.Estimate{Value: e.Value, Hi: 1}
	case e.Value > 0.5:
		return complement(m.ChanceGiven(complement(e), f, level))
	}
	e.Hi = max(e.Hi, resolved)
	return m.Chance(e, distance(level, f))
}

func complement(e question.Estimate) question.Estimate {
	return question.Estimate{Value: 1 - e.Value, Lo: 1 - e.Hi, Hi: 1 - e.Lo}
}

func distance(level float64, f *question.Findings) float64 {
	return math.Abs(level-f.Mean.Value) / (f.SD.Value + 1e-300)
}

// JudgeLimit widens what has been measured of a limit, and gives the roles by the rules for an output. The case must have
// been read, and f is nil if the output never varied.
func (c Case) JudgeLimit(limit runs.Limit, p question.Passing, f *question.Findings, m Margin) LimitRuling {
	passed, usable := limit.Count(c.evidence.Output, c.evidence.Runs)
	rarer := question.Estimate{Hi: 1 - math.Pow(0.05, 1/float64(usable))} // which so many runs all miss one time in twenty
	if f == nil {
		p.Mostly = passed > 0
	} else {
		rarer = m.Chance(p.Rarer, distance(limit.Value, f))
	}
	if p.Rarer.Value < leastChance { // what drives so rare an event is no reason to keep an input
		p.Parts = nil
	}
	r := LimitRuling{Limit: limit, Chance: rarer, Parts: p.Parts}
	if p.Mostly {
		r.Chance = complement(rarer)
	}
	r.Bound = r.Chance.Lo == 0 || r.Chance.Hi == 1
	if p.Parts != nil {
		c.Shares, c.Cells = nil, nil
		for k := range p.Parts {
			part := &p.Parts[k]
			part.First, part.Total, part.Shapley = m.Share(part.First, 1), m.Share(part.Total, 1), m.Share(part.Shapley, 1)
			c.Shares = append(c.Shares, stake(*part))
		}
	}
	ruling := Judge(c)
	if r.Roles, r.Settled = ruling.Roles, ruling.Settled && rarer.Hi <= 2*rarer.Lo; p.Parts == nil {
		r.Roles, r.Settled = slices.Repeat([]Role{Undecided}, len(r.Roles)), ruling.Doubt == "" && rarer.Hi <= smallChance
	}
	r.Text = strings.Join(slices.Concat(r.onChance(passed, usable), r.onInputs(c, ruling.Doubt), r.caveats(c, p.Parts != nil && ruling.Doubt == "" && rarer.Hi <= 2*rarer.Lo)), "\n")
	return r
}

func (r LimitRuling) onChance(passed, usable int) (lines words.List) {
	switch e := r.Chance; {
	case e.Lo == 0 && e.Hi == 1:
		lines.Add("The runs say nothing of the chance that it is passed.")
	case e.Lo == 0:
		lines.Add("The runs support only an upper bound: the chance that it is passed is at most %s.", sheet.AtMost(e.Hi))
	case e.Hi == 1:
		lines.Add("The runs support only a bound: the chance that it is not passed is at most %s.", sheet.AtMost(1-e.Lo))
	default:
		lines.Add("The chance that it is passed is %s.", sheet.Chance(e.Value, e.Lo, e.Hi))
	}
	switch {
	case usable == 0:
	case passed == 0:
		lines.Add("No run has passed it, so that rests on the model's extrapolation.")
	case passed == usable:
		lines.Add("Every run has passed it, so that rests on the model's extrapolation.")
	}
	return lines
}

func (r LimitRuling) onInputs(c Case, doubt string) (lines words.List) {
	if doubt != "" {
		lines.Add("Do not rely on that yet: %s.", doubt)
	}
	if r.Parts == nil {
		return lines
	}
	for _, list := range []struct {
		role  Role
		label string
	}{{Matters, "These inputs drive it"}, {Negligible, "These have no real part in it"}, {Undecided, "These are undecided"}} {
		if inputs := (&judgement{Case: c, Ruling: Ruling{Roles: r.Roles}}).having(list.role); len(inputs) > 0 {
			lines.Add("%s: %s.", list.label, strings.Join(words.AllPrintable(c.names(inputs)), ", "))
		}
	}
	return lines
}

// caveats is told whether the chance itself is known well enough.
func (r LimitRuling) caveats(c Case, known bool) (lines words.List) {
	if c.Failed > 0 {
		lines.Add("%s gave no value. If runs fail because the limit is passed, the chance may be far higher.", words.Count(c.Failed, "run"))
	}
	if c.Fit != nil && c.noiseShare() > 0.001 {
		lines.Add("The chance is that of the output without its noise.")
	}
	switch {
	case r.Settled || c.Complete() || len(c.evidence.Uncovered) > 0:
	case known:
		lines.Add("The chance needs no more runs. Only the undecided roles do.")
	default:
		lines.Add("More runs would narrow this. A study aims them at the limits that it was run with.")
	}
	return lines
}

// heedLimits keeps an input from being fixed if it drives passing a limit, or seems to.
func (j *judgement) heedLimits(threshold float64) {
	for _, i := range slices.Concat(j.having(Negligible), j.having(Undecided)) {
		for _, limit := range j.Limits {
			seems := limit.Parts != nil && limit.Roles[i] == Undecided && j.Roles[i] == Negligible && limit.Parts[i].Total.Value >= threshold
			if limit.Roles[i] != Matters && !seems {
				continue
			}
			if j.Roles[i] = limit.Roles[i]; j.Shares[i].Value < threshold {
				j.forLimits = append(j.forLimits, i)
			}
		}
	}
	for k, inputs := range j.withheld {
		j.withheld[k] = slices.DeleteFunc(inputs, func(i int) bool { return j.Roles[i] == Matters })
	}
}
