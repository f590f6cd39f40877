package table

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
)

// roles says which columns hold what.
type roles struct {
	opts             Options
	samples, results *pool     // the same, unless the outputs have a file of their own
	inputs, outputs  []*column // an input's is nil if it is fixed, or if ids stand in for it
	series           []series
	id               *column // nil if there is none
	runs             *Runs
}

func (r *roles) err() error { return cmp.Or(r.samples.Err, r.results.Err) }

// assign applies the rules in the documentation of Options.
func (r *roles) assign() {
	samples, results, opts := r.samples, r.results, r.opts
	together, inputs := samples == results, opts.Inputs.Names()
	r.countTruths()
	if len(inputs) == 0 {
		samples.findChoices(opts.Outputs, r.guessesOutput())
	}
	namesID := func(name string) bool { return tabular.Fold(name) == "id" }
	if names := columnNames(samples.all); opts.ByID && lists.Count(names, namesID) > lists.Count(inputs, namesID) {
		r.id = samples.all[slices.IndexFunc(names, namesID)]
		samples.id, r.id.role = r.id, isID
	}
	if samples.nameByPosition(opts, true, together && !opts.NoOutputs); !together {
		results.nameByPosition(opts, false, true)
	}
	r.inputs = samples.claim("input", inputs, func(i int) bool { return r.id != nil || opts.Inputs[i].Fixed() })
	for i, c := range r.inputs {
		if c != nil {
			c.become(opts.Inputs[i])
			c.levels, c.ofStudy = opts.Inputs[i].LevelNames(), opts.ByID || opts.NoOutputs
		}
	}
	if opts.NoOutputs {
		samples.takeIDs()
		return
	}
	if !together && len(opts.Outputs) == 0 && !results.Positional && !samples.Positional { // they may repeat the samples
		results.take(isUnused, func(c *column) bool {
			return c.Name != "" && !c.isNamedID() && slices.Contains(columnNames(samples.all), c.Name)
		})
	}
	if r.series = results.claimSeries(opts); len(results.all)-len(r.values()) > max(tabular.MaxOthers, len(inputs)+len(opts.Outputs)+1) {
		results.Refuse("more than %d columns, which is the limit for those that are not steps of a series", tabular.MaxOthers)
		return
	}
	if r.outputs = results.claimOutputs(opts, together && len(inputs) == 0); r.err() != nil || together && len(inputs) > 0 {
		return
	}
	if samples.dropClutter(1); len(inputs) > 0 {
		samples.ignore("not among the inputs", samples.playing(isFree)...)
	} else if r.inputs = samples.take(isInput, func(*column) bool { return true }); len(r.inputs) == 0 {
		samples.Refuse("has no column of numbers for an input, besides the output %s", r.describeOutputs())
	}
}

func (r *roles) describeOutputs() string {
	return tabular.List(append(lists.Map(r.outputs, (*column).String), lists.Map(r.series, func(s series) string { return "the series " + words.Excerpt(s.name) })...))
}

// nameByPosition names the columns of a table without a header: the inputs
// stand first, as in SALib's files, and the outputs after them.
func (p *pool) nameByPosition(opts Options, hasInputs, hasOutputs bool) {
	if !p.Positional {
		return
	}
	inputs, leastOutputs := opts.Inputs.Names(), 1
	if !hasInputs {
		inputs = nil
	} else if !hasOutputs {
		leastOutputs = 0
	}
	p.takeIDs()
	p.take(isUnused, func(c *column) bool { return c.isEmpty() && c.Index >= p.Widest })
	free := p.playing(isFree)
	isLabels := func(c *column) bool {
		return len(c.Texts) > 0 && !c.isNumeric() && c.levels == nil && (len(inputs) == 0 || findLevel(opts.Inputs[0].LevelNames(), c.Cell(0)) < 0)
	}
	for ; len(free) > len(inputs) && isLabels(free[0]); free = free[1:] {
		p.ignore("not numbers", free[0])
	}
	if hasInputs && len(inputs) == 0 {
		p.dropClutter(1 + leastOutputs)
		if free = p.playing(isFree); hasOutputs && len(free) > 0 && free[len(free)-1].levels != nil {
			p.ignore("since words stand where the output should", free[len(free)-1])
		}
		inputs, opts.ByID = numbered("x", len(p.playing(isFree))-leastOutputs), false
	}
	wanted := len(inputs) + leastOutputs
	p.dropCounter(wanted)
	free = p.playing(isFree)
	switch n := len(free); {
	case opts.ByID && len(inputs) > 0 && n > 1 && (n != wanted || n == 2) && free[0].isWhole() && slices.Min(free[0].Values) >= 1:
		p.Refuse(`has no header, so its first column may hold ids or the input %q; add a header, such as "id,y"`, inputs[0])
	case hasOutputs && n == len(inputs):
		p.Refuse("has no header, and a column for each of the %d inputs but none for an output; name the file of results too", n)
	case n < wanted, n > wanted && !hasOutputs:
		p.Refuse("has no header, and %d columns for %d inputs", n, len(inputs))
	}
	outputs := runvalues.DefaultNames(max(0, len(free)-len(inputs)))
	if opts.ByID && len(opts.Outputs) == len(outputs) {
		outputs = opts.Outputs
	}
	for i, name := range slices.Concat(inputs, outputs)[:len(free)] {
		if i >= len(inputs) && slices.Contains(inputs, name) {
			name += " (output)"
		}
		if c := free[i]; !numeral.IsText(c.Name) || hasInputs && i < len(opts.Inputs) { // "0,1,stress" names an output
			c.Name = name
		}
	}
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
func (p *pool) claimOutputs(opts Options, lastOnly bool) (outputs []*column) {
	for i, c := range p.claim("output", opts.Outputs, func(int) bool { return opts.ByID }) {
		if c != nil {
			if c.CountTruths(); opts.ByID {
				c.Name = opts.Outputs[i]
			}
			c.levels, outputs = nil, append(outputs, c)
		}
	}
	if outputs != nil {
		if p.takeIDs(); len(outputs) < len(opts.Outputs) { // one may be misspelt
			p.ignore("not among the outputs "+tabular.QuoteAll(opts.Outputs), p.take(isUnused, (*column).isNumeric)...)
		}
	} else if len(opts.Series) == 0 || !lastOnly {
		outputs = p.unnamedOutputs(opts, lastOnly)
	}
	for _, c := range outputs {
		c.role, c.field.Name = isOutput, c.Name
	}
	return outputs
}

func (p *pool) unnamedOutputs(opts Options, lastOnly bool) []*column {
	failures, wanted := p.take(isUnused, (*column).hasFailed), 2
	if p.takeIDs(); !lastOnly {
		p.take(isUnused, (*column).isWords) // with the inputs known, it cannot be a forgotten one
		wanted = 1
	}
	p.dropClutter(wanted)
	outputs := lists.Filter(p.playing(isFree), func(c *column) bool { return c.levels == nil })
	if opts.ByID { // a few rows say little: an output may just have failed in all of them
		outputs = lists.Filter(p.all, func(c *column) bool {
			return c.role == isFree || slices.Contains(failures, c) && (!c.isEmpty() || len(outputs) == 0)
		})
		failures = nil
	}
	lacking := len(outputs) == 0 && len(opts.Series) == 0
	for _, c := range failures {
		if lacking || lastOnly && !c.isEmpty() && c.Index > outputs[len(outputs)-1].Index {
			p.Refuse("the output %v holds no number", c)
		}
	}
	if p.ignore("no numbers", failures...); lacking {
		p.Refuse("has no column of numbers for an output; the columns are %s", describe(p.all))
	} else if lastOnly {
		return outputs[len(outputs)-1:]
	}
	return outputs
}
