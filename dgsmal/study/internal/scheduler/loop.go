// Package scheduler spends a study's budget. One loop decides what to run, what
// to run again and when to stop; a worker does the running, of an outside
// program, of a Go function or of a simulator that is already running.
package scheduler

import (
	"cmp"
	"context"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// A Study is what the loop needs of one.
type Study struct {
	*journal.Journal
	Next     func(ctx context.Context, k int) ([][]float64, error) // up to k new points
	Settled  func(ctx context.Context) (bool, error)               // whether to stop before the budget is spent
	Progress func(dgsmal.Progress)                                 // may be nil
}

// A worker makes evaluations.
type worker interface {
	// start begins one, which is not yet in the journal if it is new.
	start(ctx context.Context, e *journal.Evaluation) error
	// collect waits until some have ended, and has the loop record or requeue them.
	collect(ctx context.Context) error
	// made tells its own evaluations from those that were told.
	made(e *journal.Evaluation) bool
	// stillWorks reports whether a streak of failures is known to be the fault of its points.
	stillWorks(ctx context.Context) bool
	// setAside stages what the journal needs before failed ones are run again.
	setAside(failed []*journal.Evaluation) error
}

// A loop is one spell of running. The study is changed by its goroutine alone.
type loop struct {
	Study
	worker worker
	jobs   int

	active   int
	queue    []*journal.Evaluation // to be run again
	failures map[int]bool          // by id, since the loop began
	outage   int                   // the first id of a streak of failures that an earlier loop left, or 0
	stranded error                 // why a job could not be cancelled
	refusal  error                 // why no more evaluations are started
}

func newLoop(s Study, jobs int) *loop {
	return &loop{Study: s, jobs: max(jobs, 1), failures: map[int]bool{}}
}

func (l *loop) run(ctx context.Context) error {
	for {
		if err := l.launch(ctx); err != nil && ctx.Err() == nil {
			return err
		}
		if l.active == 0 && l.breakdown() != nil && l.worker.stillWorks(ctx) {
			clear(l.failures)
			continue
		}
		if l.active == 0 {
			return cmp.Or(l.stranded, ctx.Err(), l.refusal, l.breakdown())
		}
		if err := l.worker.collect(ctx); err != nil {
			return err
		}
	}
}

// launch fills the free places, with queued evaluations before new ones.
func (l *loop) launch(ctx context.Context) error {
	free := min(l.jobs, l.Budget()-l.spent()) - l.active
	if free <= 0 || ctx.Err() != nil || l.refusal != nil || l.hopeless() {
		return nil
	}
	if settled, err := l.Settled(ctx); settled || err != nil {
		return err
	}
	for ; free > 0 && len(l.queue) > 0; free-- {
		if err := l.worker.start(ctx, l.queue[0]); err != nil {
			return err
		}
		l.queue = l.queue[1:]
	}
	if free == 0 {
		return nil
	}
	points, err := l.Next(ctx, free)
	for _, x := range points {
		if err := l.worker.start(ctx, &journal.Evaluation{ID: len(l.Evaluations) + 1, X: x}); err != nil {
			return err
		}
	}
	return err
}

// spent counts the evaluations that have taken their part of the budget.
func (l *loop) spent() int {
	return len(l.Where(func(e *journal.Evaluation) bool { return e.Stage == journal.Finished && !slices.Contains(l.queue, e) }))
}

func (l *loop) enqueue(evaluations ...*journal.Evaluation) {
	l.queue = append(l.queue, evaluations...)
	slices.SortFunc(l.queue, func(a, b *journal.Evaluation) int { return a.ID - b.ID })
}

func (l *loop) requeue(e *journal.Evaluation) error {
	l.enqueue(e)
	if e.Stage != journal.Started {
		return nil
	}
	return l.Commit(journal.Record{Event: journal.EventInterrupted, ID: e.ID})
}

// record writes the result that stage gives to an evaluation, with all that follows from it.
func (l *loop) record(id int, stage func() error) error {
	var spoiled []*journal.Evaluation
	err := l.Transact(func() error {
		if err := stage(); err != nil {
			return err
		}
		spoiled = l.spoiled(l.Numbered(id))
		return l.worker.setAside(spoiled)
	})
	if err != nil {
		return err
	}
	if len(spoiled) > 0 {
		l.Warnf("the simulator works again, so the streak of failures is run again: %s", journal.Name(spoiled))
		l.enqueue(spoiled...)
	}
	l.failures[id] = l.Numbered(id).Failed()
	return nil
}

func (l *loop) progress(e *journal.Evaluation, failure error) {
	if l.Progress != nil {
		l.Progress(dgsmal.Progress{Evaluations: l.spent(), Budget: l.Budget(), X: slices.Clone(e.X), Y: slices.Clone(e.Y), Err: failure})
	}
}
