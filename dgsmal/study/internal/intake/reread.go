package intake

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
)

// ReadAgain stages the results of a command that was read in another way, or for other outputs than opts asks for.
// vouched says that both ways give the same values.
func (in *Intake) ReadAgain(before deck.Command, opts dgsmal.Options, vouched bool) (err error) {
	now := in.Reader
	r := rereading{Journal: in.Journal, now: now, next: in.Settings.WithOutputs(opts, true), vouched: vouched}
	if r.before, err = results.NewReader(before.ResultFile, before.Extract, in.Inputs); err != nil {
		return err
	}
	// Other patterns stand for other outputs, unless those are stated.
	old, current := r.before.Extracted(), now.Extracted()
	if len(opts.Outputs)+len(opts.Series) == 0 && len(words.Without(old, current))+len(words.Without(current, old)) > 0 && (current != nil || !in.HasOutputs()) {
		r.next.Outputs, r.next.Series, r.next.Found = nil, nil, false
	}
	r.next = r.next.WithLayout(now.WithExtracted(r.next.Layout()))
	for i, series := range r.next.Series {
		if r.before.Source(series.Name) != now.Source(series.Name) && series.Labels == nil && slices.Contains(current, series.Name) {
			r.next.Series[i].Steps = 0 // another pattern may match another number of times
		}
	}
	changed, err := r.run()
	if len(changed) > 0 && err == nil {
		in.Warnf("%s: read again from the kept logs", journal.Name(changed))
	}
	return err
}

// A rereading reads the kept logs again, so that a mistake in reading them costs
// no evaluation.
type rereading struct {
	*journal.Journal
	before, now results.Reader
	next        journal.Settings
	vouched     bool // both readers give the same values
}

// run stages the next settings and each result that changes, and says which those are.
func (r rereading) run() (changed []*journal.Evaluation, err error) {
	differs := !r.next.Layout().Equal(r.Settings.Layout()) ||
		slices.ContainsFunc(r.next.Layout().Names(), func(name string) bool { return r.before.Source(name) != r.now.Source(name) })
	doubtful := r.Where(func(e *journal.Evaluation) bool { return e.Misread() || differs && e.Succeeded() })
	readings := make([]results.Reading, len(doubtful))
	for i, e := range doubtful {
		if readings[i], err = r.read(e); err != nil {
			return nil, err
		}
		r.next = accommodate(r.History, r.next, readings[i])
	}
	var records []journal.Record
	var example string
	worked, works := r.HasOutputs(), !differs
	for i, e := range doubtful {
		got := readings[i].As(r.next.Layout())
		if runvalues.AnyPresent(got.Y) {
			works = true
		} else if example = got.Failure; e.Failed() && !r.hasLog(e) {
			continue
		}
		if !slices.EqualFunc(got.Y, layout.Rearranged(e.Y, r.Settings.Layout(), r.next.Layout()), runvalues.Same) && (runvalues.AnyPresent(got.Y) || e.Succeeded()) {
			changed = append(changed, e)
		} else if runvalues.AnyPresent(got.Y) || got.Failure == e.Failure {
			continue
		}
		records = append(records, r.next.ResultRecord(e.ID, got.Y, got.Failure))
	}
	if worked && !works {
		return nil, fmt.Errorf("%w, and no kept log can be read in the new way: %s", r.outputsDiffer(), example)
	}
	if err := r.Remember(r.next); err != nil {
		return nil, err
	}
	return changed, r.Stage(records...)
}

func (r rereading) outputsDiffer() error {
	if r.next.Layout().Equal(r.Settings.Layout()) {
		return fmt.Errorf("the way to read the outputs of %s has changed", r.Dir)
	}
	return r.OtherOutputs(r.next.Layout().Names())
}

// read returns what an evaluation gives in the new way. A value that was told stays.
func (r rereading) read(e *journal.Evaluation) (got results.Reading, err error) {
	got, old := results.Reading{Gone: true}, results.Reading{}
	if e.Tries > 0 {
		got, err = r.now.Read(r.FolderOf(e), e.X, r.next.Wanted())
	}
	if err != nil || e.Failed() {
		return got, err
	}
	if got.Gone {
		return r.keep(e)
	}
	if old, err = r.before.Read(r.FolderOf(e), e.X, r.Settings.Wanted()); err != nil || old.Gone {
		return got, err
	}
	told := slices.Clone(e.Y)
	for i, v := range old.As(r.Settings.Layout()).Y {
		if runvalues.Same(told[i], v) {
			told[i] = math.NaN()
		}
	}
	got.Y = runvalues.Overlay(got.Y, layout.Rearranged(told, r.Settings.Layout(), got.Layout))
	return got, nil
}

// keep returns the values of an evaluation that has no log, if all of them still hold.
func (r rereading) keep(e *journal.Evaluation) (results.Reading, error) {
	for _, old := range r.Settings.Layout().Slots() {
		now, kept := r.next.Layout().Find(old.Name)
		// Numbers without names go by their order.
		holds := e.Tries == 0 || r.vouched || r.before.Source(old.Name) == r.now.Source(old.Name) && (now == old || old.Series || r.Settings.Found)
		if runvalues.AnyPresent(old.Of(e.Y)) && (!kept || !holds) {
			return results.Reading{}, fmt.Errorf("%w, and evaluation %d has no %s to read again", r.outputsDiffer(), e.ID, cmp.Or(r.now.File, "log"))
		}
	}
	return results.Reading{Layout: r.Settings.Layout(), Y: e.Y}.As(r.next.Layout()), nil
}

func (r rereading) hasLog(e *journal.Evaluation) bool {
	_, err := os.Stat(filepath.Join(r.FolderOf(e), task.Stdout))
	return err == nil
}
