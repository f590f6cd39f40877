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
	} else {
		g.warnOfRunsAbove(at)
		g.nameRowNames(s.rows[first])
		g.width = len(g.header.cells)
	}
	if err := g.collect(s.rows[start:]); err != nil {
		return nil, err
	}
	if len(g.body) == 0 {
		return nil, s.errorf("holds no rows of numbers")
	}
	return g, nil
}

// headRows is how many rows are looked at to learn a table's shape.
const headRows = 500

// findFirstRun returns the first row that looks like most rows of numbers, and
// notes that row's shape.
func (g *grid) findFirstRun(known []string) int {
	var runs, values, texts []int
	for i, r := range g.rows {
		if len(runs) < headRows && !r.comment && slices.ContainsFunc(r.cells, isNumber) {
			runs, values, texts = append(runs, i), append(values, count(r.cells, isValue)), append(texts, count(r.cells, isText))
		}
	}
	// Numbers above a row that names the inputs are settings, not runs.
	if named := slices.IndexFunc(g.rows[:min(len(g.rows), headRows)], func(r row) bool {
		return !r.comment && len(known) > 1 && len(r.cells) > len(known)/2 && slices.ContainsFunc(r.cells, isText) && 2*countMatches(r, known) > len(known)
	}); named >= 0 {
		if below, _ := slices.BinarySearch(runs, named+1); below < len(runs) {
			runs, values, texts = runs[below:], values[below:], texts[below:]
		}
	}
	first := len(g.rows) - 1 // if no row has a number, every run has failed
	usualValues, usualTexts := commonest(values), commonest(texts)
	var widths []int
	for k, i := range runs {
		if values[k] >= usualValues && texts[k] <= usualTexts {
			first, widths = min(first, i), append(widths, len(g.rows[i].filled()))
		}
	}
	if len(widths) == 0 && len(runs) > 0 {
		first = runs[len(runs)-1]
	}
	if len(widths) > 1 && isNumbering(g.rows[first], g.rows[first+1]) {
		g.warnAt([]int{g.rows[first].line}, "taken for column numbers, not for a run")
		g.rows = slices.Delete(g.rows, first, first+1)
	}
	g.width = max(commonest(widths), len(g.rows[first].filled()))
	for c, cell := range g.rows[first].cells {
		if isValue(cell) {
			g.numeric = append(g.numeric, c)
		}
	}
	return first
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
	return count(matchNames(r.cells, known), func(found []int) bool { return found != nil })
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
	g.header.cells = slices.Clone(g.header.cells)
	for c, name := range g.header.cells {
		g.header.cells[c] = unguard(strings.ReplaceAll(name, "\n", " "))
	}
	return best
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
	if r.comment {
		return len(r.filled()) == g.width && (matches > 0 || !namesKnown && !slices.ContainsFunc(r.cells, isNumber))
	}
	if g.delimiter == ' ' && len(r.cells) != g.width && len(r.cells) != g.width-1 {
		return len(r.cells) > g.width && (matches > 1 || alignUnder(spans(r.text, 1), g.rows[len(g.rows)-1].text) != nil)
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
