package study

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"example.com/gsa/dgsmal"
)

const cacheName = "fit.cache"

// Model returns the model of the study so far. The fit is kept in the study's
// folder, so that it is made only once for the same runs.
func (s *Study) Model(ctx context.Context) (*dgsmal.Model, error) {
	// The model may travel without the study, so it warns of failed runs itself.
	learner, err := s.newLearner(nil)
	if err != nil {
		return nil, err
	}
	return learner.Model(ctx)
}

// ReadModel returns the model of the study in dir, even while another process is working on it.
func ReadModel(ctx context.Context, dir string) (*dgsmal.Model, error) {
	s, err := Read(dir)
	if err != nil {
		return nil, err
	}
	return s.Model(ctx)
}

// cachePath returns the file for the study's fit, or "" if there can be none. Beside
// a folder that cannot be written to, that is a copy in the user's cache folder.
func cachePath(dir string) string {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return ""
	}
	own := filepath.Join(dir, cacheName)
	if err := tryWriting(dir); err == nil {
		return own
	} else if errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	home, err := os.UserCacheDir()
	if home = filepath.Join(home, "dgsmal", "fits"); err != nil || os.MkdirAll(home, 0o700) != nil || tryWriting(home) != nil {
		return ""
	}
	spare := filepath.Join(home, fmt.Sprintf("%.12x", sha256.Sum256([]byte(dir))))
	if original, err := os.Stat(own); err == nil {
		if copied, err := os.Stat(spare); err != nil || copied.ModTime().Before(original.ModTime()) {
			data, _ := os.ReadFile(own)
			_ = os.WriteFile(spare, data, 0o600) // a bad copy is only fitted again
		}
	}
	return spare
}

func tryWriting(dir string) error {
	probe, err := os.CreateTemp(dir, cacheName+".*")
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}
