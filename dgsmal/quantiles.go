package dgsmal

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// Quantiles returns those of an output under the inputs' distributions. The output's name may be empty if there is only one.
func (m *Model) Quantiles(ctx context.Context, output string, probabilities ...float64) ([]Estimate, error) {
	if k := slices.IndexFunc(probabilities, func(p float64) bool { return !(p >= 0.001 && p <= 0.999) }); k >= 0 {
		return nil, fmt.Errorf("a quantile's probability must be from 0.001 to 0.999, not %g", probabilities[k])
	}
	return m.ask(ctx, output, judge.Margin.Level, func(f question.Drawn) (quantiles []float64) {
		slices.Sort(f.Y)
		for _, p := range probabilities {
			// Where a quantile falls in a gap between values, this is the lower one, as in the result's Distribution.
			quantiles = append(quantiles, f.Y[int(math.Nextafter(p, 0)*float64(len(f.Y)))])
		}
		return quantiles
	})
}
