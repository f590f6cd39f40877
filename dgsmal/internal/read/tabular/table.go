// Package tabular finds the table in a user's file or a simulator's log. [Split] cuts text into a
// [Sheet] of cells, [Sheet.FindTable] finds its header and rows, and [Table.Columns] reads their numbers.
package tabular

import (
	"slices"
	"strconv"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
)

// A Table is the table within a sheet.
type Table struct {
	*Sheet
	Known      []string        // the names that its columns are expected to have
	levels     map[string]bool // those of the choices among them, folded
	Header     Row             // without cells if the table has none
	Positional bool            // there is no header, or it only numbers the columns
	Body       []Row           // one row for each run
	Notes      []Row           // rows of text among them
	Totals     []Row           // rows that are labelled as totals or statistics
	Typical    []Row           // the first runs that lack nothing
	Width      int
	Widest     int   // the most cells that a typical run has
	Numeric    []int // the columns in which a typical run has numbers
}

// headRows is how many rows are looked at to learn a table's shape.
const headRows = 500

// Head returns those first rows.
func Head[T any](items []T) []T { return slices.Clip(items[:min(len(items), headRows)]) }

// FindTable finds the header and the runs. The known names, and the levels of
// any choices, help to tell them apart. If there are no runs, the sheet is refused.
func (s *Sheet) FindTable(known, levels []string) *Table {
	g := &Table{Sheet: s, Known: known, levels: map[string]bool{}}
	if !slices.ContainsFunc(s.Rows, func(r Row) bool { return !r.Comment }) {
		s.Refuse("holds no table")
		return g
	}
	for _, level := range levels {
		g.levels[Fold(level)] = true
	}
	first := g.findFirstRun()
	start := g.findHeader(first) + 1
	if g.Positional = start == 0; g.Positional {
		start = g.skipTitles(first)
	} else {
		g.Width = len(g.Header.Cells)
		g.WarnOf(Lines(lists.Filter(s.Rows[:start-1], func(r Row) bool { return !r.Comment && g.couldBeRun(r) })),
			"left out: numbers above the header on line %d", g.Header.Line)
	}
	g.checkWrapping(s.Rows[start:])
	g.collect(s.Rows[start:])
	if !slices.ContainsFunc(g.Body, func(r Row) bool {
		return !g.Positional || slices.ContainsFunc(r.Cells, numeral.IsValue) || g.showsLevels(r)
	}) {
		s.Refuse("holds no rows of numbers, comments aside")
	} else if len(g.Body) > MaxRows {
		s.Refuse("more than %d rows, which is the limit", MaxRows)
	}
	return g
}

// findFirstRun returns the first row that looks like most rows of numbers, and
// notes the shape of such rows.
func (g *Table) findFirstRun() int {
	// Any numbers above a row that holds most of the known names are settings.
	names := slices.IndexFunc(Head(g.Rows), func(r Row) bool {
		return !r.Comment && len(g.Known) > 0 && slices.ContainsFunc(r.Cells, numeral.IsText) && 2*CountMatches(r.Cells, g.Known) > len(g.Known)
	})
	if g.Typical = typicalRuns(g.Rows[names+1:]); len(g.Typical) == 0 {
		g.Typical = typicalRuns(g.Rows)
	}
	if len(g.Typical) == 0 { // every run has failed
		g.Typical = g.Rows[len(g.Rows)-1:]
	}
	widths := lists.Map(g.Typical, func(r Row) int { return len(r.Filled()) })
	g.Width, g.Widest = lists.Commonest(widths), slices.Max(widths)
	for c := range g.Widest {
		if 2*lists.Count(g.Typical, func(r Row) bool { return numeral.IsValue(r.Cell(c)) }) >= len(g.Typical) {
			g.Numeric = append(g.Numeric, c)
		}
	}
	return slices.IndexFunc(g.Rows, func(r Row) bool { return r.Line == g.Typical[0].Line })
}

// typicalRuns returns the first rows that have no fewer numbers and no more
// words than is usual for a row with numbers.
func typicalRuns(rows []Row) (runs []Row) {
	for _, r := range rows {
		if len(runs) < headRows && !r.Comment && slices.ContainsFunc(r.Cells, numeral.Is) {
			runs = append(runs, r)
		}
	}
	values := func(r Row) int { return lists.Count(r.Cells, numeral.IsValue) }
	texts := func(r Row) int { return lists.Count(r.Cells, numeral.IsText) }
	usual := lists.Commonest(lists.Map(runs, values))
	usualTexts := lists.Commonest(lists.Map(lists.Filter(runs, func(r Row) bool { return values(r) == usual }), texts))
	return lists.Filter(runs, func(r Row) bool { return values(r) >= usual && texts(r) <= usualTexts })
}

// CountNumeric counts the cells of a row, in the columns of numbers, that pass the test.
func (g *Table) CountNumeric(r Row, test func(string) bool) int {
	return lists.Count(g.Numeric, func(c int) bool { return test(r.Cell(c)) })
}

func (g *Table) couldBeRun(r Row) bool {
	return lists.Count(r.Cells, numeral.Is) >= max(2, len(g.Numeric)) && lists.Count(r.Cells, numeral.IsText) <= g.Width-len(g.Numeric)
}

// skipTitles returns where a table without a header starts: runs that failed
// may stand before the first typical one.
func (g *Table) skipTitles(first int) int {
	start := first
	for start > 0 && (g.Rows[start-1].Comment || g.showsLevels(g.Rows[start-1]) || !g.isNote(g.Rows[start-1])) {
		start--
	}
	if g.Delimiter != ' ' {
		g.Width = max(g.Width, len(g.Rows[first].Cells))
	}
	top := start + slices.IndexFunc(g.Rows[start:], func(r Row) bool { return !r.Comment })
	if r := g.Rows[max(top, start)]; len(g.Typical) > 1 && isNumbering(r, g.Typical[1]) {
		g.WarnAt(r.Line, "taken for column numbers, not for a run")
		g.Header = g.overRuns(r)
		return top + 1
	}
	return start
}

// isNumbering reports whether r is a header such as "0,1,2" or ",0,1,y", which
// pandas gives to columns without names, judging by the fractions in a run.
func isNumbering(r, run Row) bool {
	cells := lists.Filter(r.Cells, func(cell string) bool { return cell != "" })
	n, from := 0, 0
	if len(cells) > 2 && cells[0] == "1" {
		from = 1
	}
	for n < len(cells) && cells[n] == strconv.Itoa(from+n) {
		n++
	}
	fractions := lists.Count(run.Cells, numeral.IsFraction)
	return n >= min(2, len(cells)) && lists.Count(cells[n:], IsName) == len(cells)-n && (fractions >= len(cells) || from == 0 && n > 2 && fractions > 0)
}
