package study

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal/internal/system/slurm"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/results"
)

// SimulatorError is the error from [Study.Run] when the simulator fails time
// after time. It describes the last failure.
type SimulatorError struct {
	Failures int    // how many evaluations failed
	Cause    string // such as "exit status 3"
	Dir      string // the working folder, with the logs
	Stderr   string // the last lines of the standard error; may be empty
	Unread   bool   // the simulator exited with 0, and no result was found in what it left

	worked bool // it had succeeded before
}

// Error returns one line, which leaves out the standard error.
func (e *SimulatorError) Error() string {
	count := fmt.Sprintf(" in %d evaluations out of %[1]d", e.Failures)
	if e.worked {
		count = fmt.Sprintf(" in %d evaluations in a row", e.Failures)
	} else if e.Failures == 1 {
		count = ""
	}
	return fmt.Sprintf("the simulator failed%s: %s; see the logs in %s", count, e.Cause, e.Dir)
}

// Run evaluates the simulator until the budget is spent or no combination of discrete
// inputs is left or, if the options ask for it, the verdict is settled. It first takes over whatever an earlier process
// left running or unrecorded, and reads the kept logs again wherever the outputs,
// the result file or the patterns call for that. The options' Progress is called at the start, with
// no point, and after each evaluation.
//
// A streak of failures stops it with a [SimulatorError]. Once a later Run sees
// the simulator work again, it repeats those evaluations.
//
// When ctx ends, Run stops the evaluations under way and returns ctx's error;
// they are run again next time. After any other error they go on, and the next
// Run collects them.
func (s *Study) Run(ctx context.Context, sim Simulator) error {
	p, reader, err := sim.prepare(s.inputs, s.dir)
	if err != nil {
		return err
	}
	if err := s.transact(func() error { return s.adopt(p, reader, sim) }); err != nil {
		return err
	}
	s.doubt, s.unread = p.Doubt(), false
	p.Tell(func(message string) { s.warnf("%s", message) })
	s.announce(runningMark)
	c := &campaign{
		Study: s, plan: p, reader: reader, jobs: max(sim.Jobs, 1), vouched: sim.SameModel,
		budget:        s.budget(),
		ends:          make(chan end),
		notices:       make(chan string),
		over:          make(chan struct{}),
		interruptions: map[int]int{},
		failures:      map[int]bool{},
		writes:        map[string]int{},
	}
	c.runner = newRunner(sim, c.notify)
	defer close(c.over)
	return c.run(ctx)
}

func newRunner(sim Simulator, warn func(string)) *task.Runner {
	return &task.Runner{Slurm: sim.Slurm, Sbatch: sim.Sbatch, Queue: slurm.Queue{Warn: warn}}
}

// adopt makes the command the study's own, reads the logs in its way, and
// queues failures for another try.
func (s *Study) adopt(p *deck.Plan, reader results.Reader, sim Simulator) error {
	before := *cmp.Or(s.command, &p.Command)
	change := p.Change(before)
	// While the old command has given nothing, there is nothing to mix up.
	barren := !s.hasOutputs() && len(s.where(at(started))) == 0
	afresh := change != "" && barren
	if change == "" && !barren && !p.ReadsAs(before) && p.ReadsAs(deck.Command{}) {
		change = "its result file or patterns have been left out"
	}
	if change != "" && !barren && !sim.SameModel {
		return fmt.Errorf("%w since %s began: %s", ErrCommandChanged, s.dir, change)
	}
	if s.command == nil || change != "" || !p.ReadsAs(before) {
		if err := s.stage(record{Event: eventCommand, Command: &p.Command}); err != nil {
			return err
		}
	}
	failed := func() []*evaluation { return s.where(func(e *evaluation) bool { return e.failed() && e.tries > 0 }) }
	if afresh && !sim.SameModel { // what the old command left says nothing of the new one
		if err := cmp.Or(os.RemoveAll(filepath.Join(s.dir, stateName)), s.stage(retries(failed())...)); err != nil {
			return err
		}
	}
	if err := s.readAgain(before, reader, sim.SameModel); err != nil || !sim.RetryFailed && !afresh {
		return err
	}
	return s.stage(retries(failed())...)
}

// readAgain brings the results in line with the outputs that are now asked for.
func (s *Study) readAgain(before deck.Command, now results.Reader, vouched bool) (err error) {
	r := rereading{Study: s, now: now, next: s.settings.withOutputs(s.opts, true), vouched: vouched}
	if r.before, err = results.NewReader(before.ResultFile, before.Extract, s.inputs); err != nil {
		return err
	}
	// Other patterns stand for other outputs, unless those are stated.
	old, current := r.before.Extracted(), now.Extracted()
	if len(s.opts.Outputs)+len(s.opts.Series) == 0 && len(words.Without(old, current))+len(words.Without(current, old)) > 0 && (current != nil || !s.hasOutputs()) {
		r.next.Outputs, r.next.Series, r.next.Found = nil, nil, false
	}
	r.next = r.next.withLayout(now.WithExtracted(r.next.layout()))
	for i, series := range r.next.Series {
		if r.before.Source(series.Name) != now.Source(series.Name) && series.Labels == nil && slices.Contains(current, series.Name) {
			r.next.Series[i].Steps = 0 // another pattern may match another number of times
		}
	}
	changed, err := r.run()
	if len(changed) > 0 && err == nil {
		s.warnf("%s: read again from the kept logs", name(changed))
	}
	return err
}
