package durable

import "golang.org/x/sys/unix"

// lockRange takes the kind of record lock that, like flock, belongs to the open file.
func lockRange(fd uintptr) error {
	return unix.FcntlFlock(fd, unix.F_OFD_SETLK, &unix.Flock_t{Type: unix.F_WRLCK})
}
