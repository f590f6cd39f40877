package runs

import (
	"slices"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/law"
)

func TestRunsAtOneLevelAreTwinsOnlyWhileAnotherIsUnseen(t *testing.T) {
	x := [][]float64{{0, 0.1}, {0, 0.9}, {0.5, 0.3}, {0.5, 0.7}, {0.5, 0.7}, {1, 0.5}}
	marginals, totals := []law.Marginal{law.Choice(3), law.Uniform(0, 1)}, []float64{0.99, 0.01}
	if twins := Twins(x, marginals, totals); len(twins[0]) != 0 || !slices.Equal(twins[3], []int{4}) {
		t.Errorf("with every level, the twins are %v", twins)
	}
	if twins := Twins(x[:5], marginals, totals); !slices.Equal(twins[0], []int{1}) {
		t.Errorf("with a level unseen, the twins are %v", twins)
	}
}
