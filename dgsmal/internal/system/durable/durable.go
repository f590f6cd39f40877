// Package durable writes files that survive a crash whole or not at all, and
// locks them.
package durable

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/robustio"
)

// WriteFile replaces the file at path in one step. Writers of one path must
// take turns.
func WriteFile(path string, data []byte) error {
	f, err := os.Create(draft(path))
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = cmp.Or(err, f.Sync(), f.Close()); err != nil {
		_ = os.Remove(draft(path))
		return err
	}
	if err := robustio.Rename(draft(path), path); err != nil { // Windows refuses while the file is being read
		return err
	}
	SyncDir(filepath.Dir(path))
	return nil
}

// ReadFile reads a file that may be replaced meanwhile, for which Windows has a reader wait.
func ReadFile(path string) ([]byte, error) { return robustio.ReadFile(path) }

// SyncDir makes the names in a folder last, where the system can.
func SyncDir(dir string) {
	if f, err := os.Open(dir); err == nil {
		_ = f.Sync()
		_ = f.Close()
	}
}

func draft(path string) string { return path + ".new" }
