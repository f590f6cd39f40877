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
	"os"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/intake"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/scheduler"
	"example.com/gsa/dgsmal/study/internal/tell"
)

// Errors that callers can help their users past. They come wrapped, with the details.
var (
	ErrNoStudy        = journal.ErrNoStudy
	ErrInputsChanged  = errors.New("the inputs have changed")
	ErrCommandChanged = errors.New("the command has changed")
	ErrSharedFile     = scheduler.ErrSharedFile
	ErrConflict       = tell.ErrConflict
)

// Study is a sensitivity analysis kept in a folder. It is not safe for
// concurrent use.
type Study struct {
	// Warn, if not nil, is told at once of anything doubtful that a method meets.
	Warn func(message string)

	book    *journal.Journal
	opts    dgsmal.Options
	learner *dgsmal.Learner // built from the history when needed
	version int             // of the history that it was told
	intake  *intake.Intake  // of the last simulator run, for Warnings
	doubt   string          // about that run
	news    string          // what the caller's options have changed
	spent   bool            // no combination of the inputs is left to run
	unread  bool            // opts names other outputs than the study's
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
// The study remembers Model, Acq, Budget, Init, Seed, Outputs, Series, Noise, Negligible, Limits and
// Correlations, and a zero value in opts keeps what it remembers; see [Study.Configure].
// Other Outputs than it has are for [Study.Run] alone, which reads them from the kept logs.
// An output such as "T[*]" is a series: a whole column of the table that ends a result, or its last line's numbers.
// Other Correlations take effect with a warning, and an empty list that is not nil removes them, as it does Limits.
func Open(ctx context.Context, dir string, inputs dgsmal.Inputs, opts dgsmal.Options) (*Study, error) {
	s := newStudy(dir, opts)
	if _, err := os.Stat(s.book.Path()); err != nil {
		if err := s.makeFolder(inputs); err != nil {
			return nil, err
		}
	}
	if err := s.book.Lock(ctx); err != nil {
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
	if err := s.book.Load(); err != nil {
		return nil, err
	}
	return s, nil
}

// Close frees the study for other processes. Everything is already on the disk,
// and the methods that only read go on working.
func (s *Study) Close() error { return s.book.Close() }

func newStudy(dir string, opts dgsmal.Options) *Study {
	opts.TestProblem = false // a study is of a real simulator
	s := &Study{opts: opts}
	s.book = journal.New(dir, s.warn, func(set journal.Settings) error {
		if !set.Layout().Empty() { // a result that names the outputs must not be lost to a slip in a limit
			set.Limits = nil
		}
		_, err := dgsmal.NewLearner(s.book.Inputs, layout.WithSomeLengths(s.options(set)))
		return err
	})
	return s
}

func (s *Study) warn(message string) {
	if s.Warn != nil {
		s.Warn(message)
	}
}

func (s *Study) makeFolder(inputs dgsmal.Inputs) error {
	if inputs == nil {
		return fmt.Errorf("%w in %s", ErrNoStudy, s.book.Dir)
	}
	if _, err := dgsmal.NewLearner(inputs, layout.WithSomeLengths(layout.WithSeriesMarked(s.opts))); err != nil {
		return err
	} else if err := inputs.Validate(); err != nil {
		return err
	}
	if err := os.MkdirAll(s.book.Dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the study's folder: %w", err)
	}
	return nil
}

// begin loads or declares the study and takes on the caller's options. It records
// nothing, so that a command which is then refused leaves no trace.
func (s *Study) begin(inputs dgsmal.Inputs) error {
	err := s.book.Load()
	switch {
	case errors.Is(err, ErrNoStudy) && inputs != nil:
		err = s.book.Declare(inputs)
	case err == nil && inputs != nil:
		if changes := inputChanges(s.book.Inputs, inputs); changes != nil {
			err = fmt.Errorf("%w since %s began: %s; other inputs need another folder", ErrInputsChanged, s.book.Dir, words.Few(changes, "; "))
		}
	}
	if err != nil {
		return err
	}
	return s.configure(s.opts)
}

// Inputs returns the study's inputs.
func (s *Study) Inputs() dgsmal.Inputs { return slices.Clone(s.book.Inputs) }

// Outputs returns the names of the study's outputs, or nil while they are unknown.
func (s *Study) Outputs() []string { return slices.Clone(s.book.Settings.Outputs) }

// Series returns the study's outputs that are curves. With [Simulator.Axis], their Steps and Times are
// those of [Evaluation.Y] as the study stands, and further runs may change them.
func (s *Study) Series() []dgsmal.SeriesOutput { return slices.Clone(s.book.Settings.Series) }

// Evaluations returns every point of the study, in order of id.
func (s *Study) Evaluations() []Evaluation { return export(s.book.Evaluations) }

func export(evaluations []*journal.Evaluation) []Evaluation {
	all := make([]Evaluation, len(evaluations))
	for i, e := range evaluations {
		all[i] = Evaluation{ID: e.ID, X: slices.Clone(e.X), Y: slices.Clone(e.Y), Pending: e.Stage != journal.Finished, Failure: e.Failure}
		if e.Tries > 0 {
			all[i].Folder = filepath.Join(journal.RunsName, e.Folder())
		}
	}
	return all
}
