package dgsmal

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/words"
)

// Under returns the answer if the inputs had other ranges or distributions, with no new run. Each of
// changed replaces the input of its name, and may fix it; the others and the correlations stay as they are.
// Where the runs do not cover the new distributions, a warning says so and there is no verdict.
func (m *Model) Under(ctx context.Context, changed ...Input) (*Result, error) {
	return m.Report(ctx, Query{Under: changed})
}

// whatIf returns the model under other inputs.
func (m *Model) whatIf(ctx context.Context, changed []Input) (*Model, error) {
	inputs := slices.Clone(m.inputs)
	if name, ok := firstRepeat(Inputs(changed).Names()); ok {
		return nil, fmt.Errorf("two inputs are named %q", name)
	}
	for _, in := range changed {
		i, err := m.input(in.Name)
		if err == nil {
			err = in.Validate()
		}
		if err == nil {
			err = m.inputs[i].canBecome(in)
		}
		if err != nil {
			return nil, err
		}
		inputs[i] = in
	}
	if !slices.ContainsFunc(inputs, func(in Input) bool { return !in.Fixed() }) {
		return nil, ErrAllFixed
	}
	space, err := inputs.correlated(m.opts.Correlations)
	if err != nil {
		return nil, err
	}
	other := &Model{inputs: inputs, opts: m.opts, analysis: m.analysis.Under(space, m.uncovered(inputs, space))}
	other.opts.Cache = ""
	return other, other.answer(ctx, true)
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

// uncovered describes the changed inputs whose new distributions the runs do not cover.
func (m *Model) uncovered(inputs Inputs, space law.Space) (gaps words.List) {
	const steps = 200
	asRun, reach := m.analysis.Space, m.reach()
	for j, i := range asRun.Free {
		if inputs[i] == m.inputs[i] {
			continue
		}
		outside := 0
		for k := range steps {
			if !reach.Covers(j, space.Translate(i, inputs[i].Quantile((float64(k)+0.5)/steps), asRun)) {
				outside++
			}
		}
		if 20*outside > steps {
			gaps.Add("the runs do not cover %.0f%% of the new distribution of %q, so the measures rest on extrapolation", 100*float64(outside)/steps, inputs[i].Name)
		}
	}
	return gaps
}
