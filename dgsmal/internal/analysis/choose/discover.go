package choose

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/vec"
)

// A search looks for features that no run has met, and so no drawn function has. Random patches, with 3% to 12% of
// the space, stand for them. Each involves an input that seems small, since that is where a miss would change the verdict.
type search struct {
	inputs law.Law
	unmet  []runs.Patch
	worth  float64 // of entering one
}

func (s Situation) newSearch(small []int) search {
	const patches = 2048
	const worth = 0.5 // the prior chance of such a feature, times its share of the variance
	taken := s.Taken()
	taken = taken[max(len(taken)-runs.MaxFit, 0):]
	size := min(1, 35/float64(len(taken))) // more runs leave only smaller holes
	found, p := search{inputs: s.Space.Law, worth: size * worth / patches}, runs.NewPatches(s.Space.Law, taken)
	for k := 0; k < patches && len(small) > 0; k++ {
		if patch := p.Draw(0.03*size*math.Pow(4, s.Rand.Float64()), small, s.Rand); !slices.Contains(p.Inside(patch), true) {
			found.unmet = append(found.unmet, patch)
		}
	}
	return found
}

// scores returns the share of the output's variance that a run at each point may be expected to find.
func (s search) scores(points [][]float64) []float64 {
	scores, p := make([]float64, len(points)), runs.NewPatches(s.inputs, points)
	for _, patch := range s.unmet {
		for k, inside := range p.Inside(patch) {
			if inside {
				scores[k] += s.worth
			}
		}
	}
	return scores
}

// polish returns points that enter more patches than the candidates do. The best few take values from the others, round after round.
func (s search) polish(candidates [][]float64, rng *rand.Rand) [][]float64 {
	const rounds, kept, children = 8, 16, 16
	if len(s.unmet) == 0 {
		return nil
	}
	best := func(points [][]float64) [][]float64 {
		order := make([]int, len(points))
		floats.Argsort(s.scores(points), order)
		return runs.Pick(points, order[max(len(order)-kept, 0):])
	}
	leaders := best(candidates)
	for range rounds {
		var brood [][]float64
		for _, leader := range leaders {
			for k := range children {
				changed := rng.Perm(len(leader))[:min(k, 1+len(leader)/8)] // the first stays as it is
				brood = append(brood, cross(s.inputs, leader, candidates[rng.IntN(len(candidates))], changed))
			}
		}
		scores := s.scores(brood)
		for k := range leaders {
			leaders[k] = brood[k*children+floats.MaxIdx(scores[k*children:][:children])]
		}
	}
	return leaders
}

// markSmall marks the inputs whose total index is under 2% in a function.
func markSmall(small []bool, f draw.Functions, inputs law.Law, rng *rand.Rand) {
	defer draw.Release(f)
	const count = 64
	d := len(inputs.Marginals)
	nodes := law.Law{Marginals: slices.Concat(inputs.Marginals, inputs.Marginals)}.Nodes(count, rng)
	at, moved := draw.Evaluate(f, nodes.View(0, 0, d, count)).Row(0), vec.NewMatrix(1, count)
	for j := range small {
		f.Move(j, nodes.Row(d+j))
		f.Values(moved)
		f.Move(j, nodes.Row(j))
		small[j] = small[j] || math.Pow(floats.Distance(at, moved.Row(0), 2), 2)/(2*count) <= 0.02*stat.Variance(at, nil)
	}
}

// smallInputs returns those that seem small for some subject.
func (s Situation) smallInputs(ctx context.Context) (inputs []int, _ error) {
	small := make([]bool, len(s.Space.Free))
	for _, subject := range s.Subjects {
		fit, err := subject.Components[0].Fit(ctx, model.Sketch)
		if err != nil {
			return nil, err
		}
		markSmall(small, fit.Posterior(0).Typical(), s.Space.Law, s.Rand)
	}
	for j, is := range small {
		if is {
			inputs = append(inputs, j)
		}
	}
	return inputs, nil
}
