package intake

import (
	"fmt"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// widen adds to outputs that were found, not stated, those that a result has and
// the first one happened to lack. One that few results have, such as an error's
// code, is only mentioned. So is an array that the study has always passed over.
func (in *Intake) widen(latest Result) error {
	in.ignored = append(in.ignored, words.Without(latest.Ignored, in.ignored)...)
	mention := func(name string) { in.unstudied = append(in.unstudied, words.Without([]string{name}, in.unstudied)...) }
	var candidates []string
	for _, name := range latest.Others {
		if in.Settings.Found && !slices.Contains(in.passedOver, name) {
			candidates = append(candidates, name)
		} else if latest.Arrays[name] > 0 {
			mention(name)
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	counts, logs, first, err := in.survey()
	if err != nil {
		return err
	}
	next := in.Settings
	for _, name := range candidates {
		steps, common := latest.Arrays[name], counts[name] >= 2 && 2*counts[name] >= logs
		switch {
		case steps > 0 && (first.Gone || first.Arrays[name] > 0 || steps > dgsmal.MaxSteps || next.Model == "paper"):
			in.passedOver = append(in.passedOver, name)
			mention(name)
		case steps > 0 && common:
			next.Series = slices.Concat(next.Series, []dgsmal.SeriesOutput{{Name: name, Steps: steps}})
		case common && len(next.Noise) <= 1: // noise that is stated for each output fixes their number
			next.Outputs = slices.Concat(next.Outputs, []string{name})
		default:
			mention(name)
		}
	}
	added := words.Without(next.Layout().Names(), in.Settings.Layout().Names())
	if len(added) == 0 {
		return nil
	}
	in.unstudied = words.Without(in.unstudied, added)
	in.WarnOnceWritten(fmt.Sprintf("the first result lacked %s, which the study now has too", words.Few(added, ", ")))
	_, err = in.reread(next).run()
	return err
}

// survey counts the kept logs that hold a result, and those that hold each name
// beside the study's. It returns the reading of the first success too.
func (in *Intake) survey() (counts map[string]int, logs int, first Result, err error) {
	counts, seen := map[string]int{}, false
	for _, e := range in.Where(func(e *journal.Evaluation) bool { return e.Misread() || e.Tries > 0 && e.Succeeded() }) {
		got, err := in.Read(e)
		if err != nil {
			return nil, 0, first, err
		}
		if !seen && e.Succeeded() {
			first, seen = got, true
		}
		if len(got.Values) > 0 || len(got.Others) > 0 {
			logs++
		}
		for _, name := range got.Others {
			counts[name]++
		}
	}
	return counts, logs, first, nil
}
