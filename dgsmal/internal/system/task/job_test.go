package task

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.com/gsa/dgsmal/internal/system/slurm"
)

func TestJudge(t *testing.T) {
	defer func(lag time.Duration) { slurm.FileLag = lag }(slurm.FileLag)
	slurm.FileLag = 0
	const forgotten = ""
	for _, c := range []struct {
		state       slurm.State
		status, log string
		ending      Ending
		cause       string
	}{
		{slurm.Completed, "0", "", Succeeded, ""},
		{slurm.Cancelled, "0", "", Succeeded, ""},
		{forgotten, "0", "", Succeeded, ""},
		{slurm.Failed, "3", "", Failed, "exit status 3"},
		{forgotten, "3", "", Failed, "exit status 3"},
		{slurm.Failed, "timeout 124 0 0", "", Failed, "timed out after 1m0s"},
		{slurm.Failed, "exit 124 0 0", "", Failed, "exit status 124"},
		{slurm.Failed, "137", "", Killed, "signal 9"},
		{slurm.Failed, "signal 9 0 0", "", Killed, "signal 9"},
		{slurm.Completed, "exit 0 2 0", "", Succeeded, ""},
		{slurm.Completed, "exit 0 3 0", "", Interrupted, "stdout.log is missing or cut short"},
		{slurm.Completed, "exit 0 2 1", "", Interrupted, "result is missing or cut short"},
		{slurm.Failed, "disturbed 0 2 0", "", Interrupted, "a signal from outside"},
		{slurm.Failed, "full 0 2 0", "", Cut, "disk was full"},
		{slurm.Timeout, "disturbed 0 2 0", "", Failed, "TIMEOUT"},
		{slurm.Timeout, "143", "", Failed, "TIMEOUT"},
		{slurm.OutOfMemory, "137", "", Failed, "OUT_OF_MEMORY"},
		{forgotten, "", "*** JOB 5 ON n1 CANCELLED AT 2026-01-01T00:00:00 DUE TO TIME LIMIT ***", Failed, "TIMEOUT"},
		{forgotten, "1", "*** JOB 5 ON n1 CANCELLED AT 2026-01-01T00:00:00 ***", Interrupted, "CANCELLED"},
		{slurm.Cancelled, "143", "", Interrupted, "CANCELLED"},
		{slurm.NodeFail, "", "", Interrupted, "NODE_FAIL"},
		{slurm.BootFail, "", "", Interrupted, "BOOT_FAIL"},
		{slurm.Preempted, "", "", Interrupted, "PREEMPTED"},
		{slurm.Deadline, "", "", Interrupted, "DEADLINE"},
		{forgotten, "", "", Interrupted, "lost the job"},
		{slurm.Failed, "", "mkdir: Disk quota exceeded", Interrupted, "left no exit status"},
		{slurm.Failed, "", "", Interrupted, "must share that folder"},
	} {
		dir := t.TempDir()
		task := Task{Dir: dir, State: dir, Result: "result", Timeout: time.Minute}
		for name, text := range map[string]string{statusFile: c.status, jobLog: c.log, Stdout: "7"} {
			if text != "" {
				if err := os.WriteFile(task.path(name), []byte(text+"\n"), 0o666); err != nil {
					t.Fatal(err)
				}
			}
		}
		var jobs []slurm.Status
		if c.state != forgotten {
			jobs = []slurm.Status{{ID: "4", State: slurm.Cancelled}, {ID: "5", State: c.state}}
		}
		got, err := task.judge(t.Context(), jobs, true)
		if got.Ending != c.ending || !strings.Contains(fmt.Sprint(got.Cause, err), c.cause) {
			t.Errorf("%+v gave %+v and %v", c, got, err)
		}
	}
}

func TestOutcomesThatTheFirstReleaseLeft(t *testing.T) {
	for text, want := range map[string]Outcome{"ok": {Ending: Succeeded}, "exit status 3": {Failed, "exit status 3"}} {
		dir := t.TempDir()
		for name, text := range map[string]string{"lock": "", "outcome": text + "\n", Stdout: "7\n"} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if got, err := new(Runner).Attach(t.Context(), Task{Dir: dir, State: dir}); got != want || err != nil {
			t.Errorf("%q gave %+v and %v", text, got, err)
		}
	}
}

func FuzzReport(f *testing.F) {
	for _, seed := range []string{"exit 0 12 3\n\n", "0", "signal 11 0", "timeout 137       5 0", "\x00\x00"} {
		f.Add(seed)
	}
	zero := regexp.MustCompile(`^\s*(exit\s+)?[-+]?0+(\s|$)`)
	f.Fuzz(func(t *testing.T, text string) {
		r, ok := parseReport(text)
		if ok && (Task{}).outcomeOf(r).Ending == Succeeded && !zero.MatchString(strings.Join(strings.Fields(text), " ")) {
			t.Fatalf("%q passed for a success", text)
		}
	})
}
