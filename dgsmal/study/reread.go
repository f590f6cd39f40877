package study

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/task"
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
	differs := !slices.Equal(r.next.Outputs, r.settings.Outputs) ||
		slices.ContainsFunc(r.next.Outputs, func(name string) bool { return r.before.source(name) != r.now.source(name) })
	var records []record
	var example string
	worked, works := r.hasOutputs(), !differs
	for _, e := range r.where(func(e *evaluation) bool { return e.misread() || differs && e.succeeded() }) {
		got, err := r.read(e)
		if err != nil {
			return nil, err
		}
		if anyPresent(got.y) {
			if works = true; r.next.Outputs == nil {
				r.next.Outputs, r.next.Found = got.outputs, got.named
			}
		} else if example = got.failure; e.failed() && !exists(filepath.Join(r.folderOf(e), task.Stdout)) {
			continue
		}
		if !slices.EqualFunc(got.y, rearranged(e.y, r.settings.Outputs, r.next.Outputs), sameValue) && (anyPresent(got.y) || e.succeeded()) {
			changed = append(changed, e)
		} else if anyPresent(got.y) || got.failure == e.failure {
			continue
		}
		records = append(records, resultRecord(e.id, got.y, got.failure))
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
	if slices.Equal(r.next.Outputs, r.settings.Outputs) {
		return fmt.Errorf("the way to read the outputs of %s has changed", r.dir)
	}
	return r.otherOutputs(r.next.Outputs)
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
	for i, name := range r.settings.Outputs {
		if k := slices.Index(r.next.Outputs, name); k >= 0 && present(e.y[i]) && !sameValue(e.y[i], old.y[i]) {
			got.y[k] = e.y[i]
		}
	}
	return got, nil
}

// keep returns the values of an evaluation that has no log, if all of them still hold.
func (r rereading) keep(e *evaluation) (reading, error) {
	for i, name := range r.settings.Outputs {
		k := slices.Index(r.next.Outputs, name)
		// Numbers without names go by their order.
		holds := e.tries == 0 || r.vouched || r.before.source(name) == r.now.source(name) && (k == i || r.settings.Found)
		if present(e.y[i]) && (k < 0 || !holds) {
			return reading{}, fmt.Errorf("%w, and evaluation %d has no %s to read again", r.outputsDiffer(), e.id, cmp.Or(r.now.file, "log"))
		}
	}
	return reading{y: rearranged(e.y, r.settings.Outputs, r.next.Outputs)}, nil
}

// rearranged returns the values y of some outputs as those of others, by name.
func rearranged(y []float64, from, to []string) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(to))
	for i, v := range y {
		if k := slices.Index(to, from[i]); k >= 0 {
			values[k] = v
		}
	}
	return values
}

// widen adds to outputs that were found, not stated, those of the candidates that
// the first result happened to lack. One that few results have, such as an
// error's code, is only mentioned.
func (c *campaign) widen(candidates []string) error {
	if !c.settings.Found || len(candidates) == 0 {
		return nil
	}
	counts, logs := map[string]int{}, 0
	for _, e := range c.where(func(e *evaluation) bool { return e.misread() || e.tries > 0 && e.succeeded() }) {
		got, err := c.plan.read(c.folderOf(e), e.x, c.settings)
		if err != nil {
			return err
		}
		if anyPresent(got.y) || len(got.others) > 0 {
			logs++
		}
		for _, name := range got.others {
			counts[name]++
		}
	}
	next := c.settings
	for _, name := range candidates {
		// Noise that is stated for each output fixes their number.
		if counts[name] >= 2 && 2*counts[name] >= logs && len(next.Noise) <= 1 {
			next.Outputs = slices.Concat(next.Outputs, []string{name})
		} else if !slices.Contains(c.unstudied, name) {
			c.unstudied = append(c.unstudied, name)
		}
	}
	added := next.Outputs[len(c.settings.Outputs):]
	if len(added) == 0 {
		return nil
	}
	c.unstudied = without(c.unstudied, added)
	c.warnf("the first result lacked %s, which the study now has too", list(added, ", "))
	return c.transact(func() error {
		_, err := rereading{Study: c.Study, before: c.plan.reader, now: c.plan.reader, next: next}.run()
		return err
	})
}
