package table

import (
	"example.com/gsa/dgsmal/internal/words"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"

	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A pool holds the columns of a grid that have no role yet.
type pool struct {
	*tabular.Table
	all, free []*column
	id        *column // nil if no column labels the runs
}

func newPool(g *tabular.Table) *pool {
	all := lists.Map(g.Columns(), func(c *tabular.Column) *column { return &column{Column: c} })
	return &pool{Table: g, all: all, free: all}
}

// take removes the free columns that pass the test, and returns them.
func (p *pool) take(test func(*column) bool) []*column {
	var taken, left []*column
	for _, c := range p.free {
		if test(c) {
			taken = append(taken, c)
		} else {
			left = append(left, c)
		}
	}
	p.free = left
	return taken
}

// ignore warns that any columns are not used, and why.
func (p *pool) ignore(why string, columns ...*column) {
	if len(columns) > 0 {
		p.Warn("%s: not used, %s", describe(columns), why)
	}
}

// claim takes the column of each name; it is nil where there is none, which is
// an error unless that name is optional.
func (p *pool) claim(kind string, names []string, optional func(int) bool) []*column {
	claimed, taken := make([]*column, len(names)), map[*column]bool{}
	for i, found := range tabular.MatchNames(columnNames(p.free), names) {
		for _, at := range found {
			claimed[i], taken[p.free[at]] = cmp.Or(claimed[i], p.free[at]), true
			checkCopy(claimed[i], p.free[at])
		}
		if found == nil && !optional(i) && p.Err == nil {
			hint := ""
			if parts := strings.Split(names[i], ","); len(parts) > 1 && tabular.CountMatches(p.Header, parts) == len(parts) {
				hint = fmt.Sprintf(". Name each %s on its own, not in a list", kind)
			} else if p.Header.Comment {
				hint = fmt.Sprintf(". If the comment on line %d is no header, remove it", p.Header.Line)
			}
			p.Refuse("no column for the %s %q; the columns are %s%s", kind, names[i], describe(lists.Filter(p.all, func(c *column) bool { return c.Name != "" })), hint)
		}
	}
	p.take(func(c *column) bool { return taken[c] })
	return claimed
}

// differ returns the first run in which two columns differ, or -1.
func differ(a, b *column) int {
	for run := range a.Body {
		if a.Cell(run) != b.Cell(run) && a.Values[run] != b.Values[run] {
			return run
		}
	}
	return -1
}

// checkCopy refuses two columns of one name unless they hold the same.
func checkCopy(a, b *column) {
	if run := differ(a, b); run >= 0 {
		a.RefuseAt(a.Header.Line, "columns %d and %d are both named %v, and differ on line %d; rename one", a.Index+1, b.Index+1, a, a.Body[run].Line)
	}
}

// takeIDs removes the columns that label the runs, and keeps the first in mind.
func (p *pool) takeIDs() {
	for _, c := range p.take((*column).isNamedID) {
		p.id = cmp.Or(p.id, c)
		if c.isID = c.looksLikeIDs(); !c.isID && c.isNumeric() {
			p.ignore("taken for labels of the runs", c)
		}
	}
}

// dropCounter removes a first column that counts the runs, if more than the
// wanted count of columns is left. Beside fractions, it may be shuffled.
func (p *pool) dropCounter(wanted int) {
	if len(p.free) > max(wanted, 1) && p.free[0].isCounter(p.Positional && !p.free[1].isWhole()) {
		p.ignore("taken for run numbers", p.free[0])
		p.free[0].isID, p.id, p.free = true, cmp.Or(p.id, p.free[0]), p.free[1:]
	}
}

// dropClutter removes the columns that can be neither input nor output, and
// leaves at least the wanted count if a counter is all that it would remove.
func (p *pool) dropClutter(wanted int) {
	p.takeIDs()
	first := map[string]*column{}
	p.take(func(c *column) bool {
		switch {
		case c.isEmpty() && c.Name == "", tabular.NoteWords.Has(c.Name) && !c.isNumeric() && c.noChoice != byHeading:
		case tabular.NoteWords.Has(c.Name) && c.isNumeric():
			p.ignore("taken for dates or notes", c)
		case c.Name == "" && !p.Positional:
			p.ignore("for want of a name", c)
		case !c.isNumeric() && c.noChoice != "":
			p.ignore("and not taken for a choice since "+c.noChoice, c)
		case !c.isNumeric() && c.levels == nil:
			p.ignore("since it holds other things than numbers, such as "+words.Excerpt(c.Cell(slices.IndexFunc(c.Values, math.IsNaN))), c)
		case c.Name != "" && first[c.Name] != nil:
			checkCopy(first[c.Name], c)
		default:
			first[c.Name] = c
			return false
		}
		return true
	})
	p.dropCounter(wanted)
}
