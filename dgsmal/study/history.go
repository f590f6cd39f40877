package study

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
)

// history is what a journal's records add up to.
type history struct {
	inputs      dgsmal.Inputs
	settings    settings
	command     *deck.Command // nil until a simulator has been run
	evaluations []*evaluation // the one with id i is at i − 1
}

type stage int

const (
	asked    stage = iota // with the user
	queued                // waiting for the simulator
	started               // with the simulator
	finished              // with outputs or a failure
)

type evaluation struct {
	id      int
	x, y    []float64 // y is nil unless it succeeded
	failure string
	stage   stage
	tries   int // 0 if it was never given to the simulator; a retry adds one
}

func (e *evaluation) succeeded() bool { return e.y != nil }
func (e *evaluation) failed() bool    { return e.stage == finished && e.y == nil }
func (e *evaluation) unfinished() bool {
	return e.stage == queued || e.stage == started
}

// folder names the evaluation's working folder. A retry gets a new one, which
// leaves the failure's logs in place.
func (e *evaluation) folder() string {
	if e.tries > 1 {
		return fmt.Sprintf("%04d-%d", e.id, e.tries)
	}
	return fmt.Sprintf("%04d", e.id)
}

func at(s stage) func(*evaluation) bool { return func(e *evaluation) bool { return e.stage == s } }

// where returns the evaluations that pass the test.
func (h *history) where(test func(*evaluation) bool) []*evaluation {
	return slices.DeleteFunc(slices.Clone(h.evaluations), func(e *evaluation) bool { return !test(e) })
}

func (h *history) hasOutputs() bool {
	return slices.ContainsFunc(h.evaluations, (*evaluation).succeeded)
}

// clone returns a history that can be changed without changing this one.
func (h *history) clone() *history {
	c := *h
	c.evaluations = make([]*evaluation, len(h.evaluations))
	for i, e := range h.evaluations {
		c.evaluations[i] = new(*e)
	}
	return &c
}

// apply adds a record, or says why it cannot follow the earlier ones.
func (h *history) apply(r record) error {
	if (r.Event == eventStudy) != (h.inputs == nil) {
		return errors.New("the first record, and no other, must declare the study")
	}
	switch r.Event {
	case eventStudy:
		if r.Format < plainFormat || r.Format > newestFormat {
			return fmt.Errorf("there is no format %d", r.Format)
		}
		h.inputs = r.Inputs
		return r.Inputs.Validate()
	case eventSettings:
		if r.Settings == nil || h.hasOutputs() && r.Settings.layout().Empty() {
			return errors.New("the settings do not name the study's outputs")
		}
		if err := layout.WithSomeLengths(dgsmal.Options{Series: r.Settings.Series}).Validate(); err != nil {
			return err
		}
		h.renameOutputs(r.Settings.layout())
		h.settings = *r.Settings
		return nil
	case eventCommand:
		if r.Command == nil || len(r.Command.Args) == 0 {
			return errors.New("the command is missing")
		}
		h.command = r.Command
		return nil
	case eventAsk, eventStart, eventInterrupted, eventRetry, eventResult:
		return h.advance(r)
	}
	return fmt.Errorf("unknown event %q", r.Event)
}

// renameOutputs carries the values over to other outputs. Results that have been
// read again follow in the journal.
func (h *history) renameOutputs(outputs layout.Layout) {
	if outputs.Equal(h.settings.layout()) {
		return
	}
	for _, e := range h.where((*evaluation).succeeded) {
		if e.y = layout.Rearranged(e.y, h.settings.layout(), outputs); !runvalues.AnyPresent(e.y) {
			e.y, e.failure = nil, "its result has none of the outputs"
		}
	}
}

// advance applies a record about one evaluation.
func (h *history) advance(r record) error {
	if r.X != nil && len(r.X) != len(h.inputs) {
		return fmt.Errorf("there are %d values for %d inputs", len(r.X), len(h.inputs))
	}
	isNew := r.ID == len(h.evaluations)+1 && r.X != nil
	if isNew {
		h.evaluations = append(h.evaluations, &evaluation{id: r.ID, x: r.X})
	}
	if r.ID < 1 || r.ID > len(h.evaluations) {
		return fmt.Errorf("there is no evaluation %d", r.ID)
	}
	switch e := h.evaluations[r.ID-1]; {
	case r.Event == eventAsk && isNew:
	case r.Event == eventStart && (isNew || e.unfinished()):
		e.stage, e.tries = started, max(e.tries, 1)
		if r.X != nil {
			e.x = r.X
		}
	case r.Event == eventInterrupted && e.stage == started:
		e.stage = queued
	case r.Event == eventRetry && e.failed():
		e.stage, e.failure = queued, ""
		e.tries++
	case r.Event == eventResult:
		return h.finish(e, r)
	default:
		return fmt.Errorf("%q cannot happen to evaluation %d at this point", r.Event, r.ID)
	}
	return nil
}

func (h *history) finish(e *evaluation, r record) error {
	y := r.outputs()
	if y != nil && len(r.Y) != len(h.settings.Outputs) {
		return fmt.Errorf("there are %d values for %d outputs", len(r.Y), len(h.settings.Outputs))
	}
	if steps := h.settings.layout().Width() - len(r.Y); y != nil && len(r.Steps) != 8*steps {
		return fmt.Errorf("there are %d bytes for %d steps", len(r.Steps), steps)
	}
	if runvalues.AnyPresent(y) == (r.Failure != "") || y != nil && r.Failure != "" {
		return errors.New("a result needs either outputs or a failure")
	}
	if r.X != nil {
		e.x = r.X
	}
	e.stage, e.y, e.failure = finished, y, r.Failure
	return nil
}

// misread reports whether the simulator ran to its end and no result was found
// in what it left.
func (e *evaluation) misread() bool {
	return e.tries > 0 && e.failed() && results.IsUnreadable(e.failure)
}

func retries(evaluations []*evaluation) (records []record) {
	for _, e := range evaluations {
		records = append(records, record{Event: eventRetry, ID: e.id})
	}
	return records
}

// name returns "evaluation 3" or "evaluations 3, 7".
func name(evaluations []*evaluation) string {
	ids := make([]string, len(evaluations))
	for i, e := range evaluations {
		ids[i] = strconv.Itoa(e.id)
	}
	if len(ids) == 1 {
		return "evaluation " + ids[0]
	}
	return "evaluations " + words.Few(ids, ", ")
}
