//go:build unix

package task

import (
	"os"
	"os/exec"
)

// A supervisor outlives its caller, but whoever kills the caller's whole process
// group or session means the evaluations to stop too. So an anchor stays in that
// group: a shell that only SIGKILL ends, joined to the supervisor by two pipes.
// Each of the two reads end-of-file when the other is gone.
const anchorScript = `trap '' HUP INT QUIT TERM; read -r line`

// tether starts an anchor for a supervisor that is about to start, if it can.
// Call release once the supervisor has ended.
func tether(supervisor *exec.Cmd) (release func()) {
	from, stdout, errFrom := os.Pipe()
	stdin, to, errTo := os.Pipe()
	defer stdout.Close()
	defer stdin.Close()
	anchor := exec.Command("/bin/sh", "-c", anchorScript)
	anchor.Dir, anchor.Stdin, anchor.Stdout = "/", stdin, stdout
	if errFrom == nil && errTo == nil && anchor.Start() == nil {
		supervisor.ExtraFiles = []*os.File{from, to}
	}
	return func() {
		_, _ = from.Close(), to.Close()
		_ = anchor.Wait()
	}
}
