package dgsmal

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"example.com/gsa/dgsmal/internal/runvalues"
)

// withoutCopies drops runs that repeat an earlier one exactly. They say nothing new, but would pass for evidence, and
// vouch for each other when one is left out. Where other repeats differ, though, the output is noisy and ties by chance: to
// drop those would bias it. They stay, unless all runs come equally often, as in a table that was pasted twice.
func withoutCopies(runs []run, values func(run) []float64) []run {
	type identity struct{ point, values uint64 }
	points, counts, noisy := map[uint64][]float64{}, map[identity]int{}, false
	var firsts []run
	for _, r := range runs {
		id := identity{runvalues.Key(r.u), runvalues.Key(values(r))}
		if earlier := points[id.point]; earlier != nil && !slices.EqualFunc(earlier, values(r), samePrinted) {
			noisy = true
		}
		points[id.point] = values(r)
		if counts[id]++; counts[id] == 1 {
			firsts = append(firsts, r)
		}
	}
	if times := slices.Collect(maps.Values(counts)); noisy && slices.Min(times) < slices.Max(times) {
		return runs
	}
	return firsts
}

// samePrinted reports whether two values may be one, printed to six digits or more.
func samePrinted(a, b float64) bool { return scalar.EqualWithinRel(a, b, 1e-5) }
