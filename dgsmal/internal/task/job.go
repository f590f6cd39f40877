package task

import (
	"bytes"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"example.com/gsa/dgsmal/internal/durable"
	"example.com/gsa/dgsmal/internal/slurm"
)

// The files in the State folder of a task on Slurm.
const (
	jobFile    = "job"       // the job's name, written before it is submitted
	deckFile   = "deck"      // the Deck, until the job copies it
	jobLog     = "slurm.log" // what Slurm and the script had to say
	statusFile = "status"    // the program's exit status
)

// timeoutStatus is the exit status of timeout(1) when time runs out.
const timeoutStatus = 124

// fileLag is how long a file written on a node may take to show here; NFS
// caches a folder for up to a minute.
var fileLag = 70 * time.Second

func (r *Runner) submit(ctx context.Context, t Task) (Outcome, error) {
	name, err := t.jobName()
	if err != nil {
		return Outcome{}, err
	}
	if t.Deck != nil {
		if err := os.WriteFile(t.path(deckFile), t.Deck.Data, t.Deck.Mode); err != nil {
			return Outcome{}, err
		}
	}
	for _, stale := range []string{statusFile, jobLog} {
		if err := removeIfPresent(t.path(stale)); err != nil {
			return Outcome{}, err
		}
	}
	// Cutting sbatch short would leave it unknown whether there is a job to cancel.
	job := slurm.Job{Name: name, Dir: t.State, Log: jobLog, Options: r.Sbatch, Script: t.script()}
	if _, err := slurm.Submit(context.WithoutCancel(ctx), job); err != nil {
		return Outcome{}, fmt.Errorf("%w: %w", ErrNotStarted, err)
	}
	return r.follow(ctx, t, name)
}

// jobName returns the name that every attempt at the task shares.
func (t Task) jobName() (string, error) {
	if name, err := os.ReadFile(t.path(jobFile)); err == nil {
		return string(name), nil
	}
	name := "dgsmal-" + filepath.Base(t.Dir) + "-" + strings.ToLower(rand.Text()[:8])
	return name, durable.WriteFile(t.path(jobFile), []byte(name))
}

// script does a supervisor's work in sh, so that a node needs nothing of ours.
// It starts in the State folder. Should a job be submitted twice, the second
// finds the status of the first; a job that was killed and requeued runs again.
func (t Task) script() string {
	dir, status := slurm.Quote(t.Dir), slurm.Quote(t.path(statusFile))
	prepare := "rm -rf " + dir + " && mkdir -p " + dir
	if t.Deck != nil {
		prepare += " && cp " + slurm.Quote(t.path(deckFile), filepath.Join(t.Dir, t.Deck.Name))
	}
	command := slurm.Quote(t.Args...)
	if t.Timeout > 0 {
		command = fmt.Sprintf("timeout -k %g %g %s", grace.Seconds(), t.Timeout.Seconds(), command)
	}
	lines := []string{"case $(cat " + status + " 2>/dev/null) in '' | 137 | 143) ;; *) exit 0 ;; esac", prepare + " && cd " + dir + " || exit"}
	for _, variable := range t.Env {
		lines = append(lines, "export "+slurm.Quote(variable))
	}
	return strings.Join(append(lines,
		command+" </dev/null >"+Stdout+" 2>"+Stderr,
		"status=$?",
		`echo "$status" >`+status+".new && mv "+status+".new "+status,
		`exit "$status"`), "\n")
}

func (r *Runner) attachJob(ctx context.Context, t Task) (Outcome, error) {
	if outcome, ok := t.readStatus(); ok && outcome.Ending == Succeeded {
		return outcome, nil
	}
	name, err := t.jobName()
	if err != nil {
		return Outcome{}, err
	}
	jobs, err := r.queue.Find(context.WithoutCancel(ctx), name)
	if err != nil {
		return Outcome{}, err
	}
	if slurm.Active(jobs) {
		return r.follow(ctx, t, name)
	}
	return t.judge(ctx, jobs)
}

// follow waits for the task's job, or cancels it when ctx ends.
func (r *Runner) follow(ctx context.Context, t Task, name string) (Outcome, error) {
	succeeded := func() bool {
		outcome, _ := t.readStatus()
		return outcome.Ending == Succeeded
	}
	jobs, err := r.queue.Wait(ctx, name, succeeded)
	switch {
	case succeeded():
		return Outcome{Ending: Succeeded}, nil
	case ctx.Err() != nil:
		return Outcome{}, slurm.Cancel(context.WithoutCancel(ctx), name)
	case err != nil:
		return Outcome{}, err
	}
	return t.judge(ctx, jobs)
}

// judge says how the task ended, given what Slurm remembers of its jobs.
func (t Task) judge(ctx context.Context, jobs []slurm.Status) (Outcome, error) {
	job := slurm.Status{State: t.loggedState()}
	if len(jobs) > 0 {
		job = jobs[len(jobs)-1]
	}
	outcome, recorded := t.readStatus()
	switch {
	case outcome.Ending == Succeeded:
		return outcome, nil
	case job.State == slurm.Timeout || job.State == slurm.OutOfMemory:
		return Outcome{Failed, "Slurm ended the job as " + string(job.State)}, nil
	case job.State == slurm.Completed || job.State == slurm.Failed:
		return t.awaitStatus(ctx, job)
	case job.State != "":
		return Outcome{Interrupted, "Slurm ended the job as " + string(job.State)}, nil
	case recorded:
		return outcome, nil
	}
	return Outcome{Interrupted, "Slurm lost the job"}, nil
}

// loggedState reads why Slurm ended a job that it has since forgotten from the
// line that it leaves in the job's log. It is empty if there is no such line.
func (t Task) loggedState() slurm.State {
	log, _ := os.ReadFile(t.path(jobLog))
	switch {
	case bytes.Contains(log, []byte("DUE TO TIME LIMIT")):
		return slurm.Timeout
	case bytes.Contains(log, []byte("oom-kill")) || bytes.Contains(log, []byte("oom_kill")):
		return slurm.OutOfMemory
	case bytes.Contains(log, []byte("CANCELLED AT")):
		return slurm.Cancelled
	}
	return ""
}

// awaitStatus reads the status of a job whose script has ended by itself.
func (t Task) awaitStatus(ctx context.Context, job slurm.Status) (Outcome, error) {
	for deadline := time.Now().Add(fileLag); ctx.Err() == nil; time.Sleep(pollInterval) {
		if outcome, ok := t.readStatus(); ok {
			return outcome, nil
		}
		if time.Now().Before(deadline) {
			continue
		}
		if exists(t.path(jobLog)) {
			return Outcome{Interrupted, "the job left no exit status; see " + t.path(jobLog)}, nil
		}
		return Outcome{}, fmt.Errorf("job %s ended as %s and wrote nothing in %s; the nodes must share that folder", job.ID, job.State, t.State)
	}
	return Outcome{}, nil
}

func (t Task) readStatus() (outcome Outcome, ok bool) {
	data, _ := os.ReadFile(t.path(statusFile))
	status, err := strconv.Atoi(strings.TrimSpace(string(data)))
	// A shell reports death by signal n as 128 + n.
	switch signal := syscall.Signal(status - 128); {
	case err != nil:
		return Outcome{}, false
	case status == timeoutStatus && t.Timeout > 0:
		return t.timedOut(), true
	case signal == syscall.SIGKILL || signal == syscall.SIGTERM:
		return Outcome{Killed, fmt.Sprintf("ended by signal %d (%v)", signal, signal)}, true
	}
	return exited(status), true
}
