package dgsmal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Learner asks for runs and is told their outputs, which may be computed
// anywhere and come back in any order. What it does depends only on its inputs
// and options, the runs told and the points pending, so telling a new Learner
// the same runs restores it. It is not safe for concurrent use.
type Learner struct {
	inputs  Inputs
	opts    Options
	study   analysis.Study
	runs    []runs.Run
	pending [][]float64 // on the unit cube
	model   *Model      // of the runs; made on demand, and dropped by each Tell
}

// NewLearner returns a Learner that has seen no runs.
func NewLearner(inputs Inputs, opts Options) (*Learner, error) {
	if err := inputs.Validate(); err != nil && !errors.Is(err, law.ErrExtreme) { // the first Ask refuses that
		return nil, err
	}
	unlimited := opts
	unlimited.Budget = cmp.Or(opts.Budget, math.MaxInt) // only Run has a default budget
	if err := unlimited.Validate(); err != nil {
		return nil, err
	}
	opts.Outputs, opts.Noise = slices.Clone(opts.Outputs), slices.Clone(opts.Noise)
	opts.Series, opts.Correlations, opts.Limits = slices.Clone(opts.Series), slices.Clone(opts.Correlations), slices.Clone(opts.Limits)
	space, err := inputs.correlated(opts.Correlations)
	if err != nil {
		return nil, err
	}
	policy, err := opts.policy(space)
	if err != nil {
		return nil, err
	}
	study := analysis.Study{Space: space, Seed: runs.Seed(opts.Seed), Workers: opts.Workers, Policy: policy}
	study.Negligible, study.Limits = cmp.Or(opts.Negligible, DefaultNegligible), opts.limits()
	return &Learner{inputs: slices.Clone(inputs), opts: opts, study: study}, nil
}

// Ask returns the next k points to run, in the user's units and with the fixed
// inputs. They differ usefully from each other and from the points still
// pending, and stay pending themselves until they are told.
func (l *Learner) Ask(ctx context.Context, k int) ([][]float64, error) {
	if k < 0 {
		return nil, fmt.Errorf("cannot ask for %d points", k)
	}
	if len(l.runs)+len(l.pending) == 0 {
		if err := l.inputs.Validate(); err != nil {
			return nil, err
		}
	}
	if err := l.opts.validateLimits(); err != nil { // the first run may have named the outputs
		return nil, err
	}
	var points [][]float64
	pending := slices.Clip(l.pending)
	for step := range k {
		l.opts.working("choosing", step, k)
		u, err := l.now().analysis.Next(ctx, pending)
		if err != nil {
			return nil, err
		}
		x := l.study.Space.FromUnit(u)
		points, pending = append(points, x), append(pending, l.study.Space.ToUnit(x))
	}
	l.pending = pending
	return points, nil
}

// Pend marks a point as asked for but not yet told, so that [Learner.Ask] looks
// elsewhere. Ask does this for its own points; Pend restores them after a restart.
func (l *Learner) Pend(x []float64) error {
	if err := l.inputs.check(x); err != nil {
		return err
	}
	l.pending = append(l.pending, l.study.Space.ToUnit(x))
	return nil
}

// Tell records the outputs y of a run at x, which need not have been asked for.
// The steps of each series follow the outputs. An output that is NaN, infinite or beyond ±1e150 is missing. A run with no
// output at all, as in Tell(x), has failed: it is counted, and later runs are
// steered away from it.
func (l *Learner) Tell(x []float64, y ...float64) error {
	if err := l.inputs.check(x); err != nil {
		return err
	}
	r := runs.Run{X: slices.Clone(x), U: l.study.Space.ToUnit(x)}
	if slices.ContainsFunc(y, runs.Present) {
		if err := l.opts.expectOutputs(len(y)); err != nil {
			return err
		}
		r.Y = slices.Clone(y)
	}
	l.runs, l.model = append(l.runs, r), nil
	l.settlePending(x)
	return nil
}

// settlePending drops the pending point that x stands for, which may have been rounded on its way back.
func (l *Learner) settlePending(x []float64) {
	nearest, least, u := -1, 0.01, l.study.Space.ToUnit(x)
	for k, p := range l.pending {
		if distance := floats.Distance(p, u, math.Inf(1)); distance < least {
			nearest, least = k, distance
		}
	}
	if nearest >= 0 {
		l.pending = slices.Delete(l.pending, nearest, nearest+1)
	}
}

// now returns the model of the runs so far, in which nothing need have been fitted yet.
func (l *Learner) now() *Model {
	if l.model == nil {
		l.model = &Model{inputs: l.inputs, opts: l.opts, analysis: analysis.New(l.study, l.opts.outputs(), slices.Clip(l.runs))}
	}
	return l.model
}

// Model fits the runs told so far. Later runs do not change it. It is an error if none has succeeded.
func (l *Learner) Model(ctx context.Context) (*Model, error) {
	if err := l.now().answer(ctx, true); err != nil {
		return nil, err
	}
	return l.now(), nil
}

// Result is the [Model.Result] of [Learner.Model]. With many outputs it takes less memory.
func (l *Learner) Result(ctx context.Context) (*Result, error) {
	if err := l.now().answer(ctx, len(l.opts.Outputs) <= manyOutputs || l.opts.Cache != ""); err != nil {
		return nil, err
	}
	return l.now().Result(), nil
}

// Diagnose is the [Model.Diagnose] of [Learner.Model].
func (l *Learner) Diagnose(ctx context.Context) ([]Diagnosis, error) {
	if err := l.now().analysis.Answerable(); err != nil {
		return nil, err
	}
	l.now().cache().Read(l.now().analysis)
	return l.now().Diagnose(ctx)
}

// DGSMs returns the values of each output's DGSMs as [Learner.Result] would,
// without the cost of the rest of the answer.
func (l *Learner) DGSMs(ctx context.Context) ([]DGSM, error) {
	a, n := l.now().analysis, len(l.inputs)
	if err := a.Answerable(); err != nil {
		return nil, err
	}
	all := make([]DGSM, len(l.opts.Outputs))
	for k := range all {
		found, err := a.DGSMs(ctx, a.Subjects[k])
		if err != nil {
			return nil, err
		}
		all[k] = DGSM{make([]float64, n), make([]float64, n), make([]float64, n)}
		for j, i := range a.Space.Free {
			all[k].Raw[i], all[k].Abs[i], all[k].Sq[i] = found[j].Raw.Value, found[j].Abs.Value, found[j].Sq.Value
		}
	}
	return all, nil
}

// Settled is the stopping rule. It reports whether every verdict is settled, and
// would have been the same three runs earlier: a rule that is asked after every run
// would otherwise stop on a lucky one. It is false before 20 runs, and 10 after the
// initial design, or 30 if an input seems negligible: the unsuspected needs a chance to show.
func (l *Learner) Settled(ctx context.Context) (bool, error) { return l.now().analysis.Settled(ctx) }

// Exhausted reports whether all inputs are discrete, every combination of them has been run or is pending,
// and no stated noise makes repeats worth while. [Learner.Ask] can then only repeat runs, and [Learner.Run] stops.
func (l *Learner) Exhausted() bool {
	return l.study.Space.ExhaustedBy(slices.Concat(l.pending, runs.Points(l.runs))) && !l.now().statesNoise()
}
