package journal

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
)

// History is what a journal's records add up to.
type History struct {
	Inputs      dgsmal.Inputs
	Settings    Settings
	Command     *deck.Command // nil until a simulator has been run
	Evaluations []*Evaluation // the one with id i is at i − 1

	unaligned bool // the common times may have changed
}

type Stage int

const (
	Asked    Stage = iota // with the user
	Queued                // waiting for the simulator
	Started               // with the simulator
	Finished              // with outputs or a failure
)

type Evaluation struct {
	ID      int
	X, Y    []float64     // y is nil unless it succeeded
	Curves  layout.Values // in a study with an axis, the series at their own times
	Failure string
	Stage   Stage
	Tries   int // 0 if it was never given to the simulator; a retry adds one
	Starts  int // of the present try, which is started again after an interruption
}

func (e *Evaluation) Succeeded() bool { return e.Y != nil }
func (e *Evaluation) Failed() bool    { return e.Stage == Finished && e.Y == nil }
func (e *Evaluation) Unfinished() bool {
	return e.Stage == Queued || e.Stage == Started
}

// Folder names the evaluation's working folder. A retry gets a new one, which
// leaves the failure's logs in place.
func (e *Evaluation) Folder() string {
	if e.Tries > 1 {
		return fmt.Sprintf("%04d-%d", e.ID, e.Tries)
	}
	return fmt.Sprintf("%04d", e.ID)
}

func At(s Stage) func(*Evaluation) bool { return func(e *Evaluation) bool { return e.Stage == s } }

// Where returns the evaluations that pass the test.
func (h *History) Where(test func(*Evaluation) bool) []*Evaluation {
	return slices.DeleteFunc(slices.Clone(h.Evaluations), func(e *Evaluation) bool { return !test(e) })
}

func (h *History) HasOutputs() bool {
	return slices.ContainsFunc(h.Evaluations, (*Evaluation).Succeeded)
}

// clone returns a history that can be changed without changing this one.
func (h *History) clone() *History {
	c := *h
	c.Evaluations = make([]*Evaluation, len(h.Evaluations))
	for i, e := range h.Evaluations {
		c.Evaluations[i] = new(*e)
	}
	return &c
}

// apply adds a record, or says why it cannot follow the earlier ones.
func (h *History) apply(r Record) error {
	if (r.Event == eventStudy) != (h.Inputs == nil) {
		return errors.New("the first record, and no other, must declare the study")
	}
	switch r.Event {
	case eventStudy:
		if r.Format < plainFormat || r.Format > newestFormat {
			return fmt.Errorf("there is no format %d", r.Format)
		}
		h.Inputs = r.Inputs
		if err := r.Inputs.Validate(); !errors.Is(err, law.ErrExtreme) { // release 54e400c stored such shapes
			return err
		}
		return nil
	case eventSettings:
		if r.Settings == nil || h.HasOutputs() && r.Settings.Layout().Empty() {
			return errors.New("the settings do not name the study's outputs")
		}
		if err := layout.WithSomeLengths(dgsmal.Options{Series: r.Settings.Series}).Validate(); err != nil {
			return err
		}
		h.change(r.Settings.Stored())
		h.align()
		return nil
	case EventCommand:
		if r.Command == nil || len(r.Command.Args) == 0 {
			return errors.New("the command is missing")
		}
		h.Command = r.Command
		return nil
	case EventAsk, EventStart, EventInterrupted, EventRetry, EventResult:
		return h.advance(r)
	}
	return fmt.Errorf("unknown event %q", r.Event)
}

// advance applies a record about one evaluation.
func (h *History) advance(r Record) error {
	if r.X != nil && len(r.X) != len(h.Inputs) {
		return fmt.Errorf("there are %d values for %d inputs", len(r.X), len(h.Inputs))
	}
	isNew := r.ID == len(h.Evaluations)+1 && r.X != nil
	if isNew {
		h.Evaluations = append(h.Evaluations, &Evaluation{ID: r.ID, X: r.X})
	}
	if r.ID < 1 || r.ID > len(h.Evaluations) {
		return fmt.Errorf("there is no evaluation %d", r.ID)
	}
	switch e := h.Evaluations[r.ID-1]; {
	case r.Event == EventAsk && isNew:
	case r.Event == EventStart && (isNew || e.Unfinished()):
		e.Stage, e.Tries, e.Starts = Started, max(e.Tries, 1), e.Starts+1
		if r.X != nil {
			e.X = r.X
		}
	case r.Event == EventInterrupted && e.Stage == Started:
		e.Stage = Queued
	case r.Event == EventRetry && e.Failed():
		e.Stage, e.Failure, e.Starts = Queued, "", 0
		e.Tries++
	case r.Event == EventResult:
		return h.finish(e, r)
	default:
		return fmt.Errorf("%q cannot happen to evaluation %d at this point", r.Event, r.ID)
	}
	return nil
}

func (h *History) finish(e *Evaluation, r Record) error {
	values, err := r.values(h.Settings)
	if err != nil {
		return err
	}
	if (len(values) > 0) == (r.Failure != "") || r.Failure != "" && len(r.Y)+len(r.Steps) > 0 {
		return errors.New("a result needs either outputs or a failure")
	}
	if r.X != nil {
		e.X = r.X
	}
	e.Stage, e.Failure = Finished, r.Failure
	if h.hold(e, values); slices.ContainsFunc(h.Settings.Series, func(s dgsmal.SeriesOutput) bool { return s.Times == nil }) {
		h.align() // for a first curve to have a place
	}
	return nil
}

// Misread reports whether the simulator ran to its end and no result was found
// in what it left.
func (e *Evaluation) Misread() bool {
	return e.Tries > 0 && e.Failed() && results.IsUnreadable(e.Failure)
}

func Retries(evaluations []*Evaluation) (records []Record) {
	for _, e := range evaluations {
		records = append(records, Record{Event: EventRetry, ID: e.ID})
	}
	return records
}

// Name returns "evaluation 3" or "evaluations 3, 7".
func Name(evaluations []*Evaluation) string {
	ids := make([]string, len(evaluations))
	for i, e := range evaluations {
		ids[i] = strconv.Itoa(e.ID)
	}
	if len(ids) == 1 {
		return "evaluation " + ids[0]
	}
	return "evaluations " + words.Few(ids, ", ")
}

// Numbered returns the evaluation with this id, or nil.
func (h *History) Numbered(id int) *Evaluation {
	if id < 1 || id > len(h.Evaluations) {
		return nil
	}
	return h.Evaluations[id-1]
}

// Budget is the number of evaluations that the study may have.
func (h *History) Budget() int { return cmp.Or(h.Settings.Budget, dgsmal.DefaultBudget) }
