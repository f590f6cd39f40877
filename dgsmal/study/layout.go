package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
)

// A layout says what a run's values are: the outputs, and then the steps of each series.
type layout struct {
	outputs []string
	series  []dgsmal.SeriesOutput
}

func (set settings) layout() layout { return layout{set.Outputs, set.Series} }

func (set settings) withLayout(l layout) settings {
	set.Outputs, set.Series = nil, nil
	set.Outputs, set.Series = append(set.Outputs, l.outputs...), append(set.Series, l.series...)
	return set
}

// A slot is the place of an output or a series among a run's values.
type slot struct {
	name     string
	from, to int
	series   bool
}

func (s slot) of(y []float64) []float64 { return y[s.from:s.to] }

func (l layout) slots() (slots []slot) {
	for i, name := range l.outputs {
		slots = append(slots, slot{name, i, i + 1, false})
	}
	at := len(l.outputs)
	for _, series := range l.series {
		slots = append(slots, slot{series.Name, at, at + series.Steps, true})
		at += series.Steps
	}
	return slots
}

func (l layout) find(name string) (slot, bool) {
	for _, s := range l.slots() {
		if s.name == name {
			return s, true
		}
	}
	return slot{}, false
}

func (l layout) seriesNames() (names []string) {
	for _, series := range l.series {
		names = append(names, series.Name)
	}
	return names
}

func (l layout) names() []string { return slices.Concat(l.outputs, l.seriesNames()) }

func (l layout) without(names ...string) layout {
	unwanted := func(series dgsmal.SeriesOutput) bool { return slices.Contains(names, series.Name) }
	return layout{without(l.outputs, names), slices.DeleteFunc(slices.Clone(l.series), unwanted)}
}

// withSeriesMarked makes a series of each output with a name such as "T[*]".
func withSeriesMarked(opts dgsmal.Options) dgsmal.Options {
	outputs := opts.Outputs
	opts.Outputs, opts.Series = nil, slices.Clone(opts.Series)
	for _, name := range outputs {
		if bare, series := cutSeries(name); series {
			opts.Series = append(opts.Series, dgsmal.SeriesOutput{Name: bare})
		} else {
			opts.Outputs = append(opts.Outputs, name)
		}
	}
	return opts
}

// withSomeLengths lets a learner begin before the first result has shown how long
// the series are. It can itself wait for the length of the last one only.
func withSomeLengths(opts dgsmal.Options) dgsmal.Options {
	opts.Series = slices.Clone(opts.Series)
	for i := range len(opts.Series) - 1 {
		opts.Series[i].Steps = cmp.Or(opts.Series[i].Steps, 1)
	}
	return opts
}

func (l layout) empty() bool { return len(l.outputs)+len(l.series) == 0 }

func (l layout) width() int {
	width := len(l.outputs)
	for _, series := range l.series {
		width += series.Steps
	}
	return width
}

func (l layout) equal(other layout) bool { return slices.Equal(l.slots(), other.slots()) }

// label names one of a run's values.
func (l layout) label(place int) string {
	for i, s := range l.slots() {
		if place < s.to && s.series {
			return l.series[i-len(l.outputs)].Label(place - s.from)
		}
	}
	return l.outputs[place]
}

// holding returns the layout for n values without names. They name the outputs if
// nothing has, and give the last series its length if it has none.
func (l layout) holding(n int) (layout, error) {
	if l.empty() {
		return layout{outputs: runvalues.DefaultNames(n)}, nil
	}
	for i := range len(l.series) - 1 {
		if l.series[i].Steps == 0 {
			return l, fmt.Errorf("does not show where the series %q ends", l.series[i].Name)
		}
	}
	if n == l.width() && (l.series == nil || l.series[len(l.series)-1].Steps > 0) {
		return l, nil
	}
	if l.series == nil {
		return l, fmt.Errorf("has %s where the study has %d", words.Count(n, "number"), l.width())
	}
	l.series = slices.Clone(l.series)
	last := &l.series[len(l.series)-1]
	steps := max(n-l.width()+last.Steps, 0)
	if err := runvalues.CheckSteps(last.Name, steps, last.Steps); err != nil {
		return l, err
	}
	last.Steps = steps
	return l, nil
}

func missing(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// rearranged returns the values y of some outputs and series as those of others, by name.
func rearranged(y []float64, from, to layout) []float64 {
	values := missing(to.width())
	if y == nil {
		return values
	}
	sources := map[string]slot{}
	for _, s := range from.slots() {
		sources[s.name] = s
	}
	for _, s := range to.slots() {
		if source, ok := sources[s.name]; ok && source.series == s.series && source.to-source.from == s.to-s.from {
			copy(s.of(values), source.of(y))
		}
	}
	return values
}

// accommodate returns the settings under which a reading is recorded. A name may
// turn out to be that of a series, as long as it has never had a number.
func (h *history) accommodate(set settings, got reading) settings {
	switch {
	case !anyPresent(got.y) || got.equal(set.layout()):
		return set
	case set.layout().empty():
		set.Found = got.named
	case slices.ContainsFunc(without(got.seriesNames(), set.layout().seriesNames()), h.hasNumber):
		return set
	}
	return set.withLayout(got.layout)
}

func (h *history) hasNumber(output string) bool {
	k := slices.Index(h.settings.Outputs, output)
	return k >= 0 && slices.ContainsFunc(h.evaluations, func(e *evaluation) bool { return e.succeeded() && present(e.y[k]) })
}
