// Package runs holds a study's runs as plain values, and what can be said of them with no model.
package runs

import (
	"math"
	"slices"
)

// Run is one evaluation.
type Run struct {
	X, U []float64 // the point, in the users' units and on the unit cube
	Y    []float64 // nil if it failed, and NaN for a value that is missing
	// Cause is that of a failure which the caller does not know of.
	Cause string
}

// Present reports whether a value is a number that can be squared. Programs use larger ones to mark failure.
func Present(y float64) bool { return math.Abs(y) <= 1e150 }

// Failed reports whether the run gave no value at all.
func (r Run) Failed() bool { return r.Y == nil }

// Near reports whether a point is within one range's width of the cube. Runs
// further out say nothing about the inputs' distribution.
func Near(u []float64) bool {
	return !slices.ContainsFunc(u, func(v float64) bool { return !(v >= -1 && v <= 2) })
}

// An Output is a number or a series, and its place among a run's values.
type Output struct {
	Name        string
	From, Steps int // Steps is 1 for a number
	Series      bool
	Noise       float64 // the stated standard deviation; 0 means unknown
}

// Of returns the output's values in a run that has not failed.
func (o Output) Of(r Run) []float64 { return r.Y[o.From : o.From+o.Steps] }

// In reports whether a run gave all of the output's values.
func (o Output) In(r Run) bool {
	return !r.Failed() && !slices.ContainsFunc(o.Of(r), func(y float64) bool { return !Present(y) })
}

// Usable reports whether a run tells of the output.
func (o Output) Usable(r Run) bool { return o.In(r) && Near(r.U) }

// Where returns the runs that satisfy a test, in a new list.
func Where(all []Run, test func(Run) bool) []Run {
	return slices.DeleteFunc(slices.Clone(all), func(r Run) bool { return !test(r) })
}

// Points returns the runs' points on the unit cube.
func Points(all []Run) (points [][]float64) {
	for _, r := range all {
		points = append(points, r.U)
	}
	return points
}

// MaxFit is the largest number of runs that hyperparameters are fitted on.
const MaxFit = 500

// Subset returns at most MaxFit of the runs.
func Subset(all []Run, seed Seed) []Run {
	if len(all) <= MaxFit {
		return all
	}
	chosen := seed.Rand(ForSubset, 0).Perm(len(all))[:MaxFit]
	slices.Sort(chosen)
	return Pick(all, chosen)
}

// Pick returns the items at some places.
func Pick[T any](all []T, places []int) []T {
	some := make([]T, len(places))
	for k, place := range places {
		some[k] = all[place]
	}
	return some
}
