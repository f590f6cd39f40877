package table

import (
	"slices"
	"strconv"
)

// A grid is the table within a sheet.
type grid struct {
	*sheet
	known      []string        // the names that its columns are expected to have
	levels     map[string]bool // those of the choices among them, folded
	header     row             // without cells if the table has none
	positional bool            // there is no header, or it only numbers the columns
	body       []row           // one row for each run
	typical    []row           // the first runs that lack nothing
	width      int
	widest     int   // the most cells that a typical run has
	numeric    []int // the columns in which a typical run has numbers
}

// headRows is how many rows are looked at to learn a table's shape.
const headRows = 500

func head[T any](items []T) []T { return slices.Clip(items[:min(len(items), headRows)]) }

// findGrid finds the header and the runs. Known names help to find the header.
func (s *sheet) findGrid(known, levels []string) (*grid, error) {
	if !slices.ContainsFunc(s.rows, func(r row) bool { return !r.comment }) {
		return nil, s.errorf("holds no table")
	}
	g := &grid{sheet: s, known: known, levels: map[string]bool{}}
	for _, level := range levels {
		g.levels[fold(level)] = true
	}
	first := g.findFirstRun()
	start := g.findHeader(first) + 1
	if g.positional = start == 0; g.positional {
		start = g.skipTitles(first)
	} else {
		g.width = len(g.header.cells)
		g.warnAt(lines(s.rows[:start-1], func(r row) bool { return !r.comment && g.couldBeRun(r) }),
			"left out: numbers above the header on line %d", g.header.line)
	}
	if err := g.checkWrapping(s.rows[start:]); err != nil {
		return nil, err
	}
	if err := g.collect(s.rows[start:]); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(g.body, func(r row) bool { return !g.positional || slices.ContainsFunc(r.cells, isValue) }) {
		return nil, s.errorf("holds no rows of numbers, comments aside")
	}
	return g, nil
}

// findFirstRun returns the first row that looks like most rows of numbers, and
// notes the shape of such rows.
func (g *grid) findFirstRun() int {
	// Any numbers above a row that holds most of the known names are settings.
	names := slices.IndexFunc(head(g.rows), func(r row) bool {
		return !r.comment && len(g.known) > 0 && slices.ContainsFunc(r.cells, isText) && 2*countMatches(r, g.known) > len(g.known)
	})
	if g.typical = typicalRuns(g.rows[names+1:]); len(g.typical) == 0 {
		g.typical = typicalRuns(g.rows)
	}
	if len(g.typical) == 0 { // every run has failed
		g.typical = g.rows[len(g.rows)-1:]
	}
	widths := mapped(g.typical, func(r row) int { return len(r.filled()) })
	g.width, g.widest = commonest(widths), slices.Max(widths)
	for c := range g.widest {
		if 2*count(g.typical, func(r row) bool { return isValue(r.cell(c)) }) >= len(g.typical) {
			g.numeric = append(g.numeric, c)
		}
	}
	return slices.IndexFunc(g.rows, func(r row) bool { return r.line == g.typical[0].line })
}

// typicalRuns returns the first rows that have no fewer numbers and no more
// words than is usual for a row with numbers.
func typicalRuns(rows []row) (runs []row) {
	for _, r := range rows {
		if len(runs) < headRows && !r.comment && slices.ContainsFunc(r.cells, isNumber) {
			runs = append(runs, r)
		}
	}
	values := func(r row) int { return count(r.cells, isValue) }
	texts := func(r row) int { return count(r.cells, isText) }
	usual := commonest(mapped(runs, values))
	usualTexts := commonest(mapped(filter(runs, func(r row) bool { return values(r) == usual }), texts))
	return filter(runs, func(r row) bool { return values(r) >= usual && texts(r) <= usualTexts })
}

// countNumeric counts the cells of a row, in the columns of numbers, that pass the test.
func (g *grid) countNumeric(r row, test func(string) bool) int {
	return count(g.numeric, func(c int) bool { return test(r.cell(c)) })
}

func (g *grid) couldBeRun(r row) bool {
	return count(r.cells, isNumber) >= max(2, len(g.numeric)) && count(r.cells, isText) <= g.width-len(g.numeric)
}

// skipTitles returns where a table without a header starts: runs that failed
// may stand before the first typical one.
func (g *grid) skipTitles(first int) int {
	start := first
	for start > 0 && (g.rows[start-1].comment || g.showsLevels(g.rows[start-1]) || !g.isNote(g.rows[start-1])) {
		start--
	}
	if g.delimiter != ' ' {
		g.width = max(g.width, len(g.rows[first].cells))
	}
	top := start + slices.IndexFunc(g.rows[start:], func(r row) bool { return !r.comment })
	if r := g.rows[max(top, start)]; len(g.typical) > 1 && isNumbering(r, g.typical[1]) {
		g.warnAt([]int{r.line}, "taken for column numbers, not for a run")
		g.header = g.overRuns(r)
		return top + 1
	}
	return start
}

// isNumbering reports whether r is a header such as "0,1,2" or ",0,1,y", which
// pandas gives to columns without names, judging by the fractions in a run.
func isNumbering(r, run row) bool {
	cells := filter(r.cells, func(cell string) bool { return cell != "" })
	n, from := 0, 0
	if len(cells) > 2 && cells[0] == "1" {
		from = 1
	}
	for n < len(cells) && cells[n] == strconv.Itoa(from+n) {
		n++
	}
	fractions := count(run.cells, isFraction)
	return n >= min(2, len(cells)) && count(cells[n:], isName) == len(cells)-n && (fractions >= len(cells) || from == 0 && n > 2 && fractions > 0)
}
