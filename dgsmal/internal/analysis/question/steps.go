package question

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Steps returns each input's total index at each step of a series, and nil at a step that does not vary.
// missed holds the variance of each component that its model misses.
//
// The value is that of many draws together, each batch on its own nodes. Some draws on the same nodes give the spread about it.
func (p Plan) Steps(ctx context.Context, s *model.Subject, components []draw.Posterior, missed []float64) ([][]Estimate, error) {
	const own, shared = 16, 32 // batches
	a, b := p.twoClouds(own*blockSize, rand.New(rand.NewPCG(p.Seed, 1)))
	found := make([]moments, own+shared)
	err := parallel.For(ctx, len(found), p.Workers, func(_, k int) {
		part := func(first int) block { return block{a: a.Part(first, blockSize), b: b.Part(first, blockSize)} }
		if k < own {
			found[k] = p.cross(components, k, part(k*blockSize), math.MaxInt)
		} else {
			found[k] = p.cross(components, k-own, part(0), 1)
		}
	})
	if err != nil {
		return nil, err
	}
	steps, weights := make([][]Estimate, s.Steps), make([]float64, len(components))
	for t, varies := range s.Basis.Varies {
		for k, c := range s.Components {
			weights[k] = s.Basis.Shapes[k][t] * c.Scale
		}
		if vec.Scale(weights, 1/s.Components[0].Scale, weights); varies {
			rest := s.Basis.Rest[t] / s.Components[0].Scale / s.Components[0].Scale
			for k, weight := range weights {
				rest += weight * weight * missed[k]
			}
			steps[t] = stepTotals(found[:own], found[own:], products(weights), rest)
		}
	}
	return steps, nil
}

// moments hold what the total indices of a weighted sum of components follow from: each input's part of the
// variance, and last the whole of it, are their dot products with the weights' [products].
type moments [][]float64

// products returns those of each weight with each.
func products(weights []float64) (all []float64) {
	for _, a := range weights {
		for _, b := range weights {
			all = append(all, a*b)
		}
	}
	return all
}

// stepTotals is given the variance of a step that the components or their models miss. That may be any input's, or wrongly credited to it.
func stepTotals(own, shared []moments, weights []float64, missed float64) (totals []Estimate) {
	// sizes returns the root of part i's share in each set of moments and in all together, and their mean variance.
	sizes := func(sets []moments, i int) (each []float64, together, variance float64) {
		for _, m := range sets {
			part, whole := max(vec.Dot(m[i], weights), 0), vec.Dot(m[len(m)-1], weights)
			each, together, variance = append(each, math.Sqrt(part/max(whole, 1e-100))), together+part, variance+whole
		}
		return each, math.Sqrt(together / variance), variance / float64(len(sets))
	}
	for i := range len(own[0]) - 1 {
		batches, size, variance := sizes(own, i)
		if !(variance > 0) {
			return nil
		}
		draws, centre, _ := sizes(shared, i)
		spread := Summary(draws)
		root := Estimate{size, size + min(spread.Lo-centre, 0), size + max(spread.Hi-centre, 0)}
		root.AddError(Z90 * stat.StdErr(stat.StdDev(batches, nil), float64(len(batches))))
		share := func(root float64) float64 { return math.Pow(min(max(root, 0), 1), 2) }
		rest := missed / (missed + variance)
		totals = append(totals, Estimate{share(root.Value), max(share(root.Lo)-rest, 0), share(root.Hi)*(1-rest) + rest})
	}
	return totals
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

// cross returns the moments on a block of at most so many draws of a batch.
func (p Plan) cross(components []draw.Posterior, batch int, b block, most int) (found moments) {
	d := len(p.Marginals)
	changes := make([][][]float64, d+1)
	for _, posterior := range components {
		w := newWalker(posterior.Draw(batch%posterior.Batches()), p.Law, b)
		at := w.start(b.a.U)
		at = at.View(0, 0, min(at.Rows, most), at.Cols)
		for i := range d {
			changes[i] = append(changes[i], difference(at, w.redrawn([]int{i}), 0.5))
		}
		means := vec.NewMatrix(at.Rows, at.Cols)
		for s := range at.Rows {
			floats.AddConst(stat.Mean(at.Row(s), nil), means.Row(s))
		}
		changes[d] = append(changes[d], difference(at, means, 1))
		draw.Release(w.Functions)
	}
	for _, rows := range changes {
		var dots []float64
		for _, a := range rows {
			for _, b := range rows {
				dots = append(dots, vec.Dot(a, b)/float64(len(a)))
			}
		}
		found = append(found, dots)
	}
	return found
}

// difference returns the rows of a less those of b in one list, scaled so that its products are multiplied by weight. It overwrites b.
func difference(a, b vec.Matrix, weight float64) (all []float64) {
	for s := range a.Rows {
		vec.Axpy(b.Row(s), -1, a.Row(s))
		all = append(all, b.Row(s)...)
	}
	vec.Scale(all, math.Sqrt(weight), all)
	return all
}
