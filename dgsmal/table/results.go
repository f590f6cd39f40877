package table

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// readResults reads a file that has a row of outputs for each sample.
func readResults(f file, samples *pool, outputs []string) (*pool, error) {
	g, err := f.grid("", outputs, nil)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(g.joinDecimalCommas(samples.notation), g.checkPosition()); err != nil {
		return nil, err
	}
	want := len(samples.body)
	switch below := filter(g.rows, func(r row) bool { return r.line > g.header.line }); {
	case len(g.body) == want+1 && !g.positional && isUnits(g.body[0]) && !slices.ContainsFunc(g.body[0].cells, isNumber):
		g.body = g.body[1:] // only the count tells the unit "-" from a run that failed
	case g.width == 1 && g.lines-g.header.line == want && len(below) == len(g.body):
		// In a single column, a run that gave nothing leaves a blank line.
		body := make([]row, want)
		for run := range body {
			body[run].line = g.header.line + 1 + run
		}
		for _, r := range g.body {
			body[r.line-g.header.line-1] = r
		}
		g.body = body
	}
	if len(g.body) != want {
		err := g.errorf("has %d rows of results for the %d runs in %s; write NaN for a run that failed", len(g.body), want, samples.name)
		return nil, errors.Join(append([]error{err}, mapped(slices.Concat(samples.warnings, g.warnings), errors.New)...)...)
	}
	return newPool(g)
}

// joinDecimalCommas deals with lines such as "3,14" under no header, which may
// be one number or two. The samples' notation decides.
func (g *grid) joinDecimalCommas(samples notation) error {
	if g.delimiter != ',' || g.width != 2 || g.header.cells != nil {
		return nil
	}
	for _, r := range g.body {
		if !isValue(trim(r.text)) || len(r.cells) == 2 && !isNumber(trim(r.text)) {
			return nil
		}
	}
	if !samples.comma {
		return g.errorAt(g.body[0].line, "%s may be one number with a decimal comma, or two; add a header", quote(g.body[0].text))
	}
	g.width, g.delimiter = 1, ';'
	for i, r := range g.body {
		g.body[i].cells = []string{trim(r.text)}
	}
	return nil
}

// checkSameRuns refuses two files whose rows do not pair: their ids differ, or
// a column that both have holds the same numbers in another order.
func checkSameRuns(samples, results *pool) error {
	if id := results.id; id != nil && samples.id == nil && id.isNumeric() && !slices.IsSorted(id.values) {
		results.warnf("%v is not in order, but rows are paired with those of %s as they stand", id, samples.name)
	}
	for _, a := range samples.all {
		for _, b := range results.all {
			ids, namesakes := a == samples.id && b == results.id, a.name != "" && a.name == b.name
			mustAgree := ids && fold(a.name) == fold(b.name) && !a.positional && !b.positional || (ids || namesakes) && isShuffled(a.values, b.values)
			if mustAgree && differ(a, b) >= 0 {
				run := differ(a, b)
				return b.errorAt(b.body[run].line, "%v is %s, but %s has %s; sort both files alike", b, quote(b.cell(run)), a.place(a.linesOf([]int{run})), quote(a.cell(run)))
			}
		}
	}
	return nil
}

// isShuffled reports whether two columns agree far better once both are sorted,
// which allows for rounding.
func isShuffled(a, b []float64) bool {
	return 10*floats.Distance(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)), 1) < floats.Distance(a, b, 1)
}
