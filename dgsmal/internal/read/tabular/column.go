package tabular

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/words"
)

// A Column is one column of a table, with what its cells turned out to hold.
type Column struct {
	*Table
	Index  int
	Name   string    // empty if the header gives none
	Values []float64 // one for each row; NaN where the cell is no number

	Numbers   int              // cells that are numbers
	Wanting   int              // cells that stand for the want of one, as "#N/A" does
	Texts     map[string]bool  // the different texts
	doubtful  []int            // the rows whose number has two readings
	units     []string         // the first two units written in its cells; "" is none
	otherUnit int              // the row that brought the second
	own       numeral.Notation // beside the sheet's
}

// Columns parses every cell of the table.
func (g *Table) Columns() []*Column {
	width := slices.Max(append(lists.Map(g.Body, func(r Row) int { return len(r.Filled()) }), g.Width))
	if width*len(g.Body) > MaxCells {
		g.Refuse("more than %d cells, which is the limit", MaxCells)
		return nil
	}
	all := make([]*Column, width)
	for c := range all {
		all[c] = &Column{Table: g, Index: c, Name: g.Header.Cell(c), Values: make([]float64, len(g.Body)), Texts: map[string]bool{}}
	}
	for run, r := range g.Body {
		for c, col := range all {
			col.take(run, r.Cell(c))
		}
	}
	return all
}

func (c *Column) take(run int, cell string) {
	n, ok := numeral.Parse(cell)
	if !ok {
		c.Values[run] = math.NaN()
		if numeral.IsMissing(cell) {
			c.Wanting++
		} else if cell != "" {
			c.Texts[cell] = true
		}
		return
	}
	c.Values[run] = n.Value
	c.Numbers++
	c.own.Observe(n)
	c.Notation.Observe(n)
	if n.Doubtful() {
		c.doubtful = append(c.doubtful, run)
	}
	if n.Value != 0 && len(c.units) < 2 && !slices.Contains(c.units, n.Unit) {
		c.units, c.otherUnit = append(c.units, n.Unit), run
	}
}

// String names the column in a message.
func (c *Column) String() string {
	if c.Name == "" {
		return "column " + strconv.Itoa(c.Index+1)
	}
	return words.Excerpt(c.Name)
}

func (c *Column) Cell(run int) string { return c.Body[run].Cell(c.Index) }

// LinesOf returns the lines of the given runs.
func (g *Table) LinesOf(runs []int) []int {
	return lists.Map(runs, func(run int) int { return g.Body[run].Line })
}

// Resolve reads a number by the notation of its column or, failing that, of its
// sheet. doubt is a warning, if the reading is only likely.
// If nothing shows the mark, a point is a decimal one, and so is a comma between semicolons; any other comma is refused.
func (s *Sheet) Resolve(line int, cell string, column numeral.Notation) (value float64, doubt string) {
	n, _ := numeral.Parse(cell)
	shown := column
	if !shown.Point && !shown.Comma {
		shown = s.Notation
	}
	value, sure := n.Value, true
	switch {
	case !n.Doubtful():
	case n.Mark == '.' && (!column.Comma && s.Notation.Point || !shown.Comma):
		sure = s.Delimiter != ';' || shown.Point || shown.Comma // semicolons part cells where commas mark decimals
	case n.Mark == ',' && !shown.Point && (shown.Comma || s.Delimiter == ';'):
	case shown.Point == shown.Comma:
		s.RefuseAt(line, "%s may be %g or %g; write it with a decimal point and no thousands separator", words.Excerpt(cell), n.Value, n.Thousands)
	default:
		value, sure = n.Thousands, s.Notation.Grouped
	}
	if !sure {
		doubt = fmt.Sprintf("%s is read as %g, though its mark could stand for decimals or for thousands", words.Excerpt(cell), value)
	}
	return value, doubt
}

// Settle gives the final values of a column that is used, or refuses it.
func (c *Column) Settle() {
	if len(c.units) > 1 {
		c.RefuseAt(c.Body[c.otherUnit].Line, "%v is %s, in another unit than the rows above; give them all in one", c, words.Excerpt(c.Cell(c.otherUnit)))
	}
	var guessed []int
	var warning string
	for _, run := range c.doubtful {
		value, doubt := c.Resolve(c.Body[run].Line, c.Cell(run), c.own)
		if c.Values[run] = value; doubt != "" {
			guessed, warning = append(guessed, run), cmp.Or(warning, doubt)
		}
	}
	c.WarnOf(c.LinesOf(guessed), "%s", warning)
	for run, v := range c.Values {
		if math.IsNaN(v) && numeral.IsBroken(c.Cell(run)) && !numeral.IsMissing(c.Cell(run)) {
			c.RefuseAt(c.Body[run].Line, "%v is %s, which is not a number; correct it, or empty the cell; if it is a level, declare a choice in an inputs file", c, words.Excerpt(c.Cell(run)))
		}
	}
}

// IsTruths reports whether the column holds only words for yes and no, besides the cells of failed runs.
func (c *Column) IsTruths() bool {
	isTruth := func(text string) bool { _, ok := numeral.Truth(text); return ok }
	return c.Numbers == 0 && (c.CountTexts(isTruth) > 0 && c.CountTexts(isTruth) == c.CountTexts(IsName) || c.isTest())
}

// PassWords and FailWords are the outcomes of a test.
var PassWords, FailWords = Words("pass passed"), Words("fail failed")

// isTest reports whether the column holds pass and fail. Only there is "fail" a value, and not the want of one.
func (c *Column) isTest() bool {
	passes := c.CountTexts(PassWords.Has)
	return passes > 0 && passes == c.CountTexts(IsName) && c.CountTexts(FailWords.Has) > 0
}

// CountTruths makes a column of yes and no one of 1 and 0, and leaves any other as it is.
func (c *Column) CountTruths() {
	if c.IsTruths() {
		test := c.isTest()
		for run := range c.Values {
			cell := c.Cell(run)
			if test && (PassWords.Has(cell) || FailWords.Has(cell)) {
				cell = strconv.FormatBool(PassWords.Has(cell))
			}
			c.Values[run], _ = numeral.Truth(cell)
		}
		c.Numbers, c.Texts = len(c.Values), nil
	}
}

// CountTexts counts the different texts that pass the test.
func (c *Column) CountTexts(test func(string) bool) int {
	return lists.Count(slices.Collect(maps.Keys(c.Texts)), test)
}
