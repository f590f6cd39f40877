// Package intake brings what simulators leave in their folders into the journal.
// It settles which outputs a study has, and reads the kept logs again whenever
// that changes, so that a mistake in reading costs no evaluation.
package intake

import (
	"slices"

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
}

// Read returns what an evaluation has left in its folder.
func (in *Intake) Read(e *journal.Evaluation) (results.Reading, error) {
	return in.Reader.Read(in.FolderOf(e), e.X, in.Settings.Wanted())
}

// Take stages an evaluation's result, with the settings that it calls for.
func (in *Intake) Take(e *journal.Evaluation, got results.Reading) error {
	if err := in.Remember(accommodate(in.History, in.Settings, got)); err != nil {
		return err
	}
	got = got.As(in.Settings.Layout())
	return in.Stage(in.Settings.ResultRecord(e.ID, got.Y, got.Failure))
}

// Warnings describes what the results held, and the study has not taken.
func (in *Intake) Warnings() (warnings []string) {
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

// accommodate returns the settings under which a reading is recorded. A name may
// turn out to be that of a series, as long as it has never had a number.
func accommodate(h *journal.History, set journal.Settings, got results.Reading) journal.Settings {
	switch {
	case !runvalues.AnyPresent(got.Y) || got.Equal(set.Layout()):
		return set
	case set.Layout().Empty():
		set.Found = got.Named
	case slices.ContainsFunc(words.Without(got.SeriesNames(), set.Layout().SeriesNames()), func(name string) bool { return hasNumber(h, name) }):
		return set
	}
	return set.WithLayout(got.Layout)
}

func hasNumber(h *journal.History, output string) bool {
	k := slices.Index(h.Settings.Outputs, output)
	return k >= 0 && slices.ContainsFunc(h.Evaluations, func(e *journal.Evaluation) bool { return e.Succeeded() && runvalues.Present(e.Y[k]) })
}
