package task

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"example.com/gsa/dgsmal/internal/durable"
)

// The files in a local task's State folder.
const (
	lockFile    = "lock"    // held by the supervisor for as long as it lives
	groupFile   = "group"   // the host and process group of the program
	stopFile    = "stop"    // asks the supervisor to stop the program
	outcomeFile = "outcome" // "ok", or the cause of failure
)

const pollInterval = 100 * time.Millisecond

// runLocal hands the task to a supervisor: a copy of this program that lives
// on, apart from the terminal, to record how the task ends.
func runLocal(ctx context.Context, t Task) (Outcome, error) {
	self, err := executable()
	if err != nil {
		return Outcome{}, err
	}
	if err := removeIfPresent(t.path(stopFile)); err != nil {
		return Outcome{}, err
	}
	var stdin, complaint bytes.Buffer
	cmd := &exec.Cmd{Path: self, Args: []string{supervisorName}, Dir: t.State, Stdin: &stdin, Stderr: &complaint, SysProcAttr: detached()}
	defer tether(cmd)()
	if err := gob.NewEncoder(&stdin).Encode(order{t, cmd.ExtraFiles != nil}); err != nil {
		return Outcome{}, err
	}
	if err := cmd.Start(); err != nil {
		return Outcome{}, fmt.Errorf("cannot start a supervisor: %w", err)
	}
	defer context.AfterFunc(ctx, t.requestStop)()
	_ = cmd.Wait() // the exit status says the rest
	text := strings.TrimSpace(complaint.String())
	switch cmd.ProcessState.ExitCode() {
	case statusKilled:
		return Outcome{Killed, text}, nil
	case statusBroken:
		return Outcome{}, errors.New(text)
	case statusNotStarted:
		return Outcome{}, fmt.Errorf("%w: %s", ErrNotStarted, text)
	}
	return attachLocal(ctx, t)
}

// Supervised reports whether the task is under way on this machine.
func (t Task) Supervised() bool { return locked(t.path(lockFile)) }

// locked reports whether the file exists and some process holds its lock.
func locked(path string) bool {
	lock := flock.New(path, flock.SetFlag(os.O_RDWR))
	defer lock.Close()
	free, err := lock.TryLock()
	return err == nil && !free
}

// attachLocal waits until no supervisor is at work on the task. One that was
// started with a longer time-out, or none, gets the present one from now on.
func attachLocal(ctx context.Context, t Task) (Outcome, error) {
	if !exists(t.path(lockFile)) {
		return Outcome{}, nil
	}
	lock := flock.New(t.path(lockFile))
	defer lock.Close()
	overran := false
	for start := time.Now(); ; time.Sleep(pollInterval) {
		free, err := lock.TryLock()
		if err != nil {
			return Outcome{}, err
		}
		if free {
			break
		}
		if overran = t.Timeout > 0 && time.Since(start) > t.Timeout; overran || ctx.Err() != nil {
			t.requestStop()
		}
	}
	outcome, err := t.readOutcome()
	if err == nil && !outcome.Final() {
		t.killStrays()
		if overran {
			return t.timedOut(), nil
		}
	}
	return outcome, err
}

// requestStop uses a file, since a process id may have passed to another
// process or belong to another host.
func (t Task) requestStop() { _ = os.WriteFile(t.path(stopFile), nil, 0o666) }

func (t Task) readOutcome() (Outcome, error) {
	data, err := os.ReadFile(t.path(outcomeFile))
	switch text := strings.TrimSpace(string(data)); {
	case errors.Is(err, fs.ErrNotExist):
		return Outcome{Interrupted, "its supervisor was stopped"}, nil
	case err != nil:
		return Outcome{}, err
	case text == "ok":
		return Outcome{Ending: Succeeded}, nil
	default:
		return Outcome{Failed, text}, nil
	}
}

func (t Task) writeOutcome(outcome Outcome) error {
	text := outcome.Cause
	if outcome.Ending == Succeeded {
		text = "ok"
	}
	return durable.WriteFile(t.path(outcomeFile), []byte(text+"\n"))
}
