package runs

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// Alike is the distance on the unit cube under which two values count as one.
const Alike = 0.005

// slight is the sum of total indices under which the inputs that part two runs do not count.
const slight = 0.03

// Twins returns, for each run, those that would vouch for it if it alone were
// left out: they share most of its continuous values, or all that count by the total indices.
func Twins(x [][]float64, marginals []law.Marginal, totals []float64) [][]int {
	const most = 40 // for each run; the cost grows with the cube
	twins, changes, usual := make([][]int, len(x)), make([]float64, len(x)), everyPointHasTwins(x, marginals, totals)
	for p, a := range x {
		for q, b := range x {
			shared, same := 0, true // shared is less the values that differ
			changes[q] = 0
			for j, total := range totals {
				vote := 1
				if math.Abs(a[j]-b[j]) > Alike {
					vote, same, changes[q] = -1, false, changes[q]+total
				}
				if marginals[j].Levels() == 0 {
					shared += vote
				}
			}
			if q != p && (shared > 0 || same || changes[q] < slight && !usual) {
				twins[p] = append(twins[p], q)
			}
		}
		slices.SortStableFunc(twins[p], func(a, b int) int { return cmp.Compare(changes[a], changes[b]) })
		twins[p] = twins[p][:min(len(twins[p]), most, len(x)/2)]
	}
	return twins
}

// everyPointHasTwins reports whether the inputs that count are discrete, and all their combinations have been run.
// A new point then shares those with some run too, so a left-out run may as well.
func everyPointHasTwins(x [][]float64, marginals []law.Marginal, totals []float64) bool {
	sorted, order := slices.Clone(totals), make([]int, len(totals))
	floats.Argsort(sorted, order)
	floats.CumSum(sorted, sorted)
	first, _ := slices.BinarySearch(sorted, slight)
	counting, seen := order[first:], map[uint64]bool{}
	for _, u := range x {
		seen[runvalues.Key(Pick(u, counting))] = true
	}
	return len(counting) > 0 && float64(len(seen)) >= law.Law{Marginals: Pick(marginals, counting)}.Combinations()
}
