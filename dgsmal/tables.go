package dgsmal

import (
	"fmt"
	"slices"

	"example.com/gsa/internal/hook"
	"example.com/gsa/internal/sheet"
)

func init() {
	hook.Tables = func(of any) []sheet.Table { return of.(interface{ tables() []sheet.Table }).tables() }
}

// mostPairs is the length of the table of pairs.
const mostPairs = 10

func (o Output) tables() []sheet.Table { return o.ranking(true) }

func (s Series) tables() []sheet.Table { return s.AsOutput().ranking(false) }

// ranking is the one table of an answer, followed by those of any groups and pairs.
func (o Output) ranking(slopes bool) []sheet.Table {
	correlated := slices.ContainsFunc(o.Inputs, func(s Sensitivity) bool { return s.Shapley != nil })
	inputs := sheet.Table{Columns: shareColumns("input", correlated)}
	if slopes {
		inputs.Columns = append(inputs.Columns, numbers("scaled DGSM"), numbers("mean slope"))
	}
	for _, s := range o.Ranked() {
		row := s.cells(s.Name, s.Role, correlated)
		if slopes && s.Role != Fixed {
			row = append(row, shareCell(s.Bound), s.Raw.cell())
		}
		inputs.Rows = append(inputs.Rows, row)
	}
	tables := []sheet.Table{inputs}
	if len(o.Groups) > 0 {
		groups := sheet.Table{Columns: shareColumns("group", correlated)}
		for _, g := range o.Groups {
			groups.Rows = append(groups.Rows, g.cells(g.Name, g.Role, correlated))
		}
		tables = append(tables, groups)
	}
	if pairs := pairTable(o.Pairs); len(pairs.Rows) > 0 {
		tables = append(tables, pairs)
	}
	if o.Fit != nil {
		last := &tables[len(tables)-1]
		last.Notes = append(last.Notes, tableNotes(correlated, slopes)...)
	}
	return tables
}

func tableNotes(correlated, slopes bool) []string {
	notes := []string{"Shares are of the variance: first-order is an input's alone, and total adds its interactions."}
	if correlated {
		notes = []string{
			"Shapley effects share out the variance among correlated inputs, and add up to 100%.",
			"Total is what no other input can stand in for; first-order includes what an input tells of others.",
		}
	}
	if !slopes {
		return append(notes, "Each step of the series counts by its variance.")
	}
	return append(notes,
		"Scaled DGSM is mean squared slope × the input's spread² / variance: free of units, it caps the total.",
		"Mean slope is in your own units, so it does not compare inputs.")
}

func numbers(name string) sheet.Column { return sheet.Column{Name: name, Numbers: true} }

func shareColumns(first string, correlated bool) []sheet.Column {
	columns := []sheet.Column{{Name: first}, {Name: "role"}}
	if correlated {
		columns = append(columns, numbers("Shapley effect"))
	}
	return append(columns, numbers("total Sobol index"), numbers("first-order"))
}

// cells fills the columns of shareColumns. The share that ranks the rows has the bar.
func (s Shares) cells(name string, role Role, correlated bool) []sheet.Cell {
	row := []sheet.Cell{{Text: name}, {Text: string(role), Faint: role == Negligible || role == Fixed}}
	switch {
	case role == Fixed:
		return row
	case correlated:
		return append(row, barCell(s.Shapley), shareCell(s.SobolTotal), shareCell(s.SobolFirst))
	}
	return append(row, barCell(s.SobolTotal), shareCell(s.SobolFirst))
}

// pairTable leaves out the pairs whose share is put under 1%.
func pairTable(pairs []Pair) sheet.Table {
	table := sheet.Table{Columns: []sheet.Column{{Name: "pair"}, numbers("second-order")}}
	for _, p := range pairs {
		if p.SobolSecond.Value >= 0.01 {
			table.Rows = append(table.Rows, []sheet.Cell{{Text: p.Inputs[0] + " × " + p.Inputs[1]}, barCell(&p.SobolSecond)})
		}
	}
	if n := len(table.Rows); n > mostPairs {
		table.Rows, table.Notes = table.Rows[:mostPairs], []string{fmt.Sprintf("These are the first %d of %d pairs.", mostPairs, n)}
	}
	return table
}

func (e Estimate) cell() sheet.Cell { return sheet.Estimate(e.Value, e.Lo, e.Hi) }

func shareCell(e *Estimate) sheet.Cell {
	if e == nil {
		return sheet.Cell{Text: "undefined"}
	}
	return sheet.Share(e.Value, e.Lo, e.Hi)
}

func barCell(e *Estimate) sheet.Cell {
	cell := shareCell(e)
	if e != nil {
		cell.Bar = &e.Value
	}
	return cell
}

func (d *Distribution) tables() []sheet.Table {
	if d == nil {
		return nil
	}
	return []sheet.Table{{
		Columns: []sheet.Column{numbers("mean"), numbers("standard deviation"), numbers("5% quantile"), numbers("median"), numbers("95% quantile")},
		Rows:    [][]sheet.Cell{{d.Mean.cell(), d.SD.cell(), d.Q05.cell(), d.Q50.cell(), d.Q95.cell()}},
	}}
}
