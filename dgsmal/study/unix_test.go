//go:build unix

package study

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/gsa/dgsmal/internal/system/durable"
)

func shell(script string) Simulator { return Simulator{Command: []string{"sh", "-c", script}} }

func TestTimeoutEndsTheWholeGroup(t *testing.T) {
	b := newBench(t)
	// The shell exits with 0 and a number when asked to end; its child ignores that.
	sim := shell(`(trap '' TERM; sleep 600) & trap 'echo 1; exit 0' TERM; wait`)
	sim.Timeout, sim.Jobs = 500*time.Millisecond, 2
	s, err := b.run(t, quick(2), sim)
	wantError(t, err, "timed out after 500ms")
	for _, e := range s.Evaluations() {
		// Every process of the evaluation shares a lock on this log.
		await(t, "the child's end", func() bool { return !durable.Locked(filepath.Join(b.study(), e.Folder, "stderr.log")) })
	}
}

func TestDeathBySignalIsAFailure(t *testing.T) {
	for signal, want := range map[string]string{"SEGV": "signal 11", "KILL": "signal 9"} {
		t.Run(signal, func(t *testing.T) {
			sim := shell("ulimit -c 0; echo 1; kill -" + signal + " $$")
			sim.Jobs = 2
			_, err := newBench(t).run(t, quick(2), sim)
			wantError(t, err, "failed in 2 evaluations", want)
		})
	}
}

func TestEvaluationThatKeepsBeingInterruptedFails(t *testing.T) {
	b := newBench(t)
	s := b.open(t, quick(2))
	warnings := 0
	s.Warn = func(string) { warnings++ }
	wantError(t, s.Run(t.Context(), shell("kill $PPID; sleep 600")), "interrupted 3 times")
	if warnings != 4 {
		t.Errorf("got %d warnings, want two for each evaluation", warnings)
	}
}

func TestProgramThatCannotStartCostsNothing(t *testing.T) {
	for script, want := range map[string]string{"echo 1\n": "needs a first line", "#!/bin/sh\r\necho 1\r\n": "Windows line endings"} {
		t.Run(want, func(t *testing.T) {
			// Not parallel: a script cannot start while a fork of this process has it open.
			b := bench{t.TempDir()}
			_, err := b.run(t, quick(2), Simulator{Command: []string{writeFile(t, filepath.Join(b.dir, "sim"), script)}, Jobs: 2})
			wantError(t, err, "not started", want)
			_, err = b.run(t, quick(2), b.simulator("plain"))
			must(t, err)
			b.checkPaidOnce(t, 2)
		})
	}
}

// A limit on the size of files stands in for a full disk: both cut a write short.
func TestFullDiskLosesNothing(t *testing.T) {
	b := newBench(t)
	self := b.simulator("").Command[0]
	out, err := exec.Command("sh", "-c", `ulimit -f 2; exec "$@"`, "sh", self, "drive", b.dir, "plain", "12", "1").CombinedOutput()
	if err == nil || !strings.Contains(string(out), "cannot add to the journal") || !strings.Contains(string(out), syscall.EFBIG.Error()) {
		t.Fatalf("got %v: %s", err, out)
	}
	if !strings.HasSuffix(readFile(t, b.journal()), "}\n") {
		t.Error("part of a line was left in the journal")
	}
	_, err = b.run(t, quick(12), b.simulator("plain"))
	must(t, err)
	b.checkPaidOnce(t, 12)
}

func TestFailureOnAFullDiskIsNotTheSimulators(t *testing.T) {
	b := newBench(t)
	b.note("broken", "")
	self := b.simulator("").Command[0]
	out, _ := exec.Command("sh", "-c", `ulimit -f 8; exec "$@"`, "sh", self, "drive", b.dir, "plain", "2", "1").CombinedOutput()
	if !strings.Contains(string(out), "will be run again") {
		t.Fatalf("got %s", out)
	}
	must(t, syscall.Unlink(filepath.Join(b.dir, "broken")))
	_, err := b.run(t, quick(2), b.simulator("plain"))
	must(t, err)
	b.checkPaidOnce(t, 2)
}

// The limit cuts the log at a line's end, and leaves room for everything else.
func TestLogThatIsCutShortYieldsNoValue(t *testing.T) {
	b := newBench(t)
	self := b.simulator("").Command[0]
	out, err := exec.Command("sh", "-c", `ulimit -f 64; exec "$@"`, "sh", self, "drive", b.dir, "iterates", "2", "1").CombinedOutput()
	if err == nil || !strings.Contains(string(out), "the disk was full while it ran") {
		t.Fatalf("got %v: %s", err, out)
	}
	must(t, os.RemoveAll(filepath.Join(b.dir, "finished")))
	_, err = b.run(t, quick(2), b.simulator("iterates"))
	must(t, err)
	b.checkPaidOnce(t, 2)
}

func TestStraysOfADeadSupervisorAreEnded(t *testing.T) {
	b := newBench(t)
	// The first attempt leaves a child, which would go on writing beside the second.
	const stray = `trap "echo 1 >>$0/ended; exit" TERM
		until [ -s ../../.state/*/leader ]; do sleep 0.1; done
		kill -KILL $1; for i in $(seq 600); do sleep 0.1; done`
	sim := b.simulator("plain")
	sim.Command = slices.Concat(shell(`if mkdir $3/once; then sh -c '`+stray+`' $3 $PPID & wait; fi; exec "$0" "$@"`).Command, sim.Command)
	_, err := b.run(t, quick(2), sim)
	must(t, err)
	if b.checkPaidOnce(t, 2); !b.has("ended") {
		t.Error("the child was left running")
	}
}

// Whoever signals every process may reach the solver first.
func TestLastIterateOfASignalledSolverIsNoResult(t *testing.T) {
	const solver = `trap 'echo 42; exit 0' TERM; echo $$ >>$3/solver; echo $PPID >>$3/watcher; while :; do sleep 0.1; done`
	b := newBench(t)
	sim := b.simulator("plain")
	sim.Command = slices.Concat(shell(`if [ ! -e $3/solver ]; then `+solver+`; fi; exec "$0" "$@"`).Command, sim.Command)
	wait := background(t.Context(), b.open(t, quick(2)), sim)
	b.awaitEntries(t, "watcher", 1)
	time.Sleep(10 * time.Second) // which earns the longest pause before a result counts
	pid := b.ledger("solver")[0]
	must(t, syscall.Kill(pid, syscall.SIGTERM))
	await(t, "the solver's end", func() bool { return syscall.Kill(pid, 0) != nil })
	time.Sleep(100 * time.Millisecond)
	must(t, syscall.Kill(b.ledger("watcher")[0], syscall.SIGTERM))
	must(t, wait())
	b.checkPaidOnce(t, 2)
}

func TestRenamedStudyCollectsWhatWasUnderWay(t *testing.T) {
	b := newBench(t)
	before := filepath.Join(b.dir, "before")
	s, err := Open(t.Context(), before, square, quick(3))
	must(t, err)
	// The second needs its folder's old path, and fails through no fault of its point.
	const second = `echo 2 >>$3/started; until [ -e $3/open ]; do sleep 0.1; done; [ -d "$PWD" ] || exit`
	sim := b.simulator("gate")
	sim.Command = slices.Concat(shell(`if [ $DGSMAL_ID = 2 ]; then `+second+`; fi; exec "$0" "$@"`).Command, sim.Command)
	sim.Jobs = 2
	wait := background(t.Context(), s, sim)
	b.awaitEntries(t, "started", 2)
	must(t, os.Rename(before, b.study()))
	b.note("open", "")
	wantError(t, wait(), "has been moved")
	_, err = b.run(t, quick(3), sim)
	must(t, err)
	if b.checkPaidOnce(t, 3); exists(before) {
		t.Error("the old folder was made again")
	}
}

func TestUsersInitialisationRunsOnce(t *testing.T) {
	b := newBench(t)
	root, err := filepath.Abs("../..")
	must(t, err)
	// The module's name puts its packages first in the order of initialisation.
	for name, text := range map[string]string{
		"go.mod":     "module aaa\n",
		"data/in.go": `package data; import "os"; func init() { if os.Mkdir("once", 0o777) != nil || os.Remove("mesh") != nil { os.Exit(3) } }`,
		"mesh":       "",
		"main.go": `package main
			import ("context"; _ "aaa/data"; "example.com/gsa/dgsmal"; "example.com/gsa/dgsmal/study")
			func main() {
				ctx := context.Background()
				s, err := study.Open(ctx, "study", dgsmal.Inputs{dgsmal.Uniform("a", 0, 1)}, dgsmal.Options{Acq: "qr", Init: 2, Budget: 2})
				if err == nil { err = s.Run(ctx, study.Simulator{Command: []string{"echo"}}) }
				if err != nil { panic(err) }
			}`,
	} {
		writeFile(t, filepath.Join(b.dir, name), text)
	}
	cmd := exec.Command("sh", "-c", `go work init . "$0" && go run .`, root)
	cmd.Dir = b.dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
}

func ownSession(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

func TestKillingTheWholeGroupStopsTheEvaluation(t *testing.T) {
	b := newBench(t)
	parent := b.driver(t, "gate", 2, 1, ownSession)
	b.awaitEntries(t, "started", 1)
	must(t, syscall.Kill(-parent.Process.Pid, syscall.SIGKILL))
	_ = parent.Wait()

	wait := background(t.Context(), b.open(t, quick(2)), b.simulator("gate"))
	b.awaitEntries(t, "started", 2) // with the gate shut, only if the first was stopped
	b.note("open", "")
	must(t, wait())
	b.checkPaidOnce(t, 2)
	if started := b.ledger("started"); !slices.Equal(started, []int{1, 1, 2}) {
		t.Errorf("started %v, want the first twice", started)
	}
}

func TestOrphanIsAnnouncedAndGetsTheNewTimeout(t *testing.T) {
	b := newBench(t)
	parent := b.driver(t, "gate", 2, 2)
	b.awaitEntries(t, "started", 2)
	kill(parent)

	s, sim := b.open(t, quick(2)), b.simulator("gate")
	var warnings []string
	s.Warn = func(message string) { warnings = append(warnings, message) }
	sim.Timeout = 3 * time.Second // time enough to be stopped, had the kill been the group's
	wantError(t, s.Run(t.Context(), sim), "failed in 2 evaluations", "timed out after 3s")
	if len(warnings) == 0 || !strings.HasPrefix(warnings[0], "waiting for evaluations 1, 2") || len(b.ledger("started")) != 2 {
		t.Errorf("warnings are %q, and %v were started", warnings, b.ledger("started"))
	}
}

func TestStudyBesideALinkedFolderStaysInOnePlace(t *testing.T) {
	top := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(top, "real", "work"), 0o777))
	must(t, os.Symlink(filepath.Join(top, "real", "work"), filepath.Join(top, "link")))
	t.Chdir(filepath.Join(top, "link"))
	s, err := Open(t.Context(), "../study", square, quick(2))
	must(t, err)
	defer s.Close()
	must(t, s.Run(t.Context(), shell("echo 7")))
	if log := readFile(t, filepath.Join(top, "real", "study", "runs", "0001", "stdout.log")); log != "7\n" {
		t.Errorf("the log is %q", log)
	}
}
