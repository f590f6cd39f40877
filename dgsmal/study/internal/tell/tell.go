// Package tell records results that were made outside a study. It decides which
// evaluation each row is about: one that was asked for, one told before, or a new one.
package tell

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// ErrConflict is wrapped in the error for a row that contradicts an earlier one.
var ErrConflict = errors.New("another value was told before")

// A Row is the result of an evaluation that was made outside the study; see study.Row.
type Row struct {
	ID      int
	X, Y    []float64
	Replace bool
	Source  string
}

// Record writes all that the rows add, if check then passes, or else nothing. It returns how many changed the study.
func Record(j *journal.Journal, outputs []string, rows []Row, check func() error) (changed int, err error) {
	t := teller{Journal: j, byOutputs: map[string][]*journal.Evaluation{}, claimed: map[*journal.Evaluation]bool{}, pending: j.Where(func(e *journal.Evaluation) bool { return e.Stage != journal.Finished })}
	for _, e := range j.Where(journal.At(journal.Finished)) {
		t.index(e)
	}
	err = j.Transact(func() error {
		if err := t.matchOutputs(outputs, rows); err != nil {
			return err
		}
		before := j.Version
		t.foreign = t.hasOwnIDs(rows)
		t.noisy = repeatsDiffer(rows) || repeatsDiffer(t.storedRows())
		for i, row := range rows {
			if err := t.tell(row); err != nil {
				return fmt.Errorf("%s: %w", cmp.Or(row.Source, fmt.Sprintf("row %d", i+1)), err)
			}
		}
		changed = j.Version - before
		return check()
	})
	if err != nil {
		return 0, err
	}
	if len(t.moved) > 0 {
		j.Warnf("%s: the inputs differ from those asked for, and were recorded as told", journal.Name(t.moved))
	}
	if len(t.passedOver) > 0 {
		j.Warnf("%s: still pending; rows with the same id have quite other inputs, and were added as new runs", journal.Name(t.passedOver))
	}
	// Rows that repeat all of the study are surely its own, grown longer.
	if t.noisy && len(t.matched) > 0 && len(rows) < len(j.Where(journal.At(journal.Finished))) {
		j.Warnf("%s: rows with the same values were taken for these; if they are new replicates, tell old and new in one table", journal.Name(t.matched))
	}
	return changed, nil
}

// A teller holds the state of one call of Record.
type teller struct {
	*journal.Journal
	places     []layout.Slot                    // where a row's values go among the study's
	named      int                              // how many of those every row must have
	byOutputs  map[string][]*journal.Evaluation // finished evaluations, to find repeats quickly
	pending    []*journal.Evaluation
	moved      []*journal.Evaluation
	foreign    bool                         // the rows are numbered in a way of their own
	passedOver []*journal.Evaluation        // pending, though a row had the id
	noisy      bool                         // repeats differ, so equal rows are runs of their own
	claimed    map[*journal.Evaluation]bool // these have their row already
	matched    []*journal.Evaluation        // taken for a row's, by its values alone
}

func (t *teller) matchOutputs(names []string, rows []Row) error {
	if first := slices.IndexFunc(rows, func(r Row) bool { return runvalues.AnyPresent(r.Y) }); first >= 0 && !t.HasOutputs() {
		if err := t.declareOutputs(names, len(rows[first].Y)); err != nil {
			return err
		}
	}
	known, slots := t.Settings.Layout().Names(), t.Settings.Layout().Slots()
	if len(names) == 0 || len(known) == 0 {
		names = known
	}
	for _, name := range names {
		place := slices.Index(known, name)
		if place < 0 {
			place = slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, name) })
		}
		if place < 0 || slices.Contains(t.places, slots[place]) {
			return t.OtherOutputs(names)
		}
		t.places = append(t.places, slots[place])
	}
	if t.named = len(t.places); !slices.ContainsFunc(t.places, func(s layout.Slot) bool { return s.Series }) {
		t.places = append(t.places, slots[len(t.Settings.Outputs):]...)
	}
	return nil
}

// declareOutputs completes the settings from the first row that has values.
func (t *teller) declareOutputs(names []string, values int) error {
	l := t.Settings.Layout()
	if l.Outputs == nil {
		l.Outputs = words.Without(names, l.SeriesNames())
	}
	if filled, err := l.Holding(values); err == nil { // if not, the row is refused with its source
		l = filled
	}
	if err := (dgsmal.Options{Series: l.Series}).Validate(); err != nil { // a row shows only one length
		return err
	}
	return t.Remember(t.Settings.WithLayout(l))
}

// arrange returns a row's values in the order of the study's outputs, or nil if
// it has none.
func (t *teller) arrange(values []float64) ([]float64, error) {
	if !runvalues.AnyPresent(values) {
		return nil, nil
	}
	places, width := t.places, 0
	if t.named > 0 && !places[t.named-1].Series && t.named < len(places) && len(values) == t.named {
		places = places[:t.named] // the steps do not follow
	}
	for _, s := range places {
		width += s.To - s.From
	}
	if len(values) != width {
		if len(t.Settings.Series) > 0 {
			return nil, fmt.Errorf("there are %d values for %d outputs and steps of series", len(values), width)
		}
		return nil, fmt.Errorf("there are %d values for %d outputs", len(values), width)
	}
	y := runvalues.Missing(t.Settings.Layout().Width())
	for _, s := range places {
		values = values[copy(s.Of(y), values):]
	}
	return runvalues.Overlay(runvalues.Missing(len(y)), y), nil
}

func (t *teller) tell(row Row) error {
	y, err := t.arrange(row.Y)
	if err != nil {
		return err
	}
	if row.X != nil && len(row.X) != len(t.Inputs) {
		return fmt.Errorf("there are %d values for %d inputs", len(row.X), len(t.Inputs))
	}
	complete, e := runvalues.Complete(row.X), t.Numbered(row.ID)
	switch {
	case e != nil && t.isAbout(row, y, e):
		return t.update(e, row.X, y, row.Replace)
	case complete:
		return t.tellUnnumbered(row, y)
	case e != nil:
		return fmt.Errorf("its inputs are not those of evaluation %d, and a new run needs a value for every input", e.ID)
	case row.ID != 0:
		return fmt.Errorf("%s has no evaluation %d", t.Dir, row.ID)
	}
	return errors.New("a row needs an id, or a value for every input")
}

// tellUnnumbered records a row whose id, if it has one, is its table's own.
func (t *teller) tellUnnumbered(row Row, y []float64) error {
	if row.Replace && row.ID != 0 {
		if same := t.Where(func(e *journal.Evaluation) bool { return t.samePoint(e.X, row.X) }); len(same) == 1 {
			return t.update(same[0], nil, y, true)
		}
	}
	known := len(t.Evaluations)
	err := t.tellPoint(slices.Clone(row.X), y)
	if e := t.Numbered(row.ID); len(t.Evaluations) > known && e != nil && e.Stage == journal.Asked {
		t.passedOver = append(t.passedOver, e)
	}
	return err
}

// tellPoint records a row that has no id of ours.
func (t *teller) tellPoint(x, y []float64) error {
	key := outputKey(y)
	for _, e := range t.byOutputs[key] {
		if t.samePoint(e.X, x) && outputKey(e.Y) == key && (!t.noisy || !t.claimed[e]) {
			t.claimed[e], t.matched = true, append(t.matched, e)
			return nil
		}
	}
	// It may be news of a point that is pending, or that had failed.
	for _, e := range slices.Concat(t.pending, t.byOutputs[outputKey(nil)]) {
		if !e.Succeeded() && t.samePoint(e.X, x) {
			return t.update(e, nil, y, false)
		}
	}
	// An old table may still show a failure that has since been made good.
	if y == nil && slices.ContainsFunc(t.Evaluations, func(e *journal.Evaluation) bool { return t.samePoint(e.X, x) }) {
		return nil
	}
	return t.record(len(t.Evaluations)+1, x, y)
}

// update records what a row adds to a known evaluation.
func (t *teller) update(e *journal.Evaluation, x, y []float64, replace bool) error {
	moved := !t.samePoint(e.X, x)
	if e.Succeeded() && !replace {
		if moved {
			return fmt.Errorf("%w: evaluation %d had other inputs", ErrConflict, e.ID)
		}
		for i := range y {
			if runvalues.Present(y[i]) && runvalues.Present(e.Y[i]) && !runvalues.Same(y[i], e.Y[i]) {
				return fmt.Errorf("%w: %s of evaluation %d is %v, not %v", ErrConflict, t.Settings.Layout().Label(i), e.ID, e.Y[i], y[i])
			}
		}
		y = runvalues.Overlay(y, e.Y)
	} else if e.Succeeded() && y != nil {
		y = runvalues.Overlay(e.Y, y)
	}
	if e.Stage == journal.Finished && !moved && slices.EqualFunc(y, e.Y, runvalues.Same) {
		return nil
	}
	if !moved {
		return t.record(e.ID, nil, y)
	}
	t.moved = append(t.moved, e)
	return t.record(e.ID, runvalues.Overlay(e.X, x), y)
}

func (t *teller) record(id int, x, y []float64) error {
	values := t.Settings.Layout().Split(y)
	if len(t.Settings.Fit(values)) < len(values) {
		return fmt.Errorf("a series on the axis %q needs a value at each of the study's common times, once a run has set those", t.Settings.Axis)
	}
	if e := t.Numbered(id); e != nil { // a curve that the row leaves as it is keeps its own times
		for name, v := range t.Settings.Layout().Split(e.Y) {
			if own, ok := e.Curves[name]; ok && v.Same(values[name]) {
				values[name] = own
			}
		}
	}
	r := t.Settings.ResultRecord(id, values, "no output was told")
	r.X = x
	if err := t.Stage(r); err != nil {
		return err
	}
	t.index(t.Evaluations[id-1])
	t.claimed[t.Evaluations[id-1]] = true
	return nil
}

func (t *teller) index(e *journal.Evaluation) {
	key := outputKey(e.Y)
	t.byOutputs[key] = append(t.byOutputs[key], e)
}

// A spreadsheet keeps 15 digits, so outputs are compared to 12.
func outputKey(y []float64) string { return fmt.Sprintf("%.12g", y) }
