package intake

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// usualLengths gives each series of a study without an axis the length that most kept logs have.
// The first result sets it, and may be the odd one.
func (in *Intake) usualLengths() error {
	if in.Settings.Axis != "" || len(in.Settings.Series) == 0 {
		return nil
	}
	next := in.Settings.WithLayout(in.Settings.Layout())
	var news []string
	for i, series := range next.Series {
		if series.Labels != nil || series.Times != nil || slices.Contains(in.stated, series.Name) {
			continue
		}
		usual, err := in.usualLength(series)
		if err != nil {
			return err
		}
		if next.Series[i].Steps = usual; usual != series.Steps {
			news = append(news, fmt.Sprintf("the series %q now has %s, as more results do, in place of %d", series.Name, words.Count(usual, "step"), series.Steps))
		}
	}
	if news == nil {
		return nil
	}
	if _, err := in.reread(next).run(); err != nil {
		return err
	}
	clear(in.faults)
	in.WarnOnceWritten(strings.Join(news, "; "))
	return nil
}

func (in *Intake) usualLength(series dgsmal.SeriesOutput) (usual int, err error) {
	votes := map[int]int{}
	var others []*journal.Evaluation
	for _, e := range in.Where(func(e *journal.Evaluation) bool { return e.Succeeded() || e.Misread() }) {
		if _, has := in.ValuesOf(e)[series.Name]; has {
			votes[series.Steps]++
		} else if e.Tries > 0 {
			others = append(others, e)
		}
	}
	if usual = series.Steps; len(others) <= votes[usual] {
		return usual, nil
	}
	for _, e := range in.Where(func(e *journal.Evaluation) bool { return e.Succeeded() || e.Misread() }) {
		got, err := in.lengthsOf(e)
		if err != nil || got == nil && e.Succeeded() { // its values could not be read again
			return series.Steps, err
		}
		if steps := got[series.Name]; steps > 0 && slices.Contains(others, e) {
			if votes[steps]++; votes[steps] > votes[usual] {
				usual = steps
			}
		}
	}
	return usual, nil
}

// lengthsOf returns those of the series in an evaluation's log, or nil if it has none.
func (in *Intake) lengthsOf(e *journal.Evaluation) (map[string]int, error) {
	key := fmt.Sprint(e.Folder(), in.Settings.Layout().Names())
	if lengths, known := in.lengths[key]; known || e.Tries == 0 {
		return lengths, nil
	}
	set := in.Settings.WithLayout(in.Settings.Layout())
	set.Series[len(set.Series)-1].Steps = 0 // for numbers without names, of which it takes the rest
	got, err := Read(in.Reader, in.FolderOf(e), e.X, set)
	if err != nil || got.Gone {
		return nil, err
	}
	in.lengths[key] = map[string]int{}
	for name, v := range got.Values {
		in.lengths[key][name] = len(v.Y)
	}
	return in.lengths[key], nil
}
