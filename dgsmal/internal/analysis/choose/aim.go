package choose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/draw"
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

// nearNodes is the number of a limit's nodes that are candidates too.
const nearNodes = 256

// A sight is an aim with nodes that crowd where its limit is passed.
type sight struct {
	Aim
	posterior draw.Posterior
	noise     float64
	nodes     [][]float64
	weights   []float64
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
		v := sight{Aim: aim, posterior: fit.Posterior(s.Rand.Uint64()), noise: fit.Noise()}
		tilt, err := question.Plan{Law: s.Space.Law, Workers: s.Workers}.Tilt(ctx, v.posterior, aim.Limit, 96, s.Rand)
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
	for _, node := range v.nodes[:nearNodes] {
		u := slices.Clone(node)
		for j, m := range s.Space.Marginals {
			u[j] = m.Round(min(max(u[j], margin), 1-margin))
		}
		candidates = append(candidates, u)
	}
	return s.untaken(candidates)
}

// gains returns, for each candidate, the share of the variance of passing the limit that a run there would settle.
func (v sight) gains(ctx context.Context, s Situation, candidates [][]float64) ([]float64, error) {
	seen := s.unanswered(v.Subject)
	seen = seen[:min(len(seen), mostSeen)]
	values, err := drawAt(ctx, v.posterior, slices.Concat(v.nodes, seen, candidates), s.Workers)
	if err != nil {
		return nil, err
	}
	n, draws := len(v.nodes), float64(values.Rows)
	passed, chance := vec.NewMatrix(values.Rows, n), 0.0
	for d := range values.Rows {
		for k, y := range values.Row(d)[:n] {
			p := v.Limit.Passed(y)
			chance += p * v.weights[k] / (float64(n) * draws)
			passed.Row(d)[k] = p * math.Sqrt(v.weights[k]/float64(n))
		}
	}
	clip(values)
	centre(values)
	centre(passed)
	doubt := 0.0
	for d := range values.Rows {
		doubt += vec.Dot(values.Row(d)[:n], values.Row(d)[:n]) / (draws * float64(n))
	}
	for k := n; k < n+len(seen); k++ {
		observe(values, k, draws*v.noise*v.noise)
	}
	at := values.View(0, n+len(seen), values.Rows, len(candidates))
	covariances, gains, variances := vec.NewMatrix(n, at.Cols), make([]float64, at.Cols), make([]float64, at.Cols)
	vec.AddTransMatMul(covariances, passed, at)
	vec.ColumnDots(gains, &covariances, &covariances)
	vec.ColumnDots(variances, &at, &at)
	floats.Scale(10/(chance*(1-chance)+1e-100), gains)
	blur := v.noise*v.noise + 0.3*doubt
	for k := range gains {
		gains[k] /= draws*draws*(variances[k]/draws+blur) + 1e-100
	}
	return gains, nil
}
