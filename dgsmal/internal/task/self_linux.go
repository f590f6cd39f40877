package task

import (
	"os"
	"syscall"
)

// executable still works after the program's file is replaced or removed, as
// "go run" does when it is killed.
func executable() (string, error) { return "/proc/self/exe", nil }

func nameProcess(name string) { _ = os.WriteFile("/proc/self/comm", []byte(name), 0) }

func dieWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGKILL }
