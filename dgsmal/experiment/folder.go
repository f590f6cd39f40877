package experiment

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal/internal/system/durable"
)

// A grid's folder holds
//
//	grid.json                   the format and the settings that all runs share
//	PROBLEM.ACQ.csv             a pair's runs, from seed 0 up
//	parts/PROBLEM.ACQ.SEED.csv  a finished run, until it joins its pair's file
//
// Each file appears whole, by renaming. Any process may add parts; only the one
// that holds the lock gathers them.
const (
	format       = 1
	settingsFile = "grid.json"
	lockFile     = ".lock"
	partsDir     = "parts"
)

type settings struct {
	Format int    `json:"format"`
	Model  string `json:"model"`
	Budget int    `json:"budget"`
	Init   int    `json:"init"` // 0 for the model's own choice
}

// start is the number of evaluations at the first recorded step.
func (s settings) start() int { return min(cmp.Or(s.Init, 5), s.Budget) }

func (s settings) String() string {
	initial := "the default initial design"
	if s.Init != 0 {
		initial = fmt.Sprintf("%d initial points", s.Init)
	}
	return fmt.Sprintf("model %s, budget %d and %s", s.Model, s.Budget, initial)
}

type folder struct {
	dir string
	settings
}

// openFolder starts a folder, or checks that its runs can stand beside new ones.
func openFolder(dir string, wanted settings) (*folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, settingsFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		text, err = createSettings(path, wanted)
	}
	if err != nil {
		return nil, err
	}
	var stored settings
	err = json.Unmarshal(text, &stored)
	switch {
	case stored.Format > format:
		return nil, fmt.Errorf("%s has format %d, and this version reads up to %d; update dgsmal", path, stored.Format, format)
	case err != nil || stored.Format < 1:
		return nil, fmt.Errorf("%s does not hold a grid's settings; choose another folder", path)
	case stored != wanted:
		return nil, fmt.Errorf("%s holds a grid with %v, not %v; choose another folder", dir, stored, wanted)
	}
	return &folder{dir, stored}, nil
}

// createSettings returns what the file then holds, which may be another process's settings.
func createSettings(path string, s settings) ([]byte, error) {
	text, err := json.Marshal(s)
	if err != nil {
		return nil, err
	}
	if err := publish(path, append(text, '\n')); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

func (f *folder) lock() (unlock func(), err error) {
	lock, err := durable.TryLock(filepath.Join(f.dir, lockFile))
	if err != nil {
		return nil, fmt.Errorf("cannot lock %s: %w", f.dir, err)
	}
	if lock == nil {
		return nil, fmt.Errorf("another grid is running in %s", f.dir)
	}
	return func() { _ = lock.Close() }, nil
}

func (f *folder) pairPath(p pair) string {
	return filepath.Join(f.dir, fmt.Sprintf("%s.%s.csv", p.problem.Name, p.acq))
}

func (f *folder) partPath(r run) string {
	return filepath.Join(f.dir, partsDir, fmt.Sprintf("%s.%s.%d.csv", r.problem.Name, r.acq, r.seed))
}

// readPair returns the runs that have been gathered, if any.
func (f *folder) readPair(p pair) ([][]step, error) {
	runs, err := readRuns(f.pairPath(p), run{&p, 0}, f.settings)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return runs, err
}

func (f *folder) readPart(r run) ([]step, error) {
	runs, err := readRuns(f.partPath(r), r, f.settings)
	if err != nil {
		return nil, err
	}
	return runs[0], nil
}

// missing lists the runs still to do, those with a damaged part included. They
// are ordered by seed, so that the pace so far predicts the rest.
func (f *folder) missing(pairs []pair, seeds int) ([]run, error) {
	var missing []run
	for i, p := range pairs {
		gathered, err := f.readPair(p)
		if err != nil {
			return nil, err
		}
		for seed := len(gathered); seed < seeds; seed++ {
			r := run{&pairs[i], seed}
			if _, err := f.readPart(r); err != nil {
				missing = append(missing, r)
			}
		}
	}
	slices.SortStableFunc(missing, func(a, b run) int { return a.seed - b.seed })
	return missing, nil
}

func (f *folder) save(r run, steps []step) error {
	if err := os.MkdirAll(filepath.Join(f.dir, partsDir), 0o777); err != nil {
		return err
	}
	return publish(f.partPath(r), formatRuns(r, f.settings, [][]step{steps}))
}

// gather moves a pair's parts into its file, and returns its first runs.
func (f *folder) gather(p pair, seeds int) ([][]step, error) {
	runs, err := f.readPair(p)
	if err != nil {
		return nil, err
	}
	gathered := len(runs)
	for seed := gathered; seed < seeds; seed++ {
		steps, err := f.readPart(run{&p, seed})
		if err != nil {
			return nil, err
		}
		runs = append(runs, steps)
	}
	if len(runs) > gathered {
		if err := durable.WriteFile(f.pairPath(p), formatRuns(run{&p, 0}, f.settings, runs)); err != nil {
			return nil, err
		}
	}
	for seed := range runs {
		_ = os.Remove(f.partPath(run{&p, seed})) // one left behind is ignored
	}
	return runs[:seeds], nil
}

// tidy removes the folder of parts unless it holds some, of a larger grid.
func (f *folder) tidy() { _ = os.Remove(filepath.Join(f.dir, partsDir)) }
