package judge

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/lists"
)

// markers returns those of an output's sorted values that look like markers of failure. Each lies beyond a gap
// at an end, and shows what a smooth extreme cannot: it is whole though its inputs are not round, or unrelated runs share it.
func (e Evidence) markers(y []float64) (markers []float64) {
	for _, sign := range []float64{1, -1, 1, -1} {
		rest := lists.Map(lists.Filter(y, func(v float64) bool { return !slices.Contains(markers, v) }), func(v float64) float64 { return sign * v })
		slices.Sort(rest)
		beyondGap, whole := lowestIsOdd(rest)
		if !beyondGap {
			continue
		}
		value := sign * rest[0]
		holders := runs.Where(e.Runs, func(r runs.Run) bool { return e.Usable(r) && e.Of(r)[0] == value })
		if (whole && slices.ContainsFunc(holders, e.offBounds) || e.unrelated(holders)) && !(value == 0 && e.switchedOff(holders)) {
			markers = append(markers, value)
		}
	}
	return markers
}

// lowestIsOdd reports whether a gap parts the least of sorted values from the rest, and whether it is whole where they are not.
func lowestIsOdd(y []float64) (beyondGap, whole bool) {
	rest := lists.Filter(y, func(v float64) bool { return v > y[0] })
	if len(rest) < 8 || len(slices.Compact(slices.Clone(rest))) < 4 {
		return false, false
	}
	isWhole := func(v float64) bool { return v == math.Round(v) }
	gap, spread := rest[0]-y[0], rest[len(rest)-1]-rest[0]
	bulk := min(spread, 3*(rest[len(rest)*3/4]-rest[0])) // a marker at the other end must not pass for the spread of the results
	whole = isWhole(y[0]) && !isWhole(rest[0]) && !isWhole(rest[1])
	onlyNegative := whole && y[0] < 0 && rest[0] > 0 && y[1] == y[0]
	return gap > spread || gap > 2*bulk && bulk > 0 && isWhole(y[0]) || onlyNegative, whole
}

// offBounds reports whether no continuous input of a run lies on a bound, where round numbers give a round result.
func (e Evidence) offBounds(r runs.Run) bool {
	return !slices.ContainsFunc(e.continuous(), func(j int) bool { return r.U[j] <= 0 || r.U[j] >= 1 })
}

// unrelated reports whether one of some runs differs from the first in every continuous input, and there is any.
func (e Evidence) unrelated(some []runs.Run) bool {
	inputs := e.continuous()
	return len(inputs) > 0 && slices.ContainsFunc(some, func(r runs.Run) bool {
		return !slices.ContainsFunc(inputs, func(j int) bool { return r.U[j] == some[0].U[j] })
	})
}

func (e Evidence) continuous() []int {
	return lists.Filter(lists.Places(e.AsRun.Marginals), func(j int) bool { return e.AsRun.Marginals[j].Levels() == 0 })
}

// switchedOff reports whether some runs are just those at one level of a discrete input.
func (e Evidence) switchedOff(some []runs.Run) bool {
	for i, in := range e.AsRun.Inputs {
		there := func(r runs.Run) bool { return e.Usable(r) && r.X[i] == some[0].X[i] }
		if in.Discrete && lists.Count(some, there) == len(some) && lists.Count(e.Runs, there) == len(some) {
			return true
		}
	}
	return false
}
