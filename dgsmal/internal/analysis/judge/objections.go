package judge

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// A reason keeps an input undecided though its interval would give it a role. It begins a sentence that lists inputs.
type reason string

const (
	twoLevels   reason = "These were tried at only two levels, which says nothing of what lies between"
	fewLevels   reason = "These showed no effect, but were tried at too few levels to rule one out"
	unseenLevel reason = "These showed no effect, but one of their levels has not been tried"
	oneEnd      reason = "These showed no effect, but no run has given an output near one end of their range"
	amongRuns   reason = "These are small over the stated ranges, but not beside the variance that the runs have"
	unplaced    reason = "These showed no effect, but the runs leave room for one that could belong to any of them"
	probeFailed reason = "These seem small, but the output changed between runs that differ only in such inputs"
	longTail    reason = "These are most likely small, but the runs still allow a large effect, if only just"
	ifNoise     reason = "These are small only if what the model misses is noise, which no repeated run has shown"
)

var reasons = []reason{twoLevels, fewLevels, unseenLevel, oneEnd, amongRuns, unplaced, probeFailed, longTail, ifNoise}

// rounding is more than a run's u may differ from that of its level.
const rounding = 1e-8

// objection returns what speaks against input i's role, or nothing.
func (j *judgement) objection(i int) reason {
	values := make([]float64, len(j.X))
	for p, x := range j.X {
		values[p] = x[i]
	}
	slices.Sort(values)
	switch marginal := j.Marginals[i]; {
	case levels(values) <= 2 && (marginal.Levels() == 0 || marginal.Levels() > 2 && !marginal.Unordered()):
		return twoLevels
	case j.Roles[i] == Matters || j.Roles[i] == Undecided && j.Shares[i].Value >= j.limit:
		return ""
	case marginal.Unordered() && len(slices.Compact(slices.Clone(values))) < marginal.Levels():
		return unseenLevel
	case values[0] > marginal.Quantile(0.15)+rounding || values[len(values)-1] < marginal.Quantile(0.85)-rounding:
		return oneEnd
	case j.leavesGap(i, values):
		return fewLevels
	case j.Cells.total(i) > 2*j.limit:
		return ifNoise
	case j.Roles[i] == Undecided && j.Shares[i].Hi <= 2*j.limit:
		return longTail
	case j.Roles[i] == Undecided:
		return ""
	case !j.WhatIf && j.Shares[i].Value*j.Variance > 2*j.limit*j.runsVariance():
		return amongRuns
	case j.unplaced:
		return unplaced
	case !j.WhatIf && j.contradicted(i):
		return probeFailed
	}
	return ""
}

// levels counts the clusters among sorted values.
func levels(values []float64) int {
	count, start := 1, values[0]
	for _, u := range values {
		if u-start > 4*runs.Alike {
			count, start = count+1, u
		}
	}
	return count
}

// leavesGap reports whether a stretch with 45% of input i's probability holds none of the sorted values.
func (c Case) leavesGap(i int, values []float64) bool {
	const steps, stretch = 100, 45
	for from := 1; from+stretch < steps; from++ {
		low, high := c.Marginals[i].Quantile(float64(from)/steps), c.Marginals[i].Quantile(float64(from+stretch)/steps)
		if next, _ := slices.BinarySearch(values, low-rounding); next == len(values) || values[next] > high+rounding {
			return true
		}
	}
	return false
}

// contradicted reports whether two runs that differ in input i, and only in
// negligible inputs, have outputs further apart than those and the noise allow.
func (j *judgement) contradicted(i int) bool {
	// An input with the index t that acts as a line changes the output by √(12t) standard deviations from end to end.
	allowed := 4 * math.Sqrt2 * j.Fit.Noise
	if !j.StatedNoise && j.explainable() == 1 {
		allowed = 0
	}
	for p, a := range j.X {
	pairs:
		for q, b := range j.X[:p] {
			if math.Abs(a[i]-b[i]) <= runs.Alike {
				continue
			}
			reach := math.Sqrt(12 * 2 * small)
			for k := range a {
				if a[k] != b[k] {
					if j.Roles[k] != Negligible {
						continue pairs
					}
					reach += math.Sqrt(12 * j.Shares[k].Hi)
				}
			}
			if math.Abs(j.Y[p]-j.Y[q]) > allowed+2*reach*math.Sqrt(j.Variance) {
				return true
			}
		}
	}
	return false
}
