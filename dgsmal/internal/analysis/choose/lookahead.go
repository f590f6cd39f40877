package choose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
)

// LookAhead maximises one of the paper's acquisitions, or the user's own, summed over the outputs and series. The fits must be [model.LookAhead]s.
type LookAhead struct {
	Build acq.Builder
	// InUnits gives Build the output's own units. No built-in acquisition's best point depends on them.
	InUnits bool
	// Wasted reports whether a run at u would be, in which case the emptiest place is taken.
	Wasted func(s Situation, u []float64, fits []model.Fit) bool
}

// Next implements [Chooser].
func (l LookAhead) Next(ctx context.Context, s Situation) ([]float64, error) {
	score, fits, err := l.score(ctx, s)
	if err != nil {
		return nil, err
	}
	search, beside := acq.Search{Workers: parallel.Workers(s.Workers)}, s.Subjects[0].Components[0].X
	feasible := Feasible{Score: score, Law: s.Space.Law}
	if feasible.Needed() {
		score, beside = feasible, nil
	}
	u, _, err := acq.Maximize(ctx, score, len(s.Space.Free), beside, s.Rand, search)
	if err != nil {
		return nil, err
	}
	if feasible.Needed() {
		u = feasible.Polish(u)
	}
	if l.Wasted(s, u, fits) {
		return s.emptiest(s.Rand), nil
	}
	return u, nil
}

func (l LookAhead) score(ctx context.Context, s Situation) (_ acq.Acquisition, fits []model.Fit, _ error) {
	var parts []acq.Acquisition
	var weights []float64
	for _, subject := range s.Subjects {
		for k, c := range subject.Leading() {
			fit, err := c.Fit(ctx, model.Rough)
			if err != nil {
				return nil, nil, err
			}
			ahead, ok := fit.(model.LookAhead)
			if !ok {
				return nil, nil, errors.New("this model cannot look ahead, which the acquisition needs")
			}
			goal := model.Goal{Law: s.Space.Law, Build: l.Build, Taken: s.unanswered(subject)}
			if l.InUnits {
				goal.OutputScale = c.Scale
			}
			part, err := ahead.Score(goal, s.Rand)
			if err != nil {
				return nil, nil, fmt.Errorf("fitting %q: %w", subject.Name, err)
			}
			fits, parts, weights = append(fits, fit), append(parts, part), append(weights, subject.Weights[k])
		}
	}
	score, err := s.avoidFailures(model.Sum(parts, weights...))
	return score, fits, err
}

// Pending is a rule for [LookAhead.Wasted]: the point has been asked for already.
func Pending(s Situation, u []float64, _ []model.Fit) bool { return within(s.Pending, u, 0.01) }

// Known is [Pending], and also wastes a run that has been made. A model that is exact to rounding has
// nothing left to ask, and returns to the same points; but a repeat of a noisy run is worth having.
func Known(s Situation, u []float64, fits []model.Fit) bool {
	noisy := slices.ContainsFunc(fits, func(fit model.Fit) bool { return fit.Noise() > 1e-3 })
	return Pending(s, u, fits) || !noisy && within(runs.Points(s.Runs), u, 1e-4)
}

func within(points [][]float64, u []float64, distance float64) bool {
	return slices.ContainsFunc(points, func(v []float64) bool { return floats.Distance(u, v, math.Inf(1)) < distance })
}
