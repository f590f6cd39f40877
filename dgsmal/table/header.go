package table

import (
	"slices"
	"strconv"
	"strings"
)

// A grid is the table within a sheet.
type grid struct {
	*sheet
	header  row   // without cells if the table has none
	body    []row // one row for each run
	width   int
	widest  int   // the most cells that a typical run has
	numeric []int // the columns in which a typical run has numbers
}

// findGrid finds the header and the runs. Known names help to find the header.
func (s *sheet) findGrid(known []string) (*grid, error) {
	if !slices.ContainsFunc(s.rows, func(r row) bool { return !r.comment }) {
		return nil, s.errorf("holds no table")
	}
	g := &grid{sheet: s}
	first := g.findFirstRun(known)
	at := g.findHeader(first, known)
	start := at + 1
	if at < 0 {
		start = g.skipTitles(first)
		if g.delimiter != ' ' {
			g.width = max(g.width, len(s.rows[first].cells))
		}
	} else {
		g.warnOfRunsAbove(at)
		g.nameRowNames(s.rows[first])
		g.width = len(g.header.cells)
	}
	if err := g.collect(s.rows[start:]); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(g.body, func(r row) bool { return at >= 0 || slices.ContainsFunc(r.cells, isValue) }) {
		return nil, s.errorf("holds no rows of numbers, comments aside")
	}
	return g, nil
}

// isTransposed reports whether the first column names the inputs or, if none
// are known, names a few long rows that have no header.
func (g *grid) isTransposed(inputs []string) bool {
	var names row
	for _, r := range g.body[:min(len(g.body), maxColumns)] {
		names.cells = append(names.cells, label(r))
	}
	if len(inputs) > 0 {
		return countMatches(g.header, inputs) == 0 && countMatches(names, inputs) == len(inputs)
	}
	return g.header.cells == nil && len(g.body) > 1 && len(g.numeric) > len(g.body) && countNames(names) == len(g.body)
}

// headRows is how many rows are looked at to learn a table's shape.
const headRows = 500

// findFirstRun returns the first row that looks like most rows of numbers, and
// notes the shape of such rows.
func (g *grid) findFirstRun(known []string) int {
	runs := g.typicalRuns(g.findNames(known) + 1)
	if len(runs) == 0 {
		runs = g.typicalRuns(0)
	}
	if len(runs) == 0 { // every run has failed
		runs = []int{len(g.rows) - 1}
	}
	var widths []int
	for _, i := range runs {
		widths = append(widths, len(g.rows[i].filled()))
	}
	g.width, g.widest = commonest(widths), slices.Max(widths)
	for c := range g.widest {
		if 2*count(runs, func(i int) bool { return isValue(g.rows[i].cell(c)) }) >= len(runs) {
			g.numeric = append(g.numeric, c)
		}
	}
	first := runs[0]
	if len(runs) > 1 && isNumbering(g.rows[first], g.rows[first+1]) {
		g.warnAt([]int{g.rows[first].line}, "taken for column numbers, not for a run")
		g.rows = slices.Delete(g.rows, first, first+1)
	}
	return first
}

// findNames returns the first row that holds most of the known names, or -1.
// Any numbers above it are settings, not runs.
func (g *grid) findNames(known []string) int {
	return slices.IndexFunc(g.rows[:min(len(g.rows), headRows)], func(r row) bool {
		return !r.comment && len(known) > 0 && slices.ContainsFunc(r.cells, isText) && 2*countMatches(r, known) > len(known)
	})
}

// typicalRuns returns the first rows, from start on, that have no fewer numbers
// and no more words than is usual for a row with numbers.
func (g *grid) typicalRuns(start int) []int {
	var rows, values, texts []int
	for i := start; i < len(g.rows) && len(rows) < headRows; i++ {
		if r := g.rows[i]; !r.comment && slices.ContainsFunc(r.cells, isNumber) {
			rows, values = append(rows, i), append(values, count(r.cells, isValue))
		}
	}
	usual := commonest(values)
	for k, i := range rows {
		if values[k] == usual {
			texts = append(texts, count(g.rows[i].cells, isText))
		}
	}
	var typical []int
	usualTexts := commonest(texts)
	for k, i := range rows {
		if values[k] >= usual && count(g.rows[i].cells, isText) <= usualTexts {
			typical = append(typical, i)
		}
	}
	return typical
}

// isNumbering reports whether r is the header "0,1,2" that pandas gives to
// columns without names, judging by the fractions in the next row.
func isNumbering(r, next row) bool {
	cells := r.filled()
	if cells[0] == "" {
		cells = cells[1:]
	}
	for c, cell := range cells {
		if cell != strconv.Itoa(c) {
			return false
		}
	}
	return !next.comment && count(next.cells, func(cell string) bool { return strings.ContainsAny(cell, ".,") }) >= len(cells)
}

func countMatches(r row, known []string) int {
	return count(matchNames(r.names(), known), func(found []int) bool { return found != nil })
}

// findHeader returns which row above the first run is the header, or -1.
func (g *grid) findHeader(first int, known []string) int {
	best, most := -1, 0
	for i := first - 1; i >= max(0, first-headRows); i-- {
		r := g.asHeader(g.rows[i], known)
		matches := countMatches(r, known)
		if !g.couldBeHeader(r, matches, len(known) > 0) {
			continue
		}
		better := best < 0 || matches > most
		if !better && matches == most {
			better = g.outranks(r, i == best-1 && r.line == g.header.line-1)
		}
		if better {
			best, most, g.header = i, matches, r
		}
	}
	g.header.cells = g.header.names()
	return best
}

// names returns the row's cells as the names of columns.
func (r row) names() []string {
	names := slices.Clone(r.cells)
	for c, name := range names {
		names[c] = unguard(strings.ReplaceAll(name, "\n", " "))
	}
	return names
}

// outranks reports whether r is a better header than the one found below it.
func (g *grid) outranks(r row, adjacent bool) bool {
	above, below := countNames(r), countNames(g.header)
	switch {
	case g.header.comment && !r.comment && !isUnits(r):
		return true
	case !adjacent || above < below:
		return false
	case isUnits(g.header):
		return !isUnits(r)
	case r.comment || g.delimiter == ' ' || g.width == 1:
		return false
	case above == below:
		g.warnAt([]int{r.line}, "%v is passed over, and the row below it is taken as the header", r)
	}
	return above > below
}

// countNames counts a row's different cells.
func countNames(r row) int {
	return count(slices.Compact(slices.Sorted(slices.Values(r.cells))), func(cell string) bool { return cell != "" })
}

func (g *grid) couldBeHeader(r row, matches int, namesKnown bool) bool {
	if isRule(r) {
		return false
	}
	if r.comment {
		return len(r.filled()) == g.width && (matches > 0 || !namesKnown && !slices.ContainsFunc(r.cells, isNumber))
	}
	if g.delimiter == ' ' && len(r.cells) > g.widest {
		return matches > 1 || len(splitAtGaps(r.text)) == len(r.cells) && alignUnder(spans(r.text, 1), g.rows[len(g.rows)-1].text) != nil
	}
	if g.delimiter == ' ' && len(r.cells) < len(g.numeric)-1 {
		return false
	}
	if matches > 0 || len(g.numeric) == 0 {
		return true
	}
	isName := func(c int) bool { return isText(r.cell(c)) && !failureWords.has(r.cell(c)) }
	names := count(g.numeric, isName)
	if isNumber(r.cell(g.numeric[0])) && !slices.ContainsFunc(r.cells, func(cell string) bool { return strings.HasPrefix(cell, "'") }) {
		return false // a run whose other cells say why it failed
	}
	if names > 0 && isName(g.numeric[0]) && len(r.filled()) >= g.width {
		return true // the other names may be numbers, such as times
	}
	return 2*names > len(g.numeric) || 2*names == len(g.numeric) && isName(g.numeric[len(g.numeric)-1])
}

// asHeader cuts a row again, if that gives one name for each column: in
// aligned text a name may hold spaces, and a comment may ignore the delimiter.
func (g *grid) asHeader(r row, known []string) row {
	if r.comment && len(r.cells) == 1 {
		r.cells = strings.FieldsFunc(r.cells[0], func(c rune) bool { return strings.ContainsRune(delimiters, c) })
	}
	if g.delimiter != ' ' || len(r.cells) <= g.width || len(r.cells) > 10*g.width {
		return r
	}
	if cells := splitAtGaps(r.text); len(cells) == g.width {
		r.cells = cells
	} else {
		r.cells = joinWords(r.cells, known)
	}
	return r
}

// joinWords joins the words of each known name, and each unit to its name.
func joinWords(words, known []string) []string {
	var names []string
	for len(words) > 0 {
		n := 1
		for _, name := range known {
			if size := len(strings.Fields(name)); size > n && size <= len(words) && fold(strings.Join(words[:size], " ")) == fold(name) {
				n = size
			}
		}
		if n < len(words) && (strings.HasPrefix(words[n], "(") || strings.HasPrefix(words[n], "[")) {
			n++
		}
		names, words = append(names, strings.Join(words[:n], " ")), words[n:]
	}
	return names
}

// skipTitles returns where a table without a header starts: runs that failed
// may stand before the first typical one.
func (g *grid) skipTitles(first int) int {
	start := first
	for start > 0 && (g.rows[start-1].comment || !g.isNote(g.rows[start-1])) {
		start--
	}
	if start > 0 && len(g.rows[start-1].filled()) > 1 {
		above := g.rows[start-1]
		g.warnAt([]int{above.line}, "%v is taken as a title, since it does not give one name for each of the %d columns", above, g.width)
	}
	return start
}

// warnOfRunsAbove tells of rows above the header that could be runs.
func (g *grid) warnOfRunsAbove(header int) {
	var lines []int
	for _, r := range g.rows[:header] {
		if !r.comment && count(r.cells, isNumber) >= max(2, len(g.numeric)) {
			lines = append(lines, r.line)
		}
	}
	g.warnAt(lines, "left out: numbers above the header on line %d", g.header.line)
}

// nameRowNames gives an empty name to a first column that the header leaves
// out, as R and pandas do with their row names.
func (g *grid) nameRowNames(first row) {
	if len(g.header.cells) != g.width-1 || len(first.cells) != g.width || g.delimiter == 0 {
		return
	}
	quoted := strings.HasPrefix(first.text, `"`)
	if quoted || first.cells[0] == "0" && g.delimiter == ' ' || first.cells[0] == "1" && g.delimiter == ' ' {
		g.header.cells = slices.Insert(g.header.cells, 0, "")
	}
}
