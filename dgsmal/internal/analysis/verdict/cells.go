package verdict

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// Cells is a table of discrete inputs, which gives total indices with no model. What a model
// takes for noise may be an interaction that it has missed, and then these are the true ones.
type Cells struct {
	marginals []measure.Marginal
	cells     []cell
}

// A cell is the runs at one combination of levels.
type cell struct {
	u, mean []float64
	count   float64
}

// NewCells returns those of the runs x, each with the values y. It is nil unless they hold at least half of all combinations.
func NewCells(marginals []measure.Marginal, x, y [][]float64) *Cells {
	cells := pool(x, y)
	if 2*float64(len(cells)) < (measure.Law{Marginals: marginals}).Combinations() {
		return nil
	}
	return &Cells{marginals, cells}
}

// DirectTotal returns the total index that the Cells give to one of the Shares' inputs or groups, or 0 if there are no Cells.
func (c Case) DirectTotal(part int) float64 {
	if group := part - len(c.Names); group >= 0 {
		return c.Cells.total(c.Groups[group].Members...)
	}
	return c.Cells.total(part)
}

// total returns E Var[y given the other inputs] / Var y, which is exact if no combination is missing.
func (c *Cells) total(inputs ...int) float64 {
	if c == nil {
		return 0
	}
	all := make([]int, len(c.marginals))
	for j := range all {
		all[j] = j
	}
	if whole := c.variance(all); whole > 0 {
		return min(c.variance(inputs)/whole, 1)
	}
	return 0
}

// variance returns the mean variance among cells that differ only in the inputs.
func (c *Cells) variance(inputs []int) float64 {
	var x, y [][]float64
	squares := 0.0
	for _, cell := range c.cells {
		others := slices.Clone(cell.u)
		for _, j := range inputs {
			others[j] = 0
		}
		x, y, squares = append(x, others), append(y, cell.mean), squares+floats.Dot(cell.mean, cell.mean)
	}
	lines := pool(x, y)
	for _, line := range lines {
		squares -= line.count * floats.Dot(line.mean, line.mean)
	}
	return max(squares, 0) / float64(max(len(x)-len(lines), 1)) * (1 - 1/combinations(c.marginals, inputs))
}

// pool averages the values of equal points.
func pool(x, y [][]float64) (cells []cell) {
	places := map[uint64]int{}
	for p, u := range x {
		key := runvalues.Key(u)
		if _, known := places[key]; !known {
			places[key], cells = len(cells), append(cells, cell{u: u, mean: make([]float64, len(y[p]))})
		}
		c := &cells[places[key]]
		c.count++
		for k, value := range y[p] {
			c.mean[k] += (value - c.mean[k]) / c.count
		}
	}
	return cells
}

func combinations(marginals []measure.Marginal, inputs []int) float64 {
	return measure.Law{Marginals: pick(marginals, inputs)}.Combinations()
}

func pick[T any](all []T, places []int) []T {
	some := make([]T, len(places))
	for k, place := range places {
		some[k] = all[place]
	}
	return some
}
