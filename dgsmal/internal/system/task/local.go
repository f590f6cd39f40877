package task

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/internal/system/task/supervisor"
)

// The files in a local task's State folder, beside the supervisor's.
const (
	hostFile    = "host"    // where the supervisor runs
	outcomeFile = "outcome" // "ok" or the cause of failure, as the first release's supervisors leave it
)

// runLocal hands the task to a supervisor, which lives on, apart from the
// terminal, to record how the task ends.
func runLocal(ctx context.Context, t Task) (Outcome, error) {
	lock, err := t.awaitLock(func() {})
	if err != nil {
		return Outcome{}, err
	}
	self, err := executable()
	cmd := &exec.Cmd{Path: self, Args: []string{supervisor.Name}, Dir: t.State, SysProcAttr: detached()}
	defer tether(cmd)()
	if err == nil {
		err = t.startSupervisor(cmd, lock)
	}
	if _ = lock.Close(); err != nil {
		return Outcome{}, fmt.Errorf("%w: %w", ErrNotStarted, err)
	}
	defer context.AfterFunc(ctx, t.requestStop)()
	_ = cmd.Wait() // its report says the rest
	if r, _ := parseReport(t.read(supervisor.EndingFile)); r.how == supervisor.Unstarted {
		return Outcome{}, fmt.Errorf("%w: %s: %w", ErrNotStarted, t.Args[0], explainStart(syscall.Errno(r.number)))
	}
	return attachLocal(ctx, t)
}

// startSupervisor clears up after the last attempt, and passes the lock on.
func (t Task) startSupervisor(cmd *exec.Cmd, lock *os.File) error {
	if err := t.remove(supervisor.EndingFile, supervisor.StopFile, outcomeFile, jobFile); err != nil {
		return err
	}
	dir, err := t.relativeDir()
	if err != nil {
		return err
	}
	host, _ := os.Hostname()
	order := supervisor.Order{Args: t.Args, Dir: dir, Result: t.Result, Timeout: t.Timeout, Tethered: cmd.ExtraFiles != nil}
	err = cmp.Or(t.place(t.Dir), lock.Truncate(0))
	if err == nil {
		_, err = lock.WriteAt(order.Encode(), 0)
	}
	if err == nil {
		_, err = lock.Seek(0, io.SeekStart)
	}
	if err == nil {
		err = cmp.Or(os.WriteFile(t.path(hostFile), []byte(host), 0o666), os.WriteFile(t.path(supervisor.DraftFile), []byte(strings.Repeat("\n", 64)), 0o666))
	}
	if err != nil {
		return err
	}
	stdout, err := os.Create(filepath.Join(t.Dir, Stdout))
	if err != nil {
		return err
	}
	defer stdout.Close()
	stderr, err := createErrorLog(filepath.Join(t.Dir, Stderr))
	if err != nil {
		return err
	}
	defer stderr.Close()
	cmd.Stdin, cmd.Stdout, cmd.Stderr = lock, stdout, stderr
	cmd.Env = slices.Concat(os.Environ(), t.Env, []string{"PWD=" + t.Dir, supervisor.Variable + "=1"})
	return cmd.Start()
}

// Supervised reports whether the task is under way on this machine.
func (t Task) Supervised() bool { return durable.Locked(t.path(supervisor.OrderFile)) }

// awaitLock waits until no supervisor is at work, and calls meanwhile as it does.
func (t Task) awaitLock(meanwhile func()) (*os.File, error) {
	for pause := time.Millisecond; ; pause = min(2*pause, pollInterval) {
		if lock, err := durable.TryLock(t.path(supervisor.OrderFile)); lock != nil || err != nil {
			return lock, err
		}
		meanwhile()
		time.Sleep(pause)
	}
}

// attachLocal waits for the task's supervisor, if it has one. One that was
// started with a longer time-out, or none, gets the present one from now on.
func attachLocal(ctx context.Context, t Task) (Outcome, error) {
	if !exists(t.path(supervisor.OrderFile)) {
		return Outcome{}, nil
	}
	start, overran := time.Now(), false
	lock, err := t.awaitLock(func() {
		if overran = t.Timeout > 0 && time.Since(start) > t.Timeout; overran || ctx.Err() != nil {
			t.requestStop()
		}
	})
	if err != nil {
		return Outcome{}, err
	}
	defer lock.Close()
	outcome := t.localOutcome()
	if !outcome.Final() {
		t.killStrays()
		if overran {
			return t.timedOut(), nil
		}
	}
	return outcome, nil
}

// requestStop uses a file, since a process id may have passed to another
// process or belong to another host. Removing one needs no room on the disk.
func (t Task) requestStop() {
	if os.WriteFile(t.path(supervisor.StopFile), nil, 0o666) != nil {
		_ = t.remove(supervisor.DraftFile)
	}
}

func (t Task) localOutcome() Outcome {
	r, ok := parseReport(t.read(supervisor.EndingFile))
	switch old := t.read(outcomeFile); {
	case old == "ok":
		r = report{how: supervisor.Exited}
	case old != "":
		return Outcome{Failed, old}
	case !ok:
		return Outcome{Interrupted, "its supervisor was stopped"}
	}
	outcome := t.outcomeOf(r)
	if name := t.lacks(r); name != "" && outcome.Ending == Succeeded {
		return incomplete(name)
	}
	return outcome
}
