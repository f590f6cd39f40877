package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"example.com/gsa/dgsmal/internal/analysis/choose"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/model/ensemble"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/vec"
)

const (
	// PaperInitial is the size of the paper's initial design.
	PaperInitial = 5
	// paperNodes is the number of nodes that the paper integrates DGSMs over.
	paperNodes = 10_000
)

// paper is the paper's loop, and does nothing that it does not: it keeps repeated runs, and allows for no misfit.
func paper(r Request) (Policy, error) {
	p := Policy{
		Family:    ensemble.Paper{},
		Keep:      func(usable []runs.Run, _ runs.Output) []runs.Run { return usable },
		Estimator: ofMean{sync.OnceValue(func() vec.Matrix { return r.Space.Nodes(paperNodes, r.Seed.Rand(runs.ForMeasures, 0)) }), new(vec.Matrix)},
		Initial:   cmp.Or(r.Initial, PaperInitial),
		Check:     judge.LeaveOneOut,
		Allowance: judge.Uncalibrated.Margin,
		Caveat:    "The paper's model gives every input some effect, so it overrates weak ones.",
	}
	p.Chooser = r.chooser(p.Initial, choose.Pending)
	return p, r.beyondThePaper()
}

func (r Request) beyondThePaper() error {
	for j := range r.Space.Free {
		if in := r.Space.Input(j); in.Discrete {
			return fmt.Errorf("cannot take whole numbers or choices, such as %q", in.Name)
		}
	}
	if r.Space.Copula != nil {
		return errors.New("cannot take correlated inputs")
	}
	if len(r.Series) > 0 {
		return fmt.Errorf("cannot take a series, such as %q", r.Series[0])
	}
	return nil
}

// ofMean is the paper's [Estimator]: the DGSMs of the posterior mean. Its nodes serve every step of a study.
type ofMean struct {
	nodes  func() vec.Matrix
	slopes *vec.Matrix // scratch
}

func (e ofMean) DGSMs(ctx context.Context, c Component) (inputs []question.Measures, _ error) {
	fit, err := c.Fit(ctx, model.Rough)
	if err != nil {
		return nil, err
	}
	ensemble.Paper{}.MeanSlopes(e.slopes, fit, e.nodes())
	for j, m := range c.Marginals {
		inputs = append(inputs, question.DGSMsOf(m, e.slopes.Row(1+j), e.nodes().Row(j)))
	}
	return inputs, nil
}

// Measure takes the intervals and the Sobol indices, which the paper lacks, from the draws.
func (e ofMean) Measure(ctx context.Context, c Component) (*question.Measured, error) {
	measured, err := OverDraws{}.Measure(ctx, c)
	if err != nil {
		return nil, err
	}
	own, err := e.DGSMs(ctx, c)
	for j, v := range own {
		part := &measured.Parts[j]
		part.Raw.Set(v.Raw.Value)
		part.Abs.Set(v.Abs.Value)
		part.Sq.Set(v.Sq.Value)
	}
	return measured, err
}
