//go:build integration

package study

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"example.com/gsa/dgsmal/internal/system/slurm/slurmtest"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// Each script runs on the first attempt, ignores its failed writes and exits with 0.
func TestDiskThatFillsYieldsNoValue(t *testing.T) {
	const fill, clear = `cat /dev/zero >filler 2>/dev/null; `, `sleep 1; rm filler; `
	const iterates = `yes 1234567 | head -n 512` // one page, which ends at a line's end
	const cutLog, cutFile = iterates + `; sleep 1; ` + fill + `echo 7; `, iterates + ` >out; ` + fill + `echo 7 >>out; `
	for name, c := range map[string]struct {
		script, file string
		slurm        bool
	}{
		"the log, for a while":         {cutLog + clear, "", false},
		"the result file, for a while": {cutFile + clear, "out", false},
		"the result file, at the end":  {cutFile, "out", false},
		"a job's log, for a while":     {cutLog + clear, "", true},
		"a job's result file":          {cutFile, "out", true},
	} {
		t.Run(name, func(t *testing.T) {
			b := bench{t.TempDir()}
			must(t, os.Mkdir(b.study(), 0o777))
			must(t, syscall.Mount("tmpfs", b.study(), "tmpfs", 0, "size=256k"))
			t.Cleanup(func() { must(t, syscall.Unmount(b.study(), syscall.MNT_DETACH)) })
			sim := b.simulator("plain")
			sim.Command = slices.Concat(shell(`if mkdir "$3/once"; then `+c.script+`exit 0; fi; "$0" "$@" | tee out`).Command, sim.Command)
			if sim.ResultFile, sim.Slurm = c.file, c.slurm; c.slurm {
				slurmtest.Start(t, nil)
			}
			if _, err := b.run(t, quick(2), sim); err != nil { // there is still no room
				wantError(t, err, "no space left")
				must(t, os.Remove(filepath.Join(b.study(), journal.RunsName, "0001", "filler")))
				_, err = b.run(t, quick(2), sim)
				must(t, err)
			}
			b.checkPaidOnce(t, 2)
		})
	}
}

// NFSv4 refuses an exclusive flock on a file that is open only for reading.
func TestLocksThatNFSGives(t *testing.T) {
	for name, injection := range map[string][]string{"open for writing": nil, "no flock at all": {"-e", "inject=flock:error=EBADF"}} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t)
			trace := filepath.Join(b.dir, "trace")
			args := slices.Concat([]string{"-f", "-o", trace, "-e", "trace=flock,openat"}, injection, b.simulator("").Command[:1], []string{"drive", b.dir, "plain", "2", "2"})
			if out, err := exec.Command("strace", args...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			b.checkPaidOnce(t, 2)
			opened := slices.DeleteFunc(strings.Split(readFile(t, trace), "\n"), func(line string) bool { return !strings.Contains(line, `lock", `) })
			if len(opened) == 0 || slices.ContainsFunc(opened, func(line string) bool { return !strings.Contains(line, "O_RDWR") }) {
				t.Errorf("locks were opened as %q", opened)
			}
		})
	}
}
