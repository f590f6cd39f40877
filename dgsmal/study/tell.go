package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// Row is the result of an evaluation that was made outside the study.
type Row struct {
	ID      int       // as given by Ask, or 0
	X       []float64 // may be nil, or NaN in places, if there is an ID
	Y       []float64 // nil or NaN where there is no value; with none the evaluation failed
	Replace bool      // Y corrects what was told of this ID before
	Source  string    // where the row came from, for messages; may be empty
}

// Tell records rows whose Y holds the named outputs, and returns how many of
// them changed the study. With nil names, Y holds the study's outputs in order.
// The name of a series stands for all its steps; if none is named, the steps of all
// may follow the outputs. The series themselves are declared to [Open].
//
// A row that was told before changes nothing, and one that has values for a
// failed evaluation fills them in. Equal rows count once, unless repeats are seen to
// differ: then each is a run. Rows need not have been asked for. If any row
// is refused, none is recorded.
func (s *Study) Tell(outputs []string, rows ...Row) (changed int, err error) {
	t := teller{Study: s, byOutputs: map[string][]*evaluation{}, claimed: map[*evaluation]bool{}, pending: s.where(func(e *evaluation) bool { return e.stage != finished })}
	for _, e := range s.where(at(finished)) {
		t.index(e)
	}
	err = s.transact(func() error {
		if err := t.matchOutputs(outputs, rows); err != nil {
			return err
		}
		before := len(s.unwritten)
		t.foreign = t.hasOwnIDs(rows)
		t.noisy = repeatsDiffer(rows) || repeatsDiffer(t.storedRows())
		for i, row := range rows {
			if err := t.tell(row); err != nil {
				return fmt.Errorf("%s: %w", cmp.Or(row.Source, fmt.Sprintf("row %d", i+1)), err)
			}
		}
		changed = len(s.unwritten) - before
		_, err := s.currentLearner() // what it refuses must not reach the journal
		return err
	})
	if err != nil {
		return 0, err
	}
	if len(t.moved) > 0 {
		s.warnf("%s: the inputs differ from those asked for, and were recorded as told", name(t.moved))
	}
	if len(t.passedOver) > 0 {
		s.warnf("%s: still pending; rows with the same id have quite other inputs, and were added as new runs", name(t.passedOver))
	}
	// Rows that repeat all of the study are surely its own, grown longer.
	if t.noisy && len(t.matched) > 0 && len(rows) < len(s.where(at(finished))) {
		s.warnf("%s: rows with the same values were taken for these; if they are new replicates, tell old and new in one table", name(t.matched))
	}
	return changed, nil
}

// A teller holds the state of one call of Tell.
type teller struct {
	*Study
	places     []layout.Slot            // where a row's values go among the study's
	named      int                      // how many of those every row must have
	byOutputs  map[string][]*evaluation // finished evaluations, to find repeats quickly
	pending    []*evaluation
	moved      []*evaluation
	foreign    bool                 // the rows are numbered in a way of their own
	passedOver []*evaluation        // pending, though a row had the id
	noisy      bool                 // repeats differ, so equal rows are runs of their own
	claimed    map[*evaluation]bool // these have their row already
	matched    []*evaluation        // taken for a row's, by its values alone
}

func (t *teller) matchOutputs(names []string, rows []Row) error {
	if first := slices.IndexFunc(rows, func(r Row) bool { return runvalues.AnyPresent(r.Y) }); first >= 0 && !t.hasOutputs() {
		if err := t.declareOutputs(names, len(rows[first].Y)); err != nil {
			return err
		}
	}
	known, slots := t.settings.layout().Names(), t.settings.layout().Slots()
	if len(names) == 0 || len(known) == 0 {
		names = known
	}
	for _, name := range names {
		place := slices.Index(known, name)
		if place < 0 {
			place = slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, name) })
		}
		if place < 0 || slices.Contains(t.places, slots[place]) {
			return t.otherOutputs(names)
		}
		t.places = append(t.places, slots[place])
	}
	if t.named = len(t.places); !slices.ContainsFunc(t.places, func(s layout.Slot) bool { return s.Series }) {
		t.places = append(t.places, slots[len(t.settings.Outputs):]...)
	}
	return nil
}

// declareOutputs completes the settings from the first row that has values.
func (t *teller) declareOutputs(names []string, values int) error {
	l := t.settings.layout()
	if l.Outputs == nil {
		l.Outputs = words.Without(names, l.SeriesNames())
	}
	if filled, err := l.Holding(values); err == nil { // if not, the row is refused with its source
		l = filled
	}
	if err := (dgsmal.Options{Series: l.Series}).Validate(); err != nil { // a row shows only one length
		return err
	}
	return t.remember(t.settings.withLayout(l))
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
		if len(t.settings.Series) > 0 {
			return nil, fmt.Errorf("there are %d values for %d outputs and steps of series", len(values), width)
		}
		return nil, fmt.Errorf("there are %d values for %d outputs", len(values), width)
	}
	y := runvalues.Missing(t.settings.layout().Width())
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
	if row.X != nil && len(row.X) != len(t.inputs) {
		return fmt.Errorf("there are %d values for %d inputs", len(row.X), len(t.inputs))
	}
	complete, e := runvalues.Complete(row.X), t.numbered(row.ID)
	switch {
	case e != nil && t.isAbout(row, y, e):
		return t.update(e, row.X, y, row.Replace)
	case complete:
		return t.tellUnnumbered(row, y)
	case e != nil:
		return fmt.Errorf("its inputs are not those of evaluation %d, and a new run needs a value for every input", e.id)
	case row.ID != 0:
		return fmt.Errorf("%s has no evaluation %d", t.dir, row.ID)
	}
	return errors.New("a row needs an id, or a value for every input")
}

// tellUnnumbered records a row whose id, if it has one, is its table's own.
func (t *teller) tellUnnumbered(row Row, y []float64) error {
	if row.Replace && row.ID != 0 {
		if same := t.where(func(e *evaluation) bool { return t.samePoint(e.x, row.X) }); len(same) == 1 {
			return t.update(same[0], nil, y, true)
		}
	}
	known := len(t.evaluations)
	err := t.tellPoint(slices.Clone(row.X), y)
	if e := t.numbered(row.ID); len(t.evaluations) > known && e != nil && e.stage == asked {
		t.passedOver = append(t.passedOver, e)
	}
	return err
}

// tellPoint records a row that has no id of ours.
func (t *teller) tellPoint(x, y []float64) error {
	key := outputKey(y)
	for _, e := range t.byOutputs[key] {
		if t.samePoint(e.x, x) && outputKey(e.y) == key && (!t.noisy || !t.claimed[e]) {
			t.claimed[e], t.matched = true, append(t.matched, e)
			return nil
		}
	}
	// It may be news of a point that is pending, or that had failed.
	for _, e := range slices.Concat(t.pending, t.byOutputs[outputKey(nil)]) {
		if !e.succeeded() && t.samePoint(e.x, x) {
			return t.update(e, nil, y, false)
		}
	}
	// An old table may still show a failure that has since been made good.
	if y == nil && slices.ContainsFunc(t.evaluations, func(e *evaluation) bool { return t.samePoint(e.x, x) }) {
		return nil
	}
	return t.record(len(t.evaluations)+1, x, y)
}

// update records what a row adds to a known evaluation.
func (t *teller) update(e *evaluation, x, y []float64, replace bool) error {
	moved := !t.samePoint(e.x, x)
	if e.succeeded() && !replace {
		if moved {
			return fmt.Errorf("%w: evaluation %d had other inputs", ErrConflict, e.id)
		}
		for i := range y {
			if runvalues.Present(y[i]) && runvalues.Present(e.y[i]) && !runvalues.Same(y[i], e.y[i]) {
				return fmt.Errorf("%w: %s of evaluation %d is %v, not %v", ErrConflict, t.settings.layout().Label(i), e.id, e.y[i], y[i])
			}
		}
		y = runvalues.Overlay(y, e.y)
	} else if e.succeeded() && y != nil {
		y = runvalues.Overlay(e.y, y)
	}
	if e.stage == finished && !moved && slices.EqualFunc(y, e.y, runvalues.Same) {
		return nil
	}
	if !moved {
		return t.record(e.id, nil, y)
	}
	t.moved = append(t.moved, e)
	return t.record(e.id, runvalues.Overlay(e.x, x), y)
}

func (t *teller) record(id int, x, y []float64) error {
	r := t.settings.resultRecord(id, y, "no output was told")
	r.X = x
	if err := t.stage(r); err != nil {
		return err
	}
	t.index(t.evaluations[id-1])
	t.claimed[t.evaluations[id-1]] = true
	return nil
}

func (t *teller) index(e *evaluation) {
	key := outputKey(e.y)
	t.byOutputs[key] = append(t.byOutputs[key], e)
}

// A spreadsheet keeps 15 digits, so outputs are compared to 12.
func outputKey(y []float64) string { return fmt.Sprintf("%.12g", y) }
