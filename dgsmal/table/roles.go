package table

import (
	"cmp"
	"fmt"
	"slices"
)

// roles says which columns hold what. Outputs may be of another grid.
type roles struct {
	inputs, outputs []*column // an input's is nil if it is fixed, or if ids stand in for it
	series          []series
	id              *column // nil if there is none
}

// assignRoles applies the rules in the documentation of Options. results is
// the same pool as samples unless the outputs have a file of their own.
func assignRoles(samples, results *pool, opts Options) (r roles, err error) {
	together, inputs := samples == results, opts.Inputs.Names()
	if len(inputs) == 0 {
		samples.findChoices(opts.Outputs, together && len(opts.Outputs)+len(opts.Series) == 0)
	}
	isID := func(name string) bool { return fold(name) == "id" }
	if names := columnNames(samples.all); opts.ByID && count(names, isID) > count(inputs, isID) {
		r.id = samples.all[slices.IndexFunc(names, isID)]
		samples.id, r.id.isID = r.id, true
		samples.take(func(c *column) bool { return c.isID })
	}
	if err = samples.nameByPosition(opts, true, together && !opts.NoOutputs); !together {
		err = cmp.Or(err, results.nameByPosition(opts, false, true))
	}
	if err == nil {
		r.inputs, err = samples.claim("input", inputs, func(i int) bool { return r.id != nil || opts.Inputs[i].Fixed() })
	}
	if err != nil {
		return r, err
	}
	for i, c := range r.inputs {
		if c != nil {
			c.levels, c.ofStudy = opts.Inputs[i].LevelNames(), opts.ByID || opts.NoOutputs
		}
	}
	if opts.NoOutputs {
		samples.takeIDs()
		return r, nil
	}
	if !together && len(opts.Outputs) == 0 && !results.positional && !samples.positional { // they may repeat the samples
		results.take(func(c *column) bool {
			return c.name != "" && !c.isNamedID() && slices.Contains(columnNames(samples.all), c.name)
		})
	}
	if r.series, err = results.claimSeries(opts); err != nil {
		return r, err
	}
	if len(results.all)-len(r.values()) > max(maxOthers, len(inputs)+len(opts.Outputs)+1) {
		return r, results.errorf("more than %d columns, which is the limit for those that are not steps of a series", maxOthers)
	}
	if r.outputs, err = results.claimOutputs(opts, together && len(inputs) == 0); err != nil || together && len(inputs) > 0 {
		return r, err
	}
	err = samples.dropClutter(1)
	if len(inputs) > 0 {
		samples.ignore("not among the inputs", samples.free...)
	} else if r.inputs = samples.free; len(r.inputs) == 0 {
		return r, samples.errorf("has no column of numbers for an input, besides the output %s", r.describeOutputs())
	}
	return r, err
}

func (r roles) describeOutputs() string {
	return list(append(mapped(r.outputs, (*column).String), mapped(r.series, func(s series) string { return "the series " + quote(s.name) })...))
}

// nameByPosition names the columns of a table without a header: the inputs
// stand first, as in SALib's files, and the outputs after them.
func (p *pool) nameByPosition(opts Options, hasInputs, hasOutputs bool) error {
	if !p.positional {
		return nil
	}
	inputs, leastOutputs := opts.Inputs.Names(), 1
	if !hasInputs {
		inputs = nil
	} else if !hasOutputs {
		leastOutputs = 0
	}
	p.takeIDs()
	p.take(func(c *column) bool { return c.isEmpty() && c.index >= p.widest })
	isChoice := func(c *column) bool {
		return c.levels != nil || len(inputs) > 0 && findLevel(opts.Inputs[0].LevelNames(), c.cell(0)) >= 0
	}
	for len(p.free) > len(inputs) && len(p.free[0].texts) > 0 && !p.free[0].isNumeric() && !isChoice(p.free[0]) {
		p.ignore("not numbers", p.free[0])
		p.free = p.free[1:]
	}
	if hasInputs && len(inputs) == 0 {
		if err := p.dropClutter(1 + leastOutputs); err != nil {
			return err
		}
		if n := len(p.free); hasOutputs && n > 0 && p.free[n-1].levels != nil {
			p.ignore("since words stand where the output should", p.free[n-1])
			p.free = p.free[:n-1]
		}
		inputs, opts.ByID = numbered("x", len(p.free)-leastOutputs), false
	}
	wanted := len(inputs) + leastOutputs
	p.dropCounter(wanted)
	switch n := len(p.free); {
	case opts.ByID && len(inputs) > 0 && n > 1 && (n != wanted || n == 2) && p.free[0].isWhole() && slices.Min(p.free[0].values) >= 1:
		return p.errorf(`has no header, so its first column may hold ids or the input %q; add a header, such as "id,y"`, inputs[0])
	case hasOutputs && n == len(inputs):
		return p.errorf("has no header, and a column for each of the %d inputs but none for an output; name the file of results too", n)
	case n < wanted, n > wanted && !hasOutputs:
		return p.errorf("has no header, and %d columns for %d inputs", n, len(inputs))
	}
	outputs := numbered("y", len(p.free)-len(inputs))
	if len(outputs) == 1 {
		outputs[0] = "y"
	}
	if opts.ByID && len(opts.Outputs) == len(outputs) {
		outputs = opts.Outputs
	}
	for i, name := range slices.Concat(inputs, outputs) {
		if i >= len(inputs) && slices.Contains(inputs, name) {
			name += " (output)"
		}
		if c := p.free[i]; !isText(c.name) || hasInputs && i < len(opts.Inputs) { // "0,1,stress" names an output
			c.name = name
		}
	}
	return nil
}

// numbered returns names such as x1, x2 and x3.
func numbered(stem string, n int) (names []string) {
	for i := range n {
		names = append(names, fmt.Sprint(stem, i+1))
	}
	return names
}

// claimOutputs takes the columns that Options.Outputs names, or else every
// numeric one that is left, or only the last of those.
func (p *pool) claimOutputs(opts Options, lastOnly bool) ([]*column, error) {
	named, err := p.claim("output", opts.Outputs, func(int) bool { return opts.ByID })
	for i, c := range named {
		if c != nil && opts.ByID {
			c.name = opts.Outputs[i]
		}
	}
	if named = filter(named, func(c *column) bool { return c != nil }); len(named) > 0 || err != nil {
		for _, c := range named {
			c.levels = nil
		}
		if p.takeIDs(); len(named) < len(opts.Outputs) { // one may be misspelt
			p.ignore("not among the outputs "+quoteAll(opts.Outputs), p.take((*column).isNumeric)...)
		}
		return named, err
	}
	optional := len(opts.Series) > 0
	if optional && lastOnly {
		return nil, nil
	}
	failures, wanted := p.take((*column).hasFailed), 2
	if p.takeIDs(); !lastOnly {
		p.take((*column).isWords) // with the inputs known, it cannot be a forgotten one
		wanted = 1
	}
	if err := p.dropClutter(wanted); err != nil {
		return nil, err
	}
	outputs := filter(p.free, func(c *column) bool { return c.levels == nil })
	if opts.ByID { // a few rows say little: an output may just have failed in all of them
		outputs = filter(p.all, func(c *column) bool {
			return slices.Contains(p.free, c) || slices.Contains(failures, c) && (!c.isEmpty() || len(p.free) == 0)
		})
		failures = nil
	}
	for _, c := range failures {
		if len(outputs) == 0 && !optional || lastOnly && !c.isEmpty() && c.index > outputs[len(outputs)-1].index {
			return nil, p.errorf("the output %v holds no number", c)
		}
	}
	if p.ignore("no numbers", failures...); len(outputs) == 0 && !optional {
		return nil, p.errorf("has no column of numbers for an output; the columns are %s", describe(p.all))
	}
	if lastOnly {
		outputs = outputs[len(outputs)-1:]
	}
	p.take(func(c *column) bool { return slices.Contains(outputs, c) })
	return outputs, nil
}
