//go:build unix

package slurm

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// fake makes scripts the only programs on the PATH, and returns their folder.
func fake(t *testing.T, scripts map[string]string) string {
	dir := t.TempDir()
	for name, script := range scripts {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir)
	return dir
}

func TestQuoteKeepsTextAsText(t *testing.T) {
	words := []string{"", "a b", "it's", `"$(echo x)" \ ;`, "`id`", "*", "x\r\n#SBATCH -y", "débit"}
	line := Quote(words...)
	out, err := exec.Command("sh", "-c", `printf '%s|' `+line).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(out) != want || strings.Contains(line, "\r\n") {
		t.Errorf("got %q and %v, want %q", out, err, want)
	}
}

func TestOptionsAsPeopleTypeThem(t *testing.T) {
	got, err := splitOptions([]string{"--mem=4G", " -p short  -c4 --time 1-00:00", "--comment=two words", "--exclusive", "-vc2", "--wait-all-nodes=1"})
	want := []string{"--mem=4G", "-p", "short", "-c4", "--time", "1-00:00", "--comment=two words", "--exclusive", "-vc2", "--wait-all-nodes=1"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and %v", got, err)
	}
	for _, option := range []string{"", "mem=4G", "-Jmine", "--job-name=mine", "-c 2 --output log", "--wait", "--", "--cluster=x", "--clu x", "-vMx", "-HW", "--out=log", "--job=mine"} {
		if _, err := splitOptions([]string{option}); err == nil {
			t.Errorf("%q was accepted", option)
		}
	}
}

func TestSubmit(t *testing.T) {
	dir := fake(t, map[string]string{"sbatch": `echo "$@" >"$0.args"; echo "Welcome"; echo "17;cluster"`})
	err := new(Queue).Submit(t.Context(), Job{Name: "n", Dir: "/5%j", Log: "l", Array: "0-3", Options: []string{"-p x"}}, nil, nil)
	args, _ := os.ReadFile(filepath.Join(dir, "sbatch.args"))
	if want := "--dependency=singleton -p x --parsable --job-name=n --chdir=/5%j --output=/5%%j/l --array=0-3\n"; err != nil || string(args) != want {
		t.Errorf("got %v from %s", err, args)
	}
	if err := Check(nil); err == nil || !strings.Contains(err.Error(), "squeue") {
		t.Errorf("got %v, want squeue to be missed", err)
	}
}

func TestWaitOutlastsRequeuesAndASilentController(t *testing.T) {
	t.Setenv("SQUEUE_PARTITION", "elsewhere")
	fake(t, map[string]string{"squeue": `
[ -z "$SQUEUE_PARTITION" ] || exit 0
[ -e "$0.1" ] || { : >"$0.1"; echo "Socket timed out" >&2; exit 1; }
[ -e "$0.2" ] || { : >"$0.2"; echo "7_0|COMPLETED|None|mine"; echo "7_1|REQUEUED|None|mine"; exit; }
echo "6|RUNNING|None|not|mine"; echo "7_0|COMPLETED|None|mine"; echo "7_1|NODE_FAIL|NodeDown|mine"`})
	jobs, err := new(Queue).Wait(t.Context(), "mine", nil)
	if want := []Status{{"7_0", Completed, "None"}, {"7_1", NodeFail, "NodeDown"}}; err != nil || !slices.Equal(jobs, want) {
		t.Errorf("got %v and %v", jobs, err)
	}
}

// These are the other codes in squeue(1) of Slurm 22.05.
func TestStatesThatHaveNotEnded(t *testing.T) {
	for state := range strings.FieldsSeq(`CONFIGURING COMPLETING PENDING RUNNING RESV_DEL_HOLD REQUEUE_FED REQUEUE_HOLD
		REQUEUED RESIZING REVOKED SIGNALING SPECIAL_EXIT STAGE_OUT STOPPED SUSPENDED`) {
		if State(state).Ended() {
			t.Errorf("%s counts as ended", state)
		}
	}
}

func TestAnotherClusterInTheEnvironmentIsRefused(t *testing.T) {
	fake(t, map[string]string{"sbatch": "", "squeue": "", "scancel": ""})
	t.Setenv("SBATCH_CLUSTERS", "far")
	if err := Check(nil); err == nil || !strings.Contains(err.Error(), `SBATCH_CLUSTERS would send jobs to "far"`) {
		t.Errorf("got %v", err)
	}
}

func TestWhichRefusalsAreOutlasted(t *testing.T) {
	const policy = "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
	for refusal, passes := range map[string]bool{
		"sbatch: error: Batch job submission failed: Socket timed out on send/recv operation":              true,
		"sbatch: error: Batch job submission failed: Unable to contact slurm controller (connect failure)": true,
		"sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying":                     true,
		"sbatch: error: AssocMaxSubmitJobLimit; " + policy:                                                 true,
		"sbatch: error: QOSMaxSubmitJobPerUserLimit; " + policy:                                            true,
		policy: true,
		"sbatch: error: QOSMaxWallDurationPerJobLimit; " + policy:                                            false,
		"sbatch: error: invalid partition specified: x; sbatch: error: Invalid partition name specified":     false,
		"sbatch: error: Batch job submission failed: Requested time limit is invalid (missing or too large)": false,
	} {
		if got := outage.MatchString(refusal) || overLimit.MatchString(refusal); got != passes {
			t.Errorf("%q: got %v", refusal, got)
		}
	}
}

func TestPatienceEndsUnlessTheQueueIsMerelyFull(t *testing.T) {
	defer func(before time.Duration) { patience = before }(patience)
	patience = 0
	const full = `echo >>"$0.calls"; { read -r _; read -r _; read -r _; } <"$0.calls" && echo 7 && exit; echo AssocMaxSubmitJobLimit >&2; exit 1`
	for want, scripts := range map[string]map[string]string{
		"no job was accepted":  {"sbatch": full, "squeue": ""},
		"no answer from Slurm": {"sbatch": full, "squeue": "exit 1"},
		"<nil>":                {"sbatch": full, "squeue": "echo '6|RUNNING|None|other'"},
	} {
		fake(t, scripts)
		if err := new(Queue).Submit(t.Context(), Job{Name: "n"}, nil, nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzRepliesAndOptions(f *testing.F) {
	f.Add("CLUSTER: far\n7_0|PENDING|ReqNodeNotAvail, UnavailableNodes:n1|a|b\n", "-p short  -vc4 --comment=two words")
	f.Fuzz(func(t *testing.T, reply, option string) {
		jobs := parseQueue(reply + "\n17|RUNNING|None|mine\n")["mine"]
		if len(jobs) == 0 || jobs[len(jobs)-1] != (Status{"17", "RUNNING", "None"}) || !jobID.MatchString(reply+"\n17;far\n") {
			t.Fatalf("other lines hid the job: %v", jobs)
		}
		args, err := splitOptions([]string{option})
		for _, arg := range args {
			if name, _, _ := strings.Cut(arg, "="); err == nil && slices.Contains(reserved, name) {
				t.Fatalf("%q was let through", arg)
			}
		}
	})
}

func TestAnOuterJobsSettingsAreLeftOut(t *testing.T) {
	kept := []string{"SLURM_CONF", "SLURM_CLUSTERS", "SLURM_MPI_TYPE", "SBATCH_ACCOUNT", "OMP_NUM_THREADS"}
	outer := []string{"SLURM_JOB_ID", "SLURM_MEM_PER_CPU", "SLURM_NTASKS", "SLURM_CPU_BIND", "SRUN_CPUS_PER_TASK", "SBATCH_MEM_BIND", "CUDA_VISIBLE_DEVICES"}
	for _, name := range slices.Concat(kept, outer) {
		t.Setenv(name, "1")
	}
	passed := func(name string) bool { return slices.Contains(environment(), name+"=1") }
	if got := slices.DeleteFunc(slices.Concat(kept, outer), func(name string) bool { return !passed(name) }); !slices.Equal(got, kept) {
		t.Errorf("passed on %q", got)
	}
	if t.Setenv("SLURM_JOB_ID", ""); !passed("SLURM_CPU_BIND") {
		t.Error("outside a job, the user's own setting was dropped")
	}
}

func TestADependencyWithNothingAheadIsShown(t *testing.T) {
	defer func(wait time.Duration) { longestDependency = wait }(longestDependency)
	longestDependency = 0
	for queue, shown := range map[string]bool{"2|PENDING|Dependency|j": true, "1|RUNNING|None|j\n2|PENDING|Dependency|j": false} {
		fake(t, map[string]string{"squeue": `[ -e "$0.asked" ] || echo '` + queue + `'; : >"$0.asked"`})
		said := ""
		q := Queue{Warn: func(message string) { said += message }}
		if _, err := q.Wait(t.Context(), "j", nil); err != nil || strings.Contains(said, "federation") != shown {
			t.Errorf("%q gave %q and %v", queue, said, err)
		}
	}
}
