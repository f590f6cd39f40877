package dgsmal

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// DefaultBudget is the number of evaluations that [Run] spends unless told otherwise.
const DefaultBudget = 35

// DefaultNegligible is the share of the variance under which an input can be fixed, unless told otherwise.
const DefaultNegligible = 0.01

// MaxFitRuns is the largest number of runs that a model's hyperparameters are fitted on, and that it is checked on.
// The default model then learns from all the others too, except for a series. Where they go unused, there is a warning.
const MaxFitRuns = runs.MaxFit

// auto names the default model, and the default acquisition.
const auto = "auto"

// Options adjusts a study. The zero value is the recommended method with [DefaultBudget] evaluations.
type Options struct {
	// Model is one of [Models]; empty means "auto".
	Model string
	// TestProblem says that the function's DGSMs are known, and that it is run
	// only to measure a method. Only then may Model be "published", which is
	// "paper" with the biased output scaling of the authors' released loop.
	TestProblem bool
	// Acq names the way to choose runs, one of [Acquisitions]; empty means "auto".
	Acq string
	// Custom, unless nil, is an acquisition of your own that takes the place of Acq.
	Custom acq.Builder
	// Budget is the number of evaluations for [Run], the initial and failed
	// ones too; 0 means [DefaultBudget]. [Learner.Ask] has no limit.
	Budget int
	// Init is the number of space-filling runs before the model chooses any.
	// 0 means 8 plus one for each input, up to 24. For the model "paper" it means 5.
	Init int
	// Seed selects the random numbers; 0 is a seed like any other.
	Seed uint64
	// Outputs names the outputs. If it is empty, the first run that succeeds
	// sets their number, and they are called y, or y1, y2 and so on.
	Outputs []string
	// Series declares the outputs that are curves. In a run's values their steps
	// follow the Outputs, which must then be named if there are any.
	Series []SeriesOutput
	// Correlations joins inputs; any two that it leaves out are uncorrelated.
	Correlations []Correlation
	// Noise states the standard deviation of the noise, in the output's units:
	// one value for each output, or one for all. Where it is 0 or missing, the
	// model "auto" detects noise and the model "paper" assumes none. A tiny
	// one, such as 1e-9, tells "auto" that there is none.
	// The noise of a series is always detected.
	Noise []float64
	// Negligible is the share of the variance that parts the inputs that matter from those
	// that can be fixed, up to 0.25; 0 means [DefaultNegligible].
	// If the inputs under twice that add up to over ten times it, it shrinks to at most ten times it over the number of inputs.
	Negligible float64
	// Limits are those whose chance of being passed is wanted. The default acquisition aims runs at them.
	Limits []OutputLimit
	// StopWhenSettled ends [Run] before its budget once [Learner.Settled] is true.
	StopWhenSettled bool
	// Workers limits the goroutines that compute; 0 means one for each core.
	// Results do not depend on it.
	Workers int
	// Progress, unless nil, is called by [Run] after each evaluation.
	Progress func(Progress)
	// Working, unless nil, is told how far a long computation has got: in outputs or points, or for a lone output in percent.
	Working func(task string, done, total int)
	// Cache, unless empty, is a file that keeps the last answer and its fit, so that
	// the same runs need not be fitted again. It is safe to delete.
	Cache string
	// NameRuns, unless nil, words a list of runs for a warning, such as "lines
	// 8, 13", from their places in the order told, counted from 0. Whoever sets
	// it knows more about the runs, and takes over the warnings about failed
	// runs and missing outputs.
	NameRuns func(places []int) string
}

// Progress describes the evaluation that has just finished.
type Progress struct {
	Evaluations, Budget int
	X, Y                []float64
	Err                 error // the function's error, if it returned one
}

// Models lists the names of the models, the default first.
func Models() []string {
	var names []string
	for _, method := range analysis.Methods {
		if !method.Biased {
			names = append(names, method.Name)
		}
	}
	return names
}

// model returns the model's place among the methods, or −1.
func (o Options) model() int {
	for i, method := range analysis.Methods {
		if method.Name == cmp.Or(o.Model, auto) {
			return i
		}
	}
	return -1
}

// Acquisitions lists the ways to choose runs, the default first. That one works
// on a whole model rather than one GP, so it has only a name and a summary.
func Acquisitions() []acq.Info {
	return append([]acq.Info{{Name: auto, Summary: "the default: expected drop in the output's variance over the whole posterior"}}, acq.List()...)
}

// Validate reports why the options cannot be used, or nil.
func (o Options) Validate() error {
	if o.model() < 0 {
		return fmt.Errorf("unknown model %q; known: %s", o.Model, strings.Join(Models(), ", "))
	}
	if analysis.Methods[o.model()].Biased && !o.TestProblem {
		return fmt.Errorf(`the model %q is biased on purpose, and only for test problems; "paper" is the same model without the bias`, o.Model)
	}
	if _, err := o.acquisition(); err != nil {
		return err
	}
	switch init := cmp.Or(o.Init, analysis.PaperInitial); {
	case o.Budget < 0 || o.Workers < 0:
		return fmt.Errorf("the budget (%d) and the number of workers (%d) cannot be negative", o.Budget, o.Workers)
	case !(o.Negligible >= 0 && o.Negligible <= 0.25):
		return fmt.Errorf("a negligible share of the variance is above 0 and at most 0.25 (25%%), not %g", o.Negligible)
	case init < 2:
		return fmt.Errorf("the initial design needs at least 2 runs, not %d", init)
	case o.budget() < init:
		return fmt.Errorf("a budget of %d is under the initial design of %d runs", o.budget(), init)
	}
	return cmp.Or(o.validateOutputs(), o.validateLimits())
}

func (o Options) budget() int { return cmp.Or(o.Budget, DefaultBudget) }

func (o Options) acquisition() (acq.Info, error) {
	if o.Custom != nil {
		return acq.Info{Build: o.Custom}, nil
	}
	var names []string
	for _, info := range Acquisitions() {
		if info.Name == cmp.Or(o.Acq, auto) {
			return info, nil
		}
		names = append(names, info.Name)
	}
	return acq.Info{}, fmt.Errorf("unknown acquisition %q; known: %s", o.Acq, strings.Join(names, ", "))
}

// policy puts together the method that valid options name.
func (o Options) policy(space law.Space) (analysis.Policy, error) {
	request := analysis.Request{Space: space, Seed: runs.Seed(o.Seed), Initial: o.Init}
	request.Acquisition, _ = o.acquisition()
	for _, series := range o.Series {
		request.Series = append(request.Series, series.Name)
	}
	policy, err := analysis.Methods[o.model()].Policy(request)
	if err != nil {
		err = fmt.Errorf("the model %q %w; use the default model", o.Model, err)
	}
	return policy, err
}

func (o Options) working(task string, done, total int) {
	if o.Working != nil {
		o.Working(task, done, total)
	}
}

// begin tells of the start of one of a task's steps. If there is only one, its context tells of each percent.
func (o Options) begin(ctx context.Context, task string, step, steps int) context.Context {
	if steps > 1 {
		o.working(task, step, steps)
		return ctx
	}
	return progress.With(ctx, func(done float64) { o.working(task, int(100*done), 100) })
}
