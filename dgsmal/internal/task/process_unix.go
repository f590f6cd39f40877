//go:build unix

package task

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"
)

func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// startGroup starts the program as the leader of a process group. It locks the
// log, and as every descendant inherits the log, the lock tells whether any of
// them is still alive.
func (t Task) startGroup(cmd *exec.Cmd, log *os.File) error {
	_ = syscall.Flock(int(log.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return err
	}
	host, _ := os.Hostname()
	_ = os.WriteFile(t.path(groupFile), fmt.Appendf(nil, "%d %s\n", cmd.Process.Pid, host), 0o666)
	return nil
}

func (t Task) groupAlive() bool { return locked(filepath.Join(t.Dir, Stderr)) }

// endGroup asks the whole process group to end, and then makes it.
func (t Task) endGroup(leader int, ended <-chan struct{}) {
	_ = syscall.Kill(-leader, syscall.SIGTERM)
	deadline := time.Now().Add(grace)
	select {
	case <-ended:
	case <-time.After(grace):
	}
	for t.groupAlive() && time.Now().Before(deadline) {
		time.Sleep(pollInterval)
	}
	_ = syscall.Kill(-leader, syscall.SIGKILL)
	<-ended
}

// killStrays kills what is left of an attempt whose supervisor has died. Nobody
// can learn its exit status, and it would disturb the next attempt.
func (t Task) killStrays() {
	data, err := os.ReadFile(t.path(groupFile))
	if err != nil {
		return
	}
	var leader int
	var host string
	_, _ = fmt.Sscan(string(data), &leader, &host)
	if here, _ := os.Hostname(); leader > 1 && host == here && t.groupAlive() {
		_ = syscall.Kill(-leader, syscall.SIGKILL)
	}
	_ = os.Remove(t.path(groupFile))
}

func outcomeOf(state *os.ProcessState) Outcome {
	status := state.Sys().(syscall.WaitStatus)
	if !status.Signaled() {
		return exited(state.ExitCode())
	}
	cause := fmt.Sprintf("ended by signal %d (%v)", status.Signal(), status.Signal())
	switch status.Signal() {
	case syscall.SIGHUP, syscall.SIGINT, syscall.SIGKILL, syscall.SIGTERM:
		return Outcome{Killed, cause}
	}
	return Outcome{Failed, cause}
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
