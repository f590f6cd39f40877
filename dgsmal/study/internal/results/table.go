package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// readTable reads the named columns of the table that ends a log: each series is its whole column,
// and each output is in the last row. It returns nothing if the last line is rather numbers on their own.
// Nobody sees a log's warnings, so what a file would only be warned of fails the evaluation.
func readTable(l *log, want layout.Layout) ([]member, error) {
	t := newTail(l, want)
	var pages []*tabular.Table // last first
	for page := range t.pages(l) {
		if pages == nil && !t.endsIn(page) {
			break
		}
		goesOn, startsAgain := true, false
		if pages != nil {
			goesOn, startsAgain = comparePages(page, pages[len(pages)-1])
		}
		if startsAgain {
			break
		} else if page.Err != nil {
			return nil, unreadable(fmt.Sprintf("its last table cannot be read: %v", page.Err))
		} else if line := brokenBy(page); line != "" {
			return nil, unreadable("its last table is broken by the line " + line)
		} else if !goesOn {
			return nil, unreadable("its last table repeats its header, and no column shows whether it goes on or starts again; print the header once, or add a column of times")
		}
		if pages = append(pages, page); want.Series == nil {
			break
		}
	}
	// Over a single row, words that are not parted as its cells are rather announce a series.
	if pages == nil || want.Series != nil && len(pages) == 1 && len(pages[0].Body) == 1 && len(tabular.Cells(pages[0].Header.Bare(), t.delimiter)) != t.width {
		return nil, t.checkUnnamed()
	}
	slices.Reverse(pages)
	pages[0].Body = slices.Concat(lists.Map(pages, func(page *tabular.Table) []tabular.Row { return page.Body })...)
	members, err := readColumns(pages[0], want)
	if err == nil && want.Series != nil {
		members = append(members, leadingColumn(pages[0])...)
	}
	return members, err
}

func readColumns(table *tabular.Table, want layout.Layout) (members []member, err error) {
	columns, found := table.Columns(), findColumns(table, want.Names())
	word := "" // that spoils a column, and leaves the others good
	for i, s := range want.Slots() {
		if table.Err != nil {
			break
		}
		c, from, good := columns[found[i]], 0, true
		c.CountTruths()
		if c.Settle(); !s.Series {
			from = len(c.Values) - 1
		}
		for row := from; row < len(c.Values); row++ {
			if cell := c.Cell(row); math.IsNaN(c.Values[row]) && tabular.IsName(cell) {
				word, good = cmp.Or(word, fmt.Sprintf("%v holds %s, which is not a number", c, words.Excerpt(cell))), false
			} else if n, ok := numeral.Parse(cell); ok && n.Value != c.Values[row] && len(table.Warnings) > 0 { // a log has nobody to warn
				table.Refuse("%s", table.Warnings[len(table.Warnings)-1])
			}
		}
		if good {
			members = append(members, newMember(s, c.Values[from:]))
		}
	}
	if members == nil && word != "" {
		table.Refuse("%s", word)
	}
	if table.Err != nil {
		return nil, unreadable(fmt.Sprintf("its last table cannot be read: %v", table.Err))
	}
	return members, nil
}

// findColumns returns the place of each name's one column, or nil if any has none. A log's
// reading is not shown, so a single letter keeps its case: "t" is no stand-in for "T".
func findColumns(table *tabular.Table, names []string) (places []int) {
	for i, found := range tabular.MatchNames(table.Header.Cells, names) {
		if len(found) != 1 || utf8.RuneCountInString(names[i]) == 1 && !strings.Contains(tabular.WithoutUnit(table.Header.Cells[found[0]]), names[i]) {
			return nil
		}
		places = append(places, found[0])
	}
	return places
}

// brokenBy quotes a line that does not belong in a page, or returns "". Two lines
// under the header may give each column a unit in any words.
func brokenBy(page *tabular.Table) string {
	for i, r := range page.Notes {
		if i >= 2 || r.Line > page.Body[0].Line || len(r.Cells) != page.Width && len(r.Cells) != tabular.CountNames(page.Header.Cells) {
			return r.String()
		}
	}
	for _, r := range page.Body {
		lacks := page.Delimiter == ' ' && len(page.Numeric) > 0 && len(r.Cells) <= slices.Max(page.Numeric) // and others may have moved up
		if lacks || len(r.Filled()) > page.Width || slices.Contains(page.Numeric, 0) && tabular.IsName(r.Cell(0)) && !lastRowWords.Has(r.Cell(0)) && len(page.Numeric) > 1 {
			return r.String()
		}
	}
	return ""
}

var lastRowWords = append(tabular.Words("final last end"), tabular.TotalWords...)

// comparePages tells a later page from a table of its own by the first column that shows which it is,
// such as the time: it keeps rising or falling through both, or it moves on from the same start in each.
func comparePages(earlier, later *tabular.Table) (goesOn, startsAgain bool) {
	if !slices.Equal(earlier.Header.Cells, later.Header.Cells) {
		return false, true
	}
	moves := func(v []float64) bool { return len(v) == 1 || v[0] != v[1] && isMonotone(v) }
	for _, c := range later.Numeric {
		first, second := tabular.ValuesIn(earlier.Body, c), tabular.ValuesIn(later.Body, c)
		if first[0] == second[0] && len(first)+len(second) > 2 && moves(first[:min(2, len(first))]) && moves(second) {
			return false, true
		} else if isMonotone(slices.Concat(first, second)) {
			return true, false
		}
	}
	return false, false
}

func isMonotone(v []float64) bool {
	direction := cmp.Compare(v[len(v)-1], v[0])
	return direction != 0 && !slices.ContainsFunc(v, math.IsNaN) && slices.IsSortedFunc(v, func(a, b float64) int { return direction * cmp.Compare(a, b) })
}
