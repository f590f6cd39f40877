package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A pool holds the columns of a grid that have no role yet.
type pool struct {
	*grid
	all, free []*column
	id        *column // nil if no column labels the runs
}

// newPool parses every cell of the grid.
func newPool(g *grid) (*pool, error) {
	width := slices.Max(append(mapped(g.body, func(r row) int { return len(r.filled()) }), g.width))
	if width*len(g.body) > maxCells {
		return nil, g.errorf("more than %d cells, which is the limit", maxCells)
	}
	all := make([]*column, width)
	for c := range all {
		all[c] = &column{grid: g, index: c, name: g.header.cell(c), values: make([]float64, len(g.body)), texts: map[string]bool{}}
	}
	for run, r := range g.body {
		for c, col := range all {
			col.take(run, r.cell(c))
		}
	}
	return &pool{grid: g, all: all, free: all}, nil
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
		p.warnf("%s: not used, %s", describe(columns), why)
	}
}

// claim takes the column of each name; it is nil where there is none, which is
// an error unless that name is optional.
func (p *pool) claim(kind string, names []string, optional func(int) bool) ([]*column, error) {
	claimed := make([]*column, len(names))
	candidates, taken := p.free, map[*column]bool{}
	defer p.take(func(c *column) bool { return taken[c] })
	for i, found := range matchNames(columnNames(candidates), names) {
		for _, at := range found {
			c := candidates[at]
			claimed[i], taken[c] = cmp.Or(claimed[i], c), true
			if err := checkCopy(claimed[i], c); err != nil {
				return nil, err
			}
		}
		if found == nil && !optional(i) {
			named := filter(p.all, func(c *column) bool { return c.name != "" })
			err := p.errorf("no column for the %s %q; the columns are %s", kind, names[i], describe(named))
			if parts := strings.Split(names[i], ","); len(parts) > 1 && countMatches(p.header, parts) == len(parts) {
				err = fmt.Errorf("%w. Name each %s on its own, not in a list", err, kind)
			} else if p.header.comment {
				err = fmt.Errorf("%w. If the comment on line %d is no header, remove it", err, p.header.line)
			}
			return nil, err
		}
	}
	return claimed, nil
}

// differ returns the first run in which two columns differ, or -1.
func differ(a, b *column) int {
	for run := range a.body {
		if a.cell(run) != b.cell(run) && a.values[run] != b.values[run] {
			return run
		}
	}
	return -1
}

// checkCopy refuses two columns of one name unless they hold the same.
func checkCopy(a, b *column) error {
	if run := differ(a, b); run >= 0 {
		return a.errorAt(a.header.line, "columns %d and %d are both named %v, and differ on line %d; rename one", a.index+1, b.index+1, a, a.body[run].line)
	}
	return nil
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
	if len(p.free) > max(wanted, 1) && p.free[0].isCounter(p.positional && !p.free[1].isWhole()) {
		p.ignore("taken for run numbers", p.free[0])
		p.free[0].isID, p.id, p.free = true, cmp.Or(p.id, p.free[0]), p.free[1:]
	}
}

// dropClutter removes the columns that can be neither input nor output, and
// leaves at least the wanted count if a counter is all that it would remove.
func (p *pool) dropClutter(wanted int) (err error) {
	p.takeIDs()
	first := map[string]*column{}
	p.take(func(c *column) bool {
		switch {
		case c.isEmpty() && c.name == "", noteWords.has(c.name) && !c.isNumeric() && c.noChoice != byHeading:
		case noteWords.has(c.name) && c.isNumeric():
			p.ignore("taken for dates or notes", c)
		case c.name == "" && !p.positional:
			p.ignore("for want of a name", c)
		case !c.isNumeric() && c.noChoice != "":
			p.ignore("and not taken for a choice since "+c.noChoice, c)
		case !c.isNumeric() && c.levels == nil:
			p.ignore("since it holds other things than numbers, such as "+quote(c.cell(slices.IndexFunc(c.values, math.IsNaN))), c)
		case c.name != "" && first[c.name] != nil:
			err = cmp.Or(err, checkCopy(first[c.name], c))
		default:
			first[c.name] = c
			return false
		}
		return true
	})
	p.dropCounter(wanted)
	return err
}
