package measure

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// drawn holds every draw's results, one row for each draw.
type drawn [][]float64

func (d drawn) summaries() []Estimate {
	summaries, column := make([]Estimate, len(d[0])), make([]float64, len(d))
	for k := range summaries {
		for s, row := range d {
			column[s] = row[k]
		}
		summaries[k] = Summary(column)
	}
	return summaries
}

// eachDraw summarises what ask finds of each draw at the nodes, which it takes in pieces of a whole number of groups.
func (p Plan) eachDraw(ctx context.Context, posterior Posterior, nodes vec.Matrix, group int, ask func(f Functions, nodes vec.Matrix) [][]float64) (all []Estimate, _ error) {
	draws, found := make([]Functions, posterior.Batches()), make([]drawn, posterior.Batches())
	for from, size := 0, max(blockSize/group, 1)*group; from < nodes.Cols; from += size {
		piece := nodes.View(0, from, nodes.Rows, min(size, nodes.Cols-from))
		err := parallel.For(ctx, len(found), p.Workers, func(_, batch int) {
			if draws[batch] == nil {
				draws[batch] = posterior.Draw(batch)
			}
			found[batch] = ask(draws[batch], piece)
		})
		if err != nil {
			return nil, err
		}
		all = append(all, slices.Concat(found...).summaries()...)
	}
	return all, nil
}

// Means returns the mean value over each so many consecutive nodes.
func (p Plan) Means(ctx context.Context, posterior Posterior, nodes vec.Matrix, group int) ([]Estimate, error) {
	return p.eachDraw(ctx, posterior, nodes, group, func(f Functions, nodes vec.Matrix) [][]float64 {
		values, means := evaluate(f, nodes), make([][]float64, f.Len())
		for s := range means {
			for some := range slices.Chunk(values.Row(s), group) {
				means[s] = append(means[s], vec.Sum(some)/float64(group))
			}
		}
		return means
	})
}

// Slopes returns, node after node, the slope in each input's own units. That of a whole
// number is the step to the next, or at its top from the one before; that of a choice is 0.
func (p Plan) Slopes(ctx context.Context, posterior Posterior, nodes vec.Matrix) ([]Estimate, error) {
	d := len(p.Marginals)
	return p.eachDraw(ctx, posterior, nodes, 1, func(f Functions, nodes vec.Matrix) [][]float64 {
		at, work, slopes := evaluate(f, nodes), vec.NewMatrix(f.Len(), nodes.Cols), make([][]float64, f.Len())
		for s := range slopes {
			slopes[s] = make([]float64, nodes.Cols*d)
		}
		for i, m := range p.Marginals {
			if m.unordered || f.Ignores(i) {
				continue
			}
			scales := m.localSlopes(work, at, f, i, nodes.Row(i))
			for s := range slopes {
				for k, slope := range work.Row(s) {
					slopes[s][k*d+i] = slope * scales[k]
				}
			}
		}
		return slopes
	})
}

// localSlopes sets dst to slopes at the nodes, where the values are at, and returns what takes them to the input's units.
func (m Marginal) localSlopes(dst, at vec.Matrix, f Functions, i int, nodes []float64) []float64 {
	if m.levels == 0 {
		f.Slopes(dst, i)
		return m.unitSlopes(nodes)
	}
	beside, signs := make([]float64, len(nodes)), make([]float64, len(nodes))
	for k, u := range nodes {
		step := 1 / float64(m.levels-1)
		signs[k] = math.Copysign(1, 1-step/2-u)
		beside[k] = u + signs[k]*step
	}
	f.Move(i, beside)
	f.Values(dst)
	f.Move(i, nodes)
	vec.Axpy(dst.Data, -1, at.Data)
	return signs
}

// Quantiles returns those of the output under the law.
func (p Plan) Quantiles(ctx context.Context, posterior Posterior, probabilities []float64) ([]Estimate, error) {
	const count = 8 * blockSize
	found := make([]drawn, posterior.Batches())
	err := parallel.For(ctx, len(found), p.Workers, func(_, batch int) {
		// Each batch has its own nodes, so their error is within the intervals.
		f, nodes := posterior.Draw(batch), p.Nodes(count, rand.New(rand.NewPCG(p.Seed, uint64(2+batch))))
		values := make([][]float64, f.Len())
		for from := 0; from < count; from += blockSize {
			piece := evaluate(f, nodes.View(0, from, nodes.Rows, blockSize))
			for s := range values {
				values[s] = append(values[s], piece.Row(s)...)
			}
		}
		for _, row := range values {
			slices.Sort(row)
			quantiles := make([]float64, len(probabilities))
			for k, probability := range probabilities {
				quantiles[k] = row[min(int(probability*count), count-1)]
			}
			found[batch] = append(found[batch], quantiles)
		}
	})
	if err != nil {
		return nil, err
	}
	return slices.Concat(found...).summaries(), nil
}
