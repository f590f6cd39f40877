// Package intake brings what simulators leave in their folders into the journal.
// It settles which outputs a study has, and reads the kept logs again whenever
// that changes, so that a mistake in reading costs no evaluation.
package intake

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/results"
)

// An Intake reads one simulator's results into a journal.
type Intake struct {
	*journal.Journal
	Reader results.Reader

	ignored    []string // arrays in the results that are no series
	unstudied  []string // what the results held beside the outputs
	passedOver []string // arrays that the study has never taken for series
	stated     []string // series whose length the caller has given

	faults   map[string]string         // for each output, the first reason that it was missing
	lengths  map[string]map[string]int // of the series in each log
	timeless bool                      // some result was refused for want of the axis
	first    results.Axis              // what looked like an axis in the first log
	hinted   bool                      // that has been pointed out
}

// New returns the intake of a simulator whose results are read in this way.
func New(j *journal.Journal, reader results.Reader) *Intake {
	return &Intake{Journal: j, Reader: reader, faults: map[string]string{}, lengths: map[string]map[string]int{}}
}

// Read returns what an evaluation has left in its folder.
func (in *Intake) Read(e *journal.Evaluation) (Result, error) { return in.read(e, in.Settings) }

// read is strict until the study has seen the axis.
func (in *Intake) read(e *journal.Evaluation, set journal.Settings) (Result, error) {
	got, err := Read(in.Reader, in.FolderOf(e), e.X, set)
	if got.Timeless && (set.Axis != in.Settings.Axis || !in.HasCurves()) {
		got, in.timeless = got.Strict(set.Axis), true
	}
	return got, err
}

// manyOutputs is the count from which numbers without names are more likely the steps of a curve.
const manyOutputs = 11

// Take stages an evaluation's result, with the settings that it calls for.
func (in *Intake) Take(e *journal.Evaluation, got Result) error {
	if in.Settings.Layout().Empty() && !got.Named && len(got.Values) >= manyOutputs && in.Reader.Extracted() == nil {
		in.WarnOnceWritten(fmt.Sprintf("the result's %d numbers are taken as that many outputs, each with a fit of its own; if they are one curve, name the output 'y[*]', which costs no evaluation", len(got.Values)))
	}
	if err := in.Remember(accommodate(in.History, in.Settings, got)); err != nil {
		return err
	}
	got = got.fit(in.Settings)
	for name, fault := range got.Faults {
		if in.faults[name] == "" && len(got.Values) > 0 {
			in.faults[name] = fmt.Sprintf("evaluation %d keeps its other outputs, though %s", e.ID, fault)
		}
	}
	return in.Stage(in.Settings.ResultRecord(e.ID, got.Values, got.Failure))
}

// Reconsider reads the kept logs again if the latest result shows that the first ones misled.
func (in *Intake) Reconsider(e *journal.Evaluation, latest Result) error {
	err := in.Transact(func() error {
		if in.timeless && in.HasCurves() {
			in.timeless = false
			if _, err := in.reread(in.Settings).run(); err != nil {
				return err
			}
		}
		if err := in.widen(latest); err != nil {
			return err
		}
		return in.usualLengths()
	})
	if err != nil {
		return err
	}
	return in.pointOutAxis(e, latest.Likely)
}

// accommodate returns the settings under which a result is recorded. A name may
// turn out to be that of a series, as long as it has never had a number.
func accommodate(h *journal.History, set journal.Settings, got Result) journal.Settings {
	if len(got.Values) == 0 {
		return set
	}
	if set = set.WithLayout(set.Layout()); set.Layout().Empty() {
		set.Outputs, set.Found = got.Outputs, got.Named
	}
	for _, name := range words.Without(got.SeriesNames(), set.Layout().SeriesNames()) {
		if !hasNumber(h, name) {
			set = set.WithLayout(set.Layout().Without(name))
			set.Series = append(set.Series, dgsmal.SeriesOutput{Name: name})
		}
	}
	for i, series := range set.Series {
		set.Series[i].Steps = cmp.Or(series.Steps, len(got.Values[series.Name].Y), 1) // until some result has it
	}
	return set.WithLayout(set.Layout())
}

// Warnings describes what the results held, and the study has not taken.
func (in *Intake) Warnings() (warnings []string) {
	warnings = slices.Sorted(maps.Values(in.faults))
	if len(in.unstudied) > 0 {
		warnings = append(warnings, "some results also have "+words.Few(in.unstudied, ", ")+"; name the outputs to study those too, from the kept logs")
	}
	if len(in.ignored) > 0 {
		warnings = append(warnings, IgnoredWarning(in.ignored))
	}
	return warnings
}

// IgnoredWarning is for arrays that cannot be series.
func IgnoredWarning(arrays []string) string {
	return "only a flat array of numbers is a series, so the study leaves out " + words.Few(arrays, ", ")
}

func hasNumber(h *journal.History, output string) bool {
	k := slices.Index(h.Settings.Outputs, output)
	return k >= 0 && slices.ContainsFunc(h.Evaluations, func(e *journal.Evaluation) bool { return e.Succeeded() && runvalues.Present(e.Y[k]) })
}
