// Package study keeps a sensitivity analysis in a folder, so that no evaluation
// is ever lost or paid for twice.
//
// [Study.Run] drives an outside program, on this machine or through Slurm.
// [Study.Ask] and [Study.Tell] serve evaluations that happen elsewhere, such as
// in a laboratory. Each step is in an append-only journal before it takes
// effect, so a process may be killed at any moment and the next one goes on.
//
// An evaluation on this machine is watched by a second copy of the running
// program, which this package takes over during initialisation, before
// any package that imports os.
package study

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// What a study's folder holds.
const (
	journalName = "journal.jsonl"
	runsName    = "runs"   // a working folder for each evaluation
	stateName   = ".state" // how each evaluation ended, before the journal knows
	cacheName   = "fit.cache"
	lockName    = ".lock"
	holderName  = ".holder"
)

// Errors that callers can help their users past. They come wrapped, with the details.
var (
	ErrNoStudy        = errors.New("there is no study")
	ErrInputsChanged  = errors.New("the inputs have changed")
	ErrCommandChanged = errors.New("the command has changed")
	ErrSharedFile     = errors.New("the evaluations share a file")
	ErrConflict       = errors.New("another value was told before")
)

// Study is a sensitivity analysis kept in a folder. It is not safe for
// concurrent use.
type Study struct {
	// Warn, if not nil, is told at once of anything doubtful that a method meets.
	Warn func(message string)

	dir     string
	opts    dgsmal.Options
	lock    *os.File // nil if the study is only being read
	journal journal
	*history
	unwritten []record        // in the history, and waiting for a reason to write
	learner   *dgsmal.Learner // built from the history when needed
	doubt     string          // about the last simulator run, for Warnings
	news      string          // what the caller's options have changed, for Warnings
	unsaid    bool            // the news has yet to be written, and told to Warn
	spent     bool            // no combination of the inputs is left to run
	ignored   []string        // arrays in the results that are no series
	unstudied []string        // what its results held beside the outputs
	unread    bool            // opts names other outputs than the study's
}

// Evaluation is one point of a study, with its outputs once they are known.
type Evaluation struct {
	ID      int       // counts from 1
	X       []float64 // in the order of the inputs
	Y       []float64 // the outputs, then the steps of each series; nil if pending or failed, NaN where missing
	Pending bool      // asked for or started, and without a result so far
	Failure string    // why it failed, if it did
	Folder  string    // its working folder, with its logs, relative to the study's; empty if it has none
}

// Open locks the study in dir for changes, and creates it if there is none. The
// caller must close it.
//
// Nil inputs stand for those of an existing study; any others must equal them.
// The study remembers Model, Acq, Budget, Init, Seed, Outputs, Series, Noise and
// Correlations, and a zero value in opts keeps what it remembers; see [Study.Configure].
// Other Outputs than it has are for [Study.Run] alone, which reads them from the kept logs.
// An output such as "T[*]" is a series: a whole column of the table that ends a result, or its last line's numbers.
// Other Correlations take effect with a warning, and an empty list that is not nil removes them.
func Open(ctx context.Context, dir string, inputs dgsmal.Inputs, opts dgsmal.Options) (*Study, error) {
	s := newStudy(dir, opts)
	if _, err := os.Stat(s.journal.path); err != nil {
		if err := s.makeFolder(inputs); err != nil {
			return nil, err
		}
	}
	if err := s.acquire(ctx); err != nil {
		return nil, err
	}
	if err := s.begin(inputs); err != nil {
		_ = s.Close()
		return nil, err
	}
	return s, nil
}

// Read returns the study in dir as it stands, even while another process is
// working on it. It cannot be changed and need not be closed.
func Read(dir string) (*Study, error) {
	s := newStudy(dir, dgsmal.Options{})
	if err := s.load(); err != nil {
		return nil, err
	}
	return s, nil
}

func newStudy(dir string, opts dgsmal.Options) *Study {
	opts.TestProblem = false // a study is of a real simulator
	return &Study{dir: dir, opts: opts, journal: journal{path: filepath.Join(dir, journalName)}, history: &history{}}
}

func (s *Study) makeFolder(inputs dgsmal.Inputs) error {
	if inputs == nil {
		return fmt.Errorf("%w in %s", ErrNoStudy, s.dir)
	}
	if _, err := dgsmal.NewLearner(inputs, layout.WithSomeLengths(layout.WithSeriesMarked(s.opts))); err != nil {
		return err
	}
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the study's folder: %w", err)
	}
	return nil
}

func (s *Study) load() error {
	data, err := os.ReadFile(s.journal.path)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w in %s", ErrNoStudy, s.dir)
	}
	if err != nil {
		return err
	}
	return s.journal.replay(data, s.apply)
}

// begin loads or declares the study and takes on the caller's options. It records
// nothing, so that a command which is then refused leaves no trace.
func (s *Study) begin(inputs dgsmal.Inputs) error {
	err := s.load()
	switch {
	case errors.Is(err, ErrNoStudy) && inputs != nil:
		if entries, _ := os.ReadDir(filepath.Join(s.dir, runsName)); len(entries) > 0 {
			return fmt.Errorf("%s has a folder %q but no journal; restore %s or choose another folder", s.dir, runsName, journalName)
		}
		// Removing all that a folder shows leaves this behind.
		if err := os.RemoveAll(filepath.Join(s.dir, stateName)); err != nil {
			return err
		}
		err = s.stage(record{Event: eventStudy, Format: plainFormat, Inputs: slices.Clone(inputs)})
	case err == nil && inputs != nil:
		if changes := inputChanges(s.inputs, inputs); changes != nil {
			err = fmt.Errorf("%w since %s began: %s; other inputs need another folder", ErrInputsChanged, s.dir, words.Few(changes, "; "))
		}
	}
	if err != nil {
		return err
	}
	return s.configure(s.opts)
}

func (s *Study) warnf(format string, args ...any) {
	if s.Warn != nil {
		s.Warn(fmt.Sprintf(format, args...))
	}
}

// Inputs returns the study's inputs.
func (s *Study) Inputs() dgsmal.Inputs { return slices.Clone(s.inputs) }

// Outputs returns the names of the study's outputs, or nil while they are unknown.
func (s *Study) Outputs() []string { return slices.Clone(s.settings.Outputs) }

// Series returns the study's outputs that are curves.
func (s *Study) Series() []dgsmal.SeriesOutput { return slices.Clone(s.settings.Series) }

// Evaluations returns every point of the study, in order of id.
func (s *Study) Evaluations() []Evaluation { return export(s.evaluations) }

func export(evaluations []*evaluation) []Evaluation {
	all := make([]Evaluation, len(evaluations))
	for i, e := range evaluations {
		all[i] = Evaluation{ID: e.id, X: slices.Clone(e.x), Y: slices.Clone(e.y), Pending: e.stage != finished, Failure: e.failure}
		if e.tries > 0 {
			all[i].Folder = filepath.Join(runsName, e.folder())
		}
	}
	return all
}
