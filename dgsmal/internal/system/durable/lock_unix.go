//go:build unix

package durable

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

func tryLock(path string, create int) (*os.File, error) {
	// NFSv4 gives an exclusive lock only on a file that is open for writing.
	file, err := os.OpenFile(path, os.O_RDWR|create, 0o666)
	if err != nil {
		return nil, err
	}
	flock := func(fd uintptr) error { return syscall.Flock(int(fd), syscall.LOCK_EX|syscall.LOCK_NB) }
	// A server that has just restarted may refuse once; some never take flock.
	for _, lock := range []func(uintptr) error{flock, flock, lockRange} {
		switch refusal := lock(file.Fd()); {
		case refusal == nil:
			return file, nil
		case errors.Is(refusal, syscall.EWOULDBLOCK):
			return nil, file.Close()
		case err == nil:
			err = &fs.PathError{Op: "lock", Path: path, Err: refusal}
		}
	}
	_ = file.Close()
	return nil, err
}
