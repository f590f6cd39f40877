package judge

import (
	"math/rand/v2"
	"testing"
)

func TestRandomRunsAreSeldomSaidToKeepLevelsApart(t *testing.T) {
	const tables = 2000
	rng, alarms := rand.New(rand.NewPCG(1, 1)), 0
	for range tables {
		x := make([][]float64, 10+rng.IntN(100))
		for p := range x {
			for _, levels := range []int{2, 2, 3, 4, 7} {
				x[p] = append(x[p], float64(rng.IntN(levels)))
			}
		}
		alarms += min(len(Unpaired(x, []int{0, 1, 2, 3, 4}, func(_, _ int) bool { return true })), 1)
	}
	if alarms > falseAlarms*tables {
		t.Errorf("%d of %d tables raised an alarm, where one in 100 may", alarms, tables)
	}
}
