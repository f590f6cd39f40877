package dgsmal

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/parallel"
	"example.com/gsa/dgsmal/internal/surrogate"
)

// globalNodes is the number of nodes that the paper's global acquisitions average over.
const globalNodes = 100

// Ask returns the next k points to run, in the user's units and with the fixed
// inputs. They differ usefully from each other and from the points still
// pending, and stay pending themselves until they are told.
func (l *Learner) Ask(ctx context.Context, k int) ([][]float64, error) {
	if k < 0 {
		return nil, fmt.Errorf("cannot ask for %d points", k)
	}
	var points [][]float64
	before := len(l.pending)
	for range k {
		u, err := l.next(ctx)
		if err != nil {
			l.pending = l.pending[:before]
			return nil, err
		}
		x := l.space.fromUnit(u)
		points, l.pending = append(points, x), append(l.pending, l.space.toUnit(x))
	}
	return points, nil
}

func (l *Learner) next(ctx context.Context) ([]float64, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	index, initial := len(l.runs)+len(l.pending), l.opts.initial(len(l.space.free))
	rng := l.rng(forSearch, index)
	if l.acquisition.Design != nil {
		return l.place(l.acquisition.Design(l.designPoint, initial, index, rng)), nil
	}
	var models []*model
	for _, m := range l.outputModels() {
		if m.varies() && 2*m.usable >= initial {
			models = append(models, m)
		}
	}
	if index < initial || len(models) == 0 {
		return l.place(l.designPoint(index)), nil
	}
	return l.search(ctx, models, rng)
}

func (l *Learner) designPoint(index int) []float64 { return l.design.At(nil, index) }

// place takes a point of a space-filling design to the inputs' distribution.
func (l *Learner) place(probabilities []float64) []float64 {
	u := make([]float64, len(probabilities))
	for j, p := range probabilities {
		u[j] = min(max(l.space.marginals[j].Quantile(p), 0), 1)
	}
	return u
}

// search maximises the acquisition, summed over the outputs.
func (l *Learner) search(ctx context.Context, models []*model, rng *rand.Rand) ([]float64, error) {
	var parts []acq.Acquisition
	for _, m := range models {
		part, err := l.score(ctx, m, rng)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	score, err := l.avoidFailures(surrogate.Sum(parts))
	if err != nil {
		return nil, err
	}
	search, beside := acq.Search{Workers: parallel.Workers(l.opts.Workers)}, models[0].data.X
	if l.acquisition.Build == nil { // the default is smooth, with no peaks beside the data
		search.Samples, search.Restarts, beside = 256, 3, nil
	}
	u, _, err := acq.Maximize(ctx, score, len(l.space.free), beside, rng, search)
	return u, err
}

// score returns one output's acquisition. Pending and failed points count as
// seen, with the values that the model predicts, so neither is asked for again.
func (l *Learner) score(ctx context.Context, m *model, rng *rand.Rand) (acq.Acquisition, error) {
	fit, err := m.quickFit(ctx, l.opts)
	if err != nil {
		return nil, err
	}
	taken, output := slices.Clone(l.pending), slices.Index(l.opts.Outputs, m.name)
	for _, r := range l.subset(l.runs) {
		if r.y == nil || !finite(r.y[output]) {
			taken = append(taken, r.u)
		}
	}
	if fit, err = fit.Believing(slices.DeleteFunc(taken, func(u []float64) bool { return !near(u) })); err != nil {
		return nil, m.failure(err)
	}
	if l.acquisition.Build == nil {
		return fit.Targeted(l.space.marginals, rng), nil
	}
	settings := acq.Settings{Nodes: measure.Points(l.space.marginals, globalNodes, rng)}
	if l.opts.Model == paper { // the paper scores slopes in the problem's own units
		for _, marginal := range l.space.marginals {
			settings.InputScales = append(settings.InputScales, 1/marginal.UnitSlope(0.5))
		}
		if l.opts.Custom != nil { // no built-in acquisition's best point depends on it
			settings.OutputScale = m.scale
		}
	}
	return fit.Build(l.acquisition.Build, settings), nil
}

// avoidFailures weighs a score by the chance that a run succeeds, once any has failed.
func (l *Learner) avoidFailures(score acq.Acquisition) (acq.Acquisition, error) {
	var points [][]float64
	var succeeded []bool
	for _, r := range l.subset(l.runs) {
		if near(r.u) {
			points, succeeded = append(points, r.u), append(succeeded, r.y != nil)
		}
	}
	if !slices.Contains(succeeded, false) {
		return score, nil
	}
	return surrogate.AvoidFailures(score, points, succeeded)
}
