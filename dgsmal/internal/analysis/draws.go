package analysis

import (
	"context"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/vec"
)

// Draws returns the values at the nodes, in the user's units, of each function drawn of an output that varies.
func (a *Analysis) Draws(ctx context.Context, s *Subject, nodes vec.Matrix) (rows [][]float64, _ error) {
	const piece = 128 // of the nodes, since functions keep much for each
	c := a.component(s, 0)
	posterior, err := c.Posterior(ctx)
	if err != nil {
		return nil, err
	}
	for batch := range posterior.Batches() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f := posterior.Draw(batch)
		values := vec.NewMatrix(f.Len(), nodes.Cols)
		for from := 0; from < nodes.Cols; from += piece {
			size := min(piece, nodes.Cols-from)
			f.Start(nodes.View(0, from, nodes.Rows, size))
			f.Values(values.View(0, from, values.Rows, size))
		}
		draw.Release(f)
		vec.Affine(values.Data, c.Scale, values.Data, c.Offset)
		for k := range values.Rows {
			rows = append(rows, values.Row(k)[:nodes.Cols:nodes.Cols])
		}
	}
	return rows, nil
}
