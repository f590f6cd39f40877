package dgsmal

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/design"
	"example.com/gsa/dgsmal/internal/surrogate"
	"example.com/gsa/dgsmal/internal/verdict"
)

// A probe repeats a run with all the inputs that seem negligible moved at once.
// If they are, the output stays as it was; that test needs no model.

// probeEvery spaces the probes, so that they take at most a third of the runs.
const probeEvery = 3

// challenge returns a run that tests whether the inputs that seem negligible
// are so: a corner that is still missing, or a probe. It is nil if none is due.
func (l *Learner) challenge(ctx context.Context, models []*model, index int, rng *rand.Rand) ([]float64, error) {
	corner := l.missedCorner()
	probeDue := index >= max(l.protocol.Initial+probeEvery, 20) && index%probeEvery == 0
	if !l.looksForTrouble() || corner == nil && !probeDue {
		return nil, nil
	}
	for k := range models {
		m := models[(k+index/probeEvery)%len(models)] // outputs take turns
		fit, err := m.Rough(ctx)
		if err != nil {
			return nil, m.failure(err)
		}
		claim := verdict.NewClaim(fit.Totals(l.space.Marginals, rng))
		if len(claim.Weak) == 0 {
			continue
		}
		if corner != nil {
			return corner, nil
		}
		if base := l.unprobed(m, fit, claim); base != nil {
			return l.probe(base, claim, rng), nil
		}
	}
	return nil, nil
}

func (l *Learner) probe(base []float64, claim verdict.Claim, rng *rand.Rand) []float64 {
	u := slices.Clone(base)
	for _, j := range claim.Weak {
		marginal := l.space.Marginals[j]
		u[j] = marginal.Quantile(design.NearEnd(u[j] < marginal.Quantile(0.5), rng.Float64()/2))
	}
	return clamp(u)
}

// unprobed returns the first of the most surprising, the highest and the lowest run that has no probe yet, or nil.
func (l *Learner) unprobed(m *model, fit surrogate.Ensemble, claim verdict.Claim) []float64 {
	if len(claim.Strong) == 0 {
		return nil
	}
	misses, _ := fit.LeaveOut(nil)
	for p, y := range m.data.Y {
		misses[p] = math.Abs(misses[p] - y)
	}
	for _, p := range []int{floats.MaxIdx(misses), floats.MaxIdx(m.data.Y), floats.MinIdx(m.data.Y)} {
		base := m.data.X[p]
		probes := func(u []float64) bool { return claim.Probes(base, u) }
		if !slices.ContainsFunc(l.pending, probes) && !slices.ContainsFunc(l.runs, func(r run) bool { return probes(r.u) }) {
			return base
		}
	}
	return nil
}
