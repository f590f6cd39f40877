package task

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"example.com/gsa/dgsmal/internal/system/task/supervisor"
)

// Ending is the way in which an attempt ended.
type Ending int

// The endings. Succeeded and Failed are final: the task never runs again.
const (
	Interrupted Ending = iota // stopped, cancelled, lost or never started
	Killed                    // by a signal from outside, perhaps for want of memory
	Cut                       // the disk was full, so what it wrote cannot be trusted
	Succeeded
	Failed
)

// Outcome is how an attempt ended.
type Outcome struct {
	Ending Ending
	Cause  string // in words, such as "exit status 3"
}

// Final reports whether the task is over for good.
func (o Outcome) Final() bool { return o.Ending == Succeeded || o.Ending == Failed }

// The endings that only a job's script reports.
const (
	disturbed = "disturbed" // the job or one of its steps was sent a signal
	preempted = "preempted" // its steps were told to make way
)

// A report is the line in which a supervisor, or a job's script, says how the
// program ended.
type report struct {
	how    string
	number int
	sizes  [2]int64 // of the standard output and the result file, if known
}

// parseReport also takes a shell's bare exit status, which the first release's jobs leave.
func parseReport(text string) (r report, ok bool) {
	line, _, _ := strings.Cut(text, "\n")
	fields := strings.Fields(line)
	if len(fields) == 1 {
		killed := map[string][]string{"137": {supervisor.Signalled, "9"}, "143": {supervisor.Signalled, "15"}}
		if fields = []string{supervisor.Exited, fields[0]}; killed[fields[1]] != nil {
			fields = killed[fields[1]]
		}
	}
	if len(fields) < 2 || len(fields) > 2+len(r.sizes) {
		return report{}, false
	}
	number, err := strconv.Atoi(fields[1])
	r.how, r.number = fields[0], number
	for i := 2; i < len(fields) && err == nil; i++ {
		r.sizes[i-2], err = strconv.ParseInt(fields[i], 10, 64)
	}
	return r, err == nil
}

func (t Task) outcomeOf(r report) Outcome {
	switch r.how {
	case supervisor.Exited:
		if r.number == 0 {
			return Outcome{Ending: Succeeded}
		}
		return Outcome{Failed, fmt.Sprintf("exit status %d", r.number)}
	case supervisor.Signalled:
		signal := syscall.Signal(r.number)
		cause := fmt.Sprintf("ended by signal %d (%v)", r.number, signal)
		if signal == syscall.SIGHUP || signal == syscall.SIGINT || signal == syscall.SIGKILL || signal == syscall.SIGTERM {
			return Outcome{Killed, cause}
		}
		return Outcome{Failed, cause}
	case supervisor.TimedOut:
		return t.timedOut()
	case supervisor.DiskFull:
		return Outcome{Cut, "the disk was full while it ran"}
	case preempted:
		return Outcome{Interrupted, "Slurm preempted the job"}
	case disturbed:
		return Outcome{Interrupted, "it was sent a signal from outside"}
	}
	return Outcome{}
}

func (t Task) timedOut() Outcome {
	if t.Timeout == 0 { // under an earlier run's limit
		return Outcome{Failed, "timed out"}
	}
	return Outcome{Failed, fmt.Sprintf("timed out after %v", t.Timeout)}
}

// lacks names an output of the program that is not all here, or is empty.
func (t Task) lacks(r report) string {
	for i, name := range []string{Stdout, t.Result} {
		info, err := os.Stat(filepath.Join(t.Dir, name))
		if expected := i == 0 || name != "" && r.sizes[i] > 0; expected && (err != nil || info.Size() < r.sizes[i]) {
			return name
		}
	}
	return ""
}

func incomplete(name string) Outcome {
	return Outcome{Interrupted, "its " + name + " is missing or cut short"}
}
