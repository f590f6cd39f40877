package dgsmal

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/design"
	"example.com/gsa/dgsmal/internal/analysis/verdict"
)

// While some inputs seem negligible, runs take turns in threes. One is a probe: it repeats a run with all those inputs moved,
// a test that needs no model. One fills the places where an effect of theirs could still hide. One serves the measures.
const (
	probeTurn = iota
	fillTurn
	_
	turns
)

// accurateR2 is where a model has so little left to learn that all its turns go to filling.
const accurateR2 = 0.985

// challenge returns a run that tests whether the inputs that seem negligible are so, or nil if none is due.
func (l *Learner) challenge(ctx context.Context, subjects []*subject, index int, rng *rand.Rand) ([]float64, error) {
	if !l.looksForTrouble() {
		return nil, nil
	}
	var suspects []int
	accurate := true
	for k := range subjects {
		s := subjects[(k+index/turns)%len(subjects)] // they take turns too
		claim, err := l.claim(ctx, s, rng)
		if err != nil {
			return nil, err
		}
		m := s.models[0]
		fit, _ := m.Rough(ctx) // claim has made it
		predicted, _ := fit.LeaveOut(nil)
		accurate = accurate && stat.RSquaredFrom(predicted, m.data.Y, nil) > accurateR2
		if len(claim.Weak) == 0 {
			continue
		}
		if corner := l.missedCorner(); corner != nil {
			return corner, nil
		}
		if index%turns == probeTurn && index >= max(l.protocol.Initial+turns, 20) {
			if base := l.unprobed(m, predicted, claim); base != nil {
				return l.probe(base, claim, rng), nil
			}
		}
		suspects = append(suspects, claim.Weak...)
	}
	if len(suspects) > 0 && (accurate || index%turns == fillTurn) {
		return l.filler(suspects, index, rng), nil
	}
	return nil, nil
}

func (l *Learner) claim(ctx context.Context, s *subject, rng *rand.Rand) (verdict.Claim, error) {
	totals := make([]float64, len(l.space.free))
	for k, m := range s.leading() {
		fit, err := m.Rough(ctx)
		if err != nil {
			return verdict.Claim{}, m.failure(err)
		}
		floats.AddScaled(totals, s.weights[k], fit.Totals(l.space.Marginals, rng))
	}
	claim := verdict.NewClaim(totals)
	// To move a correlated input alone would leave the inputs' distribution.
	claim.Weak = slices.DeleteFunc(claim.Weak, l.space.Copula.Joins)
	return claim, nil
}

func (l *Learner) probe(base []float64, claim verdict.Claim, rng *rand.Rand) []float64 {
	u := slices.Clone(base)
	for _, j := range claim.Weak {
		m := l.space.Marginals[j]
		if n := m.Levels(); m.Unordered() {
			u[j] = float64((int(math.Round(u[j]*float64(n-1)))+1+rng.IntN(n-1))%n) / float64(n-1)
		} else {
			u[j] = m.Quantile(design.NearEnd(u[j] < (m.Quantile(0.45)+m.Quantile(0.55))/2, rng.Float64()/4))
		}
	}
	return clamp(u)
}

// unprobed returns the first of these that has no probe yet, or nil: a run that the model misses badly, the highest and the lowest.
func (l *Learner) unprobed(m *model, predicted []float64, claim verdict.Claim) []float64 {
	if len(claim.Strong) == 0 {
		return nil
	}
	bases, misses := []int{floats.MaxIdx(m.data.Y), floats.MinIdx(m.data.Y)}, make([]float64, len(predicted))
	for p, y := range m.data.Y {
		misses[p] = math.Abs(predicted[p] - y)
	}
	if floats.Max(misses) > 0.1 {
		bases = slices.Insert(bases, 0, floats.MaxIdx(misses))
	}
	for _, p := range bases {
		if base := m.data.X[p]; !slices.ContainsFunc(l.taken(), func(u []float64) bool { return claim.Probes(base, u) }) {
			return base
		}
	}
	return nil
}
