package show

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// fileStem makes a name safe as part of a file's name.
func fileStem(name string) string {
	return cmp.Or(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return '-'
	}, name), "figure")
}

// replaceFile never leaves half a file, since notebooks may run side by side.
func replaceFile(path string, content []byte) error {
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, content) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	draft := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	if err := os.WriteFile(draft, content, 0o666); err != nil {
		os.Remove(draft)
		return err
	}
	return os.Rename(draft, path)
}

// notebookDir is where the notebook lies, which %cd does not change. Jupyter
// names the notebook to its kernels; other hosts start them in its folder.
func notebookDir() string {
	if path := os.Getenv("JPY_SESSION_NAME"); filepath.IsAbs(path) {
		if _, err := os.Stat(path); err == nil {
			return filepath.Dir(path)
		}
	}
	return "."
}
