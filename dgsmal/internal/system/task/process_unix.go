//go:build unix

package task

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/internal/system/task/supervisor"
)

func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// createErrorLog locks the log. As every descendant of the program inherits it,
// the lock tells whether any of them is still alive.
func createErrorLog(path string) (*os.File, error) {
	if log, err := durable.TryLock(path); log != nil && err == nil {
		return log, nil
	}
	return os.Create(path)
}

// killStrays ends what is left of an attempt whose supervisor has died. Nobody
// can learn its exit status, and it would disturb the next attempt.
func (t Task) killStrays() {
	alive := func() bool { return durable.Locked(filepath.Join(t.Dir, Stderr)) }
	leader, _ := strconv.Atoi(t.read(supervisor.GroupFile))
	if here, _ := os.Hostname(); leader > 1 && t.read(hostFile) == here && alive() {
		_ = syscall.Kill(-leader, syscall.SIGTERM)
		for deadline := time.Now().Add(supervisor.Grace); alive() && time.Now().Before(deadline); {
			time.Sleep(10 * time.Millisecond)
		}
		_ = syscall.Kill(-leader, syscall.SIGKILL)
	}
	_ = os.Remove(t.path(supervisor.GroupFile))
}

// explainStart rewords the system's reasons for not starting a file that exists.
func explainStart(err error) error {
	switch {
	case errors.Is(err, syscall.ENOEXEC):
		return errors.New("it is not a program for this machine; a script needs a first line such as #!/bin/sh")
	case errors.Is(err, syscall.ENOENT):
		return errors.New("it, or the interpreter on its #! line, was not found; Windows line endings have that effect")
	}
	return err
}
