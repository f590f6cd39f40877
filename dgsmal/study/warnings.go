package study

import (
	"fmt"

	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
)

// Warnings describes what only the study knows about its answer: why evaluations
// failed and where their logs are, and which ones lack an output or any result.
func (s *Study) Warnings() []string {
	warnings := s.failureWarnings()
	for _, output := range s.settings.layout().Slots() {
		lacking := s.where(func(e *evaluation) bool { return e.succeeded() && !runvalues.Complete(output.Of(e.y)) })
		if len(lacking) > 0 && output.Series {
			warnings = append(warnings, fmt.Sprintf("the series %q is missing or has gaps in %s, and is answered from the other runs", output.Name, name(lacking)))
		} else if len(lacking) > 0 {
			warnings = append(warnings, fmt.Sprintf("output %q is missing in %s", output.Name, name(lacking)))
		}
	}
	if waiting := s.where(at(asked)); len(waiting) > 0 {
		warnings = append(warnings, name(waiting)+": asked for, and no result has been told")
	}
	if waiting := s.where((*evaluation).unfinished); len(waiting) > 0 {
		warnings = append(warnings, name(waiting)+": running or interrupted, and not in this answer")
	}
	if len(s.unstudied) > 0 {
		warnings = append(warnings, "some results also have "+words.Few(s.unstudied, ", ")+"; name the outputs to study those too, from the kept logs")
	}
	if len(s.ignored) > 0 {
		warnings = append(warnings, ignoredWarning(s.ignored))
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
	if s.journal.torn != nil {
		warnings = append(warnings, "the last line of "+s.journal.path+" is incomplete and was left out")
	}
	return warnings
}

func ignoredWarning(arrays []string) string {
	return "only a flat array of numbers is a series, so the study leaves out " + words.Few(arrays, ", ")
}

// failureWarnings has a line for each cause of failure.
func (s *Study) failureWarnings() (warnings []string) {
	const mostCauses = 10
	var causes []string
	byCause := map[string][]*evaluation{}
	for _, e := range s.where((*evaluation).failed) {
		cause := e.failure
		if byCause[cause] == nil && len(causes) >= mostCauses {
			cause = "other causes, which the journal gives"
		}
		if byCause[cause] == nil {
			causes = append(causes, cause)
		}
		byCause[cause] = append(byCause[cause], e)
	}
	for _, cause := range causes {
		warning := fmt.Sprintf("%s failed: %s", name(byCause[cause]), cause)
		if first := byCause[cause][0]; first.tries > 0 {
			warning += "; see the logs in " + s.folderOf(first)
		}
		warnings = append(warnings, warning)
	}
	if len(warnings) > 0 && s.hasOutputs() {
		warnings[len(warnings)-1] += " (where runs fail, the measures rest on extrapolation)"
	}
	return warnings
}

// nameAt names the runs at the given places among those that a learner was told,
// the first of which were the evaluations.
func nameAt(told []*evaluation, places []int) string {
	var ours []*evaluation
	for _, p := range places {
		if p >= len(told) {
			return fmt.Sprintf("%d of the runs", len(places))
		}
		ours = append(ours, told[p])
	}
	return name(ours)
}
