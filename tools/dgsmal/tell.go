package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/dgsmal/table"
)

func init() { register(newTellCommand) }

type tellFlags struct {
	studyFlags
	table   table.Options
	replace bool
}

func newTellCommand() *cobra.Command {
	f := tellFlags{table: table.Options{ByID: true}}
	cmd := &cobra.Command{
		Use:   "tell --study DIR TABLE",
		Short: "Add evaluations made elsewhere to a study",
		Long: `Add evaluations made elsewhere to a study.

Each row of TABLE has an id from dgsmal ask, or a value for every input, and then
its outputs. A row without outputs counts as failed until they are told. Telling
a row twice changes nothing. TABLE may be - for standard input.`,
		Example: `  dgsmal tell --study lab batch.xlsx
  printf 'id,yield\n3,71.4\n' | dgsmal tell --study lab -
  dgsmal tell --study new --inputs inputs.txt old-runs.csv`,
		Args: wantArgs("TABLE"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.tell(cmd, args[0]) },
	}
	f.addStudyFlag(cmd)
	f.addInputsFlag(cmd)
	addNoiseFlag(cmd, &f.opts.Noise)
	cmd.Flags().StringArrayVar(&f.table.Outputs, "output", nil, "a `COLUMN` that holds an output; repeatable")
	cmd.Flags().StringArrayVar(&f.table.Series, "series", nil, "take the columns that match a `PATTERN`, such as 'T_*', as one series; repeatable")
	cmd.Flags().StringVar(&f.table.Results, "results", "", "a second `FILE` that holds the outputs, row for row")
	cmd.Flags().StringVar(&f.table.Sheet, "sheet", "", "the `NAME` of the worksheet to read")
	cmd.Flags().BoolVar(&f.replace, "replace", false, "correct what was told of these ids before")
	return cmd
}

// tell reads the table before it locks the study, as the program that writes the
// table may still have to ask.
func (f *tellFlags) tell(cmd *cobra.Command, path string) error {
	if err := f.prepare(cmd); err != nil {
		return err
	}
	runs, err := f.read(cmd, path)
	if err != nil {
		return err
	}
	f.out.showReadings(cmd, runs.Readings...)
	warn(cmd, runs.Warnings...)
	rows, err := f.rows(runs)
	if err != nil {
		return err
	}
	s, err := f.open(cmd)
	if err != nil {
		return err
	}
	defer s.Close()
	names := slices.Clone(runs.Outputs)
	for _, series := range runs.Series {
		names = append(names, series.Name)
	}
	changed, err := s.Tell(names, rows...)
	if err != nil {
		return advise(err)
	}
	all := s.Evaluations()
	done := len(slices.DeleteFunc(slices.Clone(all), func(e study.Evaluation) bool { return e.Pending }))
	fmt.Fprintf(cmd.ErrOrStderr(), "%d recorded, %d known already; the study has %d finished and %d pending\n", changed, len(rows)-changed, done, len(all)-done)
	return nil
}

func (f *tellFlags) read(cmd *cobra.Command, path string) (*table.Runs, error) {
	defer exitOnInterrupt(cmd)()
	if path == "-" { // in "ask | simulate | tell" the study appears only as the table does
		restore, err := spoolStdin()
		if err != nil {
			return nil, err
		}
		defer restore()
	}
	opts := f.table
	var known []dgsmal.SeriesOutput
	switch s, err := study.Read(f.dir); {
	case errors.Is(err, study.ErrNoStudy) && f.inputs != nil:
		opts.Inputs = f.inputs
	case err != nil:
		return nil, advise(err)
	case opts.Outputs == nil:
		opts.Inputs, opts.Outputs = s.Inputs(), s.Outputs()
		known = s.Series()
	default:
		opts.Inputs, known = s.Inputs(), s.Series()
	}
	if opts.Series == nil && f.table.Outputs == nil {
		for _, series := range known {
			opts.Series = append(opts.Series, patternOf(series))
		}
	}
	runs, err := table.ReadRuns(path, opts)
	if err != nil && f.table.Series == nil && opts.Series != nil {
		err = fmt.Errorf("%w. The study has a series; to tell only some of its outputs, name those with --output or --series", err)
	}
	if err != nil {
		return nil, err
	}
	if runs.Series != nil {
		if f.opts.Series, err = matchSeries(runs, known); err != nil {
			return nil, err
		}
	}
	for _, name := range f.table.Outputs {
		if !slices.Contains(runs.Outputs, name) {
			return nil, fmt.Errorf("%s: no column for the output %q", runs.Name(nil), name)
		}
	}
	return runs, nil
}

// spoolStdin waits for the end of standard input, and puts a file with the same
// content in its place.
func spoolStdin() (restore func(), err error) {
	const beyondAnyTable = 512<<20 + 1 // so that the reader refuses it
	spool, err := os.CreateTemp("", "dgsmal-tell-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(spool.Name()) // at once where the system allows, in case of Ctrl-C
	original := os.Stdin
	restore = func() {
		os.Stdin = original
		_ = spool.Close()
		_ = os.Remove(spool.Name())
	}
	if _, err = io.Copy(spool, io.LimitReader(original, beyondAnyTable)); err == nil {
		_, err = spool.Seek(0, io.SeekStart)
	}
	if err != nil {
		restore()
		return nil, err
	}
	os.Stdin = spool
	return restore, nil
}

func (f *tellFlags) rows(runs *table.Runs) ([]study.Row, error) {
	rows := make([]study.Row, len(runs.X))
	for i := range rows {
		rows[i] = study.Row{X: runs.X[i], Y: runs.Y[i], Replace: f.replace, Source: runs.Name([]int{i})}
		if runs.IDs == nil {
			continue
		}
		// A data frame may have made 3 into 3.0. Other labels are the user's own.
		if id, err := strconv.ParseFloat(runs.IDs[i], 64); err == nil && id == math.Trunc(id) && id >= 1 && id < math.MaxInt32 {
			rows[i].ID = int(id)
		} else if slices.ContainsFunc(rows[i].X, math.IsNaN) {
			return nil, fmt.Errorf("%s: %q is not an id from dgsmal ask", rows[i].Source, runs.IDs[i])
		}
	}
	return rows, nil
}
