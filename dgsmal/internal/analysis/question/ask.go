package question

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Drawn is one drawn function, at nodes that follow the inputs' distribution.
type Drawn struct {
	Y []float64 // its value at each node, in the output's units; a Question may overwrite them

	nodes     vec.Matrix
	marginals []law.Marginal
}

// X returns the value of the free input j at each node, in its own units.
func (d Drawn) X(j int) []float64 {
	x := make([]float64, d.nodes.Cols)
	for k, u := range d.nodes.Row(j) {
		x[k] = d.marginals[j].Value(u)
	}
	return x
}

// A Question computes some numbers, always as many, from one drawn function. It may be called from several goroutines.
type Question func(Drawn) []float64

// Quantiles asks for those of the output. Where one falls in a gap between values, it is the lower one.
func Quantiles(probabilities ...float64) Question {
	return func(f Drawn) (quantiles []float64) {
		slices.Sort(f.Y)
		for _, p := range probabilities {
			quantiles = append(quantiles, f.Y[int(math.Nextafter(p, 0)*float64(len(f.Y)))])
		}
		return quantiles
	}
}

// Ask returns the median and the interval of each number over the draws of an output, offset + scale·f.
func (p Plan) Ask(ctx context.Context, posterior draw.Posterior, offset, scale float64, question Question) ([]Estimate, error) {
	const count = 8 * blockSize
	found := make([]results, posterior.Batches())
	err := parallel.For(ctx, len(found), p.Workers, func(_, batch int) {
		// Each batch has its own nodes, so their error is within the intervals.
		f, nodes := posterior.Draw(batch), p.Nodes(count, rand.New(rand.NewPCG(p.Seed, uint64(2+batch))))
		defer draw.Release(f)
		values := make([][]float64, f.Len())
		for from := 0; from < count; from += blockSize {
			piece := draw.Evaluate(f, nodes.View(0, from, nodes.Rows, blockSize))
			for s := range values {
				for _, y := range piece.Row(s) {
					values[s] = append(values[s], offset+scale*y)
				}
			}
		}
		for _, y := range values {
			found[batch] = append(found[batch], question(Drawn{y, nodes, p.Marginals}))
		}
	})
	if err != nil {
		return nil, err
	}
	return slices.Concat(found...).summaries(), nil
}
