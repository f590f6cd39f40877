package dgsmal

import (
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

// model is one output's usable runs, and the fits that have been made of them.
type model struct {
	output int
	name   string
	usable int // runs, before a subset is taken
	// The output is offset + scale·data.Y. A scale of 0 means that it never varied.
	data          surrogate.Data
	offset, scale float64

	surrogate.Model                   // nil if the output never varied
	measured        *measure.Measured // once it is known
}

func (l *Learner) outputModels() []*model {
	if l.models == nil {
		for k := range l.opts.Outputs {
			l.models = append(l.models, l.newModel(k))
		}
	}
	return l.models
}

func (l *Learner) newModel(output int) *model {
	runs := slices.DeleteFunc(slices.Clone(l.runs), func(r run) bool { return !r.has(output) || !near(r.u) })
	if !l.protocol.Literal {
		runs = distinct(runs, output)
	}
	m := &model{output: output, name: l.opts.Outputs[output], usable: len(runs)}
	if len(runs) == 0 {
		return m
	}
	m.data.Marginals = l.space.Marginals
	for _, r := range l.subset(runs) {
		m.data.X, m.data.Y = append(m.data.X, r.u), append(m.data.Y, r.y[output])
	}
	lowest, highest := slices.Min(m.data.Y), slices.Max(m.data.Y)
	if highest-lowest <= 1e-15*math.Abs(highest) { // no more than rounding
		return m
	}
	m.offset, m.scale = lowest, highest-lowest
	for p, y := range m.data.Y {
		m.data.Y[p] = m.unit(y)
	}
	m.data.Noise = snap(min(l.opts.noise(output)/m.scale, 1e3))
	// The seed follows the usable runs, so that unusable ones do not change the answer.
	m.Model = l.family.Fit(m.data, l.rng(forFit, len(runs)).Uint64())
	return m
}

// distinct drops runs that repeat an earlier one exactly. They say nothing new,
// but would pass for evidence and vouch for each other when one is left out.
func distinct(runs []run, output int) []run {
	seen := make(map[string]bool, len(runs))
	var key []byte
	return slices.DeleteFunc(runs, func(r run) bool {
		key = binary.LittleEndian.AppendUint64(key[:0], math.Float64bits(r.y[output]))
		for _, u := range r.u {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(u))
		}
		repeated := seen[string(key)]
		seen[string(key)] = true
		return repeated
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

func (m *model) unit(y float64) float64 { return snap((y - m.offset) / m.scale) }

func (m *model) varies() bool { return m.scale > 0 }

// failure names the output in the error of a fit.
func (m *model) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("fitting %q: %w", m.name, err)
}
