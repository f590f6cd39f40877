package challenge

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Claim is what a model says of the inputs, in the form that pairs of runs can test.
type Claim struct{ Weak, Strong []int }

// NewClaim sorts inputs by their total indices. Those near the threshold are of neither kind.
func NewClaim(totals []float64) (c Claim) {
	limit := min(0.01, 0.1/float64(len(totals)))
	for j, total := range totals {
		if total < limit {
			c.Weak = append(c.Weak, j)
		} else if total > 3*limit {
			c.Strong = append(c.Strong, j)
		}
	}
	return c
}

// Probes reports whether two runs agree in the strong inputs, and lie far apart in most of the weak ones.
func (c Claim) Probes(a, b []float64) bool {
	if slices.ContainsFunc(c.Strong, func(j int) bool { return math.Abs(a[j]-b[j]) > runs.Alike }) {
		return false
	}
	moved := 0
	for _, j := range c.Weak {
		if math.Abs(a[j]-b[j]) > 0.1 {
			moved++
		}
	}
	return moved > 0 && 10*moved >= 6*len(c.Weak)
}
