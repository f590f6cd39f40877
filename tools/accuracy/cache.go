package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"example.com/gsa/figures/data/accuracy"
)

// A cache keeps the answers of each finished task in a file of its own.
type cache struct{ dir string }

// openCache names the folder after this program's bytes, so that runs of other code are never mixed in.
func openCache() (cache, error) {
	home, err := os.UserCacheDir()
	if err != nil {
		return cache{}, err
	}
	self, err := os.Executable()
	if err != nil {
		return cache{}, err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return cache{}, err
	}
	digest := sha256.Sum256(program)
	dir := filepath.Join(home, "gsa", fmt.Sprintf("accuracy-runs-%x", digest[:6]))
	return cache{dir}, os.MkdirAll(dir, 0o755)
}

func (c cache) path(t task) string {
	return filepath.Join(c.dir, fmt.Sprintf("%s.%s.%d.%d.json", t.problem.Name, t.method.name, t.seed, t.stops[len(t.stops)-1]))
}

// load returns nil if the task's file is missing or was cut short.
func (c cache) load(t task) (runs accuracy.Runs) {
	text, err := os.ReadFile(c.path(t))
	if err != nil || json.Unmarshal(text, &runs) != nil {
		return nil
	}
	return runs
}

func (c cache) store(t task, runs accuracy.Runs) error {
	text, err := json.Marshal(runs)
	if err != nil {
		return err
	}
	return os.WriteFile(c.path(t), text, 0o666)
}
