package analysis

import (
	"context"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// LeftOut returns each run of an output that varies, and what the other runs predict of it.
func (a *Analysis) LeftOut(ctx context.Context, s *Subject) (observed []float64, predicted []question.Estimate, err error) {
	fitted, err := a.measure(ctx, s, 0, model.Thorough)
	if err != nil {
		return nil, nil, err
	}
	for _, y := range fitted.Y {
		observed = append(observed, fitted.Offset+fitted.Scale*y)
	}
	return observed, fitted.LeftOut(), nil
}

// Effects is [question.Plan.Effects] for an output that varies, in the user's units.
func (a *Analysis) Effects(ctx context.Context, s *Subject) (x [][]float64, values, slopes [][]question.Estimate, err error) {
	c := a.component(s, 0)
	posterior, err := c.Posterior(ctx)
	if err == nil {
		x, values, slopes, err = c.Plan.Effects(ctx, posterior)
	}
	for j := range x {
		for k := range x[j] {
			values[j][k], slopes[j][k] = values[j][k].Scaled(c.Offset, c.Scale), slopes[j][k].Scaled(0, c.Scale)
		}
	}
	return x, values, slopes, err
}

// fewBatches is one for each member of a quick fit.
const fewBatches = 8

// Convergence returns an output's answer after all runs, and quick ones after up to three smaller
// numbers of them, each two thirds of the next. The fewest runs come first.
func (a *Analysis) Convergence(ctx context.Context, s *Subject) (counts []int, answers []*Answer, _ error) {
	answer, err := a.verdict(ctx, s)
	for n := len(a.Runs); err == nil; {
		counts, answers = slices.Insert(counts, 0, n), slices.Insert(answers, 0, answer)
		if n = min(n, runs.MaxFit) * 2 / 3; n < PaperInitial || len(counts) == 4 {
			break
		}
		earlier, then := a.Earlier(s, n)
		if !then.Varies() {
			break
		}
		earlier.Policy.Estimator, earlier.Policy.Check, earlier.Limits, earlier.aside = OverDraws{}, judge.LeaveOneOut, nil, true
		earlier.view = func(p draw.Posterior) draw.Posterior { return draw.First(fewBatches, p) }
		answer, err = earlier.judge(ctx, then, model.Sketch)
	}
	return counts, answers, err
}
