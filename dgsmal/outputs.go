package dgsmal

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/curve"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
)

// MaxSteps is the largest number of steps that a series may have: a million.
const MaxSteps = runvalues.MaxSteps

// SeriesOutput declares an output that is a curve, such as a temperature over time.
type SeriesOutput struct {
	Name string `json:"name"`
	// Steps is its length. For the last series, 0 means all that the first run has left.
	Steps int `json:"steps"`
	// Labels names the steps, if they have names.
	Labels []string `json:"labels,omitempty"`
	// Times places the steps on an axis such as time or frequency, in rising order, and Axis is its name.
	// Both or neither are set. [SeriesOutput.Interpolate] brings a solver's own times to these.
	Axis  string    `json:"axis,omitempty"`
	Times []float64 `json:"times,omitempty"`
}

// Interpolate returns a curve's values at the series' Times, by a monotone cubic, which never overshoots them.
// Before its start and past its end the curve keeps its first and last value. Its times must rise or fall.
func (s SeriesOutput) Interpolate(times, values []float64) ([]float64, error) {
	c, err := curve.New(times, values)
	if err != nil {
		return nil, fmt.Errorf("the series %q %w", s.Name, err)
	}
	return c.At(s.Times), nil
}

// Label returns a step's label, or else a name such as "flow[t=0.5]" or, with no axis, "flow[3]", counted from 1.
func (s SeriesOutput) Label(step int) string {
	if step < len(s.Labels) {
		return s.Labels[step]
	}
	if step < len(s.Times) {
		return fmt.Sprintf("%s[%s=%v]", s.Name, s.Axis, s.Times[step])
	}
	return fmt.Sprintf("%s[%d]", s.Name, step+1)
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

func (o Options) validateOutputs() error {
	names := slices.Clone(o.Outputs)
	for k, series := range o.Series {
		if names = append(names, series.Name); series.Steps > MaxSteps || series.Steps < 0 || series.Steps == 0 && k < len(o.Series)-1 {
			return fmt.Errorf("the series %q has %d steps; it needs from 1 to %d", series.Name, series.Steps, MaxSteps)
		}
		if len(series.Labels) > 0 && len(series.Labels) != series.Steps {
			return fmt.Errorf("the series %q has %d steps but %d labels", series.Name, series.Steps, len(series.Labels))
		}
		if (series.Axis != "" || len(series.Times) > 0) && (series.Axis == "" || len(series.Times) != series.Steps || !curve.Rising(series.Times)) {
			return fmt.Errorf("the series %q needs both a name for its axis and a rising time for each of its %d steps, or neither", series.Name, series.Steps)
		}
	}
	if slices.Contains(names, "") {
		return errors.New("an output has no name")
	}
	if name, ok := firstRepeat(names); ok {
		return fmt.Errorf("two outputs are named %q", name)
	}
	for _, sd := range o.Noise {
		if !finite(sd) || sd < 0 {
			return fmt.Errorf("noise is a standard deviation, finite and at least 0, not %g", sd)
		}
	}
	if len(o.Noise) > 1 && len(o.Outputs) > 0 && len(o.Noise) != len(o.Outputs) {
		return fmt.Errorf("noise is stated for %d outputs, but there are %d", len(o.Noise), len(o.Outputs))
	}
	return nil
}

// A lengthError says that a run's series is not as long as the study's.
type lengthError struct{ error }

// expectOutputs checks the number of a run's values. The first run that has any settles what the options leave open.
func (o *Options) expectOutputs(n int) error {
	if len(o.Series) > 0 {
		return o.expectSeries(n)
	}
	if len(o.Outputs) == 0 {
		named := *o
		named.Outputs = runvalues.DefaultNames(n)
		if err := named.validateOutputs(); err != nil {
			return err
		}
		*o = named
	}
	if n != len(o.Outputs) {
		return fmt.Errorf("a run has %s, but the study has %d", words.Count(n, "output"), len(o.Outputs))
	}
	return nil
}

func (o *Options) expectSeries(n int) error {
	left, last := n-len(o.Outputs), &o.Series[len(o.Series)-1]
	for _, series := range o.Series[:len(o.Series)-1] {
		left -= series.Steps
	}
	if err := runvalues.CheckSteps(last.Name, max(left, 0), last.Steps); err != nil {
		return lengthError{fmt.Errorf("a run %w", err)}
	}
	if last.Steps != left { // an earlier Model may share the list
		o.Series = slices.Clone(o.Series)
		o.Series[len(o.Series)-1].Steps = left
	}
	return nil
}

func (o Options) noise(output int) float64 {
	if len(o.Noise) == 0 {
		return 0
	}
	return o.Noise[min(output, len(o.Noise)-1)]
}

// outputs returns the outputs, and then the series, with their places among a run's values.
func (o Options) outputs() (all []runs.Output) {
	for k, name := range o.Outputs {
		all = append(all, runs.Output{Name: name, From: k, Steps: 1, Noise: o.noise(k)})
	}
	from := len(o.Outputs)
	for _, series := range o.Series {
		all, from = append(all, runs.Output{Name: series.Name, From: from, Steps: series.Steps, Series: true}), from+series.Steps
	}
	return all
}
