//go:build unix

package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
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
	got, err := splitOptions([]string{"--mem=4G", " -p short  -c4 --time 1-00:00", "--comment=two words", "--exclusive"})
	want := []string{"--mem=4G", "-p", "short", "-c4", "--time", "1-00:00", "--comment=two words", "--exclusive"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q and %v", got, err)
	}
	for _, option := range []string{"", "mem=4G", "-Jmine", "--job-name=mine", "-c 2 --output log", "--wait"} {
		if _, err := splitOptions([]string{option}); err == nil {
			t.Errorf("%q was accepted", option)
		}
	}
}

func TestSubmit(t *testing.T) {
	dir := fake(t, map[string]string{"sbatch": `echo "$@" >"$0.args"; echo "Welcome"; echo "17;cluster"`})
	id, err := Submit(t.Context(), Job{Name: "n", Dir: "/5%j", Log: "l", Array: "0-3", Options: []string{"-p x"}})
	args, _ := os.ReadFile(filepath.Join(dir, "sbatch.args"))
	if want := "--dependency=singleton -p x --parsable --job-name=n --chdir=/5%j --output=/5%%j/l --array=0-3\n"; id != "17" || err != nil || string(args) != want {
		t.Errorf("got %q and %v from %s", id, err, args)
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
[ -e "$0.2" ] || { : >"$0.2"; echo "7_0|COMPLETED|mine"; echo "7_1|REQUEUED|mine"; exit; }
echo "6|RUNNING|mine|not"; echo "7_0|COMPLETED|mine"; echo "7_1|NODE_FAIL|mine"`})
	jobs, err := new(Queue).Wait(t.Context(), "mine", nil)
	if want := []Status{{"7_0", Completed}, {"7_1", NodeFail}}; err != nil || !slices.Equal(jobs, want) {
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
