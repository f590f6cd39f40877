package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A cache keeps the answers of each finished task in a file of its own.
type cache struct {
	dir     string
	program string // a digest of the executable that made them
}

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
	code, err := os.ReadFile(self)
	if err != nil {
		return cache{}, err
	}
	program := fmt.Sprintf("%.6x", sha256.Sum256(code))
	dir := filepath.Join(home, "gsa", "accuracy-runs-"+program)
	log.Printf("finished studies wait in %s", dir)
	return cache{dir, program}, os.MkdirAll(dir, 0o755)
}

func (c cache) path(t fmt.Stringer) string { return filepath.Join(c.dir, t.String()+".json") }

// load reports false if the task's file is missing or was cut short.
func (c cache) load(t fmt.Stringer, answers any) bool {
	text, err := os.ReadFile(c.path(t))
	return err == nil && json.Unmarshal(text, answers) == nil
}

func (c cache) store(t fmt.Stringer, answers any) error {
	text, err := json.Marshal(answers)
	if err != nil {
		return err
	}
	return os.WriteFile(c.path(t), text, 0o666)
}

// A job gives a list of answers. Its String tells it from all others, and can name a file.
type job[List any] interface {
	fmt.Stringer
	run(context.Context) (List, error)
}

// runAll carries out the tasks that the cache lacks, and returns the answers of all in order.
func runAll[Task job[List], List ~[]Answer, Answer any](ctx context.Context, tasks []Task, jobs int, finished cache) (List, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	answers := make([]List, len(tasks))
	var done atomic.Int64
	for i, t := range tasks {
		if finished.load(t, &answers[i]) {
			done.Add(1)
			continue
		}
		group.Go(func() (err error) {
			if answers[i], err = t.run(ctx); err != nil {
				return fmt.Errorf("%s: %w", t, err)
			}
			if n := done.Add(1); n%20 == 0 {
				log.Printf("%d of %d studies done", n, len(tasks))
			}
			return finished.store(t, answers[i])
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(answers...), nil
}
