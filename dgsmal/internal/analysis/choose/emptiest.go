package choose

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Unrepeated keeps a chooser from a point that discrete inputs round to one that is taken.
type Unrepeated struct{ Chooser }

// Next implements [Chooser].
func (c Unrepeated) Next(ctx context.Context, s Situation) ([]float64, error) {
	u, err := c.Chooser.Next(ctx, s)
	if err != nil || !s.Space.HasDiscrete() {
		return u, err
	}
	rounded := s.Space.ToUnit(s.Space.FromUnit(u))
	if slices.ContainsFunc(s.Taken(), func(v []float64) bool { return slices.Equal(rounded, v) }) {
		return s.emptiest(s.Seed.Rand(runs.ForRepeats, s.Index())), nil
	}
	return u, nil
}

// emptiest returns a point far from all runs and pending points, and not beside
// a failed run: the likeliest place for what the model does not suspect.
func (s Situation) emptiest(rng *rand.Rand) []float64 {
	taken := slices.Clone(runs.Subset(s.Runs, s.Seed))
	for _, u := range s.Pending {
		taken = append(taken, runs.Run{U: u, Y: []float64{}})
	}
	var best []float64
	widest := -1.0
	candidates := s.Space.Points(256, rng)
	if n := s.Space.Combinations(); n <= 4096 {
		for number := range int(n) {
			candidates = append(candidates, s.Space.Combination(number))
		}
	}
	for _, u := range candidates {
		u = clamp(u)
		room, besideFailure := math.Inf(1), false
		for _, r := range taken {
			if distance := s.Space.Distance(u, r.U); distance < room {
				room, besideFailure = distance, r.Failed()
			}
		}
		if besideFailure {
			room *= 1e-3
		}
		if room > widest {
			best, widest = u, room
		}
	}
	return best
}
