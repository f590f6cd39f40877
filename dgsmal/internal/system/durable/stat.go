package durable

import (
	"io/fs"
	"os"
)

// FreshStat describes a regular file. It opens it, which makes NFS ask the server.
func FreshStat(path string) (fs.FileInfo, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, fs.ErrNotExist
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return file.Stat()
}
