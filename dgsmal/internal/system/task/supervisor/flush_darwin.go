package supervisor

import (
	"errors"
	"syscall"
)

// flush does what os.File.Sync does. On macOS a plain fsync leaves the data in the drive's cache.
func flush(fd int) error {
	err := syscall.FcntlFlock(uintptr(fd), syscall.F_FULLFSYNC, nil) // the package's only way to libc's fcntl
	if errors.Is(err, syscall.EINTR) {
		return flush(fd)
	} else if err != nil && !lacksRoom(err) { // as on SMB
		return syscall.Fsync(fd)
	}
	return err
}
