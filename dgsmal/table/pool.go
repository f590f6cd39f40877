package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// A pool holds the columns of a table, and gives them their roles.
type pool struct {
	*tabular.Table
	all []*column
	id  *column // nil if no column labels the runs
}

func newPool(g *tabular.Table) *pool {
	return &pool{Table: g, all: lists.Map(g.Columns(), func(c *tabular.Column) *column { return &column{Column: c} })}
}

// playing returns the columns that have a role.
func (p *pool) playing(role role) []*column {
	return lists.Filter(p.all, func(c *column) bool { return c.role == role })
}

// take gives a role to the free columns that pass the test, and returns them.
func (p *pool) take(role role, test func(*column) bool) []*column {
	taken := lists.Filter(p.playing(isFree), test)
	for _, c := range taken {
		c.role = role
	}
	return taken
}

// ignore passes over any columns, and says why.
func (p *pool) ignore(why string, columns ...*column) {
	for _, c := range columns {
		c.role = isUnused
	}
	if len(columns) > 0 {
		p.Warn("%s: not used, %s", describe(columns), why)
	}
}

// claim takes the column of each name; it is nil where there is none, which is
// an error unless that name is optional.
func (p *pool) claim(kind string, names []string, optional func(int) bool) []*column {
	claimed, free := make([]*column, len(names)), p.playing(isFree)
	for i, found := range tabular.MatchNames(columnNames(free), names) {
		for _, at := range found {
			claimed[i], free[at].role = cmp.Or(claimed[i], free[at]), isUnused
			checkCopy(claimed[i], free[at])
		}
		if found == nil && !optional(i) && p.Err == nil {
			hint := ""
			if parts := strings.Split(names[i], ","); len(parts) > 1 && tabular.CountMatches(p.Header.Cells, parts) == len(parts) {
				hint = fmt.Sprintf(". Name each %s on its own, not in a list", kind)
			} else if p.Header.Comment {
				hint = fmt.Sprintf(". If the comment on line %d is no header, remove it", p.Header.Line)
			}
			p.Refuse("no column for the %s %q; the columns are %s%s", kind, names[i], describe(lists.Filter(p.all, func(c *column) bool { return c.Name != "" })), hint)
		}
	}
	return claimed
}

// differ returns the first run in which two columns differ, or -1.
func differ(a, b *column) int {
	return slices.IndexFunc(lists.Places(a.Body), func(run int) bool { return a.Cell(run) != b.Cell(run) && a.Values[run] != b.Values[run] })
}

// checkCopy refuses two columns of one name unless they hold the same.
func checkCopy(a, b *column) {
	if run := differ(a, b); run >= 0 {
		a.RefuseAt(a.Header.Line, "columns %d and %d are both named %v, and differ on line %d; rename one", a.Index+1, b.Index+1, a, a.Body[run].Line)
	}
}

// takeIDs takes the columns that label the runs, and keeps the first in mind.
func (p *pool) takeIDs() {
	for _, c := range p.take(isUnused, (*column).isNamedID) {
		if p.id = cmp.Or(p.id, c); c.looksLikeIDs() {
			c.role = isID
		} else if c.isNumeric() {
			p.ignore("taken for labels of the runs", c)
		}
	}
}

// dropCounter removes a first column that counts the runs, if more than the
// wanted count of columns is left. Beside fractions, it may be shuffled.
func (p *pool) dropCounter(wanted int) {
	if free := p.playing(isFree); len(free) > max(wanted, 1) && free[0].isCounter(p.Positional && !free[1].isWhole()) {
		p.ignore("taken for run numbers", free[0])
		free[0].role, p.id = isID, cmp.Or(p.id, free[0])
	}
}

// dropClutter removes the columns that can be neither input nor output, and
// leaves at least the wanted count if a counter is all that it would remove.
func (p *pool) dropClutter(wanted int) {
	p.takeIDs()
	first := map[string]*column{}
	p.take(isUnused, func(c *column) bool {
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
