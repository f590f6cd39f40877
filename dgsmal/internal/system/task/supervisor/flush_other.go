//go:build !darwin

package supervisor

import "syscall"

var flush = syscall.Fsync
