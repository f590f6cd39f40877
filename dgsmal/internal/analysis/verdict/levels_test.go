package verdict

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/measure"
)

func TestRunsAtOneLevelAreTwinsOnlyWhileAnotherIsUnseen(t *testing.T) {
	x := [][]float64{{0, 0.1}, {0, 0.9}, {0.5, 0.3}, {0.5, 0.7}, {0.5, 0.7}, {1, 0.5}}
	marginals, totals := []measure.Marginal{measure.Choice(3), measure.Uniform(0, 1)}, []float64{0.99, 0.01}
	if twins := Twins(x, marginals, totals); len(twins[0]) != 0 || !slices.Equal(twins[3], []int{4}) {
		t.Errorf("with every level, the twins are %v", twins)
	}
	if twins := Twins(x[:5], marginals, totals); !slices.Equal(twins[0], []int{1}) {
		t.Errorf("with a level unseen, the twins are %v", twins)
	}
}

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
