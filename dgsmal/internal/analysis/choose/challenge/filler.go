package challenge

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// filler returns a run in the places where an effect of the suspects could still hide.
func (c turn) filler(suspects []int, index int, rng *rand.Rand) []float64 {
	const steps = 24
	values := make([][]float64, len(c.Space.Free))
	for j, m := range c.Space.Marginals {
		shift := rng.Float64()
		for k := range steps {
			values[j] = append(values[j], (float64(k)+shift)/steps)
		}
		if c.Space.Copula.Joins(j) { // its own probability does not say where the others are
			values[j] = c.sobol(index)[j : j+1]
		} else if n := m.Levels(); n > 0 && (n < steps || m.Unordered()) {
			values[j] = nil
			for level := range n {
				values[j] = append(values[j], (float64(level)+0.5)/float64(n))
			}
		}
	}
	var tails []Tail
	for _, j := range suspects {
		for end, open := range c.Space.Marginals[j].OpenEnds() {
			if open {
				tails, values[j] = append(tails, Tail{Input: j, High: end == 1}), append(values[j], math.Abs(float64(end)-0.006))
			}
		}
	}
	taken := c.Taken()
	gaps := Gaps{Values: values, Suspects: suspects, Tails: tails, Choices: choicesOf(c.Space.Law), Unmet: c.unmetLevels(taken)}
	return c.Place(Fill(c.Space.Chances(taken[max(len(taken)-runs.MaxFit, 0):]), gaps, rng))
}

// unmetLevels returns, as probabilities, the pairs of levels that no run has had together, of the discrete inputs
// with the most pairs. One pair says little of the next, since a threshold may lie between them.
func (c turn) unmetLevels(taken [][]float64) (unmet []map[int]float64) {
	const mostPairs = 30 // more cannot be met in a few dozen runs
	most := 0
	for j, a := range c.Space.Marginals {
		for i, b := range c.Space.Marginals[:j] {
			pairs := a.Levels() * b.Levels()
			if pairs > mostPairs || pairs < most || c.Space.Copula.Joins(i) || c.Space.Copula.Joins(j) {
				continue
			}
			for pair := range pairs {
				pj, pi := (float64(pair%a.Levels())+0.5)/float64(a.Levels()), (float64(pair/a.Levels())+0.5)/float64(b.Levels())
				uj, ui := a.Quantile(pj), b.Quantile(pi)
				if slices.ContainsFunc(taken, func(u []float64) bool { return math.Abs(u[j]-uj)+math.Abs(u[i]-ui) < 1e-6 }) {
					continue
				}
				if pairs > most {
					most, unmet = pairs, nil
				}
				unmet = append(unmet, map[int]float64{j: pj, i: pi})
			}
		}
	}
	return unmet
}
