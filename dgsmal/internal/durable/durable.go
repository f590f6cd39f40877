// Package durable writes files that survive a crash whole or not at all.
package durable

import (
	"cmp"
	"os"
	"path/filepath"
)

// WriteFile replaces the file at path in one step. Writers of one path must
// take turns.
func WriteFile(path string, data []byte) error {
	// Writing over the reserved bytes, not truncating them, needs no new space.
	f, err := os.OpenFile(draft(path), os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = cmp.Or(err, f.Truncate(int64(len(data))), f.Sync(), f.Close()); err != nil {
		_ = os.Remove(draft(path))
		return err
	}
	if err := os.Rename(draft(path), path); err != nil {
		return err
	}
	SyncDir(filepath.Dir(path))
	return nil
}

// Reserve sets space aside, so that a later WriteFile of up to size bytes
// succeeds even if the disk has filled meanwhile.
func Reserve(path string, size int) error {
	return os.WriteFile(draft(path), make([]byte, size), 0o666)
}

// SyncDir makes the names in a folder last, where the system can.
func SyncDir(dir string) {
	if f, err := os.Open(dir); err == nil {
		_ = f.Sync()
		_ = f.Close()
	}
}

func draft(path string) string { return path + ".new" }
