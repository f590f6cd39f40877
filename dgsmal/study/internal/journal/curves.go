package journal

import (
	"maps"
	"reflect"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/curve"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// In a study with an axis the journal keeps each curve as the solver gave it. The series'
// common times follow from all of those, and are found again whenever one is added.

// A storedCurve is one series of a result. Its numbers are packed as Steps are.
type storedCurve struct {
	Name   string `json:"name"`
	Times  []byte `json:"times"`
	Values []byte `json:"values"`
}

// Stored leaves out what follows from the curves.
func (set Settings) Stored() Settings {
	if set.Axis != "" {
		set.Series = slices.Clone(set.Series)
		for i, series := range set.Series {
			set.Series[i] = dgsmal.SeriesOutput{Name: series.Name}
		}
	}
	return set
}

// Fit returns the values that a study with these settings can hold.
func (set Settings) Fit(values layout.Values) layout.Values {
	l := set.Layout()
	if set.Axis == "" {
		return l.Split(l.Join(values))
	}
	l.Series = nil
	fitted := l.Split(l.Join(values))
	for _, series := range set.Series {
		if v := values[series.Name]; v.Axis == set.Axis {
			fitted[series.Name] = v
		}
	}
	return fitted
}

// ValuesOf returns an evaluation's values as they are kept: a curve has its own times.
func (h *History) ValuesOf(e *Evaluation) layout.Values {
	values := h.Settings.Layout().Split(e.Y)
	maps.Copy(values, e.Curves)
	return values
}

// HasCurves reports whether some evaluation has given a series with its times.
func (h *History) HasCurves() bool {
	return slices.ContainsFunc(h.Evaluations, func(e *Evaluation) bool { return len(e.Curves) > 0 })
}

// hold gives an evaluation values that fit the settings.
func (h *History) hold(e *Evaluation, values layout.Values) {
	if e.Y, e.Curves = nil, nil; len(values) > 0 {
		e.Y = h.Settings.Layout().Join(values)
	}
	if h.Settings.Axis != "" {
		e.Curves = maps.Clone(values)
		maps.DeleteFunc(e.Curves, func(_ string, v layout.Value) bool { return !v.Series })
		h.unaligned = true
	}
}

// align brings the curves to their common times. A series that has none yet has one step, which is missing.
func (h *History) align() {
	if !h.unaligned {
		return
	}
	next := h.Settings.Stored()
	for i, series := range next.Series {
		var curves []curve.Curve
		for _, e := range h.Evaluations {
			if v, ok := e.Curves[series.Name]; ok {
				curves = append(curves, v.Curve())
			}
		}
		if curves != nil {
			series.Axis, series.Times = next.Axis, curve.CommonTimes(curves)
		}
		series.Steps = max(len(series.Times), 1)
		next.Series[i] = series
	}
	if !reflect.DeepEqual(next, h.Settings) {
		h.change(next)
	}
	h.unaligned = false
}

// change carries the values over to other settings. Results that have been read again follow in the journal.
func (h *History) change(next Settings) {
	if next.Axis == "" && h.Settings.Axis == "" && next.Layout().Equal(h.Settings.Layout()) {
		h.Settings = next
		return
	}
	succeeded := h.Where((*Evaluation).Succeeded)
	values := make([]layout.Values, len(succeeded))
	for i, e := range succeeded {
		values[i] = next.Fit(h.ValuesOf(e))
	}
	h.Settings, h.unaligned = next, next.Axis != ""
	for i, e := range succeeded {
		if h.hold(e, values[i]); e.Y == nil {
			e.Failure = "its result has none of the outputs"
		}
	}
}
