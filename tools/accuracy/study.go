package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/tools/internal/trials"
)

const (
	budget    = 35 // the length of most studies
	freshRuns = 32 // the points at which a model's predictions are checked
)

// A subject is a function of any set, with its truth.
type subject struct {
	name         string
	inputs       dgsmal.Inputs
	correlations []dgsmal.Correlation
	series       []dgsmal.SeriesOutput
	f            func(x []float64, run int) []float64
	truth        func() (truth, error)
	fresh        func(seed int) ([][]float64, error) // nil if predictions are not checked
}

// exact adapts a function that has one output and no noise.
func exact(f func([]float64) float64) func([]float64, int) []float64 {
	return func(x []float64, _ int) []float64 { return []float64{f(x)} }
}

// evaluate refuses a failed run: no subject has any, so it would mean a missing or broken simulator.
func (s subject) evaluate(x []float64, run int) ([]float64, error) {
	y := s.f(x, run)
	if sum := floats.Sum(y); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil, fmt.Errorf("the output at %v is %g", x, sum)
	}
	return y, nil
}

// A method is a model with a way to choose runs.
type method struct {
	name, flag string // in results, and for -methods
	model, acq string
	batch      int  // 0 means 1
	shared     bool // it is given the runs that the peers get too
	intervals  bool // whether they are stored for the paper's and the held-out problems
}

var methods = []method{
	{name: accuracy.Default, flag: "default", intervals: true},
	{name: accuracy.DefaultQR, flag: "default-qr", acq: "qr", intervals: true},
	{name: accuracy.PaperDIG, flag: "paper-dig", model: "paper", acq: "dig", intervals: true},
	{name: accuracy.PaperQR, flag: "paper-qr", model: "paper", acq: "qr"},
	{name: accuracy.DefaultBatch, flag: "default-fours", batch: 4},
}

// A study is one seed of a method on a subject. Its runs depend on neither
// the budget nor the stopping, so it gives an answer for each of those.
type study struct {
	subject subject
	method  method
	seed    int
	budgets []int  // rising
	early   string // unless empty, the design of further answers, which stop once the verdict is settled
}

// A record is an answer with all that it came from.
type record struct {
	answer
	Budget  int           `json:"budget"`
	Seconds float64       `json:"seconds"` // of CPU time on the study's thread, for choosing the runs and for this answer
	Output  dgsmal.Output `json:"output"`
	Truth   truth         `json:"truth"`
	// From these, dgsmal/internal/calibrate makes the answer again.
	Declared     dgsmal.Inputs        `json:"declared"`
	Correlations []dgsmal.Correlation `json:"correlations"`
	X            [][]float64          `json:"x"`
	Y            [][]float64          `json:"y"`
}

// keys names the records that run returns.
func (s study) keys() (keys []string) {
	for _, n := range s.budgets {
		for _, design := range []string{s.method.name, s.early} {
			if design != "" {
				keys = append(keys, fmt.Sprintf("%s, %s, seed %d, %d runs", s.subject.name, design, s.seed, n))
			}
		}
	}
	return keys
}

func (s study) run(ctx context.Context) (records []record, err error) {
	runtime.LockOSThread() // for threadSeconds
	defer runtime.UnlockOSThread()
	p := progress{study: s}
	p.learner, err = dgsmal.NewLearner(s.subject.inputs, dgsmal.Options{
		Model: s.method.model, Acq: s.method.acq, Seed: uint64(s.seed), Workers: 1, Correlations: s.subject.correlations, Series: s.subject.series,
	})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	for _, n := range s.budgets {
		for len(p.told) < n {
			if err := p.tryStopping(ctx); err != nil {
				return nil, err
			}
			if err := p.step(ctx, n); err != nil {
				return nil, err
			}
		}
		whole, err := p.record(ctx)
		if err != nil {
			return nil, err
		}
		whole.Budget = n
		if records = append(records, whole); s.early != "" {
			short := *cmp.Or(p.stopped, &whole)
			short.Design, short.Budget, short.Seconds = s.early, n, short.Seconds+p.stopping
			records = append(records, short)
		}
	}
	return records, nil
}

// progress is a study under way.
type progress struct {
	study
	learner            *dgsmal.Learner
	told               []float64 // each run's first value
	choosing, stopping float64   // CPU seconds
	stopped            *record
}

// timer returns a function that adds the CPU time since now to a total.
func timer(total *float64) func() {
	began := threadSeconds()
	return func() { *total += threadSeconds() - began }
}

func (p *progress) step(ctx context.Context, budget int) (err error) {
	defer timer(&p.choosing)()
	var points [][]float64
	if p.method.shared {
		points, err = trials.Points(p.subject.inputs, budget, uint64(p.seed))
	} else {
		points, err = p.learner.Ask(ctx, min(max(p.method.batch, 1), budget-len(p.told)))
	}
	for _, x := range points {
		y, err := p.subject.evaluate(x, len(p.told))
		if err == nil {
			err = p.learner.Tell(x, y...)
		}
		if err != nil {
			return err
		}
		p.told = append(p.told, y[0])
	}
	return err
}

func (p *progress) tryStopping(ctx context.Context) error {
	if p.early == "" || p.stopped != nil || len(p.told) == 0 {
		return nil
	}
	stop := timer(&p.stopping)
	settled, err := p.learner.Settled(ctx)
	if stop(); settled {
		p.stopped = new(record)
		*p.stopped, err = p.record(ctx)
	}
	return err
}

func (p *progress) record(ctx context.Context) (r record, err error) {
	r.Seconds = p.choosing
	stop := timer(&r.Seconds)
	model, err := p.learner.Model(ctx)
	if err != nil {
		return r, err
	}
	result := model.Result()
	if stop(); len(result.Series) > 0 {
		r.Output = result.Series[0].AsOutput()
	} else {
		r.Output = result.Outputs[0]
	}
	if r.Truth, err = p.subject.truth(); err != nil {
		return r, err
	}
	if r.answer, err = r.Truth.judge(r.Output); err != nil {
		return r, err
	}
	r.Trial, r.Design, r.Seed, r.Runs = p.subject.name, p.method.name, p.seed, result.Evaluations
	r.Declared, r.Correlations = p.subject.inputs, p.subject.correlations
	r.X, r.Y = model.Runs()
	if p.method.shared {
		r.MeanY = roundTo(7, stat.Mean(p.told, nil))
	}
	if p.subject.fresh != nil {
		r.Predicted, r.Width, err = p.predict(ctx, model)
	}
	return r, err
}

func (s study) predict(ctx context.Context, model *dgsmal.Model) (held int, width float64, err error) {
	x, err := s.subject.fresh(s.seed)
	if err != nil {
		return 0, 0, err
	}
	predictions, err := model.Predict(ctx, x...)
	if err != nil {
		return 0, 0, err
	}
	var outputs []float64
	for k, values := range predictions.Values {
		y, err := s.subject.evaluate(x[k], -1-k) // numbers that no run has
		if err != nil {
			return 0, 0, err
		}
		if values[0].Lo <= y[0] && y[0] <= values[0].Hi {
			held++
		}
		outputs, width = append(outputs, y[0]), width+(values[0].Hi-values[0].Lo)/freshRuns
	}
	return held, round(width / max(stat.StdDev(outputs, nil), 1e-100)), nil
}
