package judge

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// Cells is a factorial table, which gives total indices with no model, as if the inputs were independent.
// What a model takes for noise may be an interaction that it has missed, and then these are the true ones.
type Cells struct {
	levels []float64 // how many each input has; for a continuous one, how many were run
	cells  []cell
}

// A cell is the runs at one combination of levels.
type cell struct {
	u, mean []float64
	count   float64
}

// cells returns the factorial table, if an input is discrete and the model takes for noise what nothing shows to be noise.
func (c Case) cells() *Cells {
	e, first := c.evidence, c.evidence.Components[0]
	if !e.AsRun.HasDiscrete() || c.Fit.Noise <= 1.25*first.Noise {
		return nil
	}
	var x, y [][]float64
	places := e.Asked.Places(e.AsRun)
rows:
	for p, u := range first.EveryRun().X {
		for j := range u {
			if !e.Asked.Allows(e.AsRun, j, u[j]) {
				continue rows
			}
		}
		var values []float64
		for _, component := range e.Components {
			values = append(values, component.EveryRun().Y[p]*component.Scale/first.Scale)
		}
		x, y = append(x, runs.Pick(u, places)), append(y, values)
	}
	return NewCells(e.Asked.Marginals, x, y, c.Fit.Noise*c.Fit.Noise/e.Weights[0])
}

// NewCells returns those of the runs x, each with the values y, in which a model has found noise with that sum of variances.
// It is nil unless they hold at least half of all combinations, or if replicates bear that noise out.
func NewCells(marginals []law.Marginal, x, y [][]float64, noise float64) *Cells {
	c, all := &Cells{}, 1.0
	for j, m := range marginals {
		levels := float64(m.Levels())
		if levels == 0 {
			seen := map[float64]bool{}
			for _, u := range x {
				seen[u[j]] = true
			}
			levels = float64(len(seen))
		}
		if c.levels, all = append(c.levels, levels), all*levels; all > 2*float64(len(x)) {
			return nil
		}
	}
	var within float64
	c.cells, within = pool(x, y)
	if all > 2*float64(len(c.cells)) || (Scatter{replicates: len(x) - len(c.cells), within: within}).bearsOut(noise) {
		return nil
	}
	return c
}

// DirectTotal returns the total index that the Cells give to one of the Shares' inputs or groups, or 0 if there are no Cells.
func (c Case) DirectTotal(part int) float64 {
	if group := part - len(c.Names); group >= 0 {
		return c.Cells.total(c.Groups[group]...)
	}
	return c.Cells.total(part)
}

// total returns E Var[y given the other inputs] / Var y, which is exact if no combination is missing.
func (c *Cells) total(inputs ...int) float64 {
	if c == nil {
		return 0
	}
	all := make([]int, len(c.levels))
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
	for _, cell := range c.cells {
		others := slices.Clone(cell.u)
		for _, j := range inputs {
			others[j] = 0
		}
		x, y = append(x, others), append(y, cell.mean)
	}
	lines, within := pool(x, y)
	return within / float64(max(len(x)-len(lines), 1)) * (1 - 1/floats.Prod(runs.Pick(c.levels, inputs)))
}

// pool averages the values of equal points, and sums their squares about those means.
func pool(x, y [][]float64) (cells []cell, within float64) {
	places := map[uint64]int{}
	for p, u := range x {
		key := runvalues.Key(u)
		if _, known := places[key]; !known {
			places[key], cells = len(cells), append(cells, cell{u: u, mean: make([]float64, len(y[p]))})
		}
		c := &cells[places[key]]
		c.count++
		for k, value := range y[p] {
			change := value - c.mean[k]
			c.mean[k] += change / c.count
			within += change * (value - c.mean[k])
		}
	}
	return cells, within
}

// ifNoise returns the doubt of the inputs that the model finds small, and the Cells do not.
func (j *judgement) ifNoise() []doubt {
	inputs := j.where(func(i int) bool { return j.Cells.total(i) > 2*j.threshold && j.Shares[i].Value < j.threshold })
	if inputs == nil {
		return nil
	}
	advice := "If repeated runs agree, state a tiny noise such as 1e-9; if not, repeat five or more, or state the noise."
	if j.Series {
		advice = "Repeat five runs or more. If they agree, there is no noise, and the upper ends of those intervals hold."
	}
	return []doubt{{cause: "they are small only if what the model misses is noise, which no repeated run has shown", inputs: inputs, advice: advice}}
}
