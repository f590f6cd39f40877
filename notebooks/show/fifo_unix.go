//go:build unix

package show

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// awaitEmpty returns once all that was written to the FIFO has been read.
func awaitEmpty(path string) error {
	fd, err := unix.Open(path, unix.O_RDONLY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return &os.PathError{Op: "open", Path: path, Err: err}
	}
	defer unix.Close(fd)
	for start := time.Now(); time.Since(start) < syncTimeout; time.Sleep(time.Millisecond) {
		readable, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, 0)
		if !errors.Is(err, unix.EINTR) && (err != nil || readable == 0) {
			return os.NewSyscallError("poll", err)
		}
	}
	return errUnconfirmed
}
