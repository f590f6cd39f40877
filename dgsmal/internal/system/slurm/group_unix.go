//go:build unix

package slurm

import "syscall"

// apartFromTerminal keeps Ctrl-C from cutting a command short.
func apartFromTerminal() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }
