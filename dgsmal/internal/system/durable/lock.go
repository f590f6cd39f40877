package durable

import "os"

// Locked reports whether the file exists and some process holds its lock.
func Locked(path string) bool {
	file, err := tryLock(path, 0)
	if file != nil {
		_ = file.Close()
	}
	return file == nil && err == nil
}

// TryLock opens or creates a file for reading and writing, and locks it. It
// returns nil if another holds the lock. The lock lasts until the file is closed,
// both here and in every process that has inherited it.
func TryLock(path string) (*os.File, error) { return tryLock(path, os.O_CREATE) }
