package intake

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/results"
)

// ReadAgain stages the results of a command that was read in another way, or for other outputs than opts asks for.
// An empty axis keeps the study's, unless no result has had that. vouched says that both ways give the same values.
func (in *Intake) ReadAgain(before deck.Command, opts dgsmal.Options, axis string, vouched bool) (err error) {
	now := in.Reader
	r := rereading{Intake: in, next: in.Settings.WithOutputs(opts, true), vouched: vouched}
	if r.before, err = results.NewReader(before.ResultFile, before.Extract, in.Inputs); err != nil {
		return err
	}
	// Other patterns stand for other outputs, unless those are stated.
	old, current := r.before.Extracted(), now.Extracted()
	if len(opts.Outputs)+len(opts.Series) == 0 && len(words.Without(old, current))+len(words.Without(current, old)) > 0 && (current != nil || !in.HasOutputs()) {
		r.next.Outputs, r.next.Series, r.next.Found = nil, nil, false
	}
	if in.HasCurves() || !slices.ContainsFunc(in.Evaluations, (*journal.Evaluation).Misread) { // or else it may be a slip
		axis = cmp.Or(axis, r.next.Axis)
	}
	if r.next, err = WithAxis(r.next, now, axis); err != nil {
		return err
	}
	for _, series := range opts.Series {
		if series.Steps > 0 {
			in.stated = append(in.stated, series.Name)
		}
	}
	for i, series := range r.next.Series {
		if r.before.Source(series.Name) != now.Source(series.Name) && series.Labels == nil && slices.Contains(current, series.Name) {
			r.next.Series[i].Steps = 0 // another pattern may match another number of times
		}
	}
	changed, err := r.run()
	if err != nil {
		return err
	}
	if len(changed) > 0 {
		in.Warnf("%s: read again from the kept logs", journal.Name(changed))
	}
	if in.Settings.Axis != "" {
		return in.Note(axisTopic, "")
	}
	if err := in.usualLengths(); err != nil || len(in.Settings.Series) == 0 {
		return err
	}
	for _, e := range slices.Backward(in.Where(func(e *journal.Evaluation) bool { return e.Tries > 0 && e.Succeeded() })) {
		if got, err := in.Read(e); err == nil && !got.Gone { // of a study that may have no run left to make
			return in.pointOutAxis(e, got.Likely)
		}
	}
	return nil
}

// reread returns a rereading in the same way, for other outputs.
func (in *Intake) reread(next journal.Settings) rereading {
	return rereading{Intake: in, before: in.Reader, next: next}
}

// A rereading reads the kept logs again, so that a mistake in reading them costs
// no evaluation.
type rereading struct {
	*Intake
	before  results.Reader
	next    journal.Settings
	vouched bool // both readers give the same values
}

// run stages the next settings and each result that changes, and says which those are.
func (r rereading) run() (changed []*journal.Evaluation, err error) {
	differs := !r.next.Stored().Layout().Equal(r.Settings.Stored().Layout()) || r.next.Axis != r.Settings.Axis ||
		slices.ContainsFunc(r.next.Layout().Names(), func(name string) bool { return !r.sameSource(name) })
	doubtful := r.Where(func(e *journal.Evaluation) bool { return e.Misread() || differs && e.Succeeded() })
	readings := make([]Result, len(doubtful))
	for i, e := range doubtful {
		if readings[i], err = r.again(e); err != nil {
			return nil, err
		}
		r.next = accommodate(r.History, r.next, readings[i])
	}
	var records []journal.Record
	var example string
	worked, works := r.HasOutputs(), !differs
	for i, e := range doubtful {
		got := readings[i].fit(r.next)
		if len(got.Values) > 0 {
			works = true
		} else if example = got.Failure; e.Failed() && !r.hasLog(e) {
			continue
		}
		if !got.Values.Same(r.next.Fit(r.ValuesOf(e))) {
			changed = append(changed, e)
		} else if len(got.Values) > 0 || got.Failure == e.Failure {
			continue
		}
		records = append(records, r.next.ResultRecord(e.ID, got.Values, got.Failure))
	}
	if worked && !works {
		return nil, fmt.Errorf("%w, and no kept log can be read in the new way: %s", r.outputsDiffer(), example)
	}
	if err := r.Remember(r.next); err != nil {
		return nil, err
	}
	return changed, r.Stage(records...)
}

// sameSource reports whether an output, and any times that it has, are read where they were.
func (r rereading) sameSource(name string) bool {
	same := func(name string) bool { return r.before.Source(name) == r.Reader.Source(name) }
	return same(name) && (r.next.Axis == "" || same(r.next.Axis))
}

func (r rereading) outputsDiffer() error {
	if slices.Equal(r.next.Layout().Names(), r.Settings.Layout().Names()) {
		return fmt.Errorf("the way to read the outputs of %s has changed", r.Dir)
	}
	return r.OtherOutputs(r.next.Layout().Names())
}

// again returns what an evaluation gives in the new way. A value that was told stays.
func (r rereading) again(e *journal.Evaluation) (got Result, err error) {
	if got.Gone = true; e.Tries > 0 {
		got, err = r.read(e, r.next)
	}
	if err != nil || e.Failed() {
		return got, err
	}
	if got.Gone {
		return r.keep(e)
	}
	old, err := Read(r.before, r.FolderOf(e), e.X, r.Settings)
	if err != nil || old.Gone || got.Values == nil {
		return got, err
	}
	logged, kept := r.Settings.Fit(old.Values), r.ValuesOf(e)
	for name := range r.next.Fit(kept) {
		if !kept[name].Same(logged[name]) {
			got.Values[name] = kept[name]
		}
	}
	return got, nil
}

// keep returns the values of an evaluation that has no log, if all of them still hold.
func (r rereading) keep(e *journal.Evaluation) (Result, error) {
	values := r.ValuesOf(e)
	for _, old := range r.Settings.Layout().Slots() {
		now, kept := r.next.Layout().Find(old.Name)
		// Numbers without names go by their order.
		holds := e.Tries == 0 || r.vouched || r.sameSource(old.Name) && (now == old || old.Series || r.Settings.Found)
		if v, has := values[old.Name]; has && (!kept || !holds || v.Series && r.next.Axis != "" && v.Axis != r.next.Axis) {
			return Result{}, fmt.Errorf("%w, and evaluation %d has no %s to read again", r.outputsDiffer(), e.ID, cmp.Or(r.Reader.File, "log"))
		}
	}
	return Result{Values: values}, nil
}

func (r rereading) hasLog(e *journal.Evaluation) bool {
	_, err := os.Stat(filepath.Join(r.FolderOf(e), task.Stdout))
	return err == nil
}
