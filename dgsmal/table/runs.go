// Package table reads inputs files and tables of runs as people save them, and
// writes CSV that is safe to open in a spreadsheet.
//
// A file may be CSV, TSV, aligned text or xlsx, in UTF-8, UTF-16, UTF-32 or
// Windows-1252, with decimal points or commas. Its form is found from its
// content, never from its name. Titles, comments, units, blank rows and
// repeated headers are passed over, and SALib's files are read as they are.
//
// A [Reading] says what became of each column and line. What could be read in
// two ways is an error or a warning that names the file, the line and the cause.
// The path "-" means standard input. docs/files.md lists the spellings and the limits.
package table

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// Options says what to read from a table of runs. With the zero value, the
// last column of numbers, or of yes and no, is the output and the others are inputs.
type Options struct {
	// Inputs are found by name, in any case and order, or stand first and in
	// order in a table without a header. A fixed input needs no column. If
	// there are none, a column of a few words is a choice, one of a few whole
	// numbers or of any two is discrete, and any other is uniform over its range
	// unless its values plainly are not; it then follows them.
	Inputs dgsmal.Inputs
	// Outputs names the columns that hold outputs. If there are none but there
	// are Inputs, every other numeric column is an output, ids excepted.
	// Outputs without a header are named y, or y1, y2 and so on.
	Outputs []string
	// Series holds patterns such as "T_*", in which * stands for any text and ? for
	// one character. The columns that match one are the steps of a series, in the
	// file's order. There need then be no other output.
	Series []string
	// Results is the path of a second file that holds the outputs, row for row.
	Results string
	// Sheet names the worksheet of a workbook. Empty means the one that names
	// the most inputs or, failing that, holds the most numbers.
	Sheet string
	// ByID reads results for a study. A column named "id" may stand in for the
	// inputs, which are then NaN where the table does not give them. Only some
	// of Outputs need be there; if none is, the table's own are returned.
	ByID bool
	// NoOutputs reads only the Inputs, as of points to predict at.
	NoOutputs bool
}

// Runs is a table of runs, ready for [dgsmal.Analyze].
type Runs struct {
	Inputs   dgsmal.Inputs
	Outputs  []string
	Series   []dgsmal.SeriesOutput // with the names of their columns as labels
	X        [][]float64           // a row for each run, in the order of Inputs; a choice has its level's place
	Y        [][]float64           // likewise for Outputs and then the steps of each series; NaN where a run gave no number
	IDs      []string              // each run's "id" under Options.ByID; nil if the table has none
	Lines    []int                 // each run's line in the file
	Warnings []string              // what was left out or assumed
	Readings []Reading             // of the table, and of the file of results if there is one

	source tabular.Source
	rival  string // why another column seems to be the output, if that was guessed
}

// Name names runs by their file and lines, given their places in X. It serves as
// [dgsmal.Options.NameRuns].
func (r *Runs) Name(places []int) string {
	return r.source.Place(lists.Map(places, func(p int) int { return r.Lines[p] })...)
}

// Model fits a model to the runs. The table names the outputs and the series, whatever opts says.
// Unless opts correlates the inputs, it first asks [Runs.CheckOutput].
func (r *Runs) Model(ctx context.Context, opts dgsmal.Options) (*dgsmal.Model, error) {
	if err := r.CheckOutput(); err != nil && len(opts.Correlations) == 0 {
		return nil, err
	}
	opts.Outputs, opts.Series = r.Outputs, r.Series
	return dgsmal.AnalyzeModel(ctx, r.Inputs, r.X, r.Y, opts)
}

// ReadRuns reads a table of runs.
func ReadRuns(path string, opts Options) (*Runs, error) {
	if path == "-" && opts.Results == "-" {
		return nil, errors.New("the table and its results cannot both be standard input")
	}
	if opts.Results == "" {
		return parseRuns(load(path), nil, opts)
	}
	return parseRuns(load(path), new(load(opts.Results)), opts)
}

func parseRuns(samplesFile file, resultsFile *file, opts Options) (*Runs, error) {
	if opts.NoOutputs && (len(opts.Inputs) == 0 || resultsFile != nil) {
		return nil, errors.New("a table without outputs needs inputs, and takes no file of results")
	}
	if err := cmp.Or(resultsFile, &samplesFile).checkLengths(opts); err != nil {
		return nil, err
	}
	known := opts.Inputs.Names()
	if resultsFile == nil {
		known = append(known, opts.Outputs...)
	}
	if opts.ByID {
		known = append(known, "id")
	}
	samples := newPool(samplesFile.findRuns(opts.Sheet, known, slices.Concat(lists.Map(opts.Inputs, dgsmal.Input.LevelNames)...)))
	r := &roles{opts: opts, samples: samples, results: samples}
	for _, step := range []func(){r.checkLayout, func() { r.readResults(resultsFile) }, r.assign, r.checkSameRuns, r.settle, r.gather} {
		if r.err() == nil {
			step()
		}
	}
	return r.runs, r.err()
}

// findRuns returns the file's table of runs, and tells of the rows that are left out. In a workbook
// it is on the sheet that names the most of the known columns, or else holds the most numbers.
func (f file) findRuns(worksheet string, known, levels []string) *tabular.Table {
	g := f.sheet(worksheet, tabular.OfNumbers, func(s *tabular.Sheet) int {
		names := lists.Map(tabular.Head(s.Rows), func(r tabular.Row) int { return tabular.CountMatches(lists.Filter(r.Cells, numeral.IsText), known) })
		return tabular.MaxCells*slices.Max(append(names, 0)) + countNumbers(s)
	}).FindTable(known, levels)
	const leastRuns = 5 // among fewer, a total without a label may be chance
	if last := len(g.Body) - 1; last >= leastRuns && endsWithTotals(g.Body) {
		g.Totals, g.Body = append(g.Totals, g.Body[last]), g.Body[:last]
	}
	g.WarnOf(tabular.Lines(g.Notes), "left out: text where numbers belong")
	g.WarnOf(tabular.Lines(g.Totals), "left out: totals or statistics, not runs")
	return g
}

// settle gives the final values of every column that is used.
func (r *roles) settle() {
	values := r.values()
	for _, c := range r.samples.playing(isInput) {
		c.settle(func(v float64) bool { return !math.IsInf(v, 0) })
	}
	for _, c := range values {
		c.settle(runvalues.Present)
	}
	if len(values) == 0 || r.results.Delimiter != ' ' {
		return
	}
	// In text that only spaces divide, a missing cell moves those after it.
	places := lists.Map(values, func(c *column) int { return c.Index })
	first, last := slices.Min(places), slices.Max(places)
	for _, run := range r.results.Body {
		if n := len(run.Cells); n > first && n <= last && slices.ContainsFunc(run.Cells[first:], numeral.Is) {
			r.results.RefuseAt(run.Line, "%d cells for %d columns, and no telling which is missing; write NaN in its place", n, r.results.Width)
		}
	}
}

// values returns the columns of a run's values: the outputs, and then the steps of each series.
func (r *roles) values() []*column {
	return append(slices.Clone(r.outputs), slices.Concat(lists.Map(r.series, func(s series) []*column { return s.steps })...)...)
}

// gather makes the runs from their columns, leaving out those that lack an input.
func (r *roles) gather() {
	samples, values := r.samples, r.values()
	runs := &Runs{Inputs: r.opts.Inputs, Outputs: columnNames(r.outputs), Series: lists.Map(r.series, series.declared)}
	whole := !r.opts.ByID && !r.opts.NoOutputs // and not some results, or points to predict at
	if whole {
		r.fillIdle()
	}
	kept := r.completeRuns()
	if samples.Err != nil {
		return
	}
	if r.warnOfFailures(kept); len(runs.Inputs) == 0 {
		runs.Inputs, kept = r.inferInputs(kept)
		runs.rival = r.findRival()
	}
	if whole && len(kept) < len(samples.Body) {
		for _, c := range samples.playing(isInput) {
			c.warnOfLostLevels(kept)
		}
	}
	for _, run := range kept {
		y := lists.Map(values, func(c *column) float64 { return c.Values[run] })
		runs.X, runs.Y, runs.Lines = append(runs.X, r.point(run)), append(runs.Y, y), append(runs.Lines, samples.Body[run].Line)
		if r.id != nil {
			runs.IDs = append(runs.IDs, r.id.Cell(run))
		}
	}
	for _, p := range slices.Compact([]*pool{samples, r.results}) {
		runs.Warnings, runs.Readings = append(runs.Warnings, p.Warnings...), append(runs.Readings, p.reading(kept, r.series))
	}
	runs.source, r.runs = tabular.Source{Name: samples.Name, Worksheet: samples.Worksheet}, runs
}

// point returns a run's inputs, with NaN for those that it lacks and that are not fixed.
func (r *roles) point(run int) []float64 {
	x := runvalues.Missing(len(r.inputs))
	for i, c := range r.inputs {
		if c != nil && !math.IsNaN(c.Values[run]) {
			x[i] = c.Values[run]
		} else if i < len(r.opts.Inputs) && r.opts.Inputs[i].Fixed() {
			x[i] = r.opts.Inputs[i].Lower
		}
	}
	return x
}

// completeRuns returns the runs that have an id or all their inputs, and warns of the others.
func (r *roles) completeRuns() (kept []int) {
	isComplete := func(run int) bool {
		return r.id != nil && r.id.Cell(run) != "" || !slices.ContainsFunc(r.point(run), math.IsNaN)
	}
	all, before := lists.Places(r.samples.Body), len(r.samples.Warnings)
	kept, incomplete := lists.Filter(all, isComplete), slices.DeleteFunc(all, isComplete)
	for _, c := range r.samples.all {
		if c.role == isInput || c == r.id && slices.Contains(r.inputs, nil) {
			c.warnOfGaps(incomplete, "left out")
		}
	}
	if len(kept) == 0 {
		r.samples.Err = errors.New("no run has all its inputs: " + cmp.Or(append(r.samples.Warnings[before:], r.samples.Name)...))
	}
	return kept
}

// warnOfFailures points out the runs that failed, and those that have an output though a column of text says that they failed.
func (r *roles) warnOfFailures(kept []int) {
	for _, c := range r.outputs {
		c.warnOfGaps(kept, countedAsFailed)
		c.warnOfCodes(kept)
	}
	for _, s := range r.series {
		s.warnOfGaps(kept)
	}
	values := r.values()
	for _, c := range lists.Filter(r.samples.all, func(c *column) bool { return c.Numbers == 0 && c.levels == nil && len(values) > 0 }) {
		c.warnWhere(kept, func(run int) bool { return tabular.FailureWords.Has(c.Cell(run)) && !math.IsNaN(values[0].Values[run]) },
			"%v says that the run failed, but its %v is used; to leave it out, empty that cell", c, values[0])
	}
}

const countedAsFailed = "counted as failed, and where runs fail the measures rest on extrapolation"
