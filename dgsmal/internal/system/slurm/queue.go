package slurm

import (
	"context"
	"fmt"
	"maps"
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
	ID     string // "17", or "17_3" in an array
	State  State
	Reason string // why it is pending, as under JOB REASON CODES in squeue(1)
}

// Active reports whether any of the jobs has yet to end.
func Active(jobs []Status) bool {
	return slices.ContainsFunc(jobs, func(job Status) bool { return !job.State.Ended() })
}

// Queue submits and reads the user's jobs. Goroutines that share one share its
// calls to squeue. The zero value is ready for use.
type Queue struct {
	// Warn, unless nil, is told once of each cause of delay, from any goroutine.
	Warn func(message string)

	warned sync.Map

	submitting sync.Mutex
	refusal    error // the last word of sbatch

	mu     sync.Mutex
	read   time.Time // when the last reading began
	byName map[string][]Status
	fault  error // of the last reading
}

func (q *Queue) warn(message string) {
	if _, said := q.warned.LoadOrStore(message, true); !said && q.Warn != nil {
		q.Warn(message)
	}
}

// Find returns the jobs of this name in order of submission. Slurm forgets a
// job some minutes after its end.
func (q *Queue) Find(ctx context.Context, name string) ([]Status, error) {
	return q.watch(ctx, name, time.Now(), nil, func([]Status) bool { return true })
}

// Wait returns the jobs of this name once none is active. It also returns, with
// nil, as soon as done reports true; done may be nil, and is called a few times
// a second.
func (q *Queue) Wait(ctx context.Context, name string, done func() bool) ([]Status, error) {
	moving := time.Now()
	return q.watch(ctx, name, time.Now().Add(tick), done, func(jobs []Status) bool {
		// A job waits for others of its name. If there are none here, the cause is out of sight.
		if slices.ContainsFunc(jobs, func(job Status) bool { return !job.State.Ended() && job.Reason != "Dependency" }) {
			moving = time.Now()
		} else if Active(jobs) && time.Since(moving) > longestDependency {
			q.warn("Slurm keeps a job waiting; its reason is Dependency. Unless you have set one, that is \"singleton\", " +
				"which in a federation waits for every cluster to answer; see whether one is down with scontrol show federation")
		}
		for _, job := range jobs {
			if job.State == "PENDING" && !slices.Contains(ordinaryReasons, job.Reason) {
				q.warn("Slurm keeps a job waiting, perhaps for good; its reason is " + job.Reason)
			}
		}
		return !Active(jobs)
	})
}

// longestDependency is how long one may go unexplained. Tests shorten it.
var longestDependency = 5 * time.Second

// ordinaryReasons pass by themselves.
var ordinaryReasons = []string{"", "None", "Priority", "Resources", "Dependency", "BeginTime", "Prolog", "Cleaning", "JobArrayTaskLimit"}

// watch reads the queue, first when it is due and then ever less often, until
// the jobs of this name are as wanted or done reports true.
func (q *Queue) watch(ctx context.Context, name string, due time.Time, done func() bool, wanted func([]Status) bool) ([]Status, error) {
	start := time.Now()
	asked, answered := start, start
	for {
		if done != nil && done() {
			return nil, nil
		}
		if !time.Now().Before(due) {
			jobs, err := q.findSince(ctx, name, asked)
			asked = time.Now()
			due = asked.Add(pauseAfter(asked.Sub(start)))
			switch {
			case ctx.Err() != nil:
			case err == nil && wanted(jobs):
				return jobs, nil
			case err == nil:
				answered = asked
			case asked.Sub(answered) > patience:
				return nil, fmt.Errorf("no answer from Slurm for %v; its jobs were left running: %w", patience, err)
			default:
				q.warn("Slurm does not answer, so it is asked again: " + err.Error())
			}
		}
		if err := sleep(ctx, tick); err != nil {
			return nil, err
		}
	}
}

// findSince returns the jobs of this name from any reading that began after the given time.
func (q *Queue) findSince(ctx context.Context, name string, since time.Time) ([]Status, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if !q.read.After(since) {
		q.read = time.Now()
		out, err := call(ctx, "", "squeue", "--user="+user(), "--all", "--array", "--states=all", "--sort=i", "--noheader", "--format=%i|%T|%r|%j")
		q.byName, q.fault = parseQueue(out), err
	}
	return q.byName[name], q.fault
}

// parseQueue passes over lines that are no jobs, such as a cluster's name or a site's notice.
func parseQueue(out string) map[string][]Status {
	byName := map[string][]Status{}
	for line := range strings.Lines(out) {
		if f := strings.SplitN(strings.TrimSpace(line), "|", 4); len(f) >= 3 {
			name := f[len(f)-1]
			byName[name] = append(byName[name], Status{ID: f[0], State: State(f[1]), Reason: strings.Join(f[2:len(f)-1], "")})
		}
	}
	return byName
}

// busy reports whether the last reading showed any active job.
func (q *Queue) busy() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return slices.ContainsFunc(slices.Collect(maps.Values(q.byName)), Active)
}
