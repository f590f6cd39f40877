package runvalues

import (
	"math"
	"slices"
)

// Present reports whether v is a value to a learner, which takes NaN, infinities
// and the huge numbers that stand in for them as missing.
func Present(v float64) bool { return math.Abs(v) <= 1e150 }

// AnyPresent reports whether some value is present.
func AnyPresent(values []float64) bool { return slices.ContainsFunc(values, Present) }

// Complete reports whether there are values, and all are present.
func Complete(x []float64) bool {
	return x != nil && !slices.ContainsFunc(x, func(v float64) bool { return !Present(v) })
}

// Missing returns n values of which none is present.
func Missing(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// Overlay returns under with each value that is present in over put in its place.
func Overlay(under, over []float64) []float64 {
	if under == nil {
		return slices.Clone(over)
	}
	merged := slices.Clone(under)
	for i, v := range over {
		if Present(v) {
			merged[i] = v
		}
	}
	return merged
}

// Same compares to 12 digits, since a spreadsheet keeps only 15.
func Same(a, b float64) bool {
	return math.Abs(a-b) <= 1e-12*math.Abs(a) || math.IsNaN(a) && math.IsNaN(b)
}
