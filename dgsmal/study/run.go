package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/intake"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
	"example.com/gsa/dgsmal/study/internal/scheduler"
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
	p, reader, err := sim.prepare(s.book.Inputs, s.book.Dir)
	if err != nil {
		return err
	}
	s.intake = intake.New(s.book, reader)
	if err := s.book.Transact(func() error { return cmp.Or(s.adopt(p.Command, sim), s.checkLimits(reader)) }); err != nil {
		return err
	}
	s.doubt, s.unread = p.Doubt(), false
	p.Tell(s.warn)
	s.book.AnnounceRun()
	return s.explain(scheduler.RunProgram(ctx, s.scheduled(), scheduler.Program{Plan: p, Intake: s.intake, Runner: sim.runner(nil), Jobs: sim.Jobs, Vouched: sim.SameModel}))
}

// explain turns a streak of failures into a SimulatorError.
func (s *Study) explain(err error) error {
	if failures, broken := errors.AsType[scheduler.Breakdown](err); broken {
		last := failures[len(failures)-1]
		dir := s.book.FolderOf(last)
		return &SimulatorError{
			Failures: len(failures), Cause: last.Failure, Dir: dir, Stderr: results.LastLines(filepath.Join(dir, task.Stderr), 20),
			Unread: last.Misread(), worked: s.book.HasOutputs(),
		}
	}
	return err
}

// checkLimits refuses a limit on an unknown output, if the study or the patterns tell the outputs.
func (s *Study) checkLimits(reader results.Reader) error {
	set := s.book.Settings
	known := reader.WithExtracted(set.Layout())
	return layout.WithSomeLengths(dgsmal.Options{Outputs: known.Outputs, Series: known.Series, Limits: set.Limits}).Validate()
}

// adopt makes the command the study's own, reads the logs in its way, and
// queues failures for another try.
func (s *Study) adopt(p deck.Command, sim Simulator) error {
	before := *cmp.Or(s.book.Command, &p)
	change := p.Change(before)
	// While the old command has given nothing, there is nothing to mix up.
	barren := !s.book.HasOutputs() && len(s.book.Where(journal.At(journal.Started))) == 0
	afresh := change != "" && barren
	if change == "" && !barren && !p.ReadsAs(before) && p.ReadsAs(deck.Command{}) {
		change = "its result file or patterns have been left out"
	}
	if change != "" && !barren && !sim.SameModel {
		return fmt.Errorf("%w since %s began: %s", ErrCommandChanged, s.book.Dir, change)
	}
	if s.book.Command == nil || change != "" || !p.ReadsAs(before) {
		if err := s.book.Stage(journal.Record{Event: journal.EventCommand, Command: &p}); err != nil {
			return err
		}
	}
	if afresh && !sim.SameModel { // what the old command left says nothing of the new one
		if err := cmp.Or(os.RemoveAll(filepath.Join(s.book.Dir, journal.StateName)), s.retryFailed()); err != nil {
			return err
		}
	}
	if err := s.intake.ReadAgain(before, s.opts, sim.axis(), sim.SameModel); err != nil || !sim.RetryFailed && !afresh {
		return err
	}
	return s.retryFailed()
}

// retryFailed queues the failed evaluations, apart from those that were told.
func (s *Study) retryFailed() error {
	failed := s.book.Where(func(e *journal.Evaluation) bool { return e.Failed() && e.Tries > 0 })
	return s.book.Stage(journal.Retries(failed)...)
}
