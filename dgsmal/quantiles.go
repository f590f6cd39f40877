package dgsmal

import (
	"context"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// Quantiles returns those of an output under the inputs' distributions. The output's name may be empty if there is only one.
func (m *Model) Quantiles(ctx context.Context, output string, probabilities ...float64) ([]Estimate, error) {
	if k := slices.IndexFunc(probabilities, func(p float64) bool { return !(p >= 0.001 && p <= 0.999) }); k >= 0 {
		return nil, fmt.Errorf("a quantile's probability must be from 0.001 to 0.999, not %g", probabilities[k])
	}
	return m.ask(ctx, output, judge.Margin.Level, question.Quantiles(probabilities...))
}
