package study

import (
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// Warnings describes what only the study knows about its answer: why evaluations
// failed and where their logs are, and which ones lack an output or any result.
func (s *Study) Warnings() []string {
	warnings := slices.Concat(s.book.Notes(), s.failureWarnings(), s.axisWarnings())
	for _, output := range s.book.Settings.Layout().Slots() {
		lacking := s.book.Where(func(e *journal.Evaluation) bool { return e.Succeeded() && !runvalues.Complete(output.Of(e.Y)) })
		if len(lacking) > 0 && output.Series {
			warnings = append(warnings, fmt.Sprintf("the series %q is missing or has gaps in %s, and is answered from the other runs%s", output.Name, journal.Name(lacking), s.count(lacking)))
		} else if len(lacking) > 0 {
			warnings = append(warnings, fmt.Sprintf("output %q is missing in %s%s", output.Name, journal.Name(lacking), s.count(lacking)))
		}
	}
	if waiting := s.book.Where(journal.At(journal.Asked)); len(waiting) > 0 {
		warnings = append(warnings, journal.Name(waiting)+": asked for, and no result has been told")
	}
	if waiting := s.book.Where((*journal.Evaluation).Unfinished); len(waiting) > 0 {
		warnings = append(warnings, journal.Name(waiting)+": running or interrupted, and not in this answer")
	}
	if err := s.book.Inputs.Validate(); err != nil { // only an extreme shape gets this far
		warnings = append(warnings, fmt.Sprintf("%v; this answer leaves out its tails", err))
	}
	if s.intake != nil {
		warnings = append(warnings, s.intake.Warnings()...)
	}
	if s.news != "" {
		warnings = append(warnings, s.news)
	}
	if s.spent {
		warnings = append(warnings, spentWarning)
	}
	if s.doubt != "" {
		warnings = append(warnings, s.doubt)
	}
	if s.book.Torn() {
		warnings = append(warnings, "the last line of "+s.book.Path()+" is incomplete and was left out")
	}
	return warnings
}

// count says how many evaluations have failed for one output alone, and what follows.
func (s *Study) count(lacking []*journal.Evaluation) string {
	return fmt.Sprintf(" (%d of %d; there its measures rest on extrapolation)", len(lacking), len(s.book.Where((*journal.Evaluation).Succeeded)))
}

// Note adds a warning that goes with every later answer of the study, such as what was assumed of its inputs.
// It replaces the one on the same topic, and an empty text removes that.
func (s *Study) Note(topic, text string) error { return s.book.Note(topic, text) }

// failureWarnings has a line for each cause of failure.
func (s *Study) failureWarnings() (warnings []string) {
	const mostCauses = 10
	var causes []string
	byCause := map[string][]*journal.Evaluation{}
	for _, e := range s.book.Where((*journal.Evaluation).Failed) {
		cause := e.Failure
		if byCause[cause] == nil && len(causes) >= mostCauses {
			cause = "other causes, which the journal gives"
		}
		if byCause[cause] == nil {
			causes = append(causes, cause)
		}
		byCause[cause] = append(byCause[cause], e)
	}
	for _, cause := range causes {
		warning := fmt.Sprintf("%s failed: %s", journal.Name(byCause[cause]), cause)
		if first := byCause[cause][0]; first.Tries > 0 {
			warning += "; see the logs in " + s.book.FolderOf(first)
		}
		warnings = append(warnings, warning)
	}
	if len(warnings) > 0 && s.book.HasOutputs() {
		warnings[len(warnings)-1] += " (where runs fail, the measures rest on extrapolation)"
	}
	return warnings
}

// nameAt names the runs at the given places among those that a learner was told,
// the first of which were the evaluations.
func nameAt(told []*journal.Evaluation, places []int) string {
	var ours []*journal.Evaluation
	for _, p := range places {
		if p >= len(told) {
			return fmt.Sprintf("%d of the runs", len(places))
		}
		ours = append(ours, told[p])
	}
	return journal.Name(ours)
}
