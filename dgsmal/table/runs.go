package table

import (
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"

	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/runvalues"

	"example.com/gsa/dgsmal"
)

// Options says what to read from a table of runs. With the zero value, the
// last column of numbers, or of yes and no, is the output and the others are inputs.
type Options struct {
	// Inputs are found by name, in any case and order, or stand first and in
	// order in a table without a header. A fixed input needs no column. If
	// there are none, a column of a few words is a choice, one of a few whole
	// numbers or of any two is discrete, and any other is uniform over its range.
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
	samples, err := load(path)
	if err != nil {
		return nil, err
	}
	if opts.Results == "" {
		return parseRuns(samples, nil, opts)
	}
	results, err := load(opts.Results)
	if err != nil {
		return nil, err
	}
	return parseRuns(samples, &results, opts)
}

func parseRuns(samplesFile file, resultsFile *file, opts Options) (*Runs, error) {
	if opts.NoOutputs && (len(opts.Inputs) == 0 || resultsFile != nil) {
		return nil, errors.New("a table without outputs needs inputs, and takes no file of results")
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
	steps := []func(){r.checkLayout, r.assign, r.settle, r.gather}
	if resultsFile != nil {
		steps = []func(){r.checkLayout, func() { r.results = readResults(*resultsFile, samples, opts.Outputs) }, r.assign, r.checkSameRuns, r.settle, r.gather}
	}
	for _, step := range steps {
		if r.err() == nil {
			step()
		}
	}
	if r.err() != nil {
		return nil, r.err()
	}
	return r.runs, nil
}

// findRuns returns the file's table of runs, and tells of the rows that are left out. In a workbook
// it is on the sheet that names the most of the known columns, or else holds the most numbers.
func (f file) findRuns(worksheet string, known, levels []string) *tabular.Table {
	g := f.sheet(worksheet, tabular.OfNumbers, func(s *tabular.Sheet) int {
		names := lists.Map(lists.Filter(tabular.Head(s.Rows), func(r tabular.Row) bool { return tabular.Label(r) != "" }), func(r tabular.Row) int { return tabular.CountMatches(r, known) })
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
	for _, c := range r.givenInputs() {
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
	values := slices.Clone(r.outputs)
	for _, s := range r.series {
		values = append(values, s.steps...)
	}
	return values
}

func (r *roles) givenInputs() []*column {
	return lists.Filter(r.inputs, func(c *column) bool { return c != nil })
}

// gather makes the runs from their columns, leaving out those that lack an input.
func (r *roles) gather() {
	samples, opts := r.samples, r.opts
	runs := &Runs{Inputs: opts.Inputs, Outputs: columnNames(r.outputs), source: tabular.Source{Name: samples.Name, Worksheet: samples.Worksheet}}
	runs.Series = lists.Map(r.series, series.declared)
	point := func(run int) []float64 {
		x := valuesAt(r.inputs, run)
		for i, in := range opts.Inputs {
			if in.Fixed() && math.IsNaN(x[i]) {
				x[i] = in.Lower
			}
		}
		return x
	}
	var kept, incomplete []int
	for run := range samples.Body {
		if hasID := r.id != nil && r.id.Cell(run) != ""; !hasID && slices.ContainsFunc(point(run), math.IsNaN) {
			incomplete = append(incomplete, run)
		} else {
			kept = append(kept, run)
		}
	}
	if r.explainGaps(kept, incomplete); len(kept) == 0 {
		return
	}
	if len(opts.Inputs) == 0 {
		runs.Inputs, kept = r.inferInputs(kept)
		runs.rival = r.findRival()
	}
	values := r.values()
	for _, run := range kept {
		runs.X, runs.Y, runs.Lines = append(runs.X, point(run)), append(runs.Y, valuesAt(values, run)), append(runs.Lines, samples.Body[run].Line)
		if r.id != nil {
			runs.IDs = append(runs.IDs, r.id.Cell(run))
		}
	}
	for _, p := range slices.Compact([]*pool{samples, r.results}) {
		runs.Warnings = append(runs.Warnings, p.Warnings...)
		runs.Readings = append(runs.Readings, p.reading(r, runs.Inputs, kept))
	}
	r.runs = runs
}

const countedAsFailed = "counted as failed, and where runs fail the measures rest on extrapolation"

// explainGaps warns of the runs that were left out, and of those that failed.
func (r *roles) explainGaps(kept, incomplete []int) {
	samples, before := r.samples, len(r.samples.Warnings)
	for _, c := range r.givenInputs() {
		c.warnOfGaps(incomplete, "left out")
	}
	if slices.Contains(r.inputs, nil) && r.id != nil {
		r.id.warnOfGaps(incomplete, "left out")
	}
	if len(kept) == 0 {
		samples.Err = errors.New("no run has all its inputs: " + cmp.Or(append(samples.Warnings[before:], samples.Name)...))
	}
	for _, c := range r.outputs {
		c.warnOfGaps(kept, countedAsFailed)
		c.warnOfCodes(kept)
	}
	for _, s := range r.series {
		s.warnOfGaps(kept)
	}
	values := r.values()
	for _, c := range samples.all {
		if c.Numbers == 0 && len(c.Texts) > 0 && c.levels == nil && len(values) > 0 {
			c.warnOfStatus(kept, values[0])
		}
	}
}

func valuesAt(columns []*column, run int) []float64 {
	return lists.Map(columns, func(c *column) float64 {
		if c == nil {
			return math.NaN()
		}
		return c.Values[run]
	})
}
