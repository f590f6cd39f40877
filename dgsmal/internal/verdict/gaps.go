package verdict

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/words"
)

// gaps describes what a set of runs cannot show, however well a model fits
// them. Leaving a run out does not reveal these, as the others share the fault.
func (c Case) gaps() []string {
	if len(c.X) < LeastRuns(1) {
		return nil
	}
	var gaps words.List
	columns := gp.Columns(c.X)
	name := func(j int) string { return strconv.Quote(c.Names[j]) }
	for j, marginal := range c.Marginals {
		column := columns.Row(j)
		if span := (slices.Max(column) - slices.Min(column)) / (marginal.Quantile(0.95) - marginal.Quantile(0.05)); span < 0.4 {
			gaps.Add("the runs cover only %.0f%% of the range of %s, so its measures rest on extrapolation", 100*span, name(j))
		}
	}
	var tied []string
	for _, j := range tiedColumns(columns) {
		tied = append(tied, name(j))
	}
	if len(tied) > 0 {
		gaps.Add("%s move together in the runs, so their effects cannot be told apart", strings.Join(tied, ", "))
	}
	if oneAtATime(columns) {
		gaps.Add("the runs change only one input at a time from a base point, so they show no interactions")
	}
	return gaps
}

// tiedColumns returns the inputs of which some weighted sum is nearly constant,
// such as the shares of a mixture. With few runs that happens by chance, and none are returned.
func tiedColumns(columns gp.Matrix) []int {
	d, n := columns.Rows, columns.Cols
	if n < 2*d+5 {
		return nil
	}
	var correlation mat.SymDense
	stat.CorrelationMatrix(&correlation, mat.NewDense(d, n, columns.Data).T(), nil)
	for j := range d {
		for k := range j {
			if math.IsNaN(correlation.At(j, k)) { // an input that never varied
				correlation.SetSym(j, k, 0)
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(&correlation, true) || eigen.RawValues()[0] > 0.01 {
		return nil
	}
	var tied []int
	for j := range d {
		if math.Abs(eigen.RawQ().At(j, 0)) > 0.2/math.Sqrt(float64(d)) {
			tied = append(tied, j)
		}
	}
	return tied
}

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

// reachesBothEnds reports whether there are runs in the lowest and in the highest 15% of free input j.
func (c Case) reachesBothEnds(j int) bool {
	low, high := c.Marginals[j].Quantile(0.15), c.Marginals[j].Quantile(0.85)
	return slices.ContainsFunc(c.X, func(u []float64) bool { return u[j] <= low }) &&
		slices.ContainsFunc(c.X, func(u []float64) bool { return u[j] >= high })
}
