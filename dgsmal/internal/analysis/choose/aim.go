package choose

import (
	"context"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/vec"
)

// An Aim is a limit on a number: an output, or the peak of a series.
type Aim struct {
	Subject   *model.Subject
	Component *model.Component
	Limit     question.Limit
}

const (
	nearNodes   = 256 // the targets for a limit, which are candidates too
	searchNodes = 96  // for each batch, in a round of the search for those
)

// A sight is an aim with nodes that crowd where its limit is passed.
type sight struct {
	Aim
	nodes   [][]float64
	weights []float64
}

// sights returns those of the subjects that have enough runs.
func (s Situation) sights(ctx context.Context) (all []sight, _ error) {
	for _, aim := range s.Aims {
		if !slices.Contains(s.Subjects, aim.Subject) {
			continue
		}
		fit, err := aim.Component.Fit(ctx, model.Sketch)
		if err != nil {
			return nil, err
		}
		v, posterior := sight{Aim: aim}, fit.Posterior(s.Rand.Uint64())
		tilt, err := question.Plan{Law: s.Space.Law, Workers: s.Workers}.Tilt(ctx, posterior, aim.Limit, searchNodes, s.Rand)
		if err != nil {
			return nil, err
		}
		v.Limit = tilt.Limit
		v.nodes, v.weights = tilt.Points(nearNodes, s.Rand)
		all = append(all, v)
	}
	return all, nil
}

// near returns candidates at the nodes, but never on a face.
func (s Situation) near(v sight) (candidates [][]float64) {
	const margin = 0.002
	for _, node := range v.nodes {
		u := slices.Clone(node)
		for j, m := range s.Space.Marginals {
			u[j] = m.Round(min(max(u[j], margin), 1-margin))
		}
		candidates = append(candidates, u)
	}
	return s.untaken(candidates)
}

// limitWeight is what a share of the variance of passing a limit is worth, in shares of an output's.
const limitWeight = 10

// gains returns, for each candidate, the share of the variance of passing the limit that a run there would settle.
// Both matrices have a row for each draw: of its values at the nodes, which are overwritten, and at the candidates, centred.
func (v sight) gains(nodes, at vec.Matrix, noise float64) []float64 {
	draws, n := float64(nodes.Rows), float64(nodes.Cols)
	passed, chance, doubt := vec.NewMatrix(nodes.Rows, nodes.Cols), 0.0, 0.0
	for s := range nodes.Rows {
		for k, y := range nodes.Row(s) {
			if v.Limit.Passed(y) == 1 {
				passed.Row(s)[k], chance = math.Sqrt(v.weights[k]/n), chance+v.weights[k]/(n*draws)
			}
		}
	}
	clip(nodes)
	centre(nodes)
	for s := range nodes.Rows {
		doubt += vec.Dot(nodes.Row(s), nodes.Row(s)) / (draws * n)
	}
	return settled(passed, at, chance*max(1-chance, 0.5), noise, doubt)
}
