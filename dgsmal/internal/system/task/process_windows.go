package task

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

func detached() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP | windows.CREATE_NO_WINDOW}
}

func createErrorLog(path string) (*os.File, error) { return os.Create(path) }

// killStrays has nothing to do: while a stray holds its logs open, Windows
// refuses to empty the working folder, and so no second attempt begins.
func (Task) killStrays() {}

func explainStart(err error) error { return err }

// Windows has no process groups to be killed with.
func tether(*exec.Cmd) (release func()) { return func() {} }
