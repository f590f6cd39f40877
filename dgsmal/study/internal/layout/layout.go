// Package layout says which of a run's values belongs to which output or series.
package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
)

// A Layout says what a run's values are: the outputs, and then the steps of each series.
type Layout struct {
	Outputs []string
	Series  []dgsmal.SeriesOutput
}

// Of returns the outputs and series that the options state.
func Of(opts dgsmal.Options) Layout { return Layout{opts.Outputs, opts.Series} }

// A Slot is the place of an output or a series among a run's values.
type Slot struct {
	Name     string
	From, To int
	Series   bool
}

func (s Slot) Of(y []float64) []float64 { return y[s.From:s.To] }

func (l Layout) Slots() (slots []Slot) {
	for i, name := range l.Outputs {
		slots = append(slots, Slot{name, i, i + 1, false})
	}
	at := len(l.Outputs)
	for _, series := range l.Series {
		slots = append(slots, Slot{series.Name, at, at + series.Steps, true})
		at += series.Steps
	}
	return slots
}

func (l Layout) Find(name string) (Slot, bool) {
	for _, s := range l.Slots() {
		if s.Name == name {
			return s, true
		}
	}
	return Slot{}, false
}

func (l Layout) SeriesNames() (names []string) {
	for _, series := range l.Series {
		names = append(names, series.Name)
	}
	return names
}

func (l Layout) Names() []string { return slices.Concat(l.Outputs, l.SeriesNames()) }

func (l Layout) Without(names ...string) Layout {
	unwanted := func(series dgsmal.SeriesOutput) bool { return slices.Contains(names, series.Name) }
	return Layout{words.Without(l.Outputs, names), slices.DeleteFunc(slices.Clone(l.Series), unwanted)}
}

// WithSeriesMarked makes a series of each output with a name such as "T[*]".
func WithSeriesMarked(opts dgsmal.Options) dgsmal.Options {
	outputs := opts.Outputs
	opts.Outputs, opts.Series = nil, slices.Clone(opts.Series)
	for _, name := range outputs {
		if bare, series := CutSeries(name); series {
			opts.Series = append(opts.Series, dgsmal.SeriesOutput{Name: bare})
		} else {
			opts.Outputs = append(opts.Outputs, name)
		}
	}
	return opts
}

// WithSomeLengths lets a learner begin before the first result has shown how long
// the series are. It can itself wait for the length of the last one only.
func WithSomeLengths(opts dgsmal.Options) dgsmal.Options {
	opts.Series = slices.Clone(opts.Series)
	for i := range len(opts.Series) - 1 {
		opts.Series[i].Steps = cmp.Or(opts.Series[i].Steps, 1)
	}
	return opts
}

func (l Layout) Empty() bool { return len(l.Outputs)+len(l.Series) == 0 }

func (l Layout) Width() int {
	width := len(l.Outputs)
	for _, series := range l.Series {
		width += series.Steps
	}
	return width
}

func (l Layout) Equal(other Layout) bool { return slices.Equal(l.Slots(), other.Slots()) }

// Label names one of a run's values.
func (l Layout) Label(place int) string {
	for i, s := range l.Slots() {
		if s.Series && s.From <= place && place < s.To {
			return l.Series[i-len(l.Outputs)].Label(place - s.From)
		}
	}
	return l.Outputs[place]
}

// Holding returns the layout for n values without names. They name the outputs if
// nothing has, and give the last series its length if it has none.
func (l Layout) Holding(n int) (Layout, error) {
	if l.Empty() {
		return Layout{Outputs: runvalues.DefaultNames(n)}, nil
	}
	for i := range len(l.Series) - 1 {
		if l.Series[i].Steps == 0 {
			return l, fmt.Errorf("does not show where the series %q ends", l.Series[i].Name)
		}
	}
	if n == l.Width() && (l.Series == nil || l.Series[len(l.Series)-1].Steps > 0) {
		return l, nil
	}
	if l.Series == nil {
		return l, fmt.Errorf("has %s where the study has %d", words.Count(n, "number"), l.Width())
	}
	l.Series = slices.Clone(l.Series)
	last := &l.Series[len(l.Series)-1]
	steps := max(n-l.Width()+last.Steps, 0)
	if err := runvalues.CheckSteps(last.Name, steps, last.Steps); err != nil {
		return l, err
	}
	last.Steps = steps
	return l, nil
}

// CutSeries takes the mark of a series off a name such as "T[*]".
func CutSeries(name string) (bare string, series bool) { return strings.CutSuffix(name, "[*]") }
