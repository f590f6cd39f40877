package runs

import (
	"slices"

	"example.com/gsa/dgsmal/internal/runvalues"
)

// WithoutCopies drops the runs that may be copies of others. Those would pass for evidence, and vouch for each other when
// one is left out. But noisy replicates also tie, by chance, and to count each value once would bias their mean.
// So each point keeps the fewest runs that have its values in the same proportions.
func WithoutCopies(runs []Run, output Output) []Run {
	type identity struct{ point, values uint64 }
	identify := func(r Run) identity { return identity{runvalues.Key(r.U), runvalues.Key(output.Of(r))} }
	counts, divisors := make(map[identity]int, len(runs)), map[uint64]int{}
	for _, r := range runs {
		counts[identify(r)]++
	}
	if len(counts) == len(runs) {
		return runs
	}
	for id, count := range counts {
		divisors[id.point] = greatestCommonDivisor(divisors[id.point], count)
	}
	return slices.DeleteFunc(runs, func(r Run) bool {
		id := identify(r)
		counts[id] -= divisors[id.point]
		return counts[id] < 0
	})
}

func greatestCommonDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
