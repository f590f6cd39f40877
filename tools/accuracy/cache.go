package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// A cache is a folder with a file for each finished record.
type cache string

// openCache sees to it that the runs of other code are never mixed in: a folder belongs to one executable.
// If none is named, that executable's is in the user's cache folder.
func openCache(dir string) (cache, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	code, err := os.ReadFile(self)
	if err != nil {
		return "", err
	}
	program := fmt.Sprintf("%.6x", sha256.Sum256(code))
	if dir == "" {
		home, err := os.UserCacheDir()
		if err != nil {
			return "", err
		}
		dir = filepath.Join(home, "gsa", "accuracy-runs-"+program)
	}
	log.Printf("finished studies wait in %s", dir)
	mark := filepath.Join(dir, "program")
	if owner, err := os.ReadFile(mark); err == nil && string(owner) != program {
		return "", fmt.Errorf("%s holds the studies of other code; name another folder, or print these with -stored", dir)
	}
	return cache(dir), errors.Join(os.MkdirAll(dir, 0o755), os.WriteFile(mark, []byte(program), 0o666))
}

func (c cache) path(key string) string { return filepath.Join(string(c), key+".json") }

// load returns those of the studies' records that are there and whole.
func (c cache) load(studies ...study) (records []record) {
	for _, s := range studies {
		for _, key := range s.keys() {
			if r := (record{}); read(c.path(key), &r) == nil {
				records = append(records, r)
			}
		}
	}
	return records
}

// runAll carries out the studies that the cache lacks, and returns the records of all in order.
func (c cache) runAll(ctx context.Context, studies []study, jobs int) ([]record, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	records := make([][]record, len(studies))
	var done atomic.Int64
	for i, s := range studies {
		keys := s.keys()
		if records[i] = c.load(s); len(records[i]) == len(keys) {
			done.Add(1)
			continue
		}
		group.Go(func() (err error) {
			if records[i], err = s.run(ctx); err != nil {
				return fmt.Errorf("%s: %w", keys[len(keys)-1], err)
			}
			if n := done.Add(1); n%20 == 0 {
				log.Printf("%d of %d studies done", n, len(studies))
			}
			for k, r := range records[i] {
				err = errors.Join(err, save(c.path(keys[k]), r))
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(records...), nil
}
