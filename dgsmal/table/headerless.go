package table

import (
	"fmt"
	"slices"
)

// nameHeaderless names the columns of each file that has no header.
func nameHeaderless(samples, results *pool, opts Options) (err error) {
	switch {
	case samples.hasHeader():
	case len(opts.Inputs) > 0:
		err = samples.nameColumns(opts, samples == results)
	default:
		err = samples.inventNames(samples == results)
	}
	if err != nil || samples == results || results.hasHeader() {
		return err
	}
	opts.Inputs = nil
	return results.nameColumns(opts, true)
}

// nameColumns names the columns of a table without a header: the inputs stand
// first, as in SALib's files, and the outputs after them.
func (p *pool) nameColumns(opts Options, hasOutputs bool) error {
	inputs := opts.Inputs.Names()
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
	case opts.ByID && len(inputs) > 0 && n > 1 && (n != wanted || n == 2) && p.free[0].couldBeIDs():
		return p.errorf(`has no header, so its first column may hold ids or the input %q; add a header, such as "id,y"`, inputs[0])
	case hasOutputs && n == len(inputs):
		return p.errorf("has no header, and a column for each of the %d inputs but none for an output; name the file of results too", n)
	case n < wanted, n > wanted && !hasOutputs:
		return p.errorf("has no header, and %d columns for %d inputs", n, len(inputs))
	}
	outputs := outputNames(len(p.free)-len(inputs), inputs)
	if opts.ByID && len(opts.Outputs) == len(outputs) && !slices.ContainsFunc(opts.Outputs, func(name string) bool { return slices.Contains(inputs, name) }) {
		outputs = opts.Outputs
	}
	for i, name := range slices.Concat(inputs, outputs) {
		p.free[i].name = name
	}
	return nil
}

// outputNames returns y, or y1, y2 and so on, kept apart from the inputs' names.
func outputNames(count int, inputs []string) []string {
	names := make([]string, count)
	for i := range names {
		if names[i] = "y"; count > 1 {
			names[i] = fmt.Sprintf("y%d", i+1)
		}
		if slices.Contains(inputs, names[i]) {
			names[i] += " (output)"
		}
	}
	return names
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
