//go:build !linux

package task

import (
	"os"
	"syscall"
)

func executable() (string, error) { return os.Executable() }

func nameProcess(string) {}

func dieWithParent(*syscall.SysProcAttr) {}
