package runs

import (
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
)

// Reach is how far the runs that gave a value extend.
type Reach struct {
	Lowest, Highest []float64 // each free input's u
	marginals       []law.Marginal
	points          [][]float64
}

// NewReach needs at least one run with a value that is near the cube.
func NewReach(all []Run, marginals []law.Marginal) Reach {
	r := Reach{marginals: marginals, points: Points(Where(all, func(r Run) bool { return !r.Failed() }))}
	for _, point := range r.points {
		if !Near(point) {
			continue
		}
		if r.Lowest == nil {
			r.Lowest, r.Highest = slices.Clone(point), slices.Clone(point)
		}
		for j, u := range point {
			r.Lowest[j], r.Highest[j] = min(r.Lowest[j], u), max(r.Highest[j], u)
		}
	}
	return r
}

// Covers reports whether the runs reach a value of the free input j, give or take the gap that scattered runs leave at an end.
func (r Reach) Covers(j int, x float64) bool {
	u := law.Snap(r.marginals[j].Unit(x))
	if r.marginals[j].Unordered() {
		return slices.ContainsFunc(r.points, func(point []float64) bool { return point[j] == u })
	}
	const margin, gap = 0.02, 0.15
	return (u >= r.Lowest[j]-margin || u >= max(r.Lowest[j]-gap, 0)) && (u <= r.Highest[j]+margin || u <= min(r.Highest[j]+gap, 1))
}
