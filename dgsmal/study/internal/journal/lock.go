package journal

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
)

// How long to wait for a study that is in use. Asking and telling are brief, so
// they take turns; a run is waited for only in case it has just been killed.
const (
	waitForTurn = 2 * time.Minute
	waitForRun  = time.Second
)

const runningMark = "a run"

// Lock takes the study's lock, which the system frees when the process ends.
func (j *Journal) Lock(ctx context.Context) error {
	for start := time.Now(); ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		lock, err := durable.TryLock(filepath.Join(j.Dir, lockName))
		if err != nil {
			return fmt.Errorf("cannot lock the study: %w", err)
		}
		if lock != nil {
			j.lock = lock
			j.announce("another command")
			return nil
		}
		note, _ := os.ReadFile(j.holderPath())
		holder, waited := strings.TrimSpace(string(note)), time.Since(start)
		if waited > waitForTurn || waited > waitForRun && strings.HasPrefix(holder, runningMark) {
			return fmt.Errorf("%s is in use by %s; wait for it or stop it", j.Dir, holder)
		}
	}
	return ctx.Err()
}

// CheckPlace notices that the study's folder is no longer where it was locked.
func (j *Journal) CheckPlace() error {
	held, errHeld := j.lock.Stat()
	there, err := os.Stat(filepath.Join(j.Dir, lockName))
	if errors.Is(err, fs.ErrNotExist) || err == nil && errHeld == nil && !os.SameFile(held, there) {
		return fmt.Errorf("%s has been moved or removed; evaluations under way go on, and a run in its new place collects them", j.Dir)
	}
	return nil
}

// AnnounceRun tells whoever finds the study locked not to wait.
func (j *Journal) AnnounceRun() { j.announce(runningMark) }

// announce leaves a note for whoever finds the study locked.
func (j *Journal) announce(activity string) {
	host, _ := os.Hostname()
	_ = os.WriteFile(j.holderPath(), fmt.Appendf(nil, "%s (process %d on %s)\n", activity, os.Getpid(), host), 0o666)
}

func (j *Journal) holderPath() string { return filepath.Join(j.Dir, holderName) }

// Close frees the study for other processes.
func (j *Journal) Close() error {
	if j.lock == nil {
		return nil
	}
	lock := j.lock
	j.lock = nil
	_ = os.Remove(j.holderPath())
	return lock.Close()
}
