package dgsmal

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/design"
)

// filler returns a run in the places where an effect of the suspects could still hide.
func (l *Learner) filler(suspects []int, index int, rng *rand.Rand) []float64 {
	const steps = 24
	values := make([][]float64, len(l.space.free))
	for j, m := range l.space.Marginals {
		shift := rng.Float64()
		for k := range steps {
			values[j] = append(values[j], (float64(k)+shift)/steps)
		}
		if l.space.Copula.Joins(j) { // its own probability does not say where the others are
			values[j] = l.design.At(nil, index)[j : j+1]
		} else if n := m.Levels(); n > 0 && (n < steps || m.Unordered()) {
			values[j] = nil
			for level := range n {
				values[j] = append(values[j], (float64(level)+0.5)/float64(n))
			}
		}
	}
	var tails []design.Tail
	for _, j := range suspects {
		for end, open := range l.space.Marginals[j].OpenEnds() {
			if open {
				tails, values[j] = append(tails, design.Tail{Input: j, High: end == 1}), append(values[j], math.Abs(float64(end)-0.006))
			}
		}
	}
	taken := l.taken()
	gaps := design.Gaps{Values: values, Suspects: suspects, Tails: tails, Choices: l.space.choices(), Unmet: l.unmetLevels(taken)}
	return l.place(design.Fill(l.space.Chances(taken[max(len(taken)-MaxFitRuns, 0):]), gaps, rng))
}

// unmetLevels returns, as probabilities, the pairs of levels that no run has had together, of the discrete inputs
// with the most pairs. One pair says little of the next, since a threshold may lie between them.
func (l *Learner) unmetLevels(taken [][]float64) (unmet []map[int]float64) {
	const mostPairs = 30 // more cannot be met in a few dozen runs
	most := 0
	for j, a := range l.space.Marginals {
		for i, b := range l.space.Marginals[:j] {
			pairs := a.Levels() * b.Levels()
			if pairs > mostPairs || pairs < most || l.space.Copula.Joins(i) || l.space.Copula.Joins(j) {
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
