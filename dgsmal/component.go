package dgsmal

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/analysis/surrogate"
	"example.com/gsa/dgsmal/internal/analysis/verdict"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// MaxFitRuns is the largest number of runs that a model's hyperparameters are fitted on, and that it is checked on.
// The default model then learns from all the others too, except for a series. Where they go unused, there is a warning.
const MaxFitRuns = 500

// model is the usable runs of one output or component, and the fits that have been made of them.
type model struct {
	name   string
	usable int // runs, before a subset is taken
	// The output is offset + scale·data.Y. A scale of 0 means that it never varied.
	data          surrogate.Data
	offset, scale float64
	seed          uint64
	// All the runs, if data has only some.
	all     surrogate.Data
	workers int
	// exhaustive says that the inputs are all discrete, and the runs hold every combination of them.
	exhaustive bool

	surrogate.Model // nil if the output never varied

	// These are kept once they are known.
	fit      surrogate.Ensemble
	measured *measure.Measured
	checked  *Fit
}

func (l *Learner) newOutput(output int, name string) *subject {
	s := &subject{name: name, has: func(r run) bool { return r.has(output) }, weights: []float64{1}}
	runs := l.usable(s, func(r run) []float64 { return r.y[output : output+1] })
	all, values := runs, func(runs []run) (y []float64) {
		for _, r := range runs {
			y = append(y, r.y[output])
		}
		return y
	}
	long := len(all) > MaxFitRuns && !l.protocol.Literal
	if runs = l.subset(all); long { // the output's scale must hold for every run
		y := values(all)
		for place, p := range []int{floats.MinIdx(y), floats.MaxIdx(y)} {
			if !slices.Contains(values(runs), y[p]) {
				runs[place] = all[p]
			}
		}
	}
	m := l.newModel(s, runs, values(runs), l.opts.noise(output), false)
	if s.models, m.workers = []*model{m}, l.opts.Workers; long && m.varies() {
		for _, r := range all {
			m.all.X, m.all.Y = append(m.all.X, r.u), append(m.all.Y, (r.y[output]-m.offset)/m.scale)
		}
	}
	return s
}

// usable returns the runs to fit a subject on.
func (l *Learner) usable(s *subject, values func(run) []float64) []run {
	runs := slices.DeleteFunc(slices.Clone(l.runs), func(r run) bool { return !s.has(r) || !near(r.u) })
	if !l.protocol.Literal {
		all := len(runs)
		runs = withoutCopies(runs, values)
		s.copies = all - len(runs)
	}
	s.usable = len(runs)
	return runs
}

func (l *Learner) newModel(s *subject, runs []run, y []float64, noise float64, minor bool) *model {
	m := &model{name: s.name, usable: s.usable, data: surrogate.Data{Y: y, Marginals: l.space.Marginals, Minor: minor}}
	if len(runs) == 0 {
		return m
	}
	for _, r := range runs {
		m.data.X = append(m.data.X, r.u)
	}
	m.exhaustive = l.space.exhaustedBy(m.data.X)
	lowest, highest := slices.Min(y), slices.Max(y)
	if m.offset = lowest; highest-lowest <= 1e-15*math.Abs(highest) { // no more than rounding
		return m
	}
	m.scale = highest - lowest
	for p := range y {
		y[p] = snap((y[p] - m.offset) / m.scale)
	}
	if noise > 0 { // a tiny one must not be rounded to "unknown"
		m.data.Noise = snap(min(max(noise/m.scale, 1e-9), 1e3))
	}
	// The seed follows the usable runs, so that unusable ones do not change the answer.
	m.seed = l.rng(forFit, s.usable).Uint64() + uint64(len(s.models))
	m.Model = l.family.Fit(m.data, m.seed)
	return m
}

// subset returns at most MaxFitRuns of the runs.
func (l *Learner) subset(runs []run) []run {
	if len(runs) <= MaxFitRuns {
		return runs
	}
	chosen := l.rng(forSubset, 0).Perm(len(runs))[:MaxFitRuns]
	slices.Sort(chosen)
	subset := make([]run, len(chosen))
	for k, p := range chosen {
		subset[k] = runs[p]
	}
	return subset
}

// everyRun returns the data of all the runs that the model learns from.
func (m *model) everyRun() *surrogate.Data {
	if m.all.Y != nil {
		return &m.all
	}
	return &m.data
}

func (m *model) varies() bool { return m.scale > 0 }

// thorough returns the fit that answers.
func (m *model) thorough(ctx context.Context) (_ surrogate.Ensemble, err error) {
	if m.fit == nil {
		sampling := 10_000 / float64(10_000+len(m.all.Y)) // about its share of the time
		if m.fit, err = m.Thorough(progress.Part(ctx, 0, sampling)); err == nil && m.all.Y != nil {
			twins := verdict.Twins(m.data.X, m.data.Marginals, slices.Repeat([]float64{1}, len(m.data.Marginals)))
			m.fit, err = m.fit.Refine(progress.Part(ctx, sampling, 1), m.all.X, m.all.Y, twins, m.seed, m.workers)
		}
	}
	return m.fit, m.failure(err)
}

// failure names the output in the error of a fit.
func (m *model) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("fitting %q: %w", m.name, err)
}
