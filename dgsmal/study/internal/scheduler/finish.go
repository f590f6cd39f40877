package scheduler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/intake"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/results"
)

// conclude acts on the end of an attempt.
func (c *campaign) conclude(ctx context.Context, news end) error {
	e, outcome := news.evaluation, news.outcome
	switch {
	case errors.Is(news.err, task.ErrNotStarted):
		c.refuse(fmt.Errorf("evaluation %d was %w", e.ID, news.err))
		return c.requeue(e)
	case news.err != nil && ctx.Err() != nil: // the other jobs must still be cancelled
		c.stranded = fmt.Errorf("evaluation %d: %w", e.ID, news.err)
		return nil
	case news.err != nil:
		return news.err
	case outcome.Final():
		return c.accept(e, outcome)
	case news.inherited || ctx.Err() != nil:
		return c.requeue(e)
	}
	return c.runAgain(e, outcome)
}

// refuse lets the evaluations under way end, and then the campaign, with this error.
func (c *campaign) refuse(err error) {
	if c.refusal == nil && c.active > 0 && (c.HasOutputs() || errors.Is(err, ErrSharedFile)) {
		c.Warnf("%v; waiting for those under way", err)
	}
	c.refusal = cmp.Or(c.refusal, err)
}

// accept records a final outcome if it is the evaluation's own.
func (c *campaign) accept(e *journal.Evaluation, outcome task.Outcome) error {
	switch void, doubt := c.vet(e, outcome); {
	case doubt != nil:
		c.refuse(doubt)
		return c.requeue(e)
	case void != "":
		if err := c.task(e).Forget(); err != nil {
			return err
		}
		return c.runAgain(e, task.Outcome{Cause: void})
	}
	return c.finishWith(e, outcome)
}

// runAgain queues an evaluation whose attempt came to nothing, unless that keeps happening.
func (c *campaign) runAgain(e *journal.Evaluation, outcome task.Outcome) error {
	c.interruptions[e.ID]++
	again := c.interruptions[e.ID] < mostInterruptions
	switch {
	case outcome.Ending == task.Cut:
		// Want of room is never the point's fault.
		err := checkSpace(c.task(e))
		if err == nil && !again {
			err = fmt.Errorf("%s, %d times; make room, and it will be run again", outcome.Cause, mostInterruptions)
		}
		if err != nil {
			return err
		}
	case !again:
		cause := fmt.Sprintf("interrupted %d times; at last %s", mostInterruptions, outcome.Cause)
		return c.finishWith(e, task.Outcome{Ending: task.Failed, Cause: cause})
	}
	c.Warnf("evaluation %d is run again: %s", e.ID, outcome.Cause)
	return c.requeue(e)
}

// finishWith records an evaluation's outputs or its failure.
func (c *campaign) finishWith(e *journal.Evaluation, outcome task.Outcome) (err error) {
	t, got := c.task(e), intake.Result{Reading: results.Reading{Failure: outcome.Cause}}
	if outcome.Ending == task.Succeeded {
		if got, err = c.Intake.Read(e); err != nil {
			return err
		}
	}
	if len(got.Values) == 0 {
		if err := checkSpace(t); err != nil {
			return err
		}
	}
	if err := c.watchSources(e); err != nil {
		return err
	}
	return c.take(c.Intake, e, got)
}

// take records what was read of an evaluation's logs.
func (l *loop) take(in *intake.Intake, e *journal.Evaluation, got intake.Result) error {
	if err := l.record(e.ID, func() error { return in.Take(e, got) }); err != nil {
		return err
	}
	if err := in.Reconsider(e, got); err != nil {
		return err
	}
	var failure error
	if l.failures[e.ID] = e.Failed(); e.Failed() { // as it stands after any reading again
		failure = errors.New(e.Failure)
	}
	l.progress(e, failure)
	return nil
}

// checkSpace tells a full disk from a fault of the simulator. With no room for
// it, a result may be missing or cut short, so the attempt is discarded.
func checkSpace(t task.Task) error {
	probe := filepath.Join(t.State, "probe")
	if err := durable.WriteFile(probe, make([]byte, 16<<10)); err != nil {
		_ = t.Forget()
		return fmt.Errorf("its output may be incomplete, so it will be run again: %w", err)
	}
	return os.Remove(probe)
}
