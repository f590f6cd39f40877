package dgsmal_test

import (
	"slices"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestOneFitSaysHowFarItHasGot(t *testing.T) {
	var percents []int
	x, y := table(12, 2, plane)
	must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{Working: func(_ string, done, total int) {
		percents = append(percents, 100*done/total)
	}}))(t)
	if !slices.IsSorted(percents) || len(slices.Compact(slices.Clone(percents))) < 20 || percents[len(percents)-1] != 100 {
		t.Errorf("the percents done were %v", percents)
	}
}

func TestAskCountsItsPoints(t *testing.T) {
	var counts [][2]int
	l := must(dgsmal.NewLearner(cube(2), dgsmal.Options{Working: func(_ string, done, total int) {
		counts = append(counts, [2]int{done, total})
	}}))(t)
	must(l.Ask(t.Context(), 3))(t)
	if want := [][2]int{{0, 3}, {1, 3}, {2, 3}}; !slices.Equal(counts, want) {
		t.Errorf("the counts were %v, want %v", counts, want)
	}
}
