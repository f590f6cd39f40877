package runs

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Failing tells where an output fails, from the points of the runs that gave it and of those that did not.
// figures/web/predict.js does the same.
type Failing struct {
	Good [][]float64 `json:"good"`
	Bad  [][]float64 `json:"bad"`
}

// FailingOf returns nil if every run gave the output, or none did.
func FailingOf(o Output, all []Run, seed Seed) *Failing {
	tried := Subset(Where(all, func(r Run) bool { return Near(r.U) }), seed)
	f := &Failing{Points(Where(tried, o.In)), Points(Where(tried, func(r Run) bool { return !o.In(r) }))}
	if f.Good == nil || f.Bad == nil {
		return nil
	}
	return f
}

// At reports whether the run nearest to a point failed, or the point lies, along some input, where only failed runs do.
func (f *Failing) At(u []float64) bool {
	nearest := func(points [][]float64) float64 {
		least := math.Inf(1)
		for _, p := range points {
			least = min(least, floats.Distance(p, u, 2))
		}
		return least
	}
	for j := range u {
		for _, sign := range []float64{-1, 1} {
			edge := math.Inf(-1)
			for _, p := range f.Good {
				edge = max(edge, sign*p[j])
			}
			if beyond := func(p []float64) bool { return sign*p[j] > edge }; beyond(u) && slices.ContainsFunc(f.Bad, beyond) {
				return true
			}
		}
	}
	return nearest(f.Bad) < nearest(f.Good)
}
