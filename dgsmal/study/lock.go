package study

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

// acquire takes the study's lock, which the system frees when the process ends.
func (s *Study) acquire(ctx context.Context) error {
	for start := time.Now(); ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		lock, err := durable.TryLock(filepath.Join(s.dir, lockName))
		if err != nil {
			return fmt.Errorf("cannot lock the study: %w", err)
		}
		if lock != nil {
			s.lock = lock
			s.announce("another command")
			return nil
		}
		note, _ := os.ReadFile(s.holderPath())
		holder, waited := strings.TrimSpace(string(note)), time.Since(start)
		if waited > waitForTurn || waited > waitForRun && strings.HasPrefix(holder, runningMark) {
			return fmt.Errorf("%s is in use by %s; wait for it or stop it", s.dir, holder)
		}
	}
	return ctx.Err()
}

// checkPlace notices that the study's folder is no longer where it was locked.
func (s *Study) checkPlace() error {
	held, errHeld := s.lock.Stat()
	there, err := os.Stat(filepath.Join(s.dir, lockName))
	if errors.Is(err, fs.ErrNotExist) || err == nil && errHeld == nil && !os.SameFile(held, there) {
		return fmt.Errorf("%s has been moved or removed; evaluations under way go on, and a run in its new place collects them", s.dir)
	}
	return nil
}

// announce leaves a note for whoever finds the study locked.
func (s *Study) announce(activity string) {
	host, _ := os.Hostname()
	_ = os.WriteFile(s.holderPath(), fmt.Appendf(nil, "%s (process %d on %s)\n", activity, os.Getpid(), host), 0o666)
}

func (s *Study) holderPath() string { return filepath.Join(s.dir, holderName) }

// Close frees the study for other processes. Everything is already on the disk,
// and the methods that only read go on working.
func (s *Study) Close() error {
	if s.lock == nil {
		return nil
	}
	lock := s.lock
	s.lock = nil
	_ = os.Remove(s.holderPath())
	return lock.Close()
}
