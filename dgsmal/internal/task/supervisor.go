package task

import (
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"example.com/gsa/dgsmal/internal/durable"
)

// supervisorName differs from the command's, so that killing the command by
// name spares the evaluations under way.
const supervisorName = "gsa-supervisor"

// A supervisor's exit statuses, each explained on its standard error.
const (
	statusNotStarted = 69
	statusBroken     = 70 // the outcome could not be recorded
	statusKilled     = 71 // the outcome was Killed
)

// An order is what a supervisor reads on its standard input.
type order struct {
	Task     Task
	Tethered bool
}

// Any program that imports this package can be its own supervisor, so nothing
// else needs to be installed.
func init() {
	if len(os.Args) != 1 || os.Args[0] != supervisorName {
		return
	}
	nameProcess(supervisorName)
	var o order
	if gob.NewDecoder(os.Stdin).Decode(&o) != nil {
		os.Exit(0) // the caller died before it had said what to do
	}
	ctx, stop := context.WithCancel(context.Background())
	if o.Tethered {
		// A program that is about to finish may, so as not to be paid for twice.
		awaitAnchor(func() { time.AfterFunc(grace, stop) })
	}
	outcome, err := o.Task.supervise(ctx)
	stop()
	switch {
	case err != nil && outcome.Final():
		fmt.Fprintln(os.Stderr, err)
		os.Exit(statusBroken)
	case err != nil:
		fmt.Fprintln(os.Stderr, err)
		os.Exit(statusNotStarted)
	case outcome.Ending == Killed:
		fmt.Fprintln(os.Stderr, outcome.Cause)
		os.Exit(statusKilled)
	}
	os.Exit(0)
}

// supervise runs the task unless it is over, and records a final outcome. Any
// number of supervisors may be started for one task: they take turns.
func (t Task) supervise(ctx context.Context) (Outcome, error) {
	lock := flock.New(t.path(lockFile), flock.SetPermissions(0o666))
	if err := lock.Lock(); err != nil {
		return Outcome{}, err
	}
	defer lock.Close()
	if exists(t.path(outcomeFile)) || exists(t.path(stopFile)) || ctx.Err() != nil {
		return Outcome{}, nil
	}
	t.killStrays()
	if err := t.prepare(); err != nil {
		return Outcome{}, err
	}
	outcome, err := t.execute(ctx)
	if err != nil || !outcome.Final() {
		return outcome, err
	}
	// The output must reach the disk before the word that it is complete.
	if out, err := os.OpenFile(filepath.Join(t.Dir, Stdout), os.O_WRONLY, 0); err == nil {
		_ = out.Sync()
		_ = out.Close()
		durable.SyncDir(t.Dir)
	}
	return outcome, t.writeOutcome(outcome)
}

func (t Task) prepare() error {
	if err := os.RemoveAll(t.Dir); err != nil {
		return err
	}
	if err := os.MkdirAll(t.Dir, 0o777); err != nil {
		return err
	}
	if t.Deck != nil {
		if err := os.WriteFile(filepath.Join(t.Dir, t.Deck.Name), t.Deck.Data, t.Deck.Mode); err != nil {
			return err
		}
	}
	return durable.Reserve(t.path(outcomeFile), 256)
}

// execute runs the program until it ends, overruns or is asked to stop.
func (t Task) execute(ctx context.Context) (Outcome, error) {
	signalled, release := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer release()
	cmd, err := t.start()
	if err != nil {
		return Outcome{}, err
	}
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait() // the process state says the rest
		close(ended)
	}()
	var overrun <-chan time.Time
	if t.Timeout > 0 {
		overrun = time.After(t.Timeout)
	}
	poll := time.Tick(pollInterval)
	for {
		var outcome Outcome
		select {
		case <-ended:
			return outcomeOf(cmd.ProcessState), nil
		case <-overrun:
			outcome = t.timedOut()
		case <-signalled.Done():
		case <-poll:
			if !exists(t.path(stopFile)) {
				continue
			}
		}
		select {
		case <-ended:
			return outcomeOf(cmd.ProcessState), nil
		default:
			// What the program prints from here on is no result, even if it exits with 0.
			t.endGroup(cmd.Process.Pid, ended)
			return outcome, nil
		}
	}
}

// start gives the program files as its output, so that it needs no reader and
// may print any amount.
func (t Task) start() (*exec.Cmd, error) {
	stdout, err := os.Create(filepath.Join(t.Dir, Stdout))
	if err != nil {
		return nil, err
	}
	defer stdout.Close()
	stderr, err := os.Create(filepath.Join(t.Dir, Stderr))
	if err != nil {
		return nil, err
	}
	defer stderr.Close()
	cmd := exec.Command(t.Args[0], t.Args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.Dir, stdout, stderr
	cmd.Env = append(cmd.Environ(), t.Env...)
	if err := t.startGroup(cmd, stderr); err != nil {
		return nil, fmt.Errorf("%s: %w", t.Args[0], explainStart(err))
	}
	return cmd, nil
}
