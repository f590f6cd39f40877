package tabular

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
)

// collect sorts the rows below the header into runs and others.
func (g *Table) collect(rows []Row) {
	var commented []int
	var order []int // where each column stands since a repeated header moved them
	aligned, isTotals, isNote := g.alignment(rows), g.totalsTest(rows), g.noteTest(rows)
	keep := func(r Row) {
		if r = g.fit(r, aligned); order != nil {
			r.Cells = lists.Map(order, r.Cell)
		}
		g.Body = append(g.Body, r)
	}
	for i, r := range rows {
		switch moved, repeated := g.repeatsHeader(r); {
		case repeated:
			order = moved
		case g.showsLevels(r):
			keep(r)
		case IsRule(r), g.isUnitsRow(r):
		case i+1 < len(rows) && g.isOtherHeader(r, rows[i+1]):
			g.RefuseAt(r.Line, "%v starts a second table with other columns; keep one table in a file", r)
		case len(r.Cells) == 2 && r.Cells[1] == "*":
			g.RefuseAt(r.Line, "%v scales the numbers below it, as MATLAB displays them; save them in full", r)
		case r.Comment:
			if g.couldBeRun(r) {
				commented = append(commented, r.Line)
			}
		case isTotals(r):
			g.Totals = append(g.Totals, r)
		case isNote(r):
			g.Notes = append(g.Notes, r)
		default:
			keep(r)
		}
	}
	g.WarnOf(commented, "left out: commented out")
}

// totalsTest knows totals by their label, and other statistics by their label at the table's end.
func (g *Table) totalsTest(rows []Row) func(Row) bool {
	const mostLevels = 20
	seen := map[string]int{}
	for _, r := range rows {
		seen[Label(r)]++
	}
	labelled := func(r Row, labels Vocabulary) bool {
		name := Label(r)
		isLevel := seen[name] > 1 && mostLevels*seen[name] > len(rows) && !strings.Contains(Fold(name), "total")
		return labels.Has(name) && !isLevel
	}
	end := math.MaxInt // the line on which the statistics start
	for _, r := range slices.Backward(rows) {
		quantile := end < math.MaxInt && strings.HasSuffix(r.Cells[0], "%")
		if !g.showsLevels(r) && labelled(r, statWords) {
			end = r.Line
		} else if g.showsLevels(r) || !r.Comment && !labelled(r, TotalWords) && !g.isNote(r) && !quantile {
			break
		}
	}
	return func(r Row) bool { return labelled(r, TotalWords) || r.Line >= end && !g.isNote(r) }
}

// isUnitsRow reports whether a row below the header gives units. Right below
// it, "1" and "[1]" are the unit of a pure number.
func (g *Table) isUnitsRow(r Row) bool {
	first := len(g.Body) == 0 && g.Header.Cells != nil
	isRuns := func(cell string) bool {
		return numeral.Is(cell) && (cell != "1" && cell != "[1]" || !first) || FailureWords.Has(cell)
	}
	return g.CountNumeric(r, numeral.IsText) > 0 && IsUnits(r) && !slices.ContainsFunc(r.Cells, isRuns)
}

// Label returns the first cell that is not empty, if it is text.
func Label(r Row) string {
	if first := cmp.Or(r.Cells...); numeral.IsText(first) {
		return first
	}
	return ""
}

// isNote reports whether a row is prose, such as a title or a footer.
func (g *Table) isNote(r Row) bool {
	if len(g.Numeric) == 0 || numeral.IsValue(r.Cell(g.Numeric[0])) || !slices.ContainsFunc(r.Cells, numeral.IsText) {
		return false
	}
	if slices.ContainsFunc(r.Cells, FailureWords.Has) && len(r.Cells) <= g.Width+1 {
		return false
	}
	if len(g.Numeric) == 1 && len(r.Cells) == g.Width {
		return false // the one number of a run has given way to a word
	}
	return len(r.Filled()) > g.Width && g.Delimiter == ' ' || 2*g.CountNumeric(r, numeral.IsValue) < len(g.Numeric)
}

// noteTest is like isNote, but spares a run that has no numbers and whose words
// all stand where other runs have them: it has failed, or lacks inputs.
func (g *Table) noteTest(rows []Row) func(Row) bool {
	runs := lists.Filter(Head(rows), func(r Row) bool { return !r.Comment && !g.isNote(r) })
	return func(r Row) bool {
		return g.isNote(r) && slices.ContainsFunc(lists.Places(r.Cells), func(c int) bool {
			usual := !slices.Contains(g.Numeric, c) && slices.ContainsFunc(runs, func(run Row) bool { return run.Cell(c) == r.Cells[c] })
			return !usual && numeral.IsText(r.Cells[c])
		})
	}
}

// isOtherHeader reports whether a row of text amid the runs names columns for
// the numbers in the next row.
func (g *Table) isOtherHeader(r, next Row) bool {
	if len(g.Body) == 0 || !r.Comment && !g.isNote(r) || next.Comment || lists.Count(next.Cells, numeral.Is) < min(2, len(g.Numeric)) {
		return false
	}
	if r.Comment { // it may be a remark that mentions a column
		cut, ok := g.asHeader(r, g.Header.Cells)
		return ok && CountMatches(cut.Cells, g.Header.Cells) > 1
	}
	// Between spaces, any sentence fills the columns.
	named := g.Delimiter != ' ' || CountMatches(r.Cells, g.Header.Cells) > 0
	return named && g.CountNumeric(r, numeral.IsText) == len(g.Numeric) && g.CountNumeric(next, numeral.Is) == len(g.Numeric)
}

// repeatsHeader reports whether a row is the header again, as in files that
// were joined. If the columns have changed places, order says how.
func (g *Table) repeatsHeader(r Row) (order []int, repeated bool) {
	names := g.Header.Filled()
	if r.Text != "" && r.Bare() == g.Header.Bare() && !g.Positional || slices.Equal(r.Filled(), names) {
		return nil, true
	}
	if len(names) == 0 || len(g.Numeric) > 0 && numeral.IsValue(r.Cell(g.Numeric[0])) && numeral.IsValue(r.Cell(g.Numeric[len(g.Numeric)-1])) || lists.Count(r.Cells, numeral.IsText) < len(names)-1 && len(r.Cells) > 1 {
		return nil, false
	}
	r, _ = g.asHeader(r, names)
	for c, found := range MatchNames(r.Names(), names) {
		if names[c] == "" {
			found = []int{c}
		}
		if len(found) != 1 {
			return nil, false
		}
		order = append(order, found[0])
	}
	return order, len(r.Filled()) == len(names)
}

// alignment returns the first full row of aligned text, which shows its columns.
func (g *Table) alignment(rows []Row) string {
	for _, r := range append(Head(rows), g.Header) {
		if len(spans(r.Text, 1)) == g.Width && len(SplitAtGaps(r.Text)) > 1 && !IsRule(r) && !r.Comment {
			return r.Text
		}
	}
	return ""
}

// fit makes a run's cells agree with the columns, or says why they cannot.
func (g *Table) fit(r Row, aligned string) Row {
	if g.Delimiter != 0 {
		r.Cells = CutComment(r.Cells, max(1, g.Widest-1))
	}
	if g.Delimiter == ' ' && len(r.Cells) != g.Width {
		switch gaps, placed := SplitAtGaps(r.Text), AlignUnder(aligned, r.Text); {
		case len(r.Cells) > g.Width && len(gaps) == g.Width:
			r.Cells = gaps
		case len(r.Cells) > g.Width && !numeral.IsValue(r.Cells[g.Width-1]) && !slices.ContainsFunc(r.Cells[g.Width:], numeral.IsValue):
			r.Cells = append(r.Cells[:g.Width-1:g.Width-1], strings.Join(r.Cells[g.Width-1:], " "))
		case placed != nil:
			r.Cells = placed
		}
	}
	// A worksheet's cells cannot slip, so those beside the table are notes.
	if cells := r.Filled(); len(cells) > g.Width && g.Delimiter != 0 {
		g.RefuseAt(r.Line, "%d cells, but the table has %d columns; quote any cell that holds the delimiter, such as a number with a decimal comma", len(cells), g.Width)
	}
	return r
}

// CutComment removes a "# comment" that ends a row. Before the given column,
// only a "#" that stands alone or follows a number starts one.
func CutComment(cells []string, sure int) []string {
	for c, cell := range cells {
		before, after, found := strings.Cut(cell, "#")
		apart := before == "" && c > 0 && (after == "" || after[0] == ' ') || c >= sure && (before == "" || strings.HasSuffix(before, " "))
		if found && !numeral.IsMissing(cell) && (apart || numeral.IsValue(Trim(before))) {
			return Row{Cells: append(cells[:c:c], Trim(before))}.Filled()
		}
	}
	return cells
}

// ValuesIn returns the numbers in a column of the rows, with NaN for any other cell.
func ValuesIn(rows []Row, c int) []float64 {
	return lists.Map(rows, func(r Row) float64 { return numeral.Value(r.Cell(c)) })
}

// showsLevels reports whether a row is a run for all its words, since they are mostly levels of known choices.
func (g *Table) showsLevels(r Row) bool {
	if len(g.levels) == 0 || r.Comment {
		return false
	}
	words := lists.Filter(r.Cells, numeral.IsText)
	levels := lists.Count(words, func(cell string) bool { return g.levels[Fold(Unguard(cell))] })
	return levels > 0 && 2*levels >= len(words) && (levels == len(words) || slices.ContainsFunc(r.Cells, numeral.Is))
}

// checkWrapping refuses text in which a run takes several lines, so that the
// shapes of its rows repeat in a cycle. Under a header that names the longest
// rows and no more, the short ones are runs that failed.
func (g *Table) checkWrapping(rows []Row) {
	if g.Delimiter == 0 || len(rows) == 0 || !g.Positional && g.Width <= g.Widest && (!g.isNote(rows[0]) || len(rows[0].Cells) >= g.Width) {
		return
	}
	rows = lists.Filter(Head(rows), func(r Row) bool { return !r.Comment && slices.ContainsFunc(r.Cells, numeral.Is) })
	// Lines of one length may still differ: only a run's first starts with its number.
	counted := 0
	sweep := slices.IsSorted(ValuesIn(rows, 0))
	shapes := lists.Map(rows, func(r Row) int {
		if !sweep && r.Cells[0] == strconv.Itoa(counted+1) {
			counted++
			return -len(r.Cells)
		}
		return len(r.Cells)
	})
	breaks := func(cycle int) int {
		return lists.Count(lists.Places(shapes), func(i int) bool { return i >= cycle && shapes[i] != shapes[i-cycle] })
	}
	for cycle, changes := 2, breaks(1); 3*cycle <= len(rows) && changes > 4; cycle++ {
		if 4*breaks(cycle) < changes {
			g.RefuseAt(rows[0].Line, "each run seems to be wrapped over %d lines; write each on one line, with NaN for what it lacks", cycle)
		}
	}
}
