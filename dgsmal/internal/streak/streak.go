// Package streak holds the one rule by which every loop of runs tells a broken
// simulator from points at which it fails.
package streak

import "math"

// The length at which a streak stops a loop lies between these. A loop that is
// started again may try Shortest more runs, to see whether the fault has passed.
const (
	Shortest = 5
	longest  = 20
)

// Length counts the failures that end the runs, if they are too many for chance:
// at the rate of failure before them, under one in a thousand. If not, it is 0.
func Length[Run any](runs []Run, failed func(Run) bool) int {
	start := len(runs)
	for start > 0 && failed(runs[start-1]) {
		start--
	}
	limit := float64(Shortest)
	if start > 0 {
		earlier := 0
		for _, run := range runs[:start] {
			if failed(run) {
				earlier++
			}
		}
		rate := float64(earlier+1) / float64(start+2)
		limit = min(max(math.Log(1e-3)/math.Log(rate), Shortest), longest)
	}
	if float64(len(runs)-start) < limit {
		return 0
	}
	return len(runs) - start
}
