package dgsmal

import (
	"context"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

// A Query says what else to ask of a model. Its parts go together, and none takes a new run.
type Query struct {
	// Under holds inputs with other ranges or distributions, as for [Model.Under]. The result then has a [WhatIf].
	Under []Input
	// Limits, unless nil, take the place of the study's.
	Limits []OutputLimit
	// Given holds measurements to condition on. It is an error if the model cannot give them.
	// Only the result's [Given] heeds them. With Under, they start from the what-if's inputs.
	Given []Measurement
	// Outputs, unless empty, names the outputs and series that the result keeps. It keeps every limit.
	Outputs []string
	// Quantiles holds the probabilities of further quantiles of each output, from 0.001 to 0.999.
	Quantiles []float64
}

func (q Query) keeps(output string) bool {
	return len(q.Outputs) == 0 || slices.Contains(q.Outputs, output)
}

// Quantile is the value that an output stays below with some probability.
type Quantile struct {
	Probability float64  `json:"probability"`
	Quantile    Estimate `json:"quantile"`
}

// WhatIf says what a result under other inputs departs from.
type WhatIf struct {
	Changed Inputs  `json:"changed"`
	Before  Inputs  `json:"before"` // the same inputs, as they were run
	AsRun   *Result `json:"as_run"` // the answer to the same query under those, but for its measurements
}

// Report returns the answer to a query. That to the zero Query is [Model.Result].
func (m *Model) Report(ctx context.Context, q Query) (*Result, error) {
	if err := m.checkQuery(q); err != nil {
		return nil, err
	}
	if q.Limits != nil {
		m = &Model{inputs: m.inputs, opts: m.opts, analysis: m.analysis}
		m.opts.Cache, m.opts.Limits = "", slices.Clone(q.Limits)
		m.analysis = m.analysis.With(m.opts.limits())
		if err := m.answer(ctx, true); err != nil {
			return nil, err
		}
	}
	result, err := m.resultOf(ctx, q)
	if err == nil && len(q.Under) > 0 {
		m, result, err = m.resultUnder(ctx, q, result)
	}
	if err == nil && len(q.Given) > 0 {
		err = m.given(ctx, q, result)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

func (m *Model) checkQuery(q Query) error {
	names := lists.Map(m.analysis.Subjects, func(s *analysis.Subject) string { return s.Name })
	if unknown := words.Without(q.Outputs, names); len(unknown) > 0 {
		return fmt.Errorf("there is no output or series %q; there are %s", unknown[0], words.Few(lists.Map(names, words.Excerpt), ", "))
	}
	for _, p := range q.Quantiles {
		if !(p >= 0.001 && p <= 0.999) {
			return fmt.Errorf("a quantile's probability must be from 0.001 to 0.999, not %g; further out, ask for the chance of passing a limit", p)
		}
	}
	if len(q.Quantiles) > 0 && len(q.Given) == 0 && !slices.ContainsFunc(m.opts.Outputs, q.keeps) {
		return fmt.Errorf("%q is a series, which has no quantiles; a limit gives the chance that its peak passes a value", names[slices.IndexFunc(names, q.keeps)])
	}
	return nil
}

// resultOf returns the outputs that a query keeps, with its quantiles.
func (m *Model) resultOf(ctx context.Context, q Query) (*Result, error) {
	r := m.Result()
	r.Outputs = slices.DeleteFunc(r.Outputs, func(o Output) bool { return !q.keeps(o.Name) })
	r.Series = slices.DeleteFunc(r.Series, func(s Series) bool { return !q.keeps(s.Name) })
	for k, out := range r.Outputs {
		if len(q.Quantiles) == 0 || out.Distribution == nil {
			continue
		}
		found, err := m.Quantiles(ctx, out.Name, q.Quantiles...)
		if err != nil {
			return nil, err
		}
		r.Outputs[k].Quantiles = quantilesAt(q.Quantiles, found)
	}
	return r, nil
}

func (m *Model) resultUnder(ctx context.Context, q Query, asRun *Result) (*Model, *Result, error) {
	other, err := m.whatIf(ctx, q.Under)
	if err != nil {
		return nil, nil, err
	}
	result, err := other.resultOf(ctx, q)
	if err != nil {
		return nil, nil, err
	}
	result.WhatIf = &WhatIf{Changed: slices.Clone(q.Under), AsRun: asRun}
	isUniform := func(in Input) bool { return in.Dist == "" || in.Dist == DistUniform }
	for _, in := range q.Under {
		before := m.inputs[slices.Index(m.inputs.Names(), in.Name)]
		if result.WhatIf.Before = append(result.WhatIf.Before, before); isUniform(in) && !isUniform(before) && !in.Fixed() {
			result.Warnings = append(result.Warnings, fmt.Sprintf("%q is uniform in the what-if, but was not as run (%v); to keep a distribution, state it again", in.Name, before))
		}
	}
	return other, result, nil
}

func quantilesAt(probabilities []float64, found []Estimate) (all []Quantile) {
	for k, p := range probabilities {
		all = append(all, Quantile{p, found[k]})
	}
	return all
}

func quantileColumns(all []Quantile) []sheet.Column {
	return lists.Map(all, func(q Quantile) sheet.Column { return numbers(sheet.Number(100*q.Probability, 10) + "% quantile") })
}

func quantileCells(all []Quantile) []sheet.Cell {
	return lists.Map(all, func(q Quantile) sheet.Cell { return q.Quantile.cell() })
}

// Summary returns the output's Distribution and its further Quantiles as a table of one row, or of none if it never varied.
func (o Output) Summary() sheet.Table {
	if o.Distribution == nil {
		return sheet.Table{}
	}
	table := o.Distribution.Table()
	table.Columns, table.Rows[0] = append(table.Columns, quantileColumns(o.Quantiles)...), append(table.Rows[0], quantileCells(o.Quantiles)...)
	return table
}

// Comparisons returns the tables that set a what-if below the study as run: the limits' chances, and each output's
// distribution. Shares alone do not show whether a tighter tolerance gains anything. A result that is no what-if has none.
func (r Result) Comparisons() (tables []sheet.Table) {
	if r.WhatIf == nil {
		return nil
	}
	compare := func(name string, asRun, whatIf sheet.Table) {
		if len(asRun.Rows) > 0 && len(whatIf.Rows) > 0 {
			tables = append(tables, sheet.Table{Columns: slices.Insert(asRun.Columns, 0, sheet.Column{Name: name}), Rows: [][]sheet.Cell{
				slices.Insert(asRun.Rows[0], 0, sheet.Cell{Text: "as run"}),
				slices.Insert(whatIf.Rows[0], 0, sheet.Cell{Text: "what if"}),
			}})
		}
	}
	asRun := r.WhatIf.AsRun
	for k, out := range r.Outputs {
		compare(out.Name, asRun.Outputs[k].Summary(), out.Summary())
	}
	for k, series := range r.Series {
		compare(series.Name, asRun.Series[k].Moments(), series.Moments())
	}
	chances := sheet.Table{Columns: []sheet.Column{{Name: "limit"}, numbers("chance as run"), numbers("what if")}}
	for k, e := range r.Limits {
		chances.Rows = append(chances.Rows, []sheet.Cell{{Text: e.Limit.String()}, chanceCell(asRun.Limits[k].Probability), chanceCell(e.Probability)})
	}
	if len(chances.Rows) > 0 {
		tables = slices.Insert(tables, 0, chances)
	}
	return tables
}
