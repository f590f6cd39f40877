//go:build !linux

package supervisor

import "syscall"

func nameProcess() {}

func endWithParent(*syscall.SysProcAttr) {}

func diskIsFull(string) bool { return false }
