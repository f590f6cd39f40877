package table

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// readResults reads a file that has a row of outputs for each sample, if there is one.
func (r *roles) readResults(f *file) {
	if f == nil {
		return
	}
	levels := lists.Filter(slices.Concat(numeral.TruthWords, tabular.PassWords, tabular.FailWords), func(word string) bool { return len(word) > 1 }) // "y" is rather a header
	samples, g := r.samples, f.findRuns("", r.opts.Outputs, levels)
	if r.results = (&pool{Table: g}); g.Err != nil {
		return
	}
	joinDecimalCommas(g, samples.Notation)
	checkPosition(g)
	want := len(samples.Body)
	switch below := lists.Filter(g.Rows, func(r tabular.Row) bool { return r.Line > g.Header.Line }); {
	case len(g.Body) == want+1 && !g.Positional && tabular.IsUnits(g.Body[0]) && !slices.ContainsFunc(g.Body[0].Cells, numeral.Is):
		g.Body = g.Body[1:] // only the count tells the unit "-" from a run that failed
	case g.Width == 1 && g.Lines-g.Header.Line == want && len(below) == len(g.Body):
		// In a single column, a run that gave nothing leaves a blank line.
		body := lists.Map(lists.Places(samples.Body), func(run int) tabular.Row { return tabular.Row{Line: g.Header.Line + 1 + run} })
		for _, r := range g.Body {
			body[r.Line-g.Header.Line-1] = r
		}
		g.Body = body
	}
	if len(g.Body) != want {
		g.Refuse("has %d rows of results for the %d runs in %s; write NaN for a run that failed%s", len(g.Body), want, samples.Name,
			strings.Join(slices.Concat([]string{""}, samples.Warnings, g.Warnings), "\n"))
	}
	r.results = newPool(g)
}

// joinDecimalCommas deals with lines such as "3,14" under no header, which may
// be one number or two. The samples' notation decides.
func joinDecimalCommas(g *tabular.Table, samples numeral.Notation) {
	isTwo := func(r tabular.Row) bool {
		return !numeral.Is(tabular.Trim(r.Text)) && (len(r.Cells) == 2 || !numeral.IsMissing(tabular.Trim(r.Text)))
	}
	if g.Delimiter != ',' || g.Width != 2 || g.Header.Cells != nil || slices.ContainsFunc(g.Body, isTwo) {
		return
	}
	if !samples.Comma {
		g.RefuseAt(g.Body[0].Line, "%s may be one number with a decimal comma, or two; add a header", words.Excerpt(g.Body[0].Text))
	}
	g.Width, g.Delimiter = 1, ';'
	for i, r := range g.Body {
		g.Body[i].Cells = []string{tabular.Trim(r.Text)}
	}
}

// checkSameRuns refuses two files whose rows do not pair: their ids differ, or
// a column that both have holds the same numbers in another order.
func (r *roles) checkSameRuns() {
	samples, results := r.samples, r.results
	if samples == results {
		return
	}
	if id := results.id; id != nil && samples.id == nil && id.isNumeric() && !slices.IsSorted(id.Values) {
		results.Warn("%v is not in order, but rows are paired with those of %s as they stand", id, samples.Name)
	}
	for _, a := range samples.all {
		for _, b := range results.all {
			ids, namesakes := a == samples.id && b == results.id, a.Name != "" && a.Name == b.Name
			mustAgree := ids && tabular.Fold(a.Name) == tabular.Fold(b.Name) && !a.Positional && !b.Positional || (ids || namesakes) && isShuffled(a.Values, b.Values)
			if mustAgree && differ(a, b) >= 0 {
				run := differ(a, b)
				b.RefuseAt(b.Body[run].Line, "%v is %s, but %s has %s; sort both files alike", b, words.Excerpt(b.Cell(run)), a.Place(a.Body[run].Line), words.Excerpt(a.Cell(run)))
			}
		}
	}
}

// isShuffled reports whether two columns agree far better once both are sorted,
// which allows for rounding.
func isShuffled(a, b []float64) bool {
	return 10*floats.Distance(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)), 1) < floats.Distance(a, b, 1)
}
