package task

import (
	"os"
	"os/exec"
	"strconv"
	"syscall"

	"golang.org/x/sys/windows"
)

func detached() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP | windows.CREATE_NO_WINDOW}
}

func (Task) startGroup(cmd *exec.Cmd, _ *os.File) error { return cmd.Start() }

// endGroup kills the program and all its descendants.
func (Task) endGroup(leader int, ended <-chan struct{}) {
	if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(leader)).Run() != nil {
		if process, err := os.FindProcess(leader); err == nil {
			_ = process.Kill()
		}
	}
	<-ended
}

// killStrays has nothing to do: while a stray holds its logs open, Windows
// refuses to empty the working folder, and so no second attempt begins.
func (Task) killStrays() {}

func outcomeOf(state *os.ProcessState) Outcome { return exited(state.ExitCode()) }

func explainStart(err error) error { return err }

// Windows has no process groups to be killed with.
func tether(*exec.Cmd) (release func()) { return func() {} }

func awaitAnchor(func()) {}
