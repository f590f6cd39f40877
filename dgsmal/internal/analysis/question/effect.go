package question

import (
	"context"
	"math/rand/v2"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Effects returns for each input some values x, in its own units, and the mean value and mean slope at each, averaged over the other inputs.
func (p Plan) Effects(ctx context.Context, posterior draw.Posterior) (x [][]float64, values, slopes [][]Estimate, err error) {
	const steps, count, batches = 20, 64, 16 // enough for a drawing
	nodes := p.Nodes(count, rand.New(rand.NewPCG(p.Seed, 1)))
	// means[batch][input*(steps+1)+step] holds every draw's mean value and mean slope.
	type draws struct{ values, slopes []float64 }
	means := make([][]draws, min(batches, posterior.Batches()))
	err = parallel.For(ctx, len(means), p.Workers, func(_, batch int) {
		f := posterior.Draw(batch)
		defer draw.Release(f)
		f.Start(nodes)
		level, at, work := make([]float64, count), vec.NewMatrix(f.Len(), count), vec.NewMatrix(f.Len(), count)
		for i, m := range p.Marginals {
			for step := range steps + 1 {
				for k := range level {
					level[k] = m.Round(float64(step) / steps)
				}
				f.Move(i, level)
				f.Values(at)
				scale := m.UnitSlope(level[0])
				if m.Levels() > 0 && !m.Unordered() { // the step from here, not the mean of all steps
					scale = localSlopes(m, work, at, f, i, level)[0]
				} else {
					slopesOf(m, work, f, i, level, float64(batch)/float64(len(means)))
				}
				means[batch] = append(means[batch], draws{rowMeans(at, 1), rowMeans(work, scale)})
			}
			f.Move(i, nodes.Row(i))
		}
	})
	if err != nil {
		return nil, nil, nil, err
	}
	d := len(p.Marginals)
	x, values, slopes = make([][]float64, d), make([][]Estimate, d), make([][]Estimate, d)
	for i, m := range p.Marginals {
		for step := range steps + 1 {
			if step > 0 && m.Value(float64(step)/steps) == x[i][len(x[i])-1] {
				continue
			}
			var all draws
			for _, batch := range means {
				at := batch[i*(steps+1)+step]
				all = draws{append(all.values, at.values...), append(all.slopes, at.slopes...)}
			}
			x[i] = append(x[i], m.Value(float64(step)/steps))
			values[i], slopes[i] = append(values[i], Summary(all.values)), append(slopes[i], Summary(all.slopes))
		}
	}
	return x, values, slopes, nil
}

func rowMeans(m vec.Matrix, scale float64) []float64 {
	means := make([]float64, m.Rows)
	for s := range means {
		means[s] = scale * vec.Sum(m.Row(s)) / float64(m.Cols)
	}
	return means
}
