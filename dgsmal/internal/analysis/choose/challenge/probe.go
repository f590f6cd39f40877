package challenge

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/choose"
	"example.com/gsa/dgsmal/internal/analysis/model"
)

func (c turn) probe(base []float64, claim Claim, rng *rand.Rand) []float64 {
	u := slices.Clone(base)
	for _, j := range claim.Weak {
		m := c.Space.Marginals[j]
		if n := m.Levels(); m.Unordered() {
			u[j] = float64((int(math.Round(u[j]*float64(n-1)))+1+rng.IntN(n-1))%n) / float64(n-1)
		} else {
			u[j] = m.Quantile(NearEnd(u[j] < (m.Quantile(0.45)+m.Quantile(0.55))/2, rng.Float64()/4))
		}
	}
	return choose.Clamp(u)
}

// unprobed returns the first of these that has no probe yet, or nil: a run that the model misses badly, the highest and the lowest.
func (c turn) unprobed(m *model.Component, predicted []float64, claim Claim) []float64 {
	if len(claim.Strong) == 0 {
		return nil
	}
	bases, misses := []int{floats.MaxIdx(m.Y), floats.MinIdx(m.Y)}, make([]float64, len(predicted))
	for p, y := range m.Y {
		misses[p] = math.Abs(predicted[p] - y)
	}
	if floats.Max(misses) > 0.1 {
		bases = slices.Insert(bases, 0, floats.MaxIdx(misses))
	}
	for _, p := range bases {
		if base := m.X[p]; !slices.ContainsFunc(c.Taken(), func(u []float64) bool { return claim.Probes(base, u) }) {
			return base
		}
	}
	return nil
}
