package table

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"example.com/gsa/dgsmal"
)

// Options says what to read from a table of runs. With the zero value, the
// last numeric column is the output and the others are inputs.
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

	source source
}

// Name names runs by their file and lines, given their places in X. It serves as
// [dgsmal.Options.NameRuns].
func (r *Runs) Name(places []int) string {
	return r.source.place(mapped(places, func(p int) int { return r.Lines[p] }))
}

// Model fits a model to the runs. The table names the outputs and the series, whatever opts says.
func (r *Runs) Model(ctx context.Context, opts dgsmal.Options) (*dgsmal.Model, error) {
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
	var levels []string
	for _, in := range opts.Inputs {
		levels = append(levels, in.LevelNames()...)
	}
	if resultsFile == nil {
		known = append(known, opts.Outputs...)
	}
	if opts.ByID {
		known = append(known, "id")
	}
	g, err := samplesFile.grid(opts.Sheet, known, levels)
	if err != nil {
		return nil, err
	}
	if g.isTransposed(opts.Inputs.Names()) {
		return nil, g.errorf("seems to have a row for each input; transpose it, so that each run is a row")
	}
	samples, err := newPool(g)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(g.checkBlocks(opts.ByID || countMatches(g.header, opts.Inputs.Names()) > 0), g.checkPosition(), samples.checkShift()); err != nil {
		return nil, err
	}
	results := samples
	if resultsFile != nil {
		if results, err = readResults(*resultsFile, samples, opts.Outputs); err != nil {
			return nil, err
		}
	}
	r, err := assignRoles(samples, results, opts)
	if err != nil {
		return nil, err
	}
	if resultsFile != nil {
		err = checkSameRuns(samples, results)
	}
	if err := cmp.Or(err, r.settle()); err != nil {
		return nil, err
	}
	return r.gather(slices.Compact([]*pool{samples, results}), opts)
}

// grid returns the table in the file: in a workbook, that of the likeliest sheet.
func (f file) grid(worksheet string, known, levels []string) (*grid, error) {
	sheets, err := f.sheets(worksheet, 1)
	if err != nil {
		return nil, err
	}
	if len(sheets) == 1 {
		return sheets[0].findGrid(known, levels)
	}
	var best *sheet
	var top []int
	var tables []string
	for _, s := range sheets {
		names, numbers := 0, 0
		for i, r := range s.rows {
			if numbers += count(r.cells, isNumber); i < headRows && len(known) > 0 && isText(label(r)) {
				names = max(names, countMatches(r, known))
			}
		}
		if numbers > 1 {
			tables = append(tables, s.worksheet)
		}
		if rank := []int{names, numbers}; slices.Compare(rank, top) > 0 {
			best, top = s, rank
		}
	}
	if others := slices.DeleteFunc(tables, func(name string) bool { return name == best.worksheet }); len(others) > 0 {
		best.warnf("only this sheet is read, not %s", quoteAll(others))
	}
	return best.findGrid(known, levels)
}

// largestOutput is the largest that a learner uses. Programs write larger ones in
// place of infinity.
const largestOutput = 1e150

// settle gives the final values of every column that is used.
func (r roles) settle() (err error) {
	for _, c := range r.givenInputs() {
		err = cmp.Or(err, c.settle(math.MaxFloat64))
	}
	values := r.values()
	for _, c := range values {
		err = cmp.Or(err, c.settle(largestOutput))
	}
	if len(values) == 0 {
		return err
	}
	// In text that only spaces divide, a missing cell moves those after it.
	byPlace := func(a, b *column) int { return a.index - b.index }
	first, last := slices.MinFunc(values, byPlace), slices.MaxFunc(values, byPlace)
	for _, run := range last.body {
		if n := len(run.cells); err == nil && last.delimiter == ' ' && n > first.index && n <= last.index && slices.ContainsFunc(run.cells[first.index:], isNumber) {
			return last.errorAt(run.line, "%d cells for %d columns, and no telling which is missing; write NaN in its place", n, last.width)
		}
	}
	return err
}

// values returns the columns of a run's values: the outputs, and then the steps of each series.
func (r roles) values() []*column {
	values := slices.Clone(r.outputs)
	for _, s := range r.series {
		values = append(values, s.steps...)
	}
	return values
}

func (r roles) givenInputs() []*column {
	return filter(r.inputs, func(c *column) bool { return c != nil })
}

// gather makes the runs from their columns, leaving out those that lack an input.
func (r roles) gather(pools []*pool, opts Options) (*Runs, error) {
	samples := pools[0]
	runs := &Runs{Inputs: opts.Inputs, Outputs: columnNames(r.outputs), source: source{name: samples.name, worksheet: samples.worksheet}}
	runs.Series = mapped(r.series, series.declared)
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
	for run := range samples.body {
		if hasID := r.id != nil && r.id.cell(run) != ""; !hasID && slices.ContainsFunc(point(run), math.IsNaN) {
			incomplete = append(incomplete, run)
		} else {
			kept = append(kept, run)
		}
	}
	if err := r.explainGaps(samples, kept, incomplete); err != nil {
		return nil, err
	}
	if len(opts.Inputs) == 0 {
		runs.Inputs, kept = r.inferInputs(samples, kept, opts)
	}
	values := r.values()
	for _, run := range kept {
		runs.X, runs.Y, runs.Lines = append(runs.X, point(run)), append(runs.Y, valuesAt(values, run)), append(runs.Lines, samples.body[run].line)
		if r.id != nil {
			runs.IDs = append(runs.IDs, r.id.cell(run))
		}
	}
	for _, p := range pools {
		runs.Warnings = append(runs.Warnings, p.warnings...)
		runs.Readings = append(runs.Readings, p.reading(r, runs.Inputs, kept))
	}
	return runs, nil
}

const countedAsFailed = "counted as failed, and where runs fail the measures rest on extrapolation"

// explainGaps warns of the runs that were left out, and of those that failed.
func (r roles) explainGaps(samples *pool, kept, incomplete []int) error {
	before := len(samples.warnings)
	for _, c := range r.givenInputs() {
		c.warnOfGaps(incomplete, "left out")
	}
	if slices.Contains(r.inputs, nil) && r.id != nil {
		r.id.warnOfGaps(incomplete, "left out")
	}
	if len(kept) == 0 {
		return errors.New("no run has all its inputs: " + cmp.Or(append(samples.warnings[before:], samples.name)...))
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
		if c.numbers == 0 && len(c.texts) > 0 && c.levels == nil && len(values) > 0 {
			c.warnOfStatus(kept, values[0])
		}
	}
	return nil
}

func valuesAt(columns []*column, run int) []float64 {
	return mapped(columns, func(c *column) float64 {
		if c == nil {
			return math.NaN()
		}
		return c.values[run]
	})
}
