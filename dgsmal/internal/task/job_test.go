package task

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"example.com/gsa/dgsmal/internal/slurm"
)

func TestJudge(t *testing.T) {
	defer func(lag time.Duration) { fileLag = lag }(fileLag)
	fileLag = 0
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
		{slurm.Failed, "124", "", Failed, "timed out after 1m0s"},
		{slurm.Failed, "137", "", Killed, "signal 9"},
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
		task := Task{State: t.TempDir(), Timeout: time.Minute}
		for name, text := range map[string]string{statusFile: c.status, jobLog: c.log} {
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
		got, err := task.judge(t.Context(), jobs)
		if got.Ending != c.ending || !strings.Contains(fmt.Sprint(got.Cause, err), c.cause) {
			t.Errorf("%+v gave %+v and %v", c, got, err)
		}
	}
}
