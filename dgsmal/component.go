package dgsmal

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/surrogate"
)

// MaxFitRuns is the largest number of runs that a model is fitted on. Of more
// than that, a random subset is taken, with a warning.
const MaxFitRuns = 500

// model is the usable runs of one output or component, and the fits that have been made of them.
type model struct {
	name   string
	usable int // runs, before a subset is taken
	// The output is offset + scale·data.Y. A scale of 0 means that it never varied.
	data          surrogate.Data
	offset, scale float64
	seed          uint64

	surrogate.Model // nil if the output never varied

	// These are kept once they are known.
	fit      surrogate.Ensemble
	measured *measure.Measured
	checked  *Fit
}

func (l *Learner) newOutput(output int, name string) *subject {
	s := &subject{name: name, has: func(r run) bool { return r.has(output) }, weights: []float64{1}}
	runs := l.usable(s, func(r run) []float64 { return r.y[output : output+1] })
	y := make([]float64, len(runs))
	for p, r := range runs {
		y[p] = r.y[output]
	}
	s.models = []*model{l.newModel(s, runs, y, l.opts.noise(output), false)}
	return s
}

// usable returns the runs to fit a subject on.
func (l *Learner) usable(s *subject, values func(run) []float64) []run {
	runs := slices.DeleteFunc(slices.Clone(l.runs), func(r run) bool { return !s.has(r) || !near(r.u) })
	if !l.protocol.Literal {
		runs = distinct(runs, values)
	}
	s.usable = len(runs)
	return l.subset(runs)
}

func (l *Learner) newModel(s *subject, runs []run, y []float64, noise float64, minor bool) *model {
	m := &model{name: s.name, usable: s.usable, data: surrogate.Data{Y: y, Marginals: l.space.Marginals, Minor: minor}}
	if len(runs) == 0 {
		return m
	}
	for _, r := range runs {
		m.data.X = append(m.data.X, r.u)
	}
	lowest, highest := slices.Min(y), slices.Max(y)
	if m.offset = lowest; highest-lowest <= 1e-15*math.Abs(highest) { // no more than rounding
		return m
	}
	m.scale = highest - lowest
	for p := range y {
		y[p] = snap((y[p] - m.offset) / m.scale)
	}
	m.data.Noise = snap(min(noise/m.scale, 1e3))
	// The seed follows the usable runs, so that unusable ones do not change the answer.
	m.seed = l.rng(forFit, s.usable).Uint64() + uint64(len(s.models))
	m.Model = l.family.Fit(m.data, m.seed)
	return m
}

// distinct drops runs that repeat an earlier one exactly. They say nothing new,
// but would pass for evidence and vouch for each other when one is left out.
func distinct(runs []run, values func(run) []float64) []run {
	seen := make(map[string][][]float64, len(runs))
	var key []byte
	return slices.DeleteFunc(runs, func(r run) bool {
		key = binary.LittleEndian.AppendUint64(key[:0], math.Float64bits(values(r)[0]))
		for _, u := range r.u {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(u))
		}
		if slices.ContainsFunc(seen[string(key)], func(y []float64) bool { return slices.Equal(y, values(r)) }) {
			return true
		}
		seen[string(key)] = append(seen[string(key)], values(r))
		return false
	})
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

func (m *model) varies() bool { return m.scale > 0 }

// thorough returns the fit that answers.
func (m *model) thorough(ctx context.Context) (_ surrogate.Ensemble, err error) {
	if m.fit == nil {
		m.fit, err = m.Thorough(ctx)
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
