package judge

import (
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/words"
)

// gaps describes what a set of runs cannot show, however well a model fits
// them. Leaving a run out does not reveal these, as the others share the fault.
func (c Case) gaps() []string {
	if c.Exhaustive || len(c.X) < LeastRuns(1, 1) {
		return nil
	}
	var gaps words.List
	columns := gp.Columns(c.X)
	for j, marginal := range c.Marginals {
		column := columns.Row(j)
		if span := (slices.Max(column) - slices.Min(column)) / (marginal.Quantile(0.95) - marginal.Quantile(0.05)); span < 0.4 && !marginal.Unordered() {
			gaps.Add("the runs cover only %.0f%% of the range of %s, so its measures rest on extrapolation", 100*span, c.quoted(j))
		}
	}
	if oneAtATime(columns) {
		gaps.Add("the runs change only one input at a time from a base point, so they show no interactions")
	}
	return slices.Concat(gaps, c.dependence(), c.Unpaired)
}

func (c Case) quoted(j int) string { return strconv.Quote(c.Names[j]) }

// oneAtATime reports whether no run differs from the commonest values in more than one input.
func oneAtATime(columns gp.Matrix) bool {
	changed := make([]int, columns.Cols)
	for j := range columns.Rows {
		base, _ := stat.Mode(columns.Row(j), nil)
		for p, u := range columns.Row(j) {
			if u != base {
				changed[p]++
			}
		}
	}
	return columns.Rows > 1 && slices.Max(changed) <= 1
}
