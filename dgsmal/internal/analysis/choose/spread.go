package choose

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// Spread runs the point at which the drawn functions differ most. It needs nothing of a model but its draws.
type Spread struct{}

// Next implements [Chooser].
func (Spread) Next(ctx context.Context, s Situation) ([]float64, error) {
	candidates := slices.DeleteFunc(s.Space.Points(256, s.Rand), func(u []float64) bool { return within(s.Taken(), Clamp(u), 0.01) })
	if len(candidates) == 0 {
		return s.emptiest(s.Rand), nil
	}
	widths := make([]float64, len(candidates))
	for _, subject := range s.Subjects {
		for k, c := range subject.Leading() {
			fit, err := c.Fit(ctx, model.Sketch)
			if err != nil {
				return nil, err
			}
			values, err := question.Plan{Workers: s.Workers}.Means(ctx, fit.Posterior(s.Rand.Uint64()), gp.Columns(candidates), 1)
			if err != nil {
				return nil, err
			}
			for p, e := range values {
				widths[p] += subject.Weights[k] * (e.Hi - e.Lo)
			}
		}
	}
	return candidates[floats.MaxIdx(widths)], nil
}
