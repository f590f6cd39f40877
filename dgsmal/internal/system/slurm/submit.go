package slurm

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Job is a batch job, or an array of them.
type Job struct {
	Name    string   // unique to the work; letters, digits and hyphens
	Dir     string   // absolute folder in which the script starts
	Log     string   // file in Dir for the script's output; %a is the array index
	Array   string   // indices as sbatch takes them, such as "0-15"; empty for one job
	Options []string // the user's options for sbatch
	Script  string   // commands for /bin/sh
}

// What sbatch says when the same request may succeed later.
var (
	outage = regexp.MustCompile(`(?i)timed? ?out|unable to (contact|connect)|connect(ion)? (failure|refused|reset)|communication|` +
		`temporar|try again|zero bytes|(send|receive) failure|standby|munge|authenticat|input/output|i/o error|signal: `)
	// A limit of another kind is named on a line of its own, before the same general words.
	overLimit = regexp.MustCompile(`(?i)(max|grp)submit|^(sbatch: error: )?(batch job submission failed: )?job violates`)
)

// triesOfUnknown is how often a refusal of any other kind is heard before it is believed.
const triesOfUnknown = 3

// Submit queues the job once. A call of sbatch that fails may have queued it all
// the same, so the next is made only if done, which may be nil, reports false
// and the name has no job beyond the earlier ones. Jobs of one name run one
// after another, unless the user's options set another dependency.
//
// If ctx ends, there may be a job to cancel.
func (q *Queue) Submit(ctx context.Context, job Job, earlier []Status, done func() bool) error {
	args, err := job.arguments()
	if err != nil {
		return err
	}
	// One at a time, so that a refusal is heard once and a full queue is not besieged.
	q.submitting.Lock()
	defer q.submitting.Unlock()
	isNew := func(s Status) bool {
		return !slices.ContainsFunc(earlier, func(e Status) bool { return e.ID == s.ID })
	}
	start := time.Now()
	for tries, hopeful := 1, start; q.refusal == nil && ctx.Err() == nil; tries++ {
		refusal := sbatch(ctx, job.Script, args)
		if refusal == nil {
			return nil
		}
		if err := sleep(ctx, pauseAfter(time.Since(start))); err != nil {
			return err
		}
		jobs, err := q.Find(ctx, job.Name)
		full := overLimit.MatchString(refusal.Error())
		waiting := full && q.busy() // the end of any job makes room, however long that takes
		if waiting {
			hopeful = time.Now()
		}
		switch {
		case err != nil:
			q.refusal = err
		case slices.ContainsFunc(jobs, isNew) || done != nil && done():
			return nil
		case !waiting && time.Since(hopeful) > patience:
			q.refusal = fmt.Errorf("no job was accepted for %v: %w", patience, refusal)
		case full || outage.MatchString(refusal.Error()):
			q.warn("Slurm takes no job for now, so it is tried again: " + refusal.Error())
		case tries >= triesOfUnknown:
			q.refusal = refusal
		}
	}
	return cmp.Or(ctx.Err(), q.refusal)
}

func (job Job) arguments() ([]string, error) {
	options, err := splitOptions(job.Options)
	args := slices.Concat([]string{"--dependency=singleton"}, options,
		[]string{"--parsable", "--job-name=" + job.Name, "--chdir=" + job.Dir, "--output=" + literal(job.Dir) + "/" + job.Log})
	if job.Array != "" {
		args = append(args, "--array="+job.Array)
	}
	return args, err
}

var jobID = regexp.MustCompile(`(?m)^(Submitted batch job )?\d+(;.*)?\r?$`)

func sbatch(ctx context.Context, script string, args []string) error {
	// Cut short, it might queue the job after that had been cancelled. It reads
	// directives up to the first command, so ":" keeps it out of the script.
	out, err := call(context.WithoutCancel(ctx), "#!/bin/sh\n:\n"+script+"\n", "sbatch", args...)
	if err == nil && !jobID.MatchString(out) {
		return fmt.Errorf("sbatch printed %q, not a job id", strings.TrimSpace(out))
	}
	return err
}

// literal guards a folder against sbatch's filename patterns, which apply to the
// whole path of a log. Any backslash turns them off.
func literal(dir string) string {
	if strings.Contains(dir, `\`) {
		return strings.ReplaceAll(dir, `\`, `\\`)
	}
	return strings.ReplaceAll(dir, "%", "%%")
}

// Cancel cancels the user's jobs of this name, if there are any. It is for use
// after ctx has ended, when somebody is waiting, so it has less patience.
func Cancel(ctx context.Context, name string) error {
	for start := time.Now(); ; time.Sleep(pauseAfter(time.Since(start))) {
		_, err := call(context.WithoutCancel(ctx), "", "scancel", "--user="+user(), "--name="+name)
		if err == nil {
			return nil
		}
		if time.Since(start) > patience/10 {
			return fmt.Errorf("the job may still be running; try scancel --name=%s: %w", name, err)
		}
	}
}
