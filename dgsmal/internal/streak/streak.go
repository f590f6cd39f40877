// Package streak holds the one rule by which every loop of runs tells a broken
// simulator from points at which it fails.
package streak

import (
	"math"
	"slices"
)

// The length at which a streak stops a loop lies between these. A loop that is
// started again may try Shortest more runs, to see whether the fault has passed.
const (
	Shortest = 5
	longest  = 20
)

// Length counts the failures that end the runs, if they are too many for chance: at the rate of failure
// before them, under one in a thousand. If not, it is 0. Those that their points explain must be the longest.
func Length[Run any](runs []Run, describe func(Run) (x []float64, failed bool)) int {
	var good, latest [][]float64
	for _, run := range runs {
		if x, failed := describe(run); failed {
			latest = append(latest, x)
		} else {
			good, latest = append(good, x), nil
		}
	}
	limit := float64(Shortest)
	if before := len(runs) - len(latest); len(latest) >= Shortest && before > 0 {
		rate := float64(before-len(good)+1) / float64(before+2)
		if limit = min(max(math.Log(1e-3)/math.Log(rate), Shortest), longest); setApart(latest, good) {
			limit = longest
		}
	}
	if float64(len(latest)) < limit {
		return 0
	}
	return len(latest)
}

// setApart reports whether one input tells the bad points from the good: all lie above them, or
// below, or at one level that none of them has. Runs that go to the faces may well be such points in a row.
func setApart(bad, good [][]float64) bool {
	for i := range bad[0] {
		var b, g []float64
		for _, x := range bad {
			b = append(b, x[i])
		}
		for _, x := range good {
			g = append(g, x[i])
		}
		if slices.Min(b) > slices.Max(g) || slices.Max(b) < slices.Min(g) || slices.Min(b) == slices.Max(b) && !slices.Contains(g, b[0]) {
			return true
		}
	}
	return false
}
