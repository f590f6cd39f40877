//go:build unix

package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/gsa/dgsmal/internal/system/slurm/slurmtest"
)

// onScripts runs two evaluations on a scripted Slurm, and returns the warnings.
func onScripts(t *testing.T, hooks map[string]string, adjust func(*Simulator)) (b bench, cluster slurmtest.Cluster, warnings string, err error) {
	b = bench{t.TempDir()}
	cluster = slurmtest.Start(t, hooks)
	s, sim := b.open(t, quick(2)), b.simulator("plain")
	s.Warn = func(message string) { warnings += message + "\n" }
	if sim.Slurm, sim.Jobs = true, 2; adjust != nil {
		adjust(&sim)
	}
	err = s.Run(t.Context(), sim)
	return b, cluster, warnings, err
}

func TestBadMinutesCostNothing(t *testing.T) {
	const timeOut = "refuse Socket timed out on send/recv operation"
	for name, c := range map[string]struct {
		hooks   map[string]string
		warning string
	}{
		"sbatch times out":         {map[string]string{"sbatch": "for i in 1 2 3 4; do once $i && " + timeOut + "; done"}, "tried again: Socket timed out"},
		"after queueing the job":   {map[string]string{"queued": timeOut}, ""},
		"and squeue does too":      {map[string]string{"queued": timeOut, "squeue": "once 1 && " + timeOut}, "asked again: Socket timed out"},
		"an unknown hiccup":        {map[string]string{"sbatch": "once 1 && refuse oops"}, ""},
		"one job at a time":        {map[string]string{"sbatch": `grep -qE 'PENDING|RUNNING' "$cluster"/jobs/* && refuse AssocMaxSubmitJobLimit`, "end": "sleep 1"}, "AssocMaxSubmitJobLimit"},
		"a limit keeps it pending": {map[string]string{"start": "mark 'PENDING|PartitionTimeLimit'; until [ -e $cluster/seen.once ]; do sleep 0.1; done", "squeue": `[ -e $cluster/1.once ] && once seen; grep -q Limit $cluster/jobs/* && once 1`}, "its reason is PartitionTimeLimit"},
	} {
		t.Run(name, func(t *testing.T) {
			b, cluster, warnings, err := onScripts(t, c.hooks, nil)
			must(t, err)
			b.checkPaidOnce(t, 2)
			if jobs := len(cluster.States()); jobs != 2 || c.warning != "" && strings.Count(warnings, c.warning) != 1 {
				t.Errorf("%d jobs were submitted, with the warnings %q", jobs, warnings)
			}
		})
	}
}

func TestFilesThatShowLateAreWaitedFor(t *testing.T) {
	// A stand-in for mv keeps the script's report back until a file has been hidden.
	const start = `mkdir bin; echo >bin/mv; chmod +x bin/mv; PATH=$PWD/bin:$PATH`
	const show = `; (sleep 1; mv late $file) & [ ! -e status.new ] || mv status.new status`
	for name, hide := range map[string]string{
		"the log":            "file=$log; mv $file late",
		"the end of the log": "file=$log; mv $file late; head -n 2 late >$file",
		"the status":         "file=status; mv status.new late",
	} {
		t.Run(name, func(t *testing.T) {
			hooks := map[string]string{"start": start, "end": `PATH=${PATH#*:}; log=../../runs/$(echo $name | cut -d- -f2)/stdout.log; ` + hide + show}
			b, cluster, _, err := onScripts(t, hooks, nil)
			must(t, err)
			if b.checkPaidOnce(t, 2); len(cluster.States()) != 2 {
				t.Errorf("the jobs are %v", cluster.States())
			}
		})
	}
}

func TestJobsThatWereToldToEndAreRunAgain(t *testing.T) {
	const preempt = `once $SLURM_JOB_ID && [ $SLURM_JOB_ID = 1 ] && echo 2026-01-01T00:00:00 && exit`
	for name, c := range map[string]struct {
		hooks  map[string]string
		script string // of the first attempt
		jobs   int
	}{
		"preempted":               {map[string]string{"preemption": preempt, "srun": "echo 1"}, "echo 42; exit", 3},
		"preempted, with no step": {map[string]string{"preemption": preempt, "srun": "echo 0"}, ":", 2},
		"a step was signalled":    {nil, `echo "slurmstepd: error: *** STEP 1.0 ON n1 CANCELLED AT 2026-01-01T00:00:00 ***" >&2; echo 42; exit`, 3},
		"the script was too":      {nil, `kill $PPID; echo 42; exit`, 3},
	} {
		t.Run(name, func(t *testing.T) {
			b, cluster, _, err := onScripts(t, c.hooks, func(sim *Simulator) {
				sim.Command = slices.Concat(shell(`if [ $SLURM_JOB_ID = 1 ]; then `+c.script+`; fi; exec "$0" "$@"`).Command, sim.Command)
			})
			must(t, err)
			if b.checkPaidOnce(t, 2); len(cluster.States()) != c.jobs {
				t.Errorf("the jobs are %v", cluster.States())
			}
		})
	}
}

// The lines are those of Slurm 22.05, and of MPICH and Open MPI before them.
func TestAStepThatEndsItselfHasFailed(t *testing.T) {
	const (
		cancelled  = "slurmstepd: error: *** STEP @.0 ON n1 CANCELLED AT 2026-01-01T00:00:00 ***\n"
		terminates = "srun: launch/slurm: _step_signal: Terminating StepId=@.0\n"
		exited     = "srun: error: n1: task 0: Exited with exit code 3\n"
	)
	for _, c := range []struct {
		log, status, want string
	}{
		{exited + terminates + cancelled + "srun: error: n1: task 1: Terminated\n", "143", "exit status 3"},
		{exited + cancelled, "143", "exit status 3"},
		{"srun: error: n1: task 0: Segmentation fault (core dumped)\n" + terminates + cancelled, "143", "exit status 139"},
		{"application called MPI_Abort(MPI_COMM_WORLD, 7) - process 0\n" + cancelled, "137", "exit status 7"},
		{"MPI_ABORT was invoked on rank 0 in communicator MPI_COMM_WORLD\nwith errorcode 9.\n" + cancelled, "137", "exit status 9"},
		{exited + terminates + cancelled, "0", "<nil>"}, // the script has made up for it
		{cancelled + exited + terminates, "3", "interrupted 3 times"},
		{exited + strings.Replace(cancelled, ".0", ".1", 1), "0", "interrupted 3 times"},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, cluster, _, err := onScripts(t, nil, func(sim *Simulator) {
				sim.Command = shell(`printf %s '` + c.log + `' | sed s/@/$SLURM_JOB_ID/ >&2; echo 1; exit ` + c.status).Command
			})
			if jobs := len(cluster.States()); !strings.Contains(fmt.Sprint(err), c.want) || (jobs == 2) == strings.HasPrefix(c.want, "interrupted") {
				t.Errorf("%q gave %v in %d jobs", c.log, err, jobs)
			}
		})
	}
}

func TestJobThatNeedsSIGKILLHasTimedOut(t *testing.T) {
	_, _, _, err := onScripts(t, nil, func(sim *Simulator) {
		sim.Command, sim.Timeout = shell("trap '' TERM; echo 1; sleep 600").Command, time.Second
	})
	wantError(t, err, "failed in 2 evaluations", "timed out after 1s")
}

func TestLastingRefusalIsReportedAndCostsNothing(t *testing.T) {
	b, _, _, err := onScripts(t, map[string]string{"sbatch": "refuse invalid partition"}, nil)
	wantError(t, err, "not started: invalid partition")
	s, err := Read(b.study())
	must(t, err)
	if slices.ContainsFunc(s.Evaluations(), func(e Evaluation) bool { return !e.Pending }) {
		t.Errorf("got %+v", s.Evaluations())
	}
}

func TestInterruptDuringSbatchCancelsTheJob(t *testing.T) {
	b := bench{t.TempDir()}
	cluster := slurmtest.Start(t, map[string]string{
		"start": "exit", "queued": "once queued; sleep 0.5; kill -INT $$", "scancel": "once scancel && refuse Socket timed out",
	})
	sim := b.simulator("plain")
	sim.Slurm, sim.Jobs = true, 2
	ctx, cancel := context.WithCancel(t.Context())
	wait := background(ctx, b.open(t, quick(2)), sim)
	await(t, "sbatch", func() bool { return cluster.Seen("queued") })
	cancel()
	if err := wait(); !errors.Is(err, context.Canceled) || slices.Contains(cluster.States(), "PENDING") {
		t.Errorf("got %v, and the jobs are %v", err, cluster.States())
	}
}
