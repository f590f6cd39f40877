package study

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
)

func (s *Study) folderOf(e *evaluation) string { return filepath.Join(s.dir, runsName, e.folder()) }

// A rereading reads the kept logs again, so that a mistake in reading them costs
// no evaluation.
type rereading struct {
	*Study
	before, now results.Reader
	next        settings
	vouched     bool // both readers give the same values
}

// run stages the next settings and each result that changes, and says which those are.
func (r rereading) run() (changed []*evaluation, err error) {
	differs := !r.next.layout().Equal(r.settings.layout()) ||
		slices.ContainsFunc(r.next.layout().Names(), func(name string) bool { return r.before.Source(name) != r.now.Source(name) })
	doubtful := r.where(func(e *evaluation) bool { return e.misread() || differs && e.succeeded() })
	readings := make([]results.Reading, len(doubtful))
	for i, e := range doubtful {
		if readings[i], err = r.read(e); err != nil {
			return nil, err
		}
		r.next = r.accommodate(r.next, readings[i])
	}
	var records []record
	var example string
	worked, works := r.hasOutputs(), !differs
	for i, e := range doubtful {
		got := readings[i].As(r.next.layout())
		if runvalues.AnyPresent(got.Y) {
			works = true
		} else if example = got.Failure; e.failed() && !exists(filepath.Join(r.folderOf(e), task.Stdout)) {
			continue
		}
		if !slices.EqualFunc(got.Y, layout.Rearranged(e.y, r.settings.layout(), r.next.layout()), runvalues.Same) && (runvalues.AnyPresent(got.Y) || e.succeeded()) {
			changed = append(changed, e)
		} else if runvalues.AnyPresent(got.Y) || got.Failure == e.failure {
			continue
		}
		records = append(records, r.next.resultRecord(e.id, got.Y, got.Failure))
	}
	if worked && !works {
		return nil, fmt.Errorf("%w, and no kept log can be read in the new way: %s", r.outputsDiffer(), example)
	}
	if err := r.remember(r.next); err != nil {
		return nil, err
	}
	return changed, r.stage(records...)
}

func (r rereading) outputsDiffer() error {
	if r.next.layout().Equal(r.settings.layout()) {
		return fmt.Errorf("the way to read the outputs of %s has changed", r.dir)
	}
	return r.otherOutputs(r.next.layout().Names())
}

// read returns what an evaluation gives in the new way. A value that was told stays.
func (r rereading) read(e *evaluation) (got results.Reading, err error) {
	got, old := results.Reading{Gone: true}, results.Reading{}
	if e.tries > 0 {
		got, err = r.now.Read(r.folderOf(e), e.x, r.next.wanted())
	}
	if err != nil || e.failed() {
		return got, err
	}
	if got.Gone {
		return r.keep(e)
	}
	if old, err = r.before.Read(r.folderOf(e), e.x, r.settings.wanted()); err != nil || old.Gone {
		return got, err
	}
	told := slices.Clone(e.y)
	for i, v := range old.As(r.settings.layout()).Y {
		if runvalues.Same(told[i], v) {
			told[i] = math.NaN()
		}
	}
	got.Y = runvalues.Overlay(got.Y, layout.Rearranged(told, r.settings.layout(), got.Layout))
	return got, nil
}

// keep returns the values of an evaluation that has no log, if all of them still hold.
func (r rereading) keep(e *evaluation) (results.Reading, error) {
	for _, old := range r.settings.layout().Slots() {
		now, kept := r.next.layout().Find(old.Name)
		// Numbers without names go by their order.
		holds := e.tries == 0 || r.vouched || r.before.Source(old.Name) == r.now.Source(old.Name) && (now == old || old.Series || r.settings.Found)
		if runvalues.AnyPresent(old.Of(e.y)) && (!kept || !holds) {
			return results.Reading{}, fmt.Errorf("%w, and evaluation %d has no %s to read again", r.outputsDiffer(), e.id, cmp.Or(r.now.File, "log"))
		}
	}
	return results.Reading{Layout: r.settings.layout(), Y: e.y}.As(r.next.layout()), nil
}
