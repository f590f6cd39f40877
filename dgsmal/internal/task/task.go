// Package task runs a program so that it outlives its caller. How it ended is
// kept on disk, where a caller that was killed and started again finds it.
package task

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"example.com/gsa/dgsmal/internal/slurm"
)

// The logs in a task's working folder.
const (
	Stdout = "stdout.log"
	Stderr = "stderr.log"
)

// ErrNotStarted is wrapped in the error from an attempt that never began.
var ErrNotStarted = errors.New("not started")

// grace is the time between asking a program to end and killing it.
const grace = 2 * time.Second

// Task is one run of a program. All its paths are absolute.
type Task struct {
	Args    []string // the program and its arguments
	Env     []string // added to the environment
	Dir     string   // the working folder, emptied before each attempt
	State   string   // a folder for bookkeeping, which stands for this task alone
	Deck    *File    // placed in Dir; may be nil
	Timeout time.Duration
}

// File is a file to be written.
type File struct {
	Name string
	Data []byte
	Mode fs.FileMode
}

// Ending is the way in which an attempt ended.
type Ending int

// The endings. Succeeded and Failed are final: the task never runs again.
const (
	Interrupted Ending = iota // stopped, cancelled, lost or never started
	Killed                    // by a signal from outside, perhaps for want of memory
	Succeeded
	Failed
)

// Outcome is how an attempt ended.
type Outcome struct {
	Ending Ending
	Cause  string // in words, such as "exit status 3"
}

// Final reports whether the task is over for good.
func (o Outcome) Final() bool { return o.Ending == Succeeded || o.Ending == Failed }

// Runner runs tasks, any number at once. The zero value runs them on this machine.
type Runner struct {
	Slurm  bool     // submit each task as a job
	Sbatch []string // the user's options for sbatch

	queue slurm.Queue
}

// Run makes one attempt at the task and waits for its end. When ctx ends it
// stops the program, and the outcome is Interrupted unless it had finished.
func (r *Runner) Run(ctx context.Context, t Task) (Outcome, error) {
	if err := os.MkdirAll(t.State, 0o777); err != nil {
		return Outcome{}, err
	}
	if r.Slurm {
		return r.submit(ctx, t)
	}
	return runLocal(ctx, t)
}

// Attach is Run for an attempt that another process may have begun, here or on
// Slurm. If there was none the outcome is Interrupted.
func (r *Runner) Attach(ctx context.Context, t Task) (Outcome, error) {
	outcome, err := attachLocal(ctx, t)
	if err != nil || outcome.Final() || !exists(t.path(jobFile)) {
		return outcome, err
	}
	return r.attachJob(ctx, t)
}

// Forget discards a final outcome, so that the task can run again.
func (t Task) Forget() error { return os.RemoveAll(t.State) }

func (t Task) path(name string) string { return filepath.Join(t.State, name) }

func (t Task) timedOut() Outcome {
	return Outcome{Failed, fmt.Sprintf("timed out after %v", t.Timeout)}
}

func exited(status int) Outcome {
	if status == 0 {
		return Outcome{Ending: Succeeded}
	}
	return Outcome{Failed, fmt.Sprintf("exit status %d", status)}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func removeIfPresent(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
