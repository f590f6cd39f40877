package task

import (
	"cmp"
	"context"
	"crypto/rand"
	_ "embed"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/internal/system/slurm"
	"example.com/gsa/dgsmal/internal/system/task/supervisor"
)

// The files in the State folder of a task on Slurm; job.sh knows them too.
const (
	jobFile     = "job"       // the job's name, written before it is submitted
	filesFolder = "files"     // the Files, which the job copies
	jobLog      = "slurm.log" // what Slurm and the script had to say
	statusFile  = "status"    // the script's report
)

//go:embed job.sh
var jobScript string

func (r *Runner) submit(ctx context.Context, t Task) (Outcome, error) {
	job, earlier, err := r.prepareJob(ctx, t)
	if err == nil {
		err = r.Queue.Submit(ctx, job, earlier, func() bool { return exists(t.path(statusFile)) })
	}
	if err != nil && (ctx.Err() == nil || job.Name == "") {
		return Outcome{}, fmt.Errorf("%w: %w", ErrNotStarted, err)
	}
	return r.follow(ctx, t, job.Name)
}

// prepareJob also returns what Slurm remembers of the earlier attempts, which
// all have one name.
func (r *Runner) prepareJob(ctx context.Context, t Task) (job slurm.Job, earlier []slurm.Status, err error) {
	name := t.read(jobFile)
	if name == "" {
		name = "dgsmal-" + filepath.Base(t.Dir) + "-" + strings.ToLower(rand.Text()[:8])
		err = durable.WriteFile(t.path(jobFile), []byte(name))
	} else {
		earlier, err = r.Queue.Find(ctx, name)
	}
	if err == nil {
		err = cmp.Or(t.remove(jobLog, supervisor.OrderFile), t.place(t.path(filesFolder)))
	}
	// A report that has yet to show here must stay, for the new job to find.
	if outcome, reported := t.reportedOutcome(); err == nil && reported && outcome.Ending != Succeeded {
		err = t.remove(statusFile)
	}
	if err != nil {
		return job, nil, err
	}
	script, err := t.script(name)
	return slurm.Job{Name: name, Dir: t.State, Log: jobLog, Options: r.Sbatch, Script: script}, earlier, err
}

func (t Task) script(name string) (string, error) {
	dir, err := t.relativeDir()
	limit := ""
	if t.Timeout > 0 {
		limit = strconv.FormatFloat(t.Timeout.Seconds(), 'f', -1, 64)
	}
	script := "set -- " + slurm.Quote(t.Args...) + "\n"
	for _, variable := range t.Env {
		script += "export " + slurm.Quote(variable) + "\n"
	}
	return script + fmt.Sprintf("gsa_state=%s gsa_name=%s gsa_dir=%s gsa_result=%s gsa_grace=%g gsa_limit=%s\n",
		slurm.Quote(t.State), slurm.Quote(name), slurm.Quote(dir), slurm.Quote(t.Result), supervisor.Grace.Seconds(), limit) + jobScript, err
}

func (r *Runner) attachJob(ctx context.Context, t Task) (Outcome, error) {
	if t.hasSucceeded() {
		return Outcome{Ending: Succeeded}, nil
	}
	name := t.read(jobFile)
	jobs, err := r.Queue.Find(ctx, name)
	switch {
	case slurm.Active(jobs) || ctx.Err() != nil:
		return r.follow(ctx, t, name)
	case err != nil:
		return Outcome{}, err
	}
	return t.judge(ctx, jobs, false)
}

// follow waits for the task's job, or cancels it when ctx ends.
func (r *Runner) follow(ctx context.Context, t Task, name string) (Outcome, error) {
	jobs, err := r.Queue.Wait(ctx, name, t.hasSucceeded)
	switch {
	case t.hasSucceeded():
		return Outcome{Ending: Succeeded}, nil
	case ctx.Err() != nil:
		return Outcome{}, slurm.Cancel(ctx, name)
	case err != nil:
		return Outcome{}, err
	}
	return t.judge(ctx, jobs, true)
}

// judge says how the task ended, given what Slurm remembers of its jobs. If the
// job was watched to its end, its files may still be on their way.
func (t Task) judge(ctx context.Context, jobs []slurm.Status, watched bool) (Outcome, error) {
	job := slurm.Status{State: t.loggedState()}
	if len(jobs) > 0 {
		job = jobs[len(jobs)-1]
	}
	outcome, reported := t.reportedOutcome()
	switch {
	case outcome.Ending == Succeeded:
		return t.awaitFiles(ctx, job)
	case job.State == slurm.Timeout || job.State == slurm.OutOfMemory:
		return Outcome{Failed, "Slurm ended the job as " + string(job.State)}, nil
	case job.State == slurm.Completed || job.State == slurm.Failed && (watched || reported):
		return t.awaitFiles(ctx, job)
	case job.State != "":
		return Outcome{Interrupted, "Slurm ended the job as " + string(job.State)}, nil
	case reported:
		return outcome, nil
	}
	return Outcome{Interrupted, "Slurm lost the job"}, nil
}

// loggedState reads why Slurm ended a job that it has since forgotten from the
// line that it leaves in the job's log. It is empty if there is no such line.
func (t Task) loggedState() slurm.State {
	switch log := t.read(jobLog); {
	case strings.Contains(log, "DUE TO TIME LIMIT"):
		return slurm.Timeout
	case strings.Contains(log, "oom-kill") || strings.Contains(log, "oom_kill"):
		return slurm.OutOfMemory
	case strings.Contains(log, "CANCELLED AT"):
		return slurm.Cancelled
	}
	return ""
}

// awaitFiles waits for the report of a script that has ended by itself, and then
// for the outputs that it speaks of. They may show here in any order.
func (t Task) awaitFiles(ctx context.Context, job slurm.Status) (Outcome, error) {
	for deadline := time.Now().Add(slurm.FileLag); ctx.Err() == nil; time.Sleep(pollInterval) {
		r, reported := parseReport(t.read(statusFile))
		switch outcome, lacking := t.outcomeOf(r), t.lacks(r); {
		case reported && (outcome.Ending != Succeeded || lacking == ""):
			return outcome, nil
		case time.Now().Before(deadline):
		case reported:
			return incomplete(lacking), t.remove(statusFile)
		case exists(t.path(jobLog)):
			return Outcome{Interrupted, "the job left no exit status; see " + t.path(jobLog)}, nil
		default:
			return Outcome{}, fmt.Errorf("job %s ended as %s and wrote nothing in %s; the nodes must share that folder", job.ID, job.State, t.State)
		}
	}
	return Outcome{}, nil
}

func (t Task) reportedOutcome() (outcome Outcome, reported bool) {
	r, ok := parseReport(t.read(statusFile))
	if !ok {
		return Outcome{}, false
	}
	return t.outcomeOf(r), true
}

// hasSucceeded reports whether the program exited with 0 and its outputs are all here.
func (t Task) hasSucceeded() bool {
	r, ok := parseReport(t.read(statusFile))
	return ok && t.outcomeOf(r).Ending == Succeeded && t.lacks(r) == ""
}
