package dgsmal

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// Model is a fitted model, which answers questions with no new run. It speaks in the user's
// units and with 90% intervals. It is not safe for concurrent use.
type Model struct {
	l      *Learner
	result *Result
	// The least and greatest u of each free input among the runs that gave a value.
	lowest, highest []float64
}

// Model fits the runs told so far. Later runs do not change it.
func (l *Learner) Model(ctx context.Context) (*Model, error) {
	result, err := l.result(ctx, true)
	if err != nil {
		return nil, err
	}
	m := &Model{l: new(*l), result: result}
	m.l.runs, m.l.pending = slices.Clip(l.runs), nil
	for _, s := range l.subjects() {
		for _, fitted := range s.models {
			if fitted.varies() {
				if _, err := fitted.thorough(ctx); err != nil { // it may have been dropped to save memory
					return nil, err
				}
			}
		}
	}
	for _, r := range l.runs {
		if r.y == nil || !near(r.u) {
			continue
		}
		if m.lowest == nil {
			m.lowest, m.highest = slices.Clone(r.u), slices.Clone(r.u)
		}
		for j, u := range r.u {
			m.lowest[j], m.highest[j] = min(m.lowest[j], u), max(m.highest[j], u)
		}
	}
	return m, nil
}

// RunModel is [Run], but returns the model.
func RunModel(ctx context.Context, inputs Inputs, f func(x []float64) float64, opts Options) (*Model, error) {
	l, err := NewLearner(inputs, opts)
	if err != nil {
		return nil, err
	}
	result, err := l.Run(ctx, func(x []float64) ([]float64, error) { return []float64{f(x)}, nil })
	if result == nil {
		return nil, err
	}
	m, _ := l.Model(context.WithoutCancel(ctx)) // the result has made the fit
	return m, err
}

// AnalyzeModel is [Analyze], but returns the model.
func AnalyzeModel(ctx context.Context, inputs Inputs, x, y [][]float64, opts Options) (*Model, error) {
	l, err := told(inputs, x, y, opts)
	if err != nil {
		return nil, err
	}
	return l.Model(ctx)
}

// Result returns the measures and the verdict.
func (m *Model) Result() *Result { return new(clone(m.result)) }

// String returns the answer for people.
func (m *Model) String() string { return m.result.String() }

// Diagnose is [Learner.Diagnose].
func (m *Model) Diagnose(ctx context.Context) ([]Diagnosis, error) { return m.l.Diagnose(ctx) }

// Inputs returns the inputs, in the order of a point's values.
func (m *Model) Inputs() Inputs { return slices.Clone(m.l.space.inputs) }

// Correlations returns those of the inputs.
func (m *Model) Correlations() []Correlation { return slices.Clone(m.l.opts.Correlations) }

// ValueNames names a run's values: the outputs, and then the steps of each series.
// Labels that lack their series' name are given it, as in "flow[0.5]".
func (m *Model) ValueNames() []string {
	names := slices.Clone(m.l.opts.Outputs)
	for _, series := range m.l.opts.Series {
		names = append(names, series.stepNames()...)
	}
	return names
}

func (s SeriesOutput) stepNames() []string {
	bare := slices.ContainsFunc(s.Labels, func(label string) bool { return !strings.Contains(label, s.Name) })
	names := make([]string, s.Steps)
	for step := range names {
		if names[step] = s.Label(step); bare {
			names[step] = s.Name + "[" + names[step] + "]"
		}
	}
	return names
}

// Runs returns each run's point and values. The values of a run that failed are nil.
func (m *Model) Runs() (x, y [][]float64) {
	for _, r := range m.l.runs {
		x, y = append(x, slices.Clone(r.x)), append(y, slices.Clone(r.y))
	}
	return x, y
}

// At gives inputs by name: a number, or the name of a choice's level.
type At map[string]any

// Point returns the point with the given values, and all other inputs at their medians.
func (m *Model) Point(at At) ([]float64, error) {
	var x []float64
	for _, in := range m.l.space.inputs {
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
			if x[i], err = m.l.space.inputs[i].Level(v); err != nil {
				return nil, err
			}
		default:
			return nil, fmt.Errorf("input %q is given a %T, not a float64, an int or a level's name", name, value)
		}
	}
	return x, m.l.space.check(x)
}

func (m *Model) input(name string) (int, error) {
	names := m.l.space.inputs.Names()
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no input %q; there are %q", name, names)
}

// A target is one of a run's values: an output, or a step of a series.
type target struct {
	name    string
	subject *subject
	step    int
}

// target finds a value that has varied. The name may be empty if there is only one output.
func (m *Model) target(name string) (target, error) {
	outputs := m.l.opts.Outputs
	if name == "" && len(outputs) > 1 {
		return target{}, fmt.Errorf("name one of the outputs %q", outputs)
	} else if name == "" && len(outputs) == 1 {
		name = outputs[0]
	}
	var known []string
	for _, s := range m.l.subjects() {
		names, listed := []string{s.name}, fmt.Sprintf("%q", s.name)
		if s.basis != nil {
			if names = s.basis.stepNames(); len(names) == 0 { // no run has told its length
				continue
			}
			steps := fmt.Sprintf("%q to %q", names[0], names[len(names)-1])
			if listed = "the steps " + steps; name == s.name && !slices.Contains(names, name) {
				return target{}, fmt.Errorf("%q is a series: Slice and Effect take one of its steps, %s, and Predict gives them all", name, steps)
			}
		}
		step := slices.Index(names, name)
		if step < 0 {
			known = append(known, listed)
			continue
		}
		if !s.varies() || s.basis != nil && !s.basis.Varies[step] {
			return target{}, fmt.Errorf("output %q has not varied, so it has no model", name)
		}
		return target{name, s, step}, nil
	}
	return target{}, fmt.Errorf("there is no output %q; there are %s", name, strings.Join(known, ", "))
}

// covers reports whether the runs reach a value of the free input j, give or take the gap that scattered runs leave at an end.
func (m *Model) covers(j int, x float64) bool {
	marginal := m.l.space.Marginals[j]
	u := snap(marginal.Unit(x))
	if marginal.Unordered() {
		return slices.ContainsFunc(m.l.runs, func(r run) bool { return r.y != nil && r.u[j] == u })
	}
	const margin, gap = 0.02, 0.15
	return (u >= m.lowest[j]-margin || u >= max(m.lowest[j]-gap, 0)) && (u <= m.highest[j]+margin || u <= min(m.highest[j]+gap, 1))
}
