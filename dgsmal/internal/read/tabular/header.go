package tabular

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
)

// findHeader returns which row above the first run is the header, or -1. It is
// the one with the most known names, or else the nearest that is not outranked.
func (g *Table) findHeader(first int) int {
	best, most := -1, 0
	for i := first - 1; i >= max(0, first-headRows); i-- {
		r, ok := g.asHeader(g.Rows[i], g.Known)
		if !ok || g.showsLevels(r) && CountMatches(r.Cells, g.Known) == 0 {
			continue
		}
		matches := CountMatches(r.Cells, g.Known)
		if long := withLongNames(r, g.Rows[max(0, i-50):i]); CountMatches(long.Cells, g.Known) > matches {
			r, matches = long, CountMatches(long.Cells, g.Known)
		}
		if best < 0 || matches > most || matches == most && g.outranks(r) {
			best, most, g.Header = i, matches, r
		}
	}
	if most == 0 && 2*g.CountNumeric(g.Header, numeral.Is) >= max(1, len(g.Numeric)) {
		g.WarnAt(g.Header.Line, "%v is taken as the header, though it could be a run", g.Header)
	}
	g.Header.Cells = g.Header.Names()
	return best
}

// outranks reports whether r is a better header than the one found below it.
// Of two full rows of words the first names the columns, unless it is a title.
func (g *Table) outranks(r Row) bool {
	below := g.Header
	switch {
	case below.Comment && !r.Comment && !IsUnits(r):
		return true
	case g.CountNumeric(below, numeral.Is) > 0 && g.CountNumeric(r, IsName) > g.CountNumeric(below, IsName):
		return true // a run with words among its numbers
	case r.Line+strings.Count(r.Text, "\n") != below.Line-1 || CountNames(r.Cells) < CountNames(below.Cells):
		return false
	case IsUnits(below):
		return !IsUnits(r)
	case r.Comment:
		return false
	case g.Delimiter == ' ' && len(SplitAtGaps(r.Text)) == 1, g.Width <= 2: // a sentence or "Author,Ann" fills such columns
		if r.Cell(0) != strings.ToLower(r.Cell(0)) {
			g.WarnAt(r.Line, "%v is taken as a title, and the line below it as the header", r)
			return false
		}
	}
	return true
}

// CountNames counts the different cells that are not empty.
func CountNames(cells []string) int {
	return lists.Count(slices.Compact(slices.Sorted(slices.Values(cells))), func(cell string) bool { return cell != "" })
}

// asHeader returns the way to cut a row that gives each column a name, and
// matches the most of the known ones. ok is false if there is none.
func (g *Table) asHeader(r Row, known []string) (best Row, ok bool) {
	// Cells that a delimiter has parted give way only to a cut that matches more.
	parted, most := !r.Comment && g.Delimiter != ' ', -1
	if parted {
		best = g.overRuns(r)
		most = CountMatches(best.Cells, known)
		ok = g.holdsNames(best, most)
	}
	for _, cells := range g.cuts(r, known) {
		cut := g.overRuns(Row{r.Line, cells, r.Text, r.Comment})
		if len(cut.Filled()) != g.Width {
			continue
		}
		if matches := CountMatches(cut.Cells, known); matches > most && g.holdsNames(cut, matches) {
			best, most, ok = cut, matches, true
		}
	}
	if ok || r.Comment || parted || IsSetting(r.Text) {
		return best, ok
	}
	// Between spaces, the last columns may lack a name, or be empty in most runs.
	n := len(r.Cells)
	fits := n >= len(g.Numeric)-1 && n <= g.Widest || n > g.Widest && (CountMatches(r.Cells[:g.Width], append(lists.Filter(r.Cells, IDWords.Has), known...)) == g.Width ||
		len(SplitAtGaps(r.Text)) == n && AlignUnder(r.Text, g.Typical[0].Text) != nil)
	return r, fits && g.holdsNames(r, CountMatches(r.Cells, known))
}

var (
	caption = regexp.MustCompile(`(?i)^(columns?|variables|fields|names|header)\s*[:=]\s*`)
	unitEnd = regexp.MustCompile(`([\])]) `)
)

// cuts returns the ways to part a line into names. A header need not keep to
// the delimiter of the runs, its names may hold spaces, and what looks like a
// comment mark may begin a name.
func (g *Table) cuts(r Row, known []string) (cuts [][]string) {
	if r.Comment {
		marked := g.Uncomment(r).Cells
		if bare := slices.Concat([]string{withoutLead(marked[0])}, marked[1:]); CountMatches(marked, known) > CountMatches(bare, known) {
			return [][]string{marked}
		}
	}
	if g.Delimiter == 0 {
		return [][]string{r.Cells}
	}
	text := caption.ReplaceAllString(r.Bare(), "")
	if IsSetting(text) {
		return nil
	}
	for _, delimiter := range []byte(delimiters) {
		if cells := Cells(text, delimiter); delimiter != ' ' && len(cells) > 1 || delimiter == ' ' && !IsProse(text) {
			cuts = append(cuts, cells)
		}
	}
	if gaps := SplitAtGaps(text); len(gaps) > 1 || !IsProse(text) {
		cuts = append(cuts, gaps, SplitAtGaps(unitEnd.ReplaceAllString(text, "$1  ")))
	}
	if names := JoinWords(strings.Fields(text), known); !IsProse(strings.Join(lists.Map(names, Squeeze), " ")) {
		cuts = append(cuts, names)
	}
	return cuts
}

// holdsNames reports whether a row's cells can be the names of the columns.
func (g *Table) holdsNames(r Row, matches int) bool {
	switch {
	case IsRule(r):
		return false
	case matches > 0, len(g.Numeric) == 0 && !r.Comment:
		return true
	case r.Comment:
		return !slices.ContainsFunc(r.Cells, func(cell string) bool {
			return numeral.Is(cell) || cell != "" && !strings.ContainsFunc(cell, unicode.IsLetter)
		})
	}
	first, last := r.Cell(g.Numeric[0]), r.Cell(g.Numeric[len(g.Numeric)-1])
	if numeral.Is(first) && !slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.HasPrefix(cell, "'") }) {
		return false // a run whose other cells say why it failed
	}
	// Some names may be numbers, such as times.
	names := g.CountNumeric(r, IsName)
	return IsName(first) && len(r.Filled()) >= g.Width || 2*names > len(g.Numeric) || 2*names == len(g.Numeric) && IsName(last)
}

// overRuns lines a header up with runs that have one cell more or less. A first
// column of labels may lack a name, as R's and pandas' row names do. A mark such
// as "#" names no column unless that holds labels.
func (g *Table) overRuns(header Row) Row {
	surplus := len(header.Filled()) - g.Width
	if g.Delimiter == 0 || surplus != 1 && len(header.Cells) != g.Width-1 {
		return header
	}
	column, first := Row{Cells: lists.Map(g.Typical, func(r Row) string { return r.Cell(0) })}, g.Typical[0].Text
	indented := g.Delimiter == ' ' && strings.HasPrefix(header.Text, "  ")
	labels := !slices.ContainsFunc(column.Cells, numeral.IsFraction) && (indented || CountNames(column.Cells) == len(column.Cells))
	switch mark := header.Cell(0); {
	case surplus == 1:
		if mark != "" && withoutLead(mark) == "" && g.Widest == g.Width && (!labels || mark != "#") {
			header.Cells = header.Cells[1:]
		}
	// Without a point in the row, the surplus cell may come from a decimal comma.
	case labels && !IDWords.Has(mark) && (g.Delimiter != ',' || strings.Contains(first, ".") || strings.HasPrefix(first, `"`)):
		header.Cells = slices.Concat([]string{""}, header.Cells)
	}
	return header
}

// JoinWords joins the words of each known name, and each unit to its name.
func JoinWords(words, known []string) []string {
	var names []string
	known = lists.Filter(known, func(name string) bool { return strings.Contains(name, " ") })
	for len(words) > 0 {
		n := 1
		for _, name := range known {
			if size := strings.Count(name, " ") + 1; size > n && size <= len(words) && Fold(strings.Join(words[:size], " ")) == Fold(name) {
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
func withLongNames(header Row, above []Row) Row {
	long := map[string]string{}
	for _, r := range above {
		for _, cell := range append(strings.FieldsFunc(r.Bare(), func(c rune) bool { return strings.ContainsRune(",;\t", c) }), r.Cells...) {
			if m := coded.FindStringSubmatch(Trim(cell)); m != nil {
				long[m[1]] = m[0]
			}
		}
	}
	header.Cells = lists.Map(header.Cells, func(cell string) string { return cmp.Or(long[cell], cell) })
	return header
}
