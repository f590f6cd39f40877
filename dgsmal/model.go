package dgsmal

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Model is a fitted model, which answers questions with no new run. It speaks in the user's
// units and with 90% intervals. It is not safe for concurrent use.
type Model struct {
	inputs   Inputs
	opts     Options
	analysis *analysis.Analysis
	uncached error // why the fit could not be kept
}

// manyOutputs is the number of outputs beyond which their fits are not kept without need, and a series is suggested.
const manyOutputs = 12

// answer finds every subject's answer, or takes them from the cache.
func (m *Model) answer(ctx context.Context, keepFits bool) error {
	a, cache := m.analysis, m.cache()
	if err := cmp.Or(a.Answerable(), m.opts.validateLimits()); err != nil {
		return err
	}
	cached := cache.Read(a)
	for k, s := range a.Subjects {
		if _, err := a.Answer(m.opts.begin(ctx, "fitting", k, len(a.Subjects)), s); err != nil {
			return err
		}
		if !keepFits {
			s.Forget()
		}
	}
	m.opts.working("fitting", len(a.Subjects), len(a.Subjects))
	if m.uncached = nil; !cached {
		m.uncached = cache.Write(ctx, a)
	}
	return nil
}

func (m *Model) cache() analysis.Cache {
	o := m.opts
	if o.Cache == "" {
		return analysis.Cache{}
	}
	return analysis.Cache{
		Path:     o.Cache,
		Settings: fmt.Sprintf("%#v %#v %q %d %q %v %v", m.inputs, o.Correlations, o.Model, o.Seed, o.Outputs, o.Series, o.Noise),
		Asked:    fmt.Sprint(m.analysis.Negligible, o.Limits),
	}
}

func (m *Model) statesNoise() bool {
	for _, s := range m.analysis.Subjects[:len(m.opts.Outputs)] {
		if s.Noise > judge.TinyNoise*s.Components[0].Scale {
			return true
		}
	}
	return len(m.opts.Outputs) == 0 && m.opts.noise(0) > 0
}

func (m *Model) reach() runs.Reach { return runs.NewReach(m.analysis.Runs, m.analysis.Space.Marginals) }

// String returns the answer for people.
func (m *Model) String() string { return m.Result().String() }

// Inputs returns the inputs, in the order of a point's values.
func (m *Model) Inputs() Inputs { return slices.Clone(m.inputs) }

// Correlations returns those of the inputs.
func (m *Model) Correlations() []Correlation { return slices.Clone(m.opts.Correlations) }

// ValueNames names a run's values: the outputs, and then the steps of each series.
// Labels that lack their series' name are given it, as in "flow[0.5]".
func (m *Model) ValueNames() []string {
	names := slices.Clone(m.opts.Outputs)
	for _, series := range m.opts.Series {
		names = append(names, series.stepNames()...)
	}
	return names
}

// Runs returns each run's point and values. The values of a run that failed are nil.
func (m *Model) Runs() (x, y [][]float64) {
	for _, r := range m.analysis.Runs {
		x, y = append(x, slices.Clone(r.X)), append(y, slices.Clone(r.Y))
	}
	return x, y
}

// At gives inputs by name: a number, or the name of a choice's level.
type At map[string]any

// Point returns the point with the given values, and all other inputs at their medians.
func (m *Model) Point(at At) ([]float64, error) {
	var x []float64
	for _, in := range m.inputs {
		x = append(x, in.Quantile(0.5))
	}
	for name, value := range at {
		i, err := m.input(name)
		if err != nil {
			return nil, err
		}
		switch v := value.(type) {
		case float64:
			x[i] = v
		case int:
			x[i] = float64(v)
		case string:
			if x[i], err = m.inputs[i].Level(v); err != nil {
				return nil, err
			}
		default:
			return nil, fmt.Errorf("input %q is given a %T, not a float64, an int or a level's name", name, value)
		}
	}
	return x, m.inputs.check(x)
}

func (m *Model) input(name string) (int, error) {
	names := m.inputs.Names()
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no input %q; there are %q", name, names)
}

// A target is one of a run's values: an output, or a step of a series.
type target struct {
	name    string
	subject *analysis.Subject
	step    int
}

// target finds a value that has varied. The name may be empty if there is only one output.
func (m *Model) target(name string) (target, error) {
	outputs := m.opts.Outputs
	if name == "" && len(outputs) > 1 {
		return target{}, fmt.Errorf("name one of the outputs %q", outputs)
	} else if name == "" && len(outputs) == 1 {
		name = outputs[0]
	}
	var known []string
	all := m.ValueNames()
	for _, s := range m.analysis.Subjects {
		names, listed := all[s.From:][:s.Steps], fmt.Sprintf("%q", s.Name)
		if s.Series {
			if len(names) == 0 { // no run has told its length
				continue
			}
			steps := fmt.Sprintf("%q to %q", names[0], names[len(names)-1])
			if listed = "the steps " + steps; name == s.Name && !slices.Contains(names, name) {
				return target{}, fmt.Errorf("%q is a series: Slice and Effect take one of its steps, %s, and Predict gives them all", name, steps)
			}
		}
		step := slices.Index(names, name)
		if step < 0 {
			known = append(known, listed)
			continue
		}
		if !s.Varies() || s.Series && !s.Basis.Varies[step] {
			return target{}, fmt.Errorf("output %q has not varied, so it has no model", name)
		}
		return target{name, s, step}, nil
	}
	return target{}, fmt.Errorf("there is no output %q; there are %s", name, strings.Join(known, ", "))
}

// free returns the place of an input among those that vary.
func (m *Model) free(name string) (int, error) {
	i, err := m.input(name)
	j := slices.Index(m.analysis.Space.Free, i)
	if err == nil && j < 0 {
		err = fmt.Errorf("input %q was fixed in the runs, so nothing is known of its effect", name)
	}
	return j, err
}

// ask returns the numbers that a question computes from each function drawn of an output, with their
// intervals. widen says what kind of number they are: judge.Margin.Level, Size, Square, Share or UnitFree.
func (m *Model) ask(ctx context.Context, output string, widen analysis.Widening, q question.Question) ([]Estimate, error) {
	t, err := m.target(output)
	if err != nil {
		return nil, err
	}
	if t.subject.Series {
		return nil, fmt.Errorf("%q is a step of a series; for its distribution, make it an output of its own", output)
	}
	found, err := m.analysis.Ask(ctx, t.subject, q, widen)
	return estimates(found), err
}
