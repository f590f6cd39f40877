package question

import (
	"context"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// results holds every draw's results, one row for each draw.
type results [][]float64

func (d results) summaries() []Estimate {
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
func (p Plan) eachDraw(ctx context.Context, posterior draw.Posterior, nodes vec.Matrix, group int, ask func(f draw.Functions, nodes vec.Matrix) [][]float64) (all []Estimate, _ error) {
	draws, found := make([]draw.Functions, posterior.Batches()), make([]results, posterior.Batches())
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
func (p Plan) Means(ctx context.Context, posterior draw.Posterior, nodes vec.Matrix, group int) ([]Estimate, error) {
	return p.eachDraw(ctx, posterior, nodes, group, func(f draw.Functions, nodes vec.Matrix) [][]float64 {
		values, means := draw.Evaluate(f, nodes), make([][]float64, f.Len())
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
func (p Plan) Slopes(ctx context.Context, posterior draw.Posterior, nodes vec.Matrix) ([]Estimate, error) {
	d := len(p.Marginals)
	return p.eachDraw(ctx, posterior, nodes, 1, func(f draw.Functions, nodes vec.Matrix) [][]float64 {
		at, work, slopes := draw.Evaluate(f, nodes), vec.NewMatrix(f.Len(), nodes.Cols), make([][]float64, f.Len())
		for s := range slopes {
			slopes[s] = make([]float64, nodes.Cols*d)
		}
		for i, m := range p.Marginals {
			if m.Unordered() || f.Ignores(i) {
				continue
			}
			scales := localSlopes(m, work, at, f, i, nodes.Row(i))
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
func localSlopes(m law.Marginal, dst, at vec.Matrix, f draw.Functions, i int, nodes []float64) []float64 {
	if m.Levels() == 0 {
		f.Slopes(dst, i)
		return m.UnitSlopes(nodes)
	}
	beside, signs := make([]float64, len(nodes)), make([]float64, len(nodes))
	for k, u := range nodes {
		step := 1 / float64(m.Levels()-1)
		signs[k] = math.Copysign(1, 1-step/2-u)
		beside[k] = u + signs[k]*step
	}
	f.Move(i, beside)
	f.Values(dst)
	f.Move(i, nodes)
	vec.Axpy(dst.Data, -1, at.Data)
	return signs
}
