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
	"strings"
	"time"

	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/internal/system/slurm"
)

// The logs in a task's working folder.
const (
	Stdout = "stdout.log"
	Stderr = "stderr.log"
)

// ErrNotStarted is wrapped in the error from an attempt that never began.
var ErrNotStarted = errors.New("not started")

const pollInterval = 100 * time.Millisecond

// Task is one run of a program. Dir and State are absolute.
type Task struct {
	Args    []string // the program and its arguments
	Env     []string // added to the environment
	Dir     string   // the working folder, emptied before each attempt
	State   string   // a folder for bookkeeping, which stands for this task alone
	Files   []File   // placed in Dir, in order
	Result  string   // a file in Dir that the program writes and that must be whole; may be empty
	Timeout time.Duration
	Note    []byte // kept with each attempt, for [Task.KeptNote]
}

// File is a file or a folder to be made. Its name is relative.
type File struct {
	Name string
	Data []byte
	Mode fs.FileMode
}

// Runner runs tasks, any number at once. The zero value runs them on this machine.
type Runner struct {
	Slurm  bool     // submit each task as a job
	Sbatch []string // the user's options for sbatch
	Queue  slurm.Queue
}

// Run makes one attempt at the task and waits for its end. When ctx ends it
// stops the program, and the outcome is Interrupted unless it had finished.
// The folder that holds State, and the one that holds Dir, must exist.
func (r *Runner) Run(ctx context.Context, t Task) (Outcome, error) {
	if err := os.Mkdir(t.State, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return Outcome{}, err
	}
	// A job may be left even of a task that is now to run here, or that seems new.
	if outcome, err := r.Attach(ctx, t); err != nil || outcome.Final() || ctx.Err() != nil {
		return outcome, err
	}
	if err := t.KeepNote(t.Note); err != nil {
		return Outcome{}, fmt.Errorf("%w: %w", ErrNotStarted, err)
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

const noteFile = "note"

// KeepNote replaces the note of the last attempt.
func (t Task) KeepNote(note []byte) error { return os.WriteFile(t.path(noteFile), note, 0o666) }

// KeptNote returns the note of the last attempt, which is empty if it has none.
func (t Task) KeptNote() []byte { return []byte(t.read(noteFile)) }

// Forget discards a final outcome, so that the task can run again.
func (t Task) Forget() error { return os.RemoveAll(t.State) }

func (t Task) path(name string) string { return filepath.Join(t.State, name) }

// read returns a file of the State folder, or "".
func (t Task) read(name string) string {
	data, _ := durable.ReadFile(t.path(name))
	return strings.TrimSpace(string(data))
}

func (t Task) remove(names ...string) error {
	for _, name := range names {
		if err := os.RemoveAll(t.path(name)); err != nil {
			return err
		}
	}
	return nil
}

// relativeDir is the way from State to Dir, which outlasts the renaming of a
// folder that holds both.
func (t Task) relativeDir() (string, error) {
	state, err := filepath.EvalSymlinks(t.State)
	if err != nil {
		return "", err
	}
	parent, err := filepath.EvalSymlinks(filepath.Dir(t.Dir))
	if err != nil {
		return "", err
	}
	if way, err := filepath.Rel(state, filepath.Join(parent, filepath.Base(t.Dir))); err == nil {
		return way, nil
	}
	return t.Dir, nil // on another drive
}

// place makes dir afresh, with the task's files.
func (t Task) place(dir string) error {
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	for _, file := range t.Files {
		var err error
		if path := filepath.Join(dir, file.Name); file.Mode.IsDir() {
			err = os.MkdirAll(path, 0o777)
		} else {
			err = os.WriteFile(path, file.Data, file.Mode)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
