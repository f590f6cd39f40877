package table

import (
	"fmt"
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

// claimAll is claim for columns that must be there.
func (p *pool) claimAll(kind string, names []string) ([]*column, error) {
	claimed, err := p.claim(names)
	if i := slices.Index(claimed, nil); i >= 0 {
		return nil, p.missing(kind, names[i])
	}
	return claimed, err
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

// nameColumns names the columns of a table without a header: the inputs stand
// first, as in SALib's files, and the outputs after them.
func (p *pool) nameColumns(inputs []string, hasOutputs bool) error {
	p.take(func(c *column) bool { return c.isEmpty() && c.index >= p.widest })
	for len(p.free) > len(inputs) && len(p.free[0].texts) > 0 && !p.free[0].isNumeric() {
		p.warnf("%v: not used, not numbers", p.free[0])
		p.free = p.free[1:]
	}
	wanted := len(inputs)
	if hasOutputs {
		wanted++
	}
	p.dropCounter(wanted)
	switch n := len(p.free); {
	case hasOutputs && n == len(inputs):
		return p.errorf("has no header, and a column for each of the %d inputs but none for an output; name the file of results too", n)
	case n < wanted, n > wanted && !hasOutputs:
		return p.errorf("has no header, and %d columns for %d inputs", n, len(inputs))
	}
	for i, c := range p.free {
		switch {
		case i < len(inputs):
			c.name = inputs[i]
		case len(p.free) == len(inputs)+1:
			c.name = "y"
		default:
			c.name = fmt.Sprintf("y%d", i-len(inputs)+1)
		}
	}
	return nil
}

// inventNames names the columns of a table with neither a header nor an inputs
// file: x1, x2 and so on, and y for the last if it holds the output.
func (p *pool) inventNames(hasOutput bool) error {
	wanted := 1
	if hasOutput {
		wanted++
	}
	if err := p.dropClutter(wanted); err != nil {
		return err
	}
	for i, c := range p.free {
		c.name = fmt.Sprintf("x%d", i+1)
		if hasOutput && i == len(p.free)-1 {
			c.name = "y"
		}
	}
	return nil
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

// roles says which columns hold what. Outputs may be of another grid.
type roles struct{ inputs, outputs []*column }

// assignRoles applies the rules in the documentation of Options. results is
// the same pool as samples unless the outputs have a file of their own.
func assignRoles(samples, results *pool, opts Options) (r roles, err error) {
	together := samples == results
	if opts.ByID {
		samples.claimID(opts.Inputs)
	}
	if err := nameHeaderless(samples, results, opts); err != nil {
		return r, err
	}
	if r.inputs, err = samples.claimInputs(opts.Inputs, samples.id != nil && opts.ByID); err != nil {
		return r, err
	}
	if !together && len(opts.Outputs) == 0 {
		results.dropCopies(samples)
	}
	if r.outputs, err = results.claimOutputs(opts, together && len(opts.Inputs) == 0); err != nil {
		return r, err
	}
	if len(opts.Inputs) > 0 {
		if !together {
			err = samples.dropClutter(0)
			samples.ignore("not among the inputs", func(*column) bool { return true })
		}
		return r, err
	}
	if err := samples.dropClutter(1); err != nil {
		return r, err
	}
	if r.inputs = samples.free; len(r.inputs) == 0 {
		return r, samples.errorf("has no column of numbers for an input, besides the output %s", describe(r.outputs))
	}
	return r, nil
}

// dropCopies removes the columns in which a file of results repeats the samples.
func (p *pool) dropCopies(samples *pool) {
	p.take(func(c *column) bool {
		return p.hasHeader() && samples.hasHeader() && !c.isNamedID() && slices.ContainsFunc(samples.all, func(other *column) bool {
			return c.name != "" && other.name == c.name
		})
	})
}

func nameHeaderless(samples, results *pool, opts Options) (err error) {
	switch {
	case samples.hasHeader():
	case len(opts.Inputs) > 0:
		err = samples.nameColumns(opts.Inputs.Names(), samples == results)
	default:
		err = samples.inventNames(samples == results)
	}
	if err != nil || samples == results || results.hasHeader() {
		return err
	}
	return results.nameColumns(nil, true)
}

// claimOutputs takes the named columns, or else every numeric one that is
// left, or only the last of those.
func (p *pool) claimOutputs(opts Options, lastOnly bool) ([]*column, error) {
	if len(opts.Outputs) > 0 {
		outputs, err := p.claimAll("output", opts.Outputs)
		p.takeIDs()
		return outputs, err
	}
	failures := p.takeFailures()
	wanted := 1
	if lastOnly {
		wanted = 2
	}
	if err := p.dropClutter(wanted); err != nil {
		return nil, err
	}
	outputs := p.free
	if opts.ByID {
		// A few rows say little: an output may just have failed in all of them.
		failures = slices.DeleteFunc(failures, func(c *column) bool { return c.isEmpty() && len(outputs) > 0 })
		outputs, failures = append(outputs, failures...), nil
		slices.SortFunc(outputs, func(a, b *column) int { return a.index - b.index })
	}
	for _, c := range failures {
		if len(outputs) == 0 || lastOnly && !c.isEmpty() && c.index > outputs[len(outputs)-1].index {
			return nil, p.errorf("the output %v holds no number", c)
		}
	}
	if len(failures) > 0 {
		p.warnf("%s: not used, no numbers", describe(failures))
	}
	if len(outputs) == 0 {
		return nil, p.errorf("has no column of numbers for an output; the columns are %s", describe(p.all))
	}
	if lastOnly {
		outputs = outputs[len(outputs)-1:]
	}
	p.free = p.free[:max(0, len(p.free)-len(outputs))]
	return outputs, nil
}
