package scheduler

import (
	"context"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/intake"
	"example.com/gsa/dgsmal/study/internal/journal"
)

const (
	// mostInterruptions is how often one evaluation may be cancelled or lost
	// before that counts as its failure.
	mostInterruptions = 3
	// shutdownLag is how long after a simulator this process may be signalled
	// when the machine, or a batch job that holds both, is going down.
	shutdownLag = time.Second
)

// A Program is an outside simulator, and the way to run it.
type Program struct {
	Plan    *deck.Plan
	Intake  *intake.Intake
	Runner  *task.Runner
	Jobs    int
	Vouched bool // for files that change while they are shared
}

// RunProgram takes over what an earlier process left running, and then spends the budget.
func RunProgram(ctx context.Context, s Study, p Program) error {
	c := &campaign{
		loop: newLoop(s, p.Jobs), Program: p,
		ends: make(chan end), notices: make(chan string), over: make(chan struct{}),
		interruptions: map[int]int{}, writes: map[string]int{},
	}
	c.worker, c.Runner.Queue.Warn = c, c.notify
	defer close(c.over)
	if p.Vouched {
		if err := c.Note(sourcesTopic, ""); err != nil {
			return err
		}
	}
	inherited := c.Where((*journal.Evaluation).Unfinished)
	if err := c.recall(); err != nil {
		return err
	}
	c.progress(&journal.Evaluation{}, nil)
	if running := c.Where(func(e *journal.Evaluation) bool { return e.Unfinished() && c.task(e).Supervised() }); len(running) > 0 {
		c.Warnf("waiting for %s, still under way from an earlier run", journal.Name(running))
	}
	for _, e := range inherited {
		c.watch(ctx, e, true)
	}
	return c.run(ctx)
}

// A campaign is the worker for a program. Its goroutines only wait.
type campaign struct {
	*loop
	Program

	ends    chan end
	notices chan string   // warnings from other goroutines
	over    chan struct{} // closed when nobody reads those any more

	interruptions map[int]int
	writes        map[string]int // how many evaluations have changed each shared file
	rewritten     []string       // shared files that changed while evaluations ran side by side
	presumedLogs  []string       // those that were made meanwhile
}

// An end is the news that an attempt at an evaluation is over.
type end struct {
	evaluation *journal.Evaluation
	outcome    task.Outcome
	err        error
	inherited  bool // an earlier process began the attempt
}

func (c *campaign) made(e *journal.Evaluation) bool { return e.Tries > 0 }

// A program is not tried again to find out: its runs are dear, and the same command goes on after a stop.
func (c *campaign) stillWorks(context.Context) bool { return false }

func (c *campaign) setAside(failed []*journal.Evaluation) error {
	return c.Stage(journal.Retries(failed)...)
}

// start records the point as the formats write it, before the simulator gets it.
func (c *campaign) start(ctx context.Context, e *journal.Evaluation) error {
	x, err := c.Plan.Round(e.X)
	if err != nil {
		return err
	}
	if c.Numbered(e.ID) != nil && slices.Equal(x, e.X) {
		x = nil
	}
	if err := c.Commit(journal.Record{Event: journal.EventStart, ID: e.ID, X: x}); err != nil {
		return err
	}
	c.watch(ctx, c.Numbered(e.ID), false)
	return nil
}

// watch starts an attempt, or takes over an inherited one, and reports its end.
func (c *campaign) watch(ctx context.Context, e *journal.Evaluation, inherited bool) {
	t, run := c.task(e), c.Runner.Attach
	if !inherited {
		for _, dir := range []string{t.Dir, t.State} {
			_ = os.Mkdir(filepath.Dir(dir), 0o777) // if that fails, so does the attempt
		}
		a := attempt{Dir: t.Dir, Crowded: c.jobs > 1 || c.active > 0, Sources: c.Plan.Sources()}
		t, a.Shared = c.Plan.Task(e.ID, e.X, t.Dir, t.State)
		t.Note, run = a.encode(), c.Runner.Run
	}
	c.active++
	c.Plan.Hold(e.ID)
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
func (c *campaign) task(e *journal.Evaluation) task.Task {
	dir := filepath.Join(c.Plan.Study, journal.RunsName, e.Folder())
	// With the point in the name, an outcome is never taken for another point's,
	// even under a journal restored from an older copy.
	state := fmt.Sprintf("%s-%08x", e.Folder(), crc32.ChecksumIEEE(fmt.Append(nil, e.X)))
	return c.Plan.Outline(dir, filepath.Join(c.Plan.Study, journal.StateName, state))
}

// collect waits for an attempt to end, and records all that have.
func (c *campaign) collect(ctx context.Context) error {
	news, err := c.awaitEnd()
	for err == nil {
		c.active--
		c.Plan.Release(news.evaluation.ID)
		// In a folder that has moved, every attempt seems to have left nothing.
		if err := c.CheckPlace(); err != nil {
			return err
		}
		if err := c.conclude(ctx, news); err != nil {
			return fmt.Errorf("evaluation %d: %w", news.evaluation.ID, err)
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
			c.Warnf("%s", message)
		case <-poll:
			if err := c.CheckPlace(); err != nil {
				return end{}, err
			}
		}
	}
}
