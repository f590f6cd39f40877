package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/task"
)

const (
	// mostFailures is how many evaluations may fail before any has worked.
	mostFailures = 5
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
	plan         *plan
	runner       *task.Runner
	timeout      time.Duration
	jobs, budget int

	ends chan end
	over chan struct{} // closed when nobody reads ends any more

	active        int
	queue         []*evaluation // to be run again
	interruptions map[int]int
	failures      []*evaluation // since this call began
	worked        bool          // an evaluation has succeeded since then
	refusal       error         // why an evaluation could not be started
}

// An end is the news that an attempt at an evaluation is over.
type end struct {
	evaluation *evaluation
	outcome    task.Outcome
	err        error
	inherited  bool // an earlier process began the attempt
}

func (c *campaign) run(ctx context.Context) error {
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
			return cmp.Or(ctx.Err(), c.refusal, c.breakdown())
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
		if err := c.commit(record{Event: eventStart, ID: e.id}); err != nil {
			return err
		}
		c.queue = c.queue[1:]
		c.watch(ctx, e, false)
	}
	if free == 0 {
		return nil
	}
	chosen, err := c.choose(ctx, free, eventStart)
	for _, e := range chosen {
		c.watch(ctx, e, false)
	}
	return err
}

func (c *campaign) settled(ctx context.Context) (bool, error) {
	if !c.opts.StopWhenSettled || !c.hasOutputs() {
		return false, nil
	}
	learner, err := c.currentLearner()
	if err != nil {
		return false, err
	}
	return learner.Settled(ctx)
}

func (c *campaign) hopeless() bool { return !c.worked && len(c.failures) >= mostFailures }

// breakdown is the error, if any, of a campaign that has run its course.
func (c *campaign) breakdown() error {
	failures := c.failures
	if !c.hasOutputs() {
		failures = c.where((*evaluation).failed)
	} else if !c.hopeless() {
		return nil
	}
	if len(failures) == 0 {
		return nil
	}
	last := failures[len(failures)-1]
	dir := filepath.Join(c.dir, runsName, last.folder())
	return &SimulatorError{Failures: len(failures), Cause: last.failure, Dir: dir, Stderr: lastLines(filepath.Join(dir, task.Stderr), 20)}
}

// watch starts an attempt, or takes over an inherited one, and reports its end.
func (c *campaign) watch(ctx context.Context, e *evaluation, inherited bool) {
	t, attempt := c.task(e), c.runner.Run
	if inherited {
		attempt = c.runner.Attach
	}
	if c.plan.template != nil && !inherited {
		t.Deck = c.plan.template.fill(c.plan.names, e.x)
	}
	c.active++
	go func() {
		outcome, err := attempt(ctx, t)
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

func (c *campaign) task(e *evaluation) task.Task {
	dir := filepath.Join(c.plan.study, runsName, e.folder())
	// With the point in the name, an outcome is never taken for another point's,
	// even under a journal restored from an older copy.
	state := e.folder() + "-" + checksum(fmt.Append(nil, e.x))
	return task.Task{
		Args: c.plan.arguments(e.x, dir), Env: []string{"DGSMAL_ID=" + strconv.Itoa(e.id)},
		Dir: dir, State: filepath.Join(c.plan.study, stateName, state), Timeout: c.timeout,
	}
}

// collect waits for an attempt to end, and records all that have.
func (c *campaign) collect(ctx context.Context) error {
	for news := <-c.ends; ; {
		c.active--
		if err := c.conclude(ctx, news); err != nil {
			return fmt.Errorf("evaluation %d: %w", news.evaluation.id, err)
		}
		select {
		case news = <-c.ends:
		default:
			return nil
		}
	}
}

func (c *campaign) conclude(ctx context.Context, news end) error {
	e, outcome := news.evaluation, news.outcome
	switch {
	case errors.Is(news.err, task.ErrNotStarted):
		if c.refusal == nil && c.active > 0 && c.hasOutputs() {
			c.warnf("evaluation %d was %v; waiting for those under way", e.id, news.err)
		}
		c.refusal = cmp.Or(c.refusal, fmt.Errorf("evaluation %d was %w", e.id, news.err))
		return c.requeue(e)
	case news.err != nil:
		return news.err
	case outcome.Final():
		return c.finishWith(e, outcome)
	case news.inherited || ctx.Err() != nil:
		return c.requeue(e)
	}
	if c.interruptions[e.id]++; c.interruptions[e.id] == mostInterruptions {
		cause := fmt.Sprintf("interrupted %d times; at last %s", mostInterruptions, outcome.Cause)
		return c.finishWith(e, task.Outcome{Ending: task.Failed, Cause: cause})
	}
	c.warnf("evaluation %d is run again: %s", e.id, outcome.Cause)
	return c.requeue(e)
}

func (c *campaign) requeue(e *evaluation) error {
	c.queue = append(c.queue, e)
	slices.SortFunc(c.queue, func(a, b *evaluation) int { return a.id - b.id })
	if e.stage != started {
		return nil
	}
	return c.commit(record{Event: eventInterrupted, ID: e.id})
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
