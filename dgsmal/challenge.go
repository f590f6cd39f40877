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
		return l.meetLevels(l.filler(suspects, index, rng)), nil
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
	return l.place(design.Fill(l.space.Chances(taken[max(len(taken)-MaxFitRuns, 0):]), values, suspects, tails, rng))
}

// meetLevels moves a filler to the nearest levels of two discrete inputs that no run has had together, taking the
// inputs with the most levels first. One pair says little of the next, since a threshold may lie between them.
func (l *Learner) meetLevels(u []float64) []float64 {
	const mostPairs = 30 // more cannot be met in a few dozen runs
	best, least, taken := u, math.Inf(1), l.taken()
	for j, a := range l.space.Marginals {
		for i, b := range l.space.Marginals[:j] {
			pairs := a.Levels() * b.Levels()
			if pairs > mostPairs || l.space.Copula.Joins(i) || l.space.Copula.Joins(j) {
				continue
			}
			for pair := range pairs {
				uj, ui := float64(pair%a.Levels())/float64(a.Levels()-1), float64(pair/a.Levels())/float64(b.Levels()-1)
				if slices.ContainsFunc(taken, func(w []float64) bool { return math.Abs(w[i]-ui)+math.Abs(w[j]-uj) < 1e-6 }) {
					continue
				}
				v := slices.Clone(u)
				v[j], v[i] = uj, ui
				if cost := l.space.distance(u, v) - 10*float64(pairs); cost < least {
					best, least = v, cost
				}
			}
		}
	}
	return best
}
