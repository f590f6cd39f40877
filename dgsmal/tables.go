package dgsmal

import (
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/sheet"
)

// mostPairs is the length of the table of pairs.
const mostPairs = 10

// Tables returns the ranked inputs, and then any groups and pairs. The notes of the last explain the columns.
func (o Output) Tables() []sheet.Table { return o.ranking(true, explained{}) }

// Tables is [Output.Tables] for a series.
func (s Series) Tables() []sheet.Table { return s.AsOutput().ranking(false, explained{}) }

// explained holds the sentences about columns that a reader has had.
type explained map[string]bool

func (o Output) ranking(slopes bool, had explained) []sheet.Table {
	correlated := slices.ContainsFunc(o.Inputs, func(s Sensitivity) bool { return s.Shapley != nil })
	inputs := rankedTable("input", correlated, slopes)
	for _, s := range o.Ranked() {
		cells := s.cells(correlated)
		if slopes {
			cells = append(cells, shareCell(s.Bound), s.slopeCell())
		}
		inputs.Rows = append(inputs.Rows, rankedRow(s.Name, s.Role, cells))
	}
	tables := []sheet.Table{inputs}
	if len(o.Groups) > 0 {
		groups := rankedTable("group", false, false)
		for _, g := range o.Groups {
			groups.Rows = append(groups.Rows, rankedRow(g.Name, g.Role, g.cells(false)))
		}
		tables = append(tables, groups)
	}
	if pairs := pairTable(o.Pairs); len(pairs.Rows) > 0 {
		tables = append(tables, pairs)
	}
	last := &tables[len(tables)-1]
	for _, sentence := range tableKey(correlated, slopes) {
		if o.Fit != nil && !had[sentence] {
			last.Notes, had[sentence] = append(last.Notes, sentence), true
		}
	}
	return tables
}

func tableKey(correlated, slopes bool) []string {
	key := []string{"Shares are of the variance: first-order is an input's alone, and total adds its interactions."}
	if correlated {
		key = []string{
			"Shapley effects share out the variance among correlated inputs, and add up to 100%.",
			"Total is what no other input stands in for; first-order includes what an input tells of others.",
		}
	}
	if !slopes {
		return append(key, "Each step of a series counts by its variance.")
	}
	return append(key,
		"Scaled DGSM is mean squared slope × (input's spread)² / variance: an upper bound on the total, which may exceed 100%.",
		"Mean slope is in your own units, so it cannot be compared between inputs.")
}

func numbers(name string) sheet.Column { return sheet.Column{Name: name, Numbers: true} }

func rankedTable(first string, correlated, slopes bool) sheet.Table {
	columns := []sheet.Column{{Name: first}}
	if correlated {
		columns = append(columns, numbers("Shapley effect"))
	}
	columns = append(columns, numbers("total Sobol index"), numbers("first-order"))
	if slopes {
		columns = append(columns, numbers("scaled DGSM"), numbers("mean slope"))
	}
	return sheet.Table{Columns: append(columns, sheet.Column{Name: "role"})}
}

// rankedRow leaves the measures of a fixed input blank, as it was not studied.
func rankedRow(name string, role Role, measures []sheet.Cell) []sheet.Cell {
	if role == Fixed {
		clear(measures)
	}
	return slices.Concat([]sheet.Cell{{Text: name}}, measures, []sheet.Cell{{Text: string(role), Faint: role == Negligible || role == Fixed}})
}

// cells gives the bar to the share that ranks the rows.
func (s Shares) cells(correlated bool) []sheet.Cell {
	if correlated {
		return []sheet.Cell{barCell(s.Shapley), shareCell(s.SobolTotal), shareCell(s.SobolFirst)}
	}
	return []sheet.Cell{barCell(s.SobolTotal), shareCell(s.SobolFirst)}
}

func (s Sensitivity) slopeCell() sheet.Cell {
	if s.Raw == (Estimate{}) && s.Abs.Hi > 0 { // only a choice acts without any direction
		return sheet.Cell{Text: "none", Faint: true}
	}
	if s.Raw.Hi-s.Raw.Lo < 1e-5*math.Abs(s.Raw.Value) { // the interval would take ten digits to say "exact"
		return sheet.Cell{Text: sheet.Number(s.Raw.Value, 5)}
	}
	return s.Raw.cell()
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

// Table returns the distribution as a table of one row.
func (d Distribution) Table() sheet.Table {
	return sheet.Table{
		Columns: []sheet.Column{numbers("mean"), numbers("standard deviation"), numbers("5% quantile"), numbers("median"), numbers("95% quantile")},
		Rows:    [][]sheet.Cell{{d.Mean.cell(), d.SD.cell(), d.Q05.cell(), d.Q50.cell(), d.Q95.cell()}},
	}
}

// Moments returns the series' Mean and SD as a table of one row, or of none if it never varied.
func (s Series) Moments() sheet.Table {
	table := sheet.Table{Columns: []sheet.Column{numbers("mean over the steps"), numbers("standard deviation at a step (rms)")}}
	if s.Mean != nil && s.SD != nil {
		table.Rows = [][]sheet.Cell{{s.Mean.cell(), s.SD.cell()}}
	}
	return table
}
