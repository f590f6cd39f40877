package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/tools/internal/trials"
)

// The ways in which runs are chosen. A study of the design own can also give the answer for early.
const (
	own   = "own"   // the default's, to the end of the budget
	early = "early" // the same, until the verdict is settled
	sobol = "sobol" // the runs that the peers get too
)

var designs = []string{own, sobol}

// Bounds on the true total index.
const (
	importantOver = 0.05 // to call such an input negligible is a miss
	judgedFrom    = 0.01 // the intervals of weaker inputs are not judged
)

// An answer compares one result on a trial with the truth.
type answer struct {
	Trial   string  `json:"trial"`
	Design  string  `json:"design"`
	Seed    int     `json:"seed"`
	Runs    int     `json:"n"`
	Inputs  int     `json:"inputs,omitempty"` // of a variant
	Settled bool    `json:"settled,omitempty"`
	Decided int     `json:"decided"`
	Wrong   int     `json:"wrong,omitempty"`
	Missed  []int   `json:"missed,omitempty"` // the places of the important inputs that were called negligible
	Error   float64 `json:"error"`            // of the total indices, summed
	MeanY   float64 `json:"mean_y,omitempty"` // of the shared runs
	// Predicted counts those of freshRuns whose prediction interval holds, and Width is their mean width over the output's sd.
	Predicted int     `json:"predicted,omitempty"`
	Width     float64 `json:"width,omitempty"`

	Intervals map[string]accuracy.Intervals `json:"intervals,omitempty"` // as in accuracy.Run; none for early
}

// A study is one seed of a design on a trial.
type study struct {
	trial  trials.Trial
	truth  trials.Truth
	design string
	seed   int
	stops  bool // whether it also answers for early, which costs a full fit after each late run
}

func (s study) String() string {
	design := s.design
	if s.stops {
		design += " and " + early
	}
	return fmt.Sprintf("%s, %s, seed %d", s.trial.Name, design, s.seed)
}

func (s study) run(ctx context.Context) (answers, error) {
	opts := dgsmal.Options{Seed: uint64(s.seed), Budget: budget, Workers: 1}
	if s.design == sobol {
		return s.analyze(ctx, opts)
	}
	return s.learn(ctx, opts)
}

func (s study) analyze(ctx context.Context, opts dgsmal.Options) (answers, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	x, y, err := sharedRuns(s.trial, s.seed)
	if err != nil {
		return nil, err
	}
	rows := make([][]float64, len(y))
	for k := range y {
		rows[k] = y[k : k+1]
	}
	model, err := dgsmal.AnalyzeModel(ctx, s.trial.Inputs, x, rows, opts)
	if err != nil {
		return nil, err
	}
	a, err := s.judgeModel(ctx, sobol, model)
	a.MeanY = roundTo(7, stat.Mean(y, nil))
	return answers{a}, err
}

// learn returns the answer for own, and if asked that for early. The runs do not depend on the stopping, so one study gives both.
func (s study) learn(ctx context.Context, opts dgsmal.Options) (answers, error) {
	learner, err := dgsmal.NewLearner(s.trial.Inputs, opts)
	if err != nil {
		return nil, err
	}
	var stopped *dgsmal.Result
	for n := 1; n <= opts.Budget; n++ {
		if err := s.step(ctx, learner); err != nil {
			return nil, err
		}
		ends := n == opts.Budget
		if s.stops && !ends && stopped == nil {
			if ends, err = learner.Settled(ctx); err != nil {
				return nil, err
			}
		}
		if ends && stopped == nil {
			if stopped, err = learner.Result(ctx); err != nil {
				return nil, err
			}
		}
	}
	model, err := learner.Model(ctx)
	if err != nil {
		return nil, err
	}
	whole, err := s.judgeModel(ctx, own, model)
	if err != nil || !s.stops {
		return answers{whole}, err
	}
	short, err := s.judge(early, stopped)
	short.Intervals = nil
	return answers{whole, short}, err
}

func (s study) step(ctx context.Context, learner *dgsmal.Learner) error {
	points, err := learner.Ask(ctx, 1)
	if err != nil {
		return err
	}
	y, err := evaluate(s.trial, points[0])
	if err != nil {
		return err
	}
	return learner.Tell(points[0], y)
}

// evaluate refuses a failed run: no trial has any, so it would mean a missing or broken simulator.
func evaluate(t trials.Trial, x []float64) (float64, error) {
	y := t.F(x)
	if math.IsNaN(y) || math.IsInf(y, 0) {
		return 0, fmt.Errorf("the output at %v is %g", x, y)
	}
	return y, nil
}

func (a *answer) judgeRole(place int, role dgsmal.Role, total float64) {
	if role == dgsmal.Matters || role == dgsmal.Negligible {
		a.Decided++
	}
	if wrongRole(role, total) {
		a.Wrong++
	}
	if role == dgsmal.Negligible && total > importantOver {
		a.Missed = append(a.Missed, place)
	}
}

// freshRuns is the number of points at which each model's predictions are checked.
const freshRuns = 32

func (s study) judgeModel(ctx context.Context, design string, model *dgsmal.Model) (answer, error) {
	a, err := s.judge(design, model.Result())
	if err != nil {
		return a, err
	}
	x, err := trials.Points(s.trial.Inputs, freshRuns, 1<<33+uint64(s.seed))
	if err != nil {
		return a, err
	}
	predictions, err := model.Predict(ctx, x...)
	if err != nil {
		return a, err
	}
	y := make([]float64, len(x))
	for k, values := range predictions.Values {
		if y[k], err = evaluate(s.trial, x[k]); err != nil {
			return a, err
		}
		if a.Width += (values[0].Hi - values[0].Lo) / freshRuns; values[0].Lo <= y[k] && y[k] <= values[0].Hi {
			a.Predicted++
		}
	}
	a.Width = round(a.Width / max(stat.StdDev(y, nil), 1e-100))
	return a, nil
}

func (s study) judge(design string, result *dgsmal.Result) (answer, error) {
	output := result.Outputs[0]
	a := answer{
		Trial: s.trial.Name, Design: design, Seed: s.seed, Runs: result.Evaluations,
		Settled: output.Verdict.Settled, Intervals: map[string]accuracy.Intervals{},
	}
	keep := func(measure string, e dgsmal.Estimate, truth float64) {
		a.Intervals[measure] = append(a.Intervals[measure], relativeEnds(e, truth))
	}
	var totals []float64
	for i, input := range output.Inputs {
		if input.SobolTotal == nil {
			return a, errors.New("the output never varied")
		}
		totals = append(totals, input.SobolTotal.Value)
		total := s.truth.Total[i]
		a.judgeRole(i, input.Role, total)
		if total < judgedFrom {
			continue
		}
		if keep("sobol_total", *input.SobolTotal, total); s.truth.Sq != nil {
			keep("sq", input.Sq, s.truth.Sq[i])
			keep("abs", input.Abs, s.truth.Abs[i])
		}
	}
	a.Error = round(floats.Distance(totals, s.truth.Total, 1))
	return a, nil
}
