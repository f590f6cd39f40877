package study

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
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
	lock := flock.New(filepath.Join(s.dir, lockName), flock.SetPermissions(0o666))
	for start := time.Now(); ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		free, err := lock.TryLock()
		if err != nil {
			return fmt.Errorf("cannot lock the study: %w", err)
		}
		if free {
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
