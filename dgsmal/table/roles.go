package table

import (
	"slices"
)

// roles says which columns hold what. Outputs may be of another grid.
type roles struct {
	inputs, outputs []*column
	id              *column // nil if there is none
}

// assignRoles applies the rules in the documentation of Options. results is
// the same pool as samples unless the outputs have a file of their own.
func assignRoles(samples, results *pool, opts Options) (r roles, err error) {
	together := samples == results
	if opts.ByID {
		samples.claimID(opts.Inputs)
		r.id = samples.id
	}
	if err := nameHeaderless(samples, results, opts); err != nil {
		return r, err
	}
	if r.inputs, err = samples.claimInputs(opts.Inputs, r.id != nil); err != nil {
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

// claimOutputs takes the named columns, or else every numeric one that is
// left, or only the last of those.
func (p *pool) claimOutputs(opts Options, lastOnly bool) ([]*column, error) {
	if outputs, err := p.claimNamedOutputs(opts); len(outputs) > 0 || err != nil {
		return outputs, err
	}
	failures := p.takeFailures()
	wanted := 2
	if !lastOnly {
		// With the inputs known, a column of words cannot be a forgotten one.
		wanted = 1
		p.takeIDs()
		p.take((*column).isWords)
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

// claimNamedOutputs takes the columns that Options.Outputs names.
func (p *pool) claimNamedOutputs(opts Options) ([]*column, error) {
	claimed, err := p.claim(opts.Outputs)
	if err != nil {
		return nil, err
	}
	var outputs []*column
	for i, c := range claimed {
		switch {
		case c == nil && !opts.ByID:
			return nil, p.missing("output", opts.Outputs[i])
		case c == nil:
			continue
		case opts.ByID:
			c.name = opts.Outputs[i]
		}
		outputs = append(outputs, c)
	}
	if len(outputs) > 0 {
		p.takeIDs()
	}
	if len(outputs) > 0 && len(outputs) < len(claimed) { // one may be misspelt
		p.ignore("not among the outputs "+quoteAll(opts.Outputs), (*column).isNumeric)
	}
	return outputs, nil
}
