// Package experiment compares acquisitions on problems with known DGSMs.
//
// A [Grid] runs every acquisition on every problem from several seeds, records
// each [Metric] after every evaluation, and returns [Results] that hold means,
// standard errors and what paired comparisons need. With a folder, it keeps the
// runs as CSV files and resumes where it was stopped.
package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/problems"
)

// Grid is a set of runs: problems × acquisitions × seeds. Apart from the times,
// its results on one machine do not depend on how the work is divided or interrupted.
type Grid struct {
	Problems []problems.Problem
	// Acqs names the acquisitions: those of [dgsmal.Acquisitions], or keys of Custom.
	Acqs []string
	// Custom defines acquisitions of your own, under new names. A folder knows
	// them by name alone, so rename one when you change it.
	Custom map[string]acq.Builder
	// Seeds is the number of runs of each pair, with seeds 0, 1, ...
	Seeds int

	// Model, Budget and Init are as in [dgsmal.Options]. Metrics are recorded from
	// Init evaluations on, or from five if Init is 0. Model may be "published".
	Model        string
	Budget, Init int

	// Dir is the folder for the results; if empty, nothing is kept. A later grid
	// may add problems, acquisitions and seeds to a folder, but must have the
	// same Model, Budget and Init.
	// A folder does not notice a change in the program, so start a new one after an update.
	Dir string
	// Jobs is the number of runs at a time; 0 means one for each core.
	Jobs int
	// Progress, if not nil, is called at the start and as runs finish, one call at a time.
	Progress func(Progress)
}

// Progress says how far a grid has come.
type Progress struct {
	Done, Total int           // runs; Done includes those found in the folder
	Left        time.Duration // at the pace so far; 0 until a run has finished
}

// A pair is one acquisition on one problem.
type pair struct {
	problem problems.Problem
	acq     string
}

// Run carries out the runs that Dir lacks and summarises the whole grid, by
// problem and then by acquisition. After an error, or when ctx ends, the finished runs are kept.
func (g Grid) Run(ctx context.Context) (Results, error) {
	if g.Dir == "" {
		dir, err := os.MkdirTemp("", "dgsmal-grid-")
		if err != nil {
			return nil, err
		}
		defer os.RemoveAll(dir)
		g.Dir = dir
	}
	return g.complete(func(f *folder, missing []run) error { return g.execute(ctx, f, missing) })
}

// complete locks the folder, has fill supply the missing runs, and gathers the results.
func (g Grid) complete(fill func(f *folder, missing []run) error) (Results, error) {
	f, err := g.open()
	if err != nil {
		return nil, err
	}
	unlock, err := f.lock()
	if err != nil {
		return nil, err
	}
	defer unlock()
	pairs := g.pairs()
	missing, err := f.missing(pairs, g.Seeds)
	if err != nil {
		return nil, err
	}
	if err := fill(f, missing); err != nil {
		return nil, err
	}
	results := make(Results, len(pairs))
	for i, p := range pairs {
		runs, err := f.gather(p, g.Seeds)
		if err != nil {
			return nil, err
		}
		results[i] = summarise(p, f.start(), runs)
	}
	f.tidy()
	return results, nil
}

func (g Grid) open() (*folder, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	if g.Dir == "" {
		return nil, errors.New("a grid that is shared between processes needs a folder")
	}
	return openFolder(g.Dir, g.settings())
}

func (g Grid) settings() settings {
	return settings{Format: format, Model: cmp.Or(g.Model, "auto"), Budget: cmp.Or(g.Budget, dgsmal.DefaultBudget), Init: g.Init}
}

func (g Grid) pairs() []pair {
	var pairs []pair
	for _, p := range g.Problems {
		for _, name := range g.Acqs {
			pairs = append(pairs, pair{p, name})
		}
	}
	return pairs
}

func (g Grid) options(name string, seed int) dgsmal.Options {
	opts := dgsmal.Options{Model: g.Model, TestProblem: true, Budget: g.Budget, Init: g.Init, Seed: uint64(seed), Workers: 1}
	if opts.Custom = g.Custom[name]; opts.Custom == nil {
		opts.Acq = name
	}
	return opts
}

// maxSeeds turns a slip of the keyboard into an error before it fills the memory.
const maxSeeds = 100_000

// Validate reports why the grid cannot be run, or nil.
func (g Grid) Validate() error {
	switch {
	case len(g.Problems) == 0 || len(g.Acqs) == 0:
		return errors.New("a grid needs at least one problem and one acquisition")
	case g.Seeds < 1 || g.Seeds > maxSeeds:
		return fmt.Errorf("the number of seeds is %d, but must be from 1 to %d", g.Seeds, maxSeeds)
	case g.Jobs < 0:
		return fmt.Errorf("the number of jobs is %d, but cannot be negative", g.Jobs)
	}
	if err := g.validateProblems(); err != nil {
		return err
	}
	return g.validateAcqs()
}

func (g Grid) validateProblems() error {
	var names []string
	for _, p := range g.Problems {
		if p.F == nil || p.Truth == nil {
			return fmt.Errorf("problem %q needs both F and Truth", p.Name)
		}
		if err := p.Inputs.Validate(); err != nil {
			return fmt.Errorf("problem %q: %w", p.Name, err)
		}
		names = append(names, p.Name)
	}
	return validateNames("problem", names)
}

func (g Grid) validateAcqs() error {
	for _, known := range dgsmal.Acquisitions() {
		if g.Custom[known.Name] != nil {
			return fmt.Errorf("acquisition %q is built in; give yours another name", known.Name)
		}
	}
	for name := range g.Custom {
		if !slices.Contains(g.Acqs, name) {
			return fmt.Errorf("custom acquisition %q is not listed in Acqs", name)
		}
	}
	for _, name := range g.Acqs {
		if err := g.options(name, 0).Validate(); err != nil {
			return err
		}
	}
	return validateNames("acquisition", g.Acqs)
}

// plainName is safe in a file name on every system, and in a spreadsheet's cell.
var plainName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`)

func validateNames(kind string, names []string) error {
	seen := map[string]bool{}
	for _, name := range names {
		if !plainName.MatchString(name) {
			return fmt.Errorf("%s name %q must be 1 to 64 letters, digits, - or _, and begin with a letter or digit", kind, name)
		}
		folded := strings.ToLower(name) // some file systems ignore case
		if seen[folded] {
			return fmt.Errorf("%s %q is listed twice", kind, name)
		}
		seen[folded] = true
	}
	return nil
}
