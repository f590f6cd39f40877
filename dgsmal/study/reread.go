package study

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/system/task"
)

// misread reports whether the simulator ran to its end and no result was found
// in what it left.
func (e *evaluation) misread() bool {
	return e.tries > 0 && e.failed() && (strings.HasPrefix(e.failure, "it ") || strings.HasPrefix(e.failure, "its "))
}

func (s *Study) folderOf(e *evaluation) string { return filepath.Join(s.dir, runsName, e.folder()) }

// A rereading reads the kept logs again, so that a mistake in reading them costs
// no evaluation.
type rereading struct {
	*Study
	before, now reader
	next        settings
	vouched     bool // both readers give the same values
}

// run stages the next settings and each result that changes, and says which those are.
func (r rereading) run() (changed []*evaluation, err error) {
	differs := !r.next.layout().equal(r.settings.layout()) ||
		slices.ContainsFunc(r.next.layout().names(), func(name string) bool { return r.before.source(name) != r.now.source(name) })
	doubtful := r.where(func(e *evaluation) bool { return e.misread() || differs && e.succeeded() })
	readings := make([]reading, len(doubtful))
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
		got := readings[i].as(r.next.layout())
		if anyPresent(got.y) {
			works = true
		} else if example = got.failure; e.failed() && !exists(filepath.Join(r.folderOf(e), task.Stdout)) {
			continue
		}
		if !slices.EqualFunc(got.y, rearranged(e.y, r.settings.layout(), r.next.layout()), sameValue) && (anyPresent(got.y) || e.succeeded()) {
			changed = append(changed, e)
		} else if anyPresent(got.y) || got.failure == e.failure {
			continue
		}
		records = append(records, r.next.resultRecord(e.id, got.y, got.failure))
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
	if r.next.layout().equal(r.settings.layout()) {
		return fmt.Errorf("the way to read the outputs of %s has changed", r.dir)
	}
	return r.otherOutputs(r.next.layout().names())
}

// read returns what an evaluation gives in the new way. A value that was told stays.
func (r rereading) read(e *evaluation) (got reading, err error) {
	got, old := reading{gone: true}, reading{}
	if e.tries > 0 {
		got, err = r.now.read(r.folderOf(e), e.x, r.next)
	}
	if err != nil || e.failed() {
		return got, err
	}
	if got.gone {
		return r.keep(e)
	}
	if old, err = r.before.read(r.folderOf(e), e.x, r.settings); err != nil || old.gone {
		return got, err
	}
	told := slices.Clone(e.y)
	for i, v := range old.as(r.settings.layout()).y {
		if sameValue(told[i], v) {
			told[i] = math.NaN()
		}
	}
	got.y = overlay(got.y, rearranged(told, r.settings.layout(), got.layout))
	return got, nil
}

// keep returns the values of an evaluation that has no log, if all of them still hold.
func (r rereading) keep(e *evaluation) (reading, error) {
	for _, old := range r.settings.layout().slots() {
		now, kept := r.next.layout().find(old.name)
		// Numbers without names go by their order.
		holds := e.tries == 0 || r.vouched || r.before.source(old.name) == r.now.source(old.name) && (now == old || old.series || r.settings.Found)
		if anyPresent(old.of(e.y)) && (!kept || !holds) {
			return reading{}, fmt.Errorf("%w, and evaluation %d has no %s to read again", r.outputsDiffer(), e.id, cmp.Or(r.now.file, "log"))
		}
	}
	return reading{layout: r.settings.layout(), y: e.y}.as(r.next.layout()), nil
}
