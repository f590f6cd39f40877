package scheduler

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/intake"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/results"
)

// A Reply is what an evaluation has printed, and why it failed if it did.
type Reply struct{ Stdout, Stderr, Failure string }

// A Call has one evaluation made. With an error there is no reply, and the evaluation is left for later.
type Call func(ctx context.Context, id int, x []float64) (Reply, error)

// RunCalls spends the budget on calls, up to jobs of them at once.
func RunCalls(ctx context.Context, s Study, in *intake.Intake, jobs int, call Call) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	w := &caller{loop: newLoop(s, jobs), intake: in, call: call, ends: make(chan callEnd), over: make(chan struct{})}
	w.worker = w
	defer close(w.over)
	for _, e := range w.Where((*journal.Evaluation).Unfinished) {
		if err := w.inherit(e); err != nil {
			return err
		}
	}
	if err := w.recall(); err != nil {
		return err
	}
	w.progress(&journal.Evaluation{}, nil)
	return w.run(ctx)
}

// A caller is the worker for a simulator that is already running. It keeps the replies
// as a program's logs, so that they are read, and read again, by the same rules.
type caller struct {
	*loop
	intake *intake.Intake
	call   Call
	ends   chan callEnd
	over   chan struct{} // closed when nobody reads those any more
}

type callEnd struct {
	id    int
	reply Reply
	err   error
}

func (w *caller) made(e *journal.Evaluation) bool { return e.Tries > 0 }
func (w *caller) stillWorks(context.Context) bool { return false }

func (w *caller) setAside(failed []*journal.Evaluation) error {
	return w.Stage(journal.Retries(failed)...)
}

// inherit queues an evaluation that an earlier process left unfinished, unless that keeps happening.
// A point at which the caller hangs or crashes would otherwise block the study for good.
func (w *caller) inherit(e *journal.Evaluation) error {
	if e.Starts < mostInterruptions {
		return w.requeue(e)
	}
	cause := fmt.Sprintf("interrupted %d times, as if the function hangs or crashes there", e.Starts)
	if err := keepLogs(w.FolderOf(e), Reply{Stderr: cause + "\n"}); err != nil {
		return err
	}
	w.Warnf("evaluation %d counts as failed: %s; --retry-failed runs it again", e.ID, cause)
	return w.Commit(w.Settings.ResultRecord(e.ID, nil, cause))
}

func (w *caller) start(ctx context.Context, e *journal.Evaluation) error {
	id, x := e.ID, slices.Clone(e.X)
	if err := w.Commit(journal.Record{Event: journal.EventStart, ID: id, X: e.X}); err != nil {
		return err
	}
	w.active++
	go func() {
		reply, err := w.call(ctx, id, x)
		select {
		case w.ends <- callEnd{id, reply, err}:
		case <-w.over:
		}
	}()
	return nil
}

func (w *caller) collect(context.Context) error {
	end := <-w.ends
	w.active--
	e := w.Numbered(end.id)
	if end.err != nil {
		w.refusal = cmp.Or(w.refusal, end.err)
		return w.requeue(e)
	}
	if err := w.CheckPlace(); err != nil {
		return err
	}
	got, err := intake.Result{Reading: results.Reading{Failure: end.reply.Failure}}, keepLogs(w.FolderOf(e), end.reply)
	if err == nil && got.Failure == "" {
		got, err = w.intake.Read(e)
	}
	if err != nil {
		return fmt.Errorf("evaluation %d: %w", e.ID, err)
	}
	return w.take(w.intake, e, got)
}

func keepLogs(dir string, reply Reply) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return cmp.Or(
		os.WriteFile(filepath.Join(dir, task.Stderr), []byte(reply.Stderr), 0o666),
		os.WriteFile(filepath.Join(dir, task.Stdout), []byte(reply.Stdout), 0o666),
	)
}
