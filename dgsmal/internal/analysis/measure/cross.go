package measure

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Cross returns what the total indices of any weighted sum w of some outputs follow from:
// that of input i is wᵀ totals[i] w / wᵀ variance w. Both are means over the posteriors.
func (p Plan) Cross(ctx context.Context, posteriors []Posterior) (totals []vec.Matrix, variance vec.Matrix, err error) {
	const batches = 16
	d, outputs := len(p.Marginals), len(posteriors)
	a, b := p.twoClouds(batches*blockSize, rand.New(rand.NewPCG(p.Seed, 1)))
	found := make([][]vec.Matrix, batches) // the totals, and then the variance
	err = parallel.For(ctx, batches, p.Workers, func(_, batch int) {
		changes := make([][][]float64, d+1)
		for _, posterior := range posteriors {
			w := newWalker(posterior.Draw(batch), p.Law, block{a: a.part(batch*blockSize, blockSize), b: b.part(batch*blockSize, blockSize)})
			at := w.start(w.block.a.u)
			for i := range d {
				moved := w.blended(func(j int) bool { return j != i })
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
