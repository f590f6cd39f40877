package results

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// A tail looks for the header of the rows that end a log.
type tail struct {
	want      layout.Layout
	delimiter byte // of the last line
	width     int
	labelled  bool     // it starts with a word
	rows      int      // how many lines like the last one end the log
	above     []string // the first lines above those, nearest first
}

func newTail(l *log, want layout.Layout) *tail {
	lines := l.last(2)
	last := lines[len(lines)-1]
	if tabular.IsRule(tabular.Row{Cells: []string{last}}) { // a border below the table
		last = lines[0]
	}
	delimiter := tabular.Split(&tabular.Source{}, last, tabular.OfNumbers).Delimiter
	cells := tabular.Cells(last, delimiter)
	return &tail{want: want, delimiter: delimiter, width: len(cells), labelled: slices.IndexFunc(cells, numeral.IsText) == 0}
}

// pages yields the tables whose header has all the names, last first. Each reaches down to the next.
func (t *tail) pages(l *log) iter.Seq[*tabular.Table] {
	const mostOthers, mostTries, enoughRows = 10_000, 20, 200
	return func(yield func(*tabular.Table) bool) {
		var lines []string // last first
		var tried *tabular.Table
		others, tries, rows, unseen := 0, 0, 0, t.want.Names()
		for line := range l.lines {
			isRow, isText := t.classify(line)
			// A header may look like units, so the line above it has the last word.
			if tried != nil && (!tabular.IsUnits(tried.Header) || t.mentions(line) < len(unseen)) {
				if !yield(tried) {
					return
				}
				lines, others, tries = nil, 0, 0
			}
			if tried = nil; isRow {
				rows++
			} else {
				others++
			}
			isTitle := lines == nil && rows > 0 && !isRow && !numeral.IsBroken(strings.TrimLeft(line, "| \t")) // of the page below
			if !isTitle && (isText || t.want.Series != nil || rows < enoughRows) {
				lines = append(lines, line)
			}
			if others > mostOthers || tries > mostTries || rows > 2*runvalues.MaxSteps && t.want.Series != nil {
				return
			}
			if unseen = lists.Filter(unseen, func(name string) bool { return !isText || tabular.Mention(line, name) < 0 }); len(unseen) == 0 {
				tried, tries, unseen = t.parse(lines), tries+1, t.want.Names()
			}
		}
		if tried != nil {
			yield(tried)
		}
	}
}

// classify says whether a line is like the last one, and whether it holds words. It counts the rows that end the log, and keeps the lines above them.
func (t *tail) classify(line string) (isRow, isText bool) {
	cells := tabular.Cells(line, t.delimiter)
	word := slices.IndexFunc(cells, numeral.IsText)
	isRow = len(cells) == t.width && (word != 0 || t.labelled) && slices.ContainsFunc(cells, numeral.IsValue)
	isText = word >= 0 && !tabular.IsRule(tabular.Row{Cells: cells})
	if isRow && t.above == nil {
		t.rows++
	} else if (isText || isRow) && len(t.above) < 3 {
		t.above = append(t.above, line)
	}
	return isRow, isText
}

// parse returns the table in the lines, if its header has all the names.
func (t *tail) parse(lines []string) *tabular.Table {
	table := tabular.Split(&tabular.Source{}, inOrder(lines), tabular.OfNumbers).FindTable(t.want.Names(), nil)
	if len(table.Body) > 1 && tabular.IsUnits(table.Body[0]) && !slices.ContainsFunc(table.Body[0].Cells, numeral.Is) { // "-" is a pure number's
		table.Body = table.Body[1:]
	}
	if t.want.Series == nil { // the last line counts, whatever its label
		table.Body = slices.SortedFunc(slices.Values(append(table.Body, table.Totals...)), func(a, b tabular.Row) int { return a.Line - b.Line })
	}
	isLabel := len(table.Body) == 1 && tabular.CountNames(table.Header.Cells) == 1 && table.Widest > 1 // of the line below it
	if len(table.Body) == 0 || isLabel || findColumns(table, t.want.Names()) == nil {
		return nil
	}
	return table
}

// endsIn reports whether the last line is a row of the table, and no result of its own below it.
func (t *tail) endsIn(table *tabular.Table) bool {
	end := table.Body[len(table.Body)-1]
	if t.want.Series != nil {
		apart := t.rows == 1 && t.width != table.Width && len(t.above) > 0 && len(table.Notes) > 0 && !numeral.IsBroken(strings.TrimSpace(t.above[0]))
		return len(end.Filled()) <= table.Width && !apart
	}
	footed := slices.ContainsFunc(table.Rows, func(r tabular.Row) bool { return r.Line > end.Line && !tabular.IsRule(r) })
	return !footed && len(end.Cells) >= len(table.Numeric) && (brokenBy(table) == "" || !t.isInOrder(table.Header.Text))
}

func (t *tail) mentions(line string) int {
	return lists.Count(t.want.Names(), func(name string) bool { return tabular.Mention(line, name) >= 0 })
}

// isInOrder reports whether a line names the last line's numbers just as their order does.
func (t *tail) isInOrder(line string) bool {
	places := lists.Map(t.want.Names(), func(name string) int { return tabular.Mention(line, name) })
	return t.want.Series == nil && len(places) == t.width && places[0] >= 0 && slices.IsSorted(places)
}

// checkUnnamed refuses to go by position in what is plainly a table, though its header lacks a name.
func (t *tail) checkUnnamed() error {
	names := t.want.Names()
	if t.want.Series == nil && (t.width == 1 || slices.Equal(names, runvalues.DefaultNames(t.width))) {
		return nil
	}
	for _, line := range t.above {
		cells := tabular.SplitAnywhere(line)
		if !slices.ContainsFunc(cells, numeral.IsText) || t.rows == 0 || tabular.IsProse(line) || tabular.IsSetting(line) || t.isInOrder(line) {
			break
		}
		parted := t.delimiter != ' ' && len(tabular.Cells(line, t.delimiter)) == t.width
		fits := !slices.ContainsFunc(cells, numeral.Is) && (len(cells) == t.width || len(tabular.SplitAtGaps(line)) == t.width)
		if fits && (t.rows > 1 || parted) && !strings.HasSuffix(line, ".") || t.mentions(line) > 0 && len(cells) >= t.width && (t.width > 1 || t.rows > 1) {
			fault := "does not give one name for each of its " + words.Count(t.width, "column")
			if lacking := lists.Filter(names, func(name string) bool { return !slices.Contains(cells, name) }); len(lacking) > 0 {
				fault = "has no column " + words.Few(lacking, " or ")
			}
			return unreadable(fmt.Sprintf("its last table, headed %s, %s", words.Excerpt(strings.Join(strings.Fields(line), " ")), fault))
		} else if !tabular.IsUnits(tabular.Row{Cells: cells}) {
			break
		}
	}
	if t.want.Series != nil && t.rows > t.width {
		return unreadable(fmt.Sprintf("its last %d lines are a table with no column headed %s; print a header, or pick the numbers with --extract", t.rows, words.Few(names, " or ")))
	}
	return nil
}
