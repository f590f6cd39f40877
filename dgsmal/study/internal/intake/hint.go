package intake

import (
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/results"
)

const axisTopic = "axis"

// pointOutAxis warns of what looks like the series' axis, if it differs between runs.
func (in *Intake) pointOutAxis(e *journal.Evaluation, likely results.Axis) error {
	if in.Settings.Axis != "" || in.hinted || likely.Times == nil || len(words.Without(in.Settings.Layout().SeriesNames(), []string{likely.Name})) == 0 {
		return nil
	}
	for _, earlier := range in.Where(func(other *journal.Evaluation) bool { return other.Tries > 0 && other.Succeeded() && other != e }) {
		if in.first.Name != likely.Name {
			got, _ := in.Read(earlier) // a hint can do without
			in.first = got.Likely
		}
	}
	// Times that differ by a hundredth of a step are the same for this purpose.
	step := (likely.Times[len(likely.Times)-1] - likely.Times[0]) / float64(len(likely.Times))
	if in.first.Name != likely.Name || slices.EqualFunc(likely.Times, in.first.Times, func(a, b float64) bool { return math.Abs(a-b) <= step/100 }) {
		return nil
	}
	in.hinted = true
	text := fmt.Sprintf("%q differs between runs, but the steps of a series go by their order, which can hide an input's effect. "+
		"If it holds their times, repeat the command with --axis %[1]q: the kept logs are then read again", likely.Name)
	in.Warnf("%s", text)
	return in.Note(axisTopic, text)
}
