package dgsmal

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/analysis/verdict"
	"example.com/gsa/dgsmal/internal/words"
)

// Under returns the answer if the inputs had other ranges or distributions, with no new run. Each of
// changed replaces the input of its name, and may fix it; the others and the correlations stay as they are.
// Where the runs do not cover the new distributions, a warning says so and there is no verdict.
func (m *Model) Under(ctx context.Context, changed ...Input) (*Result, error) {
	old := m.l.space
	inputs := slices.Clone(old.inputs)
	if name, ok := firstRepeat(Inputs(changed).Names()); ok {
		return nil, fmt.Errorf("two inputs are named %q", name)
	}
	for _, in := range changed {
		i, err := m.input(in.Name)
		if err == nil {
			err = in.Validate()
		}
		if err == nil {
			err = old.inputs[i].canBecome(in)
		}
		if err != nil {
			return nil, err
		}
		inputs[i] = in
	}
	if err := inputs.Validate(); err != nil {
		return nil, err
	}
	l := *m.l
	l.space, l.known, l.opts.Cache = newSpace(inputs), nil, ""
	if err := l.space.correlate(l.opts.Correlations); err != nil {
		return nil, err
	}
	l.whatIf = newWhatIf(m, l.space)
	for _, s := range m.l.subjects() {
		again := *s
		again.answer, again.models = nil, nil
		for _, fitted := range s.models {
			again.models = append(again.models, new(*fitted))
			again.models[len(again.models)-1].measured = nil
		}
		l.known = append(l.known, &again)
	}
	return l.result(ctx, true)
}

// canBecome reports why a model of in says nothing of other.
func (in Input) canBecome(other Input) error {
	switch {
	case (in.Dist == DistChoice) != (other.Dist == DistChoice):
		return fmt.Errorf("input %q cannot change between a choice and a number", in.Name)
	case in.Fixed() && (!other.Fixed() || other.Lower != in.Lower):
		return fmt.Errorf("input %q was fixed in the runs, so nothing is known of its other values", in.Name)
	case in.Dist == DistInteger && other.Dist != DistInteger && !(other.Fixed() && other.Lower == math.Round(other.Lower)):
		return fmt.Errorf("input %q was a whole number in the runs, and must stay one", in.Name)
	}
	for _, level := range other.LevelNames() {
		if _, err := in.Level(level); err != nil {
			return err
		}
	}
	return nil
}

// whatIf relates other distributions to those of the runs.
type whatIf struct {
	measure.Recoding
	old      space
	warnings words.List
}

func newWhatIf(m *Model, now space) *whatIf {
	old := m.l.space
	convert := func(i int, x float64) float64 {
		if levels := now.inputs[i].LevelNames(); levels != nil {
			x, _ = old.inputs[i].Level(levels[int(x)]) // canBecome has checked
		}
		return x
	}
	w := &whatIf{old: old, Recoding: measure.Recoding{Old: old.Marginals, New: now.Marginals}}
	w.Convert = func(j int, x float64) float64 { return convert(now.free[j], x) }
	for _, i := range now.free {
		w.Places = append(w.Places, slices.Index(old.free, i))
	}
	for j, i := range old.free {
		in := now.inputs[i]
		w.Held = append(w.Held, max(old.Marginals[j].Unit(convert(i, in.Quantile(0.5))), -10))
		if in == old.inputs[i] {
			continue
		}
		const steps = 200
		outside, values := 0, func(float64) float64 { return in.Lower }
		if !in.Fixed() {
			marginal := in.marginal()
			values = func(p float64) float64 { return marginal.Value(marginal.Quantile(p)) }
		}
		for k := range steps {
			if !m.covers(j, convert(i, values((float64(k)+0.5)/steps))) {
				outside++
			}
		}
		if 20*outside > steps {
			w.warnings.Add("the runs do not cover %.0f%% of the new distribution of %q, so the measures rest on extrapolation", 100*float64(outside)/steps, in.Name)
		}
	}
	return w
}

// adapt leaves the runs in their own coordinates, and drops the inputs that are now fixed.
func (w *whatIf) adapt(c *verdict.Case) {
	kept := func(points [][]float64) (narrow [][]float64) {
		for _, u := range points {
			point := make([]float64, len(w.Places))
			for j, place := range w.Places {
				point[j] = u[place]
			}
			narrow = append(narrow, point)
		}
		return narrow
	}
	c.WhatIf, c.X, c.Failed, c.Law = true, kept(c.X), kept(c.Failed), measure.Law{Copula: c.Copula}
	for _, place := range w.Places {
		c.Marginals = append(c.Marginals, w.Old[place])
	}
	for _, warning := range w.warnings {
		c.Faults = append(c.Faults, verdict.Fault{Cause: warning, Advice: "More runs are needed, in a study with the new ranges."})
	}
}
