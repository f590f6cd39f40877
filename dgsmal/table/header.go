package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// findHeader returns which row above the first run is the header, or -1. It is
// the one with the most known names, or else the nearest that is not outranked.
func (g *grid) findHeader(first int) int {
	best, most := -1, 0
	for i := first - 1; i >= max(0, first-headRows); i-- {
		r, ok := g.asHeader(g.rows[i], g.known)
		if !ok || g.showsLevels(r) && countMatches(r, g.known) == 0 {
			continue
		}
		matches := countMatches(r, g.known)
		if long := withLongNames(r, g.rows[max(0, i-50):i]); countMatches(long, g.known) > matches {
			r, matches = long, countMatches(long, g.known)
		}
		if best < 0 || matches > most || matches == most && g.outranks(r) {
			best, most, g.header = i, matches, r
		}
	}
	if most == 0 && 2*g.countNumeric(g.header, isNumber) >= max(1, len(g.numeric)) {
		g.warnAt([]int{g.header.line}, "%v is taken as the header, though it could be a run", g.header)
	}
	g.header.cells = g.header.names()
	return best
}

// outranks reports whether r is a better header than the one found below it.
// Of two full rows of words the first names the columns, unless it is a title.
func (g *grid) outranks(r row) bool {
	below := g.header
	switch {
	case below.comment && !r.comment && !isUnits(r):
		return true
	case g.countNumeric(below, isNumber) > 0 && g.countNumeric(r, isName) > g.countNumeric(below, isName):
		return true // a run with words among its numbers
	case r.line+strings.Count(r.text, "\n") != below.line-1 || countNames(r) < countNames(below):
		return false
	case isUnits(below):
		return !isUnits(r)
	case r.comment:
		return false
	case g.delimiter == ' ' && len(splitAtGaps(r.text)) == 1, g.width <= 2: // a sentence or "Author,Ann" fills such columns
		if r.cell(0) != strings.ToLower(r.cell(0)) {
			g.warnAt([]int{r.line}, "%v is taken as a title, and the line below it as the header", r)
			return false
		}
	}
	return true
}

// countNames counts a row's different cells.
func countNames(r row) int {
	return count(slices.Compact(slices.Sorted(slices.Values(r.cells))), func(cell string) bool { return cell != "" })
}

// asHeader returns the way to cut a row that gives each column a name, and
// matches the most of the known ones. ok is false if there is none.
func (g *grid) asHeader(r row, known []string) (best row, ok bool) {
	// Cells that a delimiter has parted give way only to a cut that matches more.
	parted, most := !r.comment && g.delimiter != ' ', -1
	if parted {
		best = g.overRuns(r)
		most = countMatches(best, known)
		ok = g.holdsNames(best, most)
	}
	for _, cells := range g.cuts(r, known) {
		cut := g.overRuns(row{r.line, cells, r.text, r.comment})
		if len(cut.filled()) != g.width {
			continue
		}
		if matches := countMatches(cut, known); matches > most && g.holdsNames(cut, matches) {
			best, most, ok = cut, matches, true
		}
	}
	if ok || r.comment || parted || isSetting(r.text) {
		return best, ok
	}
	// Between spaces, the last columns may lack a name, or be empty in most runs.
	n := len(r.cells)
	fits := n >= len(g.numeric)-1 && n <= g.widest || n > g.widest && (countMatches(row{cells: r.cells[:g.width]}, append(filter(r.cells, idWords.has), known...)) == g.width ||
		len(splitAtGaps(r.text)) == n && alignUnder(spans(r.text, 1), g.typical[0].text) != nil)
	return r, fits && g.holdsNames(r, countMatches(r, known))
}

var (
	caption = regexp.MustCompile(`(?i)^(columns?|variables|fields|names|header)\s*[:=]\s*`)
	unitEnd = regexp.MustCompile(`([\])]) `)
)

// cuts returns the ways to part a line into names. A header need not keep to
// the delimiter of the runs, its names may hold spaces, and what looks like a
// comment mark may begin a name.
func (g *grid) cuts(r row, known []string) (cuts [][]string) {
	if r.comment {
		marked := g.uncomment(r).cells
		if bare := slices.Concat([]string{withoutLead(marked[0])}, marked[1:]); countMatches(row{cells: marked}, known) > countMatches(row{cells: bare}, known) {
			return [][]string{marked}
		}
	}
	if g.delimiter == 0 {
		return [][]string{r.cells}
	}
	text := caption.ReplaceAllString(r.bare(), "")
	if isSetting(text) {
		return nil
	}
	for _, delimiter := range []byte(delimiters) {
		if cells, _ := splitRecord(nil, text, delimiter); delimiter != ' ' && len(cells) > 1 || delimiter == ' ' && !isProse(text) {
			cuts = append(cuts, cells)
		}
	}
	if gaps := splitAtGaps(text); len(gaps) > 1 || !isProse(text) {
		cuts = append(cuts, gaps, splitAtGaps(unitEnd.ReplaceAllString(text, "$1  ")))
	}
	if names := joinWords(strings.Fields(text), known); !isProse(strings.Join(mapped(names, squeeze), " ")) {
		cuts = append(cuts, names)
	}
	return cuts
}

// holdsNames reports whether a row's cells can be the names of the columns.
func (g *grid) holdsNames(r row, matches int) bool {
	switch {
	case isRule(r):
		return false
	case matches > 0, len(g.numeric) == 0 && !r.comment:
		return true
	case r.comment:
		return !slices.ContainsFunc(r.cells, func(cell string) bool {
			return isNumber(cell) || cell != "" && !strings.ContainsFunc(cell, unicode.IsLetter)
		})
	}
	first, last := r.cell(g.numeric[0]), r.cell(g.numeric[len(g.numeric)-1])
	if isNumber(first) && !slices.ContainsFunc(r.cells, func(cell string) bool { return strings.HasPrefix(cell, "'") }) {
		return false // a run whose other cells say why it failed
	}
	// Some names may be numbers, such as times.
	names := g.countNumeric(r, isName)
	return isName(first) && len(r.filled()) >= g.width || 2*names > len(g.numeric) || 2*names == len(g.numeric) && isName(last)
}

// overRuns lines a header up with runs that have one cell more or less. A first
// column of labels may lack a name, as R's and pandas' row names do. A mark such
// as "#" names no column unless that holds labels.
func (g *grid) overRuns(header row) row {
	surplus := len(header.filled()) - g.width
	if g.delimiter == 0 || surplus != 1 && len(header.cells) != g.width-1 {
		return header
	}
	column, first := row{cells: mapped(g.typical, func(r row) string { return r.cell(0) })}, g.typical[0].text
	indented := g.delimiter == ' ' && strings.HasPrefix(header.text, "  ")
	labels := !slices.ContainsFunc(column.cells, isFraction) && (indented || countNames(column) == len(column.cells))
	switch mark := header.cell(0); {
	case surplus == 1:
		if mark != "" && withoutLead(mark) == "" && g.widest == g.width && (!labels || mark != "#") {
			header.cells = header.cells[1:]
		}
	// Without a point in the row, the surplus cell may come from a decimal comma.
	case labels && !idWords.has(mark) && (g.delimiter != ',' || strings.Contains(first, ".") || strings.HasPrefix(first, `"`)):
		header.cells = slices.Concat([]string{""}, header.cells)
	}
	return header
}

// joinWords joins the words of each known name, and each unit to its name.
func joinWords(words, known []string) []string {
	var names []string
	for len(words) > 0 {
		n := 1
		for _, name := range known {
			if size := strings.Count(name, " ") + 1; size > n && size <= len(words) && fold(strings.Join(words[:size], " ")) == fold(name) {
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

// withLongNames puts "P1 - thickness" for "P1", where a line above explains it so.
func withLongNames(header row, above []row) row {
	long := map[string]string{}
	for _, r := range above {
		for _, cell := range append(strings.FieldsFunc(r.bare(), func(c rune) bool { return strings.ContainsRune(",;\t", c) }), r.cells...) {
			if m := coded.FindStringSubmatch(trim(cell)); m != nil {
				long[m[1]] = m[0]
			}
		}
	}
	header.cells = mapped(header.cells, func(cell string) string { return cmp.Or(long[cell], cell) })
	return header
}

// checkPosition refuses to find known columns by their position while a line
// could be a header: it mentions their names, or has a word for each column.
func (g *grid) checkPosition() error {
	if !g.positional || g.width == 1 {
		return nil
	}
	spaced := func(text string) string {
		return " " + strings.Join(strings.FieldsFunc(fold(text), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }), " ") + " "
	}
	unseen := mapped(g.known, func(name string) string { return spaced(withoutUnit(name)) })
	runs := filter(g.body, func(r row) bool { return slices.ContainsFunc(r.cells, isNumber) })
	for _, r := range head(g.others(runs)) {
		text := cmp.Or(r.bare(), strings.Join(r.cells, " "))
		words := spaced(text)
		unseen = filter(unseen, func(name string) bool { return !strings.Contains(words, name) })
		wordy := r.line < g.body[0].line && len(strings.Fields(words))-count(r.cells, isValue) >= len(g.numeric) && slices.ContainsFunc(r.cells, isName)
		onlyNames := wordy && !slices.ContainsFunc(r.cells, isValue) && !isProse(text) && !isSetting(text)
		if len(g.known) > 0 && (len(g.known)-len(unseen) >= min(2, len(g.known)) || onlyNames) {
			return g.errorAt(r.line, "%v could be a header, but does not stand above the runs with one name for each of the %d columns; make it do so, or remove it to take the columns in order", r, g.width)
		}
		if wordy && r.line >= g.body[0].line-2 && (len(g.known) > 0 || !isSetting(text) && (!r.comment || !isProse(text))) {
			g.warnAt([]int{r.line}, "%v is taken as a title, since it does not give one name for each of the %d columns", r, g.width)
		}
	}
	return nil
}
