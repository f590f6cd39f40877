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
	var order, complaint bytes.Buffer
	if err := gob.NewEncoder(&order).Encode(t); err != nil {
		return Outcome{}, err
	}
	self, err := executable()
	if err != nil {
		return Outcome{}, err
	}
	if err := removeIfPresent(t.path(stopFile)); err != nil {
		return Outcome{}, err
	}
	cmd := &exec.Cmd{Path: self, Args: []string{supervisorName}, Dir: t.State, Stdin: &order, Stderr: &complaint, SysProcAttr: detached()}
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

// attachLocal waits until no supervisor is at work on the task.
func attachLocal(ctx context.Context, t Task) (Outcome, error) {
	if !exists(t.path(lockFile)) {
		return Outcome{}, nil
	}
	lock := flock.New(t.path(lockFile))
	defer lock.Close()
	for {
		free, err := lock.TryLock()
		if err != nil {
			return Outcome{}, err
		}
		if free {
			break
		}
		if ctx.Err() != nil {
			t.requestStop()
		}
		time.Sleep(pollInterval)
	}
	outcome, err := t.readOutcome()
	if err == nil && !outcome.Final() {
		t.killStrays()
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
