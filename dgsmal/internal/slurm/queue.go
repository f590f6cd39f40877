package slurm

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"
)

// State is a job's state, spelled as under JOB STATE CODES in squeue(1).
type State string

// The states in which a job has ended.
const (
	BootFail    State = "BOOT_FAIL"
	Cancelled   State = "CANCELLED"
	Completed   State = "COMPLETED"
	Deadline    State = "DEADLINE"
	Failed      State = "FAILED"
	NodeFail    State = "NODE_FAIL"
	OutOfMemory State = "OUT_OF_MEMORY"
	Preempted   State = "PREEMPTED"
	Timeout     State = "TIMEOUT"
)

// Ended reports whether the job is over. A held, suspended or requeued job is
// not, and neither is one in a state that a later Slurm may add.
func (s State) Ended() bool {
	return slices.Contains([]State{BootFail, Cancelled, Completed, Deadline, Failed, NodeFail, OutOfMemory, Preempted, Timeout}, s)
}

// Status describes a job, or one task of an array.
type Status struct {
	ID    string // "17", or "17_3" in an array
	State State
}

// Active reports whether any of the jobs has yet to end.
func Active(jobs []Status) bool {
	return slices.ContainsFunc(jobs, func(job Status) bool { return !job.State.Ended() })
}

// Queue reads the user's jobs. Goroutines that share one share its calls to
// squeue. The zero value is ready for use.
type Queue struct {
	mu     sync.Mutex
	read   time.Time // when the reading of byName began
	byName map[string][]Status
}

// Find returns the jobs of this name in order of submission. Slurm forgets a
// job some minutes after its end.
func (q *Queue) Find(ctx context.Context, name string) ([]Status, error) {
	return q.findSince(ctx, name, time.Now())
}

// findSince is Find from any reading that began after the given time.
func (q *Queue) findSince(ctx context.Context, name string, since time.Time) ([]Status, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.read.After(since) {
		return q.byName[name], nil
	}
	began := time.Now()
	out, err := call(ctx, "", "squeue", "--user="+user(), "--all", "--array", "--states=all", "--sort=i", "--noheader", "--format=%i|%T|%j")
	if err != nil {
		return nil, err
	}
	q.read, q.byName = began, map[string][]Status{}
	for line := range strings.Lines(out) {
		if f := strings.SplitN(strings.TrimSpace(line), "|", 3); len(f) == 3 {
			q.byName[f[2]] = append(q.byName[f[2]], Status{ID: f[0], State: State(f[1])})
		}
	}
	return q.byName[name], nil
}

const (
	tick         = 200 * time.Millisecond
	longestPause = 30 * time.Second // between calls to squeue
	patience     = 15 * time.Minute // with a controller that does not answer
)

// Wait returns the jobs of this name once none is active. It also returns, with
// nil, as soon as done reports true; done may be nil, and is called a few times
// a second. The longer the wait, the less often the controller is asked.
func (q *Queue) Wait(ctx context.Context, name string, done func() bool) ([]Status, error) {
	start := time.Now()
	asked, answered := start, start
	for {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(tick):
		}
		if done != nil && done() {
			return nil, nil
		}
		if time.Since(asked) < min(time.Since(start)/4, longestPause) {
			continue
		}
		jobs, err := q.findSince(ctx, name, asked)
		asked = time.Now()
		switch {
		case err == nil && !Active(jobs):
			return jobs, nil
		case err == nil:
			answered = asked
		case asked.Sub(answered) > patience:
			return nil, fmt.Errorf("no answer from Slurm for %v; its jobs were left running: %w", patience, err)
		}
	}
}
