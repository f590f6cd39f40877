package table

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal"
)

// A pool holds the columns of a grid that have no role yet.
type pool struct {
	*grid
	all, free []*column
	id        *column // nil if no column labels the runs
}

func newPool(g *grid) *pool {
	all := g.readColumns()
	return &pool{grid: g, all: all, free: slices.Clone(all)}
}

func (p *pool) hasHeader() bool { return p.header.cells != nil }

// take removes the free columns that pass the test, and returns them.
func (p *pool) take(test func(*column) bool) []*column {
	var taken []*column
	p.free = slices.DeleteFunc(p.free, func(c *column) bool {
		if !test(c) {
			return false
		}
		taken = append(taken, c)
		return true
	})
	return taken
}

// ignore removes the free columns that pass the test, saying why.
func (p *pool) ignore(why string, test func(*column) bool) {
	if ignored := p.take(test); len(ignored) > 0 {
		p.warnf("%s: not used, %s", describe(ignored), why)
	}
}

// claim takes the column of each name; it is nil where there is none.
func (p *pool) claim(names []string) ([]*column, error) {
	candidates := slices.Clone(p.free)
	claimed := make([]*column, len(names))
	for i, found := range matchNames(columnNames(candidates), names) {
		for _, at := range found {
			c := candidates[at]
			p.take(func(other *column) bool { return other == c })
			if claimed[i] == nil {
				claimed[i] = c
			} else if err := checkCopy(claimed[i], c); err != nil {
				return nil, err
			}
		}
	}
	return claimed, nil
}

// checkCopy refuses two columns of one name unless they hold the same.
func checkCopy(a, b *column) error {
	for run, r := range a.body {
		if a.cell(run) != b.cell(run) && a.values[run] != b.values[run] {
			return a.errorAt(a.header.line, "columns %d and %d are both named %v, and differ on line %d; rename one", a.index+1, b.index+1, a, r.line)
		}
	}
	return nil
}

func (p *pool) missing(kind, name string) error {
	named := slices.DeleteFunc(slices.Clone(p.all), func(c *column) bool { return c.name == "" })
	return p.errorf("no column for the %s %q; the columns are %s", kind, name, describe(named))
}

// claimID takes the column named "id", unless an input needs it.
func (p *pool) claimID(inputs dgsmal.Inputs) {
	isID := func(name string) bool { return fold(name) == "id" }
	if names := columnNames(p.free); count(names, isID) > count(inputs.Names(), isID) {
		p.id = p.free[slices.IndexFunc(names, isID)]
		p.take(func(c *column) bool { return c == p.id })
	}
}

// claimInputs takes the column of each input. It is nil for a fixed input that
// the table leaves out, and for any input if ids may stand in for them.
func (p *pool) claimInputs(inputs dgsmal.Inputs, optional bool) ([]*column, error) {
	claimed, err := p.claim(inputs.Names())
	for i, c := range claimed {
		if c == nil && !inputs[i].Fixed() && !optional {
			return nil, p.missing("input", inputs[i].Name)
		}
	}
	return claimed, err
}

// takeIDs removes the columns that label the runs, and keeps the first in mind.
func (p *pool) takeIDs() {
	for _, c := range p.take((*column).isNamedID) {
		if p.id == nil {
			p.id = c
		}
		if !c.looksLikeIDs() {
			p.warnf("%v: not used, taken for labels of the runs", c)
		}
	}
}

// dropCounter removes a first column that counts the runs, if more than the
// wanted count of columns is left.
func (p *pool) dropCounter(wanted int) {
	if len(p.free) > wanted && p.free[0].isCounter() {
		p.warnf("%v: not used, taken for run numbers", p.free[0])
		p.free = p.free[1:]
	}
}

// dropClutter removes the columns that can be neither input nor output, and
// leaves at least the wanted count if counters are all that it would remove.
func (p *pool) dropClutter(wanted int) error {
	p.takeIDs()
	p.take(func(c *column) bool {
		return c.isEmpty() && c.name == "" || noteWords.has(c.name) && !c.isNumeric()
	})
	p.ignore("taken for dates or notes", func(c *column) bool { return noteWords.has(c.name) })
	p.ignore("for want of a name", func(c *column) bool { return c.name == "" && p.hasHeader() })
	for _, c := range p.take(func(c *column) bool { return !c.isNumeric() }) {
		text := slices.IndexFunc(c.values, math.IsNaN)
		p.warnf("%v: not used, since it holds other things than numbers, such as %s", c, quote(c.cell(text)))
	}
	p.dropCounter(wanted)
	var err error
	first := map[string]*column{}
	p.take(func(c *column) bool {
		original := first[c.name]
		if original == nil || c.name == "" {
			first[c.name] = c
			return false
		}
		if err == nil {
			err = checkCopy(original, c)
		}
		return true
	})
	return err
}

// takeFailures takes the columns in which every run has failed.
func (p *pool) takeFailures() []*column {
	return p.take(func(c *column) bool {
		for text := range c.texts {
			if !failureWords.has(text) {
				return false
			}
		}
		return c.numbers == 0 && c.name != "" && !noteWords.has(c.name) && !idWords.has(c.name)
	})
}
