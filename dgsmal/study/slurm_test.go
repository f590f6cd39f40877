//go:build integration && unix

package study

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/gsa/dgsmal/study/internal/journal"
)

// slurmBench needs the cluster that .ci/slurm starts.
func slurmBench(t *testing.T, manner string) (bench, Simulator) {
	if _, err := os.Stat("/etc/slurm/slurm.conf"); err != nil {
		t.Fatal("Slurm is not set up; run .ci/slurm")
	}
	b := newBench(t)
	b.note("slurm", "")
	sim := b.simulator(manner)
	sim.Slurm, sim.Jobs = true, 2
	return b, sim
}

// jobNames returns the names of the study's jobs, in order of id.
func (b bench) jobNames(t *testing.T) (names []string) {
	files, _ := filepath.Glob(filepath.Join(b.study(), journal.StateName, "*", "job"))
	for _, file := range files {
		names = append(names, readFile(t, file))
	}
	return names
}

func slurmCommand(t *testing.T, args ...string) string {
	t.Helper()
	out, err := exec.Command(args[0], args[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v: %s", args, err, out)
	}
	return strings.TrimSpace(string(out))
}

func (b bench) awaitEmptyQueue(t *testing.T) {
	await(t, "an empty queue", func() bool {
		time.Sleep(200 * time.Millisecond)
		return slurmCommand(t, "squeue", "--noheader", "--name="+strings.Join(b.jobNames(t), ",")) == ""
	})
}

func TestSlurmRecordsFailuresAndTimeouts(t *testing.T) {
	for script, want := range map[string]string{"echo 1; exit 3": "exit status 3", "echo 1; sleep 600": "timed out after 5s"} {
		t.Run(want, func(t *testing.T) {
			b, sim := slurmBench(t, "")
			sim.Command, sim.Timeout = shell(script).Command, 5*time.Second
			_, err := b.run(t, quick(2), sim)
			wantError(t, err, "failed in 2 evaluations", want)
		})
	}
}

func TestSlurmStepWhoseTaskDivergesFailsOnce(t *testing.T) {
	b, sim := slurmBench(t, "")
	const solver = `[ $SLURM_PROCID = 0 ] || exec sleep 600; echo $DGSMAL_ID >>"$0/started"; sleep 1; exit 3`
	sim.Command, sim.Sbatch = []string{"srun", "--kill-on-bad-exit=1", "sh", "-c", solver, b.dir}, []string{"--ntasks=2"}
	_, err := b.run(t, quick(2), sim)
	if wantError(t, err, "failed in 2 evaluations", "exit status 3"); len(b.ledger("started")) != 2 {
		t.Errorf("the solver ran for %v", b.ledger("started"))
	}
}

func TestSlurmJobsInheritNothingOfAnOuterJob(t *testing.T) {
	for name, value := range map[string]string{"SLURM_JOB_ID": "99999", "SLURM_MEM_PER_CPU": "10", "SLURM_NTASKS": "64", "SLURM_CPU_BIND": "mask_cpu:0xF000"} {
		t.Setenv(name, value)
	}
	b := bench{t.TempDir()}
	sim := b.simulator("plain")
	sim.Command, sim.Slurm, sim.Sbatch, sim.Jobs = append([]string{"srun"}, sim.Command...), true, []string{"--mem=100M"}, 2
	_, err := b.run(t, quick(2), sim)
	must(t, err)
	b.checkPaidOnce(t, 2)
}

func TestSlurmJobsAreTakenOverAfterAKill(t *testing.T) {
	b, sim := slurmBench(t, "gate")
	parent := b.driver(t, "gate", 3, 2)
	b.awaitEntries(t, "started", 2)
	kill(parent)

	sim.Jobs, sim.Slurm = 3, false // even by a run that is itself local
	wait := background(t.Context(), b.open(t, quick(3)), sim)
	b.awaitEntries(t, "started", 3)
	b.note("open", "")
	must(t, wait())
	b.checkPaidOnce(t, 3)
}

func TestSlurmJobsThatEndWhileNobodyWatches(t *testing.T) {
	b, sim := slurmBench(t, "gate")
	parent := b.driver(t, "gate", 2, 2)
	b.awaitEntries(t, "started", 2)
	kill(parent)
	slurmCommand(t, "scancel", "--name="+b.jobNames(t)[0])
	await(t, "the cancellation", func() bool {
		time.Sleep(200 * time.Millisecond)
		return slurmCommand(t, "squeue", "--noheader", "--name="+b.jobNames(t)[0]) == ""
	})
	b.note("open", "")
	b.awaitEmptyQueue(t)
	// Under other names Slurm knows nothing of the jobs, as if it had lost them.
	files, _ := filepath.Glob(filepath.Join(b.study(), journal.StateName, "*", "job"))
	for _, file := range files {
		writeFile(t, file, readFile(t, file)+"-lost")
		must(t, os.Remove(filepath.Join(filepath.Dir(file), "slurm.log")))
	}
	_, err := b.run(t, quick(2), sim)
	must(t, err)
	b.checkPaidOnce(t, 2)
}

func TestSlurmJobThatIsCancelledIsRunAgain(t *testing.T) {
	b, sim := slurmBench(t, "gate")
	s := b.open(t, quick(2))
	var warnings []string
	s.Warn = func(message string) { warnings = append(warnings, message) }
	wait := background(t.Context(), s, sim)
	b.awaitEntries(t, "started", 2)
	slurmCommand(t, "scancel", "--name="+b.jobNames(t)[0])
	b.awaitEntries(t, "started", 3)
	b.note("open", "")
	must(t, wait())
	b.checkPaidOnce(t, 2)
	if !slices.Equal(warnings, []string{"evaluation 1 is run again: Slurm ended the job as CANCELLED"}) {
		t.Errorf("warnings are %q", warnings)
	}
}

func TestSlurmJobsAreCancelledWithTheRun(t *testing.T) {
	b, sim := slurmBench(t, "gate")
	ctx, cancel := context.WithCancel(t.Context())
	wait := background(ctx, b.open(t, quick(2)), sim)
	b.awaitEntries(t, "started", 2)
	cancel()
	if err := wait(); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the context's error", err)
	}
	b.awaitEmptyQueue(t)
	b.note("open", "")
	_, err := b.run(t, quick(2), sim)
	must(t, err)
	b.checkPaidOnce(t, 2)
}

func TestSlurmKillsAroundSubmissionPayOnce(t *testing.T) {
	b, sim := slurmBench(t, "plain")
	for i := range 20 {
		parent := b.driver(t, "plain", 6, 6)
		time.Sleep(time.Duration(i*i) * time.Millisecond)
		kill(parent)
	}
	_, err := b.run(t, quick(6), sim)
	must(t, err)
	b.awaitEmptyQueue(t)
	b.checkPaidOnce(t, 6)
}

// The job in "urgent" needs the whole node, so this test is not parallel.
func TestSlurmPreemptionWithAGraceTime(t *testing.T) {
	const solver = `trap "echo 42; exit 0" TERM; echo 1 >>$0/solver; while :; do sleep 0.1; done`
	for name, launcher := range map[string]string{"a step": "srun", "no step": "exec"} {
		t.Run(name, func(t *testing.T) {
			b := bench{t.TempDir()}
			sim := b.simulator("plain")
			script := `if [ ! -e $3/solver ]; then ` + launcher + ` sh -c '` + solver + `' $3; exit; fi; exec "$0" "$@"`
			sim.Command = slices.Concat(shell(script).Command, sim.Command)
			sim.Slurm, sim.Sbatch = true, []string{"--partition=spare"}
			wait := background(t.Context(), b.open(t, quick(2)), sim)
			b.awaitEntries(t, "solver", 1)
			slurmCommand(t, "sbatch", "--partition=urgent", "--cpus-per-task=8", "--output=/dev/null", "--wrap=true")
			must(t, wait())
			b.checkPaidOnce(t, 2)
		})
	}
}

func TestSlurmsReasonForAnEndlessWaitIsShown(t *testing.T) {
	b, sim := slurmBench(t, "plain")
	sim.Sbatch = []string{"--partition=brief", "--time=10"}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	s := b.open(t, quick(2))
	s.Warn = func(message string) {
		if strings.Contains(message, "PartitionTimeLimit") {
			cancel()
		}
	}
	if err := s.Run(ctx, sim); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	b.awaitEmptyQueue(t)
}
