package table

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// A Reading says how one file was read. Every column and every line that is
// not blank is accounted for. It marshals to an entry of the command's "reading".
type Reading struct {
	File    string  `json:"file"`
	Sheet   string  `json:"sheet,omitempty"`
	Header  int     `json:"header"` // the header's line; 0 if there is none
	Inputs  []Field `json:"inputs"`
	Outputs []Field `json:"outputs"`
	Steps   []Field `json:"steps,omitempty"` // each has the name of its series
	IDs     []Field `json:"ids"`
	Unused  []Field `json:"unused"`
	Skipped []int   `json:"skipped"` // the lines that gave no run or input: titles, units, comments, rows left out
}

// A Field is a column of a table, or an input's line in an inputs file.
type Field struct {
	Name    string `json:"name,omitempty"`    // of the input or output that it became
	Heading string `json:"heading,omitempty"` // the column's, as written
	Column  int    `json:"column,omitempty"`  // from 1
	Line    int    `json:"line,omitempty"`
	Kind    string `json:"kind,omitempty"` // "choice", "int" or "empirical", if a table's column is read as one
}

// String gives the reading in one line.
func (r Reading) String() string {
	src := tabular.Source{Name: r.File, Worksheet: r.Sheet}
	parts := []string{"no header, so columns go by position"}
	if r.Header > 0 {
		parts[0] = "header on " + src.NameLines(r.Header)
	}
	each := func(fields []Field) []string { return lists.Map(fields, Field.describe) }
	for i, fields := range [][]string{each(r.Inputs), each(r.Outputs), describeSeries(r.Steps), each(r.IDs), each(r.Unused)} {
		if len(fields) > 0 { // never cut short, so that no column goes unnamed
			parts = append(parts, []string{"inputs ", "outputs ", "series ", "ids ", "unused "}[i]+strings.Join(fields, ", "))
		}
	}
	if len(r.Skipped) > 0 {
		parts = append(parts, "skipped "+src.NameLines(r.Skipped...))
	}
	return src.Place() + ": " + strings.Join(parts, "; ")
}

// describeSeries gives each series' length, and its first and last step.
func describeSeries(steps []Field) (parts []string) {
	for len(steps) > 0 {
		n := lists.Count(steps, func(f Field) bool { return f.Name == steps[0].Name })
		step := func(f Field) string { return Field{Heading: f.Heading, Column: f.Column}.describe() }
		parts, steps = append(parts, fmt.Sprintf("%q (%d steps, %s to %s)", steps[0].Name, n, step(steps[0]), step(steps[n-1]))), steps[n:]
	}
	return parts
}

func (f Field) describe() string {
	text := strconv.Quote(cmp.Or(f.Heading, f.Name))
	if f.Heading == "" && f.Column > 0 {
		text = "column " + strconv.Itoa(f.Column)
	}
	if f.Column > 0 && f.Name != "" && f.Name != f.Heading {
		text += " as " + strconv.Quote(f.Name)
	}
	return strings.TrimSuffix(text+" ("+f.Kind+")", " ()")
}

// newReading starts the reading of a sheet, given its header and the rows that were used.
func newReading(s *tabular.Sheet, header tabular.Row, used []tabular.Row) Reading {
	return Reading{
		File: s.Name, Sheet: s.Worksheet, Header: header.Line,
		Inputs: []Field{}, Outputs: []Field{}, IDs: []Field{}, Unused: []Field{},
		Skipped: tabular.Lines(lists.Filter(s.Others(used), func(r tabular.Row) bool { return r.Line != header.Line })),
	}
}

// reading says what became of the pool's columns, given the runs that were kept.
func (p *pool) reading(kept []int, series []series) Reading {
	r := newReading(p.Sheet, p.Header, lists.Map(kept, func(run int) tabular.Row { return p.Body[run] }))
	field := func(c *column, name string) Field {
		return Field{Name: name, Heading: p.Header.Cell(c.Index), Column: c.Index + 1, Kind: c.field.Kind}
	}
	under := map[role]*[]Field{isInput: &r.Inputs, isOutput: &r.Outputs, isID: &r.IDs, isUnused: &r.Unused, isFree: &r.Unused}
	for _, c := range p.all {
		if c.role != isStep && (c.role > isUnused || p.Header.Cell(c.Index) != "" || !c.isEmpty()) {
			*under[c.role] = append(*under[c.role], field(c, c.field.Name))
		}
	}
	for _, s := range series {
		if s.steps[0].Table == p.Table {
			r.Steps = append(r.Steps, lists.Map(s.steps, func(c *column) Field { return field(c, s.name) })...)
		}
	}
	return r
}
