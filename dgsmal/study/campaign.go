package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/results"
)

const (
	// mostInterruptions is how often one evaluation may be cancelled or lost
	// before that counts as its failure.
	mostInterruptions = 3
	// shutdownLag is how long after a simulator this process may be signalled
	// when the machine, or a batch job that holds both, is going down.
	shutdownLag = time.Second
)

// A campaign is one call of Run. Its goroutines only wait; the study is changed
// by the caller's alone.
type campaign struct {
	*Study
	plan         *deck.Plan
	reader       results.Reader
	runner       *task.Runner
	vouched      bool // for files that change while they are shared
	jobs, budget int

	ends    chan end
	notices chan string   // warnings from other goroutines
	over    chan struct{} // closed when nobody reads those any more

	active        int
	queue         []*evaluation // to be run again
	interruptions map[int]int
	failures      map[int]bool   // by id, since this call began
	outage        int            // the first id of a streak of failures that an earlier call left, or 0
	writes        map[string]int // how many evaluations have changed each shared file
	rewritten     []string       // shared files that changed while evaluations ran side by side
	presumedLogs  []string       // those that were made meanwhile
	passedOver    []string       // arrays that the study has never taken for series
	stranded      error          // why a job could not be cancelled
	refusal       error          // why no more evaluations are started
}

// An end is the news that an attempt at an evaluation is over.
type end struct {
	evaluation *evaluation
	outcome    task.Outcome
	err        error
	inherited  bool // an earlier process began the attempt
}

func (c *campaign) run(ctx context.Context) error {
	if err := c.recall(); err != nil {
		return err
	}
	c.progress(&evaluation{})
	if running := c.where(func(e *evaluation) bool { return e.unfinished() && c.task(e).Supervised() }); len(running) > 0 {
		c.warnf("waiting for %s, still under way from an earlier run", name(running))
	}
	for _, e := range c.where((*evaluation).unfinished) {
		c.watch(ctx, e, true)
	}
	for {
		if err := c.launch(ctx); err != nil && ctx.Err() == nil {
			return err
		}
		if c.active == 0 {
			return cmp.Or(c.stranded, ctx.Err(), c.refusal, c.breakdown())
		}
		if err := c.collect(ctx); err != nil {
			return err
		}
	}
}

// launch fills the free places, with interrupted evaluations before new ones.
func (c *campaign) launch(ctx context.Context) error {
	free := min(c.jobs, c.budget-len(c.where(at(finished)))) - c.active
	if free <= 0 || ctx.Err() != nil || c.refusal != nil || c.hopeless() {
		return nil
	}
	if settled, err := c.settled(ctx); settled || err != nil {
		return err
	}
	for ; free > 0 && len(c.queue) > 0; free-- {
		e := c.queue[0]
		if err := c.restart(e); err != nil {
			return err
		}
		c.queue = c.queue[1:]
		c.watch(ctx, e, false)
	}
	if free == 0 {
		return nil
	}
	chosen, err := c.choose(ctx, free, eventStart, c.plan.Round)
	for _, e := range chosen {
		c.watch(ctx, e, false)
	}
	return err
}

// restart records a new start, at a point that the formats may have moved.
func (c *campaign) restart(e *evaluation) error {
	x, err := c.plan.Round(e.x)
	if err != nil {
		return err
	}
	if slices.Equal(x, e.x) {
		x = nil
	}
	return c.commit(record{Event: eventStart, ID: e.id, X: x})
}

// watch starts an attempt, or takes over an inherited one, and reports its end.
func (c *campaign) watch(ctx context.Context, e *evaluation, inherited bool) {
	t, run := c.task(e), c.runner.Attach
	if !inherited {
		for _, dir := range []string{t.Dir, t.State} {
			_ = os.Mkdir(filepath.Dir(dir), 0o777) // if that fails, so does the attempt
		}
		a := attempt{Dir: t.Dir, Crowded: c.jobs > 1 || c.active > 0}
		t, a.Shared = c.plan.Task(e.id, e.x, t.Dir, t.State)
		t.Note, run = a.encode(), c.runner.Run
	}
	c.active++
	c.plan.Hold(e.id)
	go func() {
		outcome, err := run(ctx, t)
		if outcome.Ending == task.Killed && !inherited {
			select {
			case <-ctx.Done():
			case <-time.After(shutdownLag):
				outcome.Ending = task.Failed
			}
		}
		select {
		case c.ends <- end{e, outcome, err, inherited}:
		case <-c.over:
		}
	}()
}

func (c *campaign) notify(message string) {
	select {
	case c.notices <- message:
	case <-c.over:
	}
}

// task returns enough of an evaluation to follow it.
func (c *campaign) task(e *evaluation) task.Task {
	dir := filepath.Join(c.plan.Study, runsName, e.folder())
	// With the point in the name, an outcome is never taken for another point's,
	// even under a journal restored from an older copy.
	state := e.folder() + "-" + checksum(fmt.Append(nil, e.x))
	return c.plan.Outline(dir, filepath.Join(c.plan.Study, stateName, state))
}

// collect waits for an attempt to end, and records all that have.
func (c *campaign) collect(ctx context.Context) error {
	news, err := c.awaitEnd()
	for err == nil {
		c.active--
		c.plan.Release(news.evaluation.id)
		// In a folder that has moved, every attempt seems to have left nothing.
		if err := c.checkPlace(); err != nil {
			return err
		}
		if err := c.conclude(ctx, news); err != nil {
			return fmt.Errorf("evaluation %d: %w", news.evaluation.id, err)
		}
		select {
		case news = <-c.ends:
		default:
			return nil
		}
	}
	return err
}

func (c *campaign) awaitEnd() (end, error) {
	for poll := time.Tick(time.Second); ; {
		select {
		case news := <-c.ends:
			return news, nil
		case message := <-c.notices:
			c.warnf("%s", message)
		case <-poll:
			if err := c.checkPlace(); err != nil {
				return end{}, err
			}
		}
	}
}

func (c *campaign) progress(e *evaluation) {
	if c.opts.Progress == nil {
		return
	}
	p := dgsmal.Progress{Evaluations: len(c.where(at(finished))), Budget: c.budget, X: slices.Clone(e.x), Y: slices.Clone(e.y)}
	if e.failed() {
		p.Err = errors.New(e.failure)
	}
	c.opts.Progress(p)
}
