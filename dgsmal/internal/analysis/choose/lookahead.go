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
	// Pairs says that Build scores two runs. They follow each other, after so many Initial ones.
	Pairs   bool
	Initial int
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
	if l.Pairs {
		pair, err := l.pair(ctx, s, score, beside, search)
		if err != nil {
			return nil, err
		}
		score, beside = acq.Partnered(score, pair[0]), slices.Concat(beside, pair)
	}
	if score, err = s.avoidFailures(score); err != nil {
		return nil, err
	}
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
	others := s
	if l.endsPair(s) && len(s.Pending) > 0 { // a run is meant to lie beside its partner
		others.Pending = s.Pending[:len(s.Pending)-1]
	}
	if l.Wasted(others, u, fits) {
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
	return model.Sum(parts, weights...), fits, nil
}

func (l LookAhead) endsPair(s Situation) bool { return l.Pairs && (s.Index()-l.Initial)%2 == 1 }

// pair returns the next run's partner, and then any guess at the run itself. The first run of a pair is planned
// with its partner. The second is the partner of the first, and is chosen again with what that has shown.
func (l LookAhead) pair(ctx context.Context, s Situation, score acq.Acquisition, data [][]float64, search acq.Search) ([][]float64, error) {
	if !l.endsPair(s) {
		pair, _, err := acq.MaximizePair(ctx, score, len(s.Space.Free), data, s.Rand, search)
		return [][]float64{pair[1], pair[0]}, err
	}
	made := slices.Concat(runs.Points(s.Runs), s.Pending)
	return [][]float64{clamp(slices.Clone(made[len(made)-1]))}, nil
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
