package verdict

import (
	"cmp"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/measure"
)

// Claim is what a model says of the inputs, in the form that pairs of runs can test.
type Claim struct{ Weak, Strong []int }

// NewClaim sorts inputs by their total indices. Those near the threshold are of neither kind.
func NewClaim(totals []float64) (c Claim) {
	limit := threshold(len(totals))
	for j, total := range totals {
		if total < limit {
			c.Weak = append(c.Weak, j)
		} else if total > 3*limit {
			c.Strong = append(c.Strong, j)
		}
	}
	return c
}

// alike is the distance on the unit cube under which two values count as one.
const alike = 0.005

// Probes reports whether two runs agree in the strong inputs, and lie far apart in most of the weak ones.
func (c Claim) Probes(a, b []float64) bool {
	if slices.ContainsFunc(c.Strong, func(j int) bool { return math.Abs(a[j]-b[j]) > alike }) {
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

// Twins returns, for each run, those that would vouch for it if it alone were
// left out: they share most of its continuous values, or all that count by the total indices.
func Twins(x [][]float64, marginals []measure.Marginal, totals []float64) [][]int {
	const most = 40 // for each run; the cost grows with the cube
	twins, changes := make([][]int, len(x)), make([]float64, len(x))
	for p, a := range x {
		for q, b := range x {
			shared := 0 // less the values that differ
			changes[q] = 0
			for j, total := range totals {
				vote := 1
				if math.Abs(a[j]-b[j]) > alike {
					vote, changes[q] = -1, changes[q]+total
				}
				if marginals[j].Levels() == 0 {
					shared += vote
				}
			}
			if q != p && (shared > 0 || changes[q] < 0.03) {
				twins[p] = append(twins[p], q)
			}
		}
		slices.SortStableFunc(twins[p], func(a, b int) int { return cmp.Compare(changes[a], changes[b]) })
		twins[p] = twins[p][:min(len(twins[p]), most, len(x)/2)]
	}
	return twins
}
