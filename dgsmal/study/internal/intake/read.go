package intake

import (
	"fmt"
	"maps"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/curve"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
)

// A Result is what an evaluation's folder holds. Its layout leaves out the axis.
type Result struct {
	results.Reading
	Values   layout.Values
	Faults   map[string]string // why a series that the result has is not among the values
	Timeless bool              // the result lacks the axis altogether
}

// Read returns the outputs that the settings name, and gives each series the times of their axis.
func Read(reader results.Reader, dir string, x []float64, set journal.Settings) (Result, error) {
	want := set.Wanted()
	if set.Axis != "" && !want.Empty() {
		want.Series = nil
		for _, name := range append(set.Layout().SeriesNames(), set.Axis) {
			want.Series = append(want.Series, dgsmal.SeriesOutput{Name: name})
		}
	}
	reading, err := reader.Read(dir, x, want)
	got := Result{Reading: reading, Values: reading.Split(reading.Y), Faults: map[string]string{}}
	if set.Axis == "" || err != nil {
		return got, err
	}
	axis, found := got.Values[set.Axis]
	delete(got.Values, set.Axis)
	got.Layout, got.Y = got.Without(set.Axis), nil
	_, empty := got.Arrays[set.Axis]
	got.Timeless = !found && !empty && len(got.Values) > 0
	for name, v := range got.Values {
		if !v.Series {
			continue
		}
		if c, err := curve.New(axis.Y, v.Y); err == nil {
			got.Values[name] = layout.Value{Y: c.Values, Series: true, Axis: set.Axis, Times: c.Times}
		} else {
			got.Failure = fmt.Sprintf("its series %q, on the axis %q, %v", name, set.Axis, err)
			got.Faults[name] = got.Failure
			delete(got.Values, name)
		}
	}
	return got, nil
}

// Strict gives no values if the axis is lacking. It is for as long as its name may be a slip.
func (got Result) Strict(axis string) Result {
	if got.Timeless {
		got.Values = nil
		got.Failure = fmt.Sprintf("its result has no column, pattern or array %q for the axis; a series in a table or a report needs a name with [*]", axis)
	}
	return got
}

// fit keeps the values that the settings can hold, and says what is wrong with the others.
func (got Result) fit(set journal.Settings) Result {
	fitted, faults := set.Fit(got.Values), maps.Clone(got.Faults)
	for _, s := range set.Layout().Slots() {
		v, given := got.Values[s.Name]
		if _, fits := fitted[s.Name]; fits || !given {
			continue
		}
		if got.Failure = fmt.Sprintf("its result has an array for %q, where the study has one number", s.Name); s.Series {
			got.Failure = fmt.Sprintf("its result %v", runvalues.CheckSteps(s.Name, len(v.Y), s.To-s.From))
		}
		if faults != nil {
			faults[s.Name] = got.Failure
		}
	}
	got.Values, got.Faults = fitted, faults
	return got
}

// WithAxis returns the settings for a simulator whose series have this axis, which is then no output.
func WithAxis(set journal.Settings, reader results.Reader, axis string) (journal.Settings, error) {
	l := reader.WithExtracted(set.Stored().Layout())
	if set.Axis = axis; slices.Contains(l.Outputs, axis) {
		return set, fmt.Errorf("the axis %q is also an output with one number; the pattern of an axis is named %[1]s[*], and it needs no other mention", axis)
	}
	return set.WithLayout(l.Without(axis)), nil
}
