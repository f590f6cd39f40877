package dgsmal

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/gsa/dgsmal/sheet"
)

// A listing is for people, so it stops at these sizes and says so.
const (
	mostRows    = 60
	mostColumns = 8
)

// String returns the predictions as a table. Warnings are left to the caller.
func (p Predictions) String() string { return p.Table().Text() }

// Table returns the predictions for people: of many points or values, only some.
func (p Predictions) Table() sheet.Table {
	if len(p.Names) > mostColumns || len(p.X) == 1 && len(p.Names)+len(p.Inputs) > mostColumns {
		return p.upright()
	}
	table := sheet.Table{Columns: p.Inputs.columns()}
	for _, name := range p.Names {
		table.Columns = append(table.Columns, numbers(name))
	}
	for _, k := range spread(len(p.X), mostRows, "points", &table) {
		row := p.Inputs.cells(p.X[k])
		for _, e := range p.Values[k] {
			row = append(row, e.cell())
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// upright gives each point a column, for values too many to stand side by side.
func (p Predictions) upright() sheet.Table {
	table := sheet.Table{Columns: []sheet.Column{{}}}
	for _, in := range p.Inputs {
		table.Rows = append(table.Rows, []sheet.Cell{{Text: in.Name}})
	}
	var values []int
	for v := range min(len(p.Names), mostRows/2) { // the outputs come before the steps of any series
		values = append(values, v)
	}
	for _, v := range spread(len(p.Names)-len(values), mostRows/2, "later values", &table) {
		values = append(values, mostRows/2+v)
	}
	for _, v := range values {
		table.Rows = append(table.Rows, []sheet.Cell{{Text: p.Names[v]}})
	}
	for _, k := range spread(len(p.X), mostColumns, "points", &table) {
		table.Columns = append(table.Columns, numbers(fmt.Sprint("point ", k+1)))
		cells := p.Inputs.cells(p.X[k])
		for _, v := range values {
			cells = append(cells, p.Values[k][v].cell())
		}
		for i, cell := range cells {
			table.Rows[i] = append(table.Rows[i], cell)
		}
	}
	return table
}

// String returns the surface as a table, at some of its grid's points. Warnings are left to the caller.
func (s Surface) String() string {
	if len(s.Axes) == 0 {
		return ""
	}
	table := sheet.Table{Columns: s.Inputs[:1].columns()}
	across := []int{0}
	if len(s.Axes) == 1 {
		table.Columns = append(table.Columns, numbers(s.Output))
	} else {
		across = s.some(1, 5, &table)
		for _, b := range across {
			table.Columns = append(table.Columns, numbers(s.Output+" at "+s.Inputs[1].Name+" = "+s.Inputs[1].cell(s.Axes[1][b]).Text))
		}
	}
	for _, a := range s.some(0, 11, &table) {
		row := []sheet.Cell{s.Inputs[0].cell(s.Axes[0][a])}
		for _, b := range across {
			row = append(row, s.Values[a][b].cell())
		}
		table.Rows = append(table.Rows, row)
	}
	return table.Text()
}

// some picks places on an axis: all of a choice's, as no level stands for another.
func (s Surface) some(axis, most int, table *sheet.Table) []int {
	if s.Inputs[axis].Dist == DistChoice {
		most = MaxLevels
	}
	return spread(len(s.Axes[axis]), most, fmt.Sprintf("values of %q", s.Inputs[axis].Name), table)
}

// RunsTable returns the runs for people: up to 200 of them, with a few steps of any series.
func (m *Model) RunsTable() sheet.Table {
	inputs, names := m.Inputs(), m.ValueNames()
	table := sheet.Table{Columns: append([]sheet.Column{numbers("run")}, inputs.columns()...)}
	scalars := len(m.opts.Outputs)
	var shown []int
	for k := range scalars {
		shown = append(shown, k)
	}
	for _, step := range spread(len(names)-scalars, 4, "steps", &table) {
		shown = append(shown, scalars+step)
	}
	for _, k := range shown {
		table.Columns = append(table.Columns, numbers(names[k]))
	}
	const mostRuns = 200
	for _, p := range spread(len(m.analysis.Runs), mostRuns, "runs", &table) {
		r := m.analysis.Runs[p]
		row := slices.Concat([]sheet.Cell{{Text: strconv.Itoa(p + 1), Faint: true}}, inputs.cells(r.X))
		for _, k := range shown {
			switch {
			case r.Failed():
				row = append(row, sheet.Cell{Text: "failed", Faint: true})
			case math.IsNaN(r.Y[k]):
				row = append(row, sheet.Cell{Text: "missing", Faint: true})
			default:
				row = append(row, sheet.Cell{Text: sheet.Number(r.Y[k], 6)})
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// spread picks at most so many of n places, evenly from first to last. The table's notes say if any are left out.
func spread(n, most int, what string, table *sheet.Table) []int {
	places := make([]int, min(n, most))
	for k := range places {
		places[k] = k * (n - 1) / max(1, len(places)-1)
	}
	if n > most {
		table.Notes = append(table.Notes, fmt.Sprintf("Of the %d %s, %d are shown, evenly spaced.", n, what, most))
	}
	return places
}

func (inputs Inputs) columns() (columns []sheet.Column) {
	for _, in := range inputs {
		columns = append(columns, sheet.Column{Name: in.Name, Numbers: in.Dist != DistChoice})
	}
	return columns
}

func (inputs Inputs) cells(x []float64) (cells []sheet.Cell) {
	for i, in := range inputs {
		cells = append(cells, in.cell(x[i]))
	}
	return cells
}

// cell has five digits, and more where the input's range is short for the size of its values.
func (in Input) cell(x float64) sheet.Cell {
	if in.Dist == DistChoice || in.Dist == DistInteger {
		return sheet.Cell{Text: in.Format(x)}
	}
	digits := 5
	if length := max(in.Upper-in.Lower, in.SD, in.Scale); length > 0 && in.Dist != DistLogNormal {
		digits += int(min(10, math.Log10(max(1, math.Abs(x)/length))))
	}
	return sheet.Cell{Text: sheet.Number(x, digits)}
}
