package question

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Steps returns each input's total index at each step of a series, and nil at a step that does not vary.
func (p Plan) Steps(ctx context.Context, s *model.Subject, components []draw.Posterior) ([][]float64, error) {
	totals, variance, err := p.cross(ctx, components)
	if err != nil {
		return nil, err
	}
	steps, weights, work := make([][]float64, s.Steps), make([]float64, len(components)), make([]float64, len(components))
	form := func(m vec.Matrix) float64 { vec.MulVec(work, m, weights); return vec.Dot(work, weights) }
	for t, varies := range s.Basis.Varies {
		for k, c := range s.Components {
			weights[k] = s.Basis.Shapes[k][t] * c.Scale / s.Components[0].Scale
		}
		if whole := form(variance); varies && whole > 0 {
			for _, total := range totals {
				steps[t] = append(steps[t], min(max(form(total)/whole, 0), 1))
			}
		}
	}
	return steps, nil
}

// AtStep returns a step's value, or else its slope, from those of the components, whose errors are taken as independent.
func AtStep(b runs.Basis, step int, value bool, component func(k int) Estimate) Estimate {
	var centre, spread float64
	if value {
		centre, spread = b.Mean[step], Z90*Z90*b.Rest[step]
	}
	for k, shape := range b.Shapes {
		e := component(k)
		half := shape[step] * (e.Hi - e.Lo) / 2
		centre, spread = centre+shape[step]*e.Value, spread+half*half
	}
	return Estimate{centre, centre - math.Sqrt(spread), centre + math.Sqrt(spread)}
}

// cross returns what the total indices of any weighted sum w of some outputs follow from:
// that of input i is wᵀ totals[i] w / wᵀ variance w. Both are means over the posteriors.
func (p Plan) cross(ctx context.Context, posteriors []draw.Posterior) (totals []vec.Matrix, variance vec.Matrix, err error) {
	const batches = 16
	d, outputs := len(p.Marginals), len(posteriors)
	a, b := p.twoClouds(batches*blockSize, rand.New(rand.NewPCG(p.Seed, 1)))
	found := make([][]vec.Matrix, batches) // the totals, and then the variance
	err = parallel.For(ctx, batches, p.Workers, func(_, batch int) {
		changes := make([][][]float64, d+1)
		for _, posterior := range posteriors {
			w := newWalker(posterior.Draw(batch), p.Law, block{a: a.Part(batch*blockSize, blockSize), b: b.Part(batch*blockSize, blockSize)})
			at := w.start(w.block.a.U)
			for i := range d {
				moved := w.redrawn([]int{i})
				changes[i] = append(changes[i], difference(moved, at, 0.5))
			}
			for s := range at.Rows {
				floats.AddConst(-vec.Sum(at.Row(s))/float64(at.Cols), at.Row(s))
			}
			changes[d] = append(changes[d], difference(at, vec.NewMatrix(at.Rows, at.Cols), 1))
		}
		for _, rows := range changes {
			products := vec.NewMatrix(outputs, outputs)
			for k, a := range rows {
				for l, b := range rows {
					products.Row(k)[l] = vec.Dot(a, b)
				}
			}
			found[batch] = append(found[batch], products)
		}
	})
	if err != nil {
		return nil, variance, err
	}
	for _, later := range found[1:] {
		for i, products := range later {
			vec.Add(found[0][i].Data, found[0][i].Data, products.Data)
		}
	}
	return found[0][:d], found[0][d], nil
}

// difference returns a − b in one list, scaled so that its products are multiplied by weight.
func difference(a, b vec.Matrix, weight float64) (all []float64) {
	for s := range a.Rows {
		vec.Axpy(a.Row(s), -1, b.Row(s))
		all = append(all, a.Row(s)...)
	}
	vec.Scale(all, math.Sqrt(weight), all)
	return all
}
