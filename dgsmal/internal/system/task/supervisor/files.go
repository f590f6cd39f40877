package supervisor

import (
	"errors"
	"syscall"
	"time"
)

// record says how the program ended, in one step that survives a crash.
func record(how string, number int) error {
	size, _ := syscall.Seek(syscall.Stdout, 0, 2)
	if err := write(DraftFile, []byte(how+" "+decimal(int64(number))+" "+decimal(size)+"\n"), true); err != nil {
		return err
	}
	if err := rename(DraftFile, EndingFile); err != nil {
		return err
	}
	_ = syncPath(".")
	return nil
}

// rename tries for two seconds, as Windows refuses while any process has either file open.
func rename(from, to string) (err error) {
	for range 20 {
		if err = syscall.Rename(from, to); err == nil || errors.Is(err, syscall.ENOENT) {
			break
		}
		time.Sleep(pollInterval)
	}
	return err
}

// syncOutput puts the output on the disk, ahead of the word that it is complete.
// A network file system may say only now that there was no room.
func (o Order) syncOutput() bool {
	if lacksRoom(flush(syscall.Stdout)) || o.Result != "" && lacksRoom(syncPath(o.Dir+"/"+o.Result)) {
		return false
	}
	_ = syncPath(o.Dir)
	return true
}

// hasRoom tries the disk, which also finds a quota that is used up.
func hasRoom(dir string) bool {
	probe := dir + "/.probe"
	err := write(probe, make([]byte, 16<<10), false)
	_ = syscall.Unlink(probe)
	return !lacksRoom(err)
}

// write writes over the start of a file, which needs no new room if it is long enough.
func write(path string, data []byte, sync bool) error {
	fd, err := syscall.Open(path, syscall.O_WRONLY|syscall.O_CREAT|syscall.O_CLOEXEC, 0o666)
	if err != nil {
		return err
	}
	err = writeAll(func(data []byte) (int, error) { return syscall.Write(fd, data) }, data)
	if err == nil && sync {
		err = flush(fd)
	}
	if closeErr := syscall.Close(fd); err == nil {
		err = closeErr
	}
	return err
}

func writeAll(write func([]byte) (int, error), data []byte) error {
	for len(data) > 0 {
		n, err := write(data)
		if err != nil && !errors.Is(err, syscall.EINTR) {
			return err
		}
		data = data[max(n, 0):]
	}
	return nil
}

func syncPath(path string) error {
	fd, err := syscall.Open(path, syscall.O_RDWR|syscall.O_CLOEXEC, 0) // Windows flushes no other
	if err != nil {
		fd, err = syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	}
	if err != nil {
		return err
	}
	err = flush(fd)
	_ = syscall.Close(fd)
	return err
}

// decimal stands in for strconv, which os does not import.
func decimal(n int64) string {
	digit := string(rune('0' + max(n, 0)%10))
	if n < 10 {
		return digit
	}
	return decimal(n/10) + digit
}
