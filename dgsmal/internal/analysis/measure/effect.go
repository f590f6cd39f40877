package measure

import (
	"context"
	"math/rand/v2"

	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Effect is the mean value and mean slope along one input, in that input's units.
type Effect struct {
	X            []float64
	Value, Slope []Estimate
}

// Effects returns each input's effect, averaged over the other inputs.
func (p Plan) Effects(ctx context.Context, posterior Posterior) ([]Effect, error) {
	const steps, count, batches = 20, 64, 16 // enough for a drawing
	nodes := p.Nodes(count, rand.New(rand.NewPCG(p.Seed, 1)))
	// means[batch][input*(steps+1)+step] holds every draw's mean value and mean slope.
	type draws struct{ values, slopes []float64 }
	means := make([][]draws, min(batches, posterior.Batches()))
	err := parallel.For(ctx, len(means), p.Workers, func(_, batch int) {
		f := posterior.Draw(batch)
		defer release(f)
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
				if m.levels > 0 && !m.unordered { // the step from here, not the mean of all steps
					scale = m.localSlopes(work, at, f, i, level)[0]
				} else {
					m.slopes(work, f, i, level, float64(batch)/float64(len(means)))
				}
				means[batch] = append(means[batch], draws{rowMeans(at, 1), rowMeans(work, scale)})
			}
			f.Move(i, nodes.Row(i))
		}
	})
	if err != nil {
		return nil, err
	}
	effects := make([]Effect, len(p.Marginals))
	for i, m := range p.Marginals {
		e := &effects[i]
		for step := range steps + 1 {
			if step > 0 && m.Value(float64(step)/steps) == e.X[len(e.X)-1] {
				continue
			}
			var values, slopes []float64
			for _, batch := range means {
				at := batch[i*(steps+1)+step]
				values, slopes = append(values, at.values...), append(slopes, at.slopes...)
			}
			e.X = append(e.X, m.Value(float64(step)/steps))
			e.Value, e.Slope = append(e.Value, summary(values, nil)), append(e.Slope, summary(slopes, nil))
		}
	}
	return effects, nil
}

func rowMeans(m vec.Matrix, scale float64) []float64 {
	means := make([]float64, m.Rows)
	for s := range means {
		means[s] = scale * vec.Sum(m.Row(s)) / float64(m.Cols)
	}
	return means
}
