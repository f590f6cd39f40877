package table

import (
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"

	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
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
	Kind    string `json:"kind,omitempty"` // "choice" or "int", if a table's column is read as one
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
	if kind := f.Kind; kind != "" {
		f.Kind = ""
		return f.describe() + " (" + kind + ")"
	}
	switch written := cmp.Or(f.Heading, f.Name); {
	case f.Heading == "" && f.Column > 0:
		return strings.TrimSuffix(fmt.Sprintf("column %d as %q", f.Column, f.Name), ` as ""`)
	case f.Name != "" && f.Name != written:
		return fmt.Sprintf("%q as %q", written, f.Name)
	default:
		return strconv.Quote(written)
	}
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
func (p *pool) reading(r *roles, inputs dgsmal.Inputs, kept []int) Reading {
	reading := newReading(p.Sheet, p.Header, lists.Map(kept, func(run int) tabular.Row { return p.Body[run] }))
	field := func(c *column, name string) Field {
		return Field{Name: name, Heading: p.Header.Cell(c.Index), Column: c.Index + 1}
	}
	isStep, isOutput := map[*column]bool{}, map[*column]bool{}
	for _, s := range r.series {
		for _, c := range lists.Filter(s.steps, func(c *column) bool { return c.Table == p.Table }) {
			reading.Steps, isStep[c] = append(reading.Steps, field(c, s.name)), true
		}
	}
	for _, c := range r.outputs {
		isOutput[c] = true
	}
	for _, c := range p.all {
		switch f, input := field(c, ""), slices.Index(r.inputs, c); {
		case isStep[c]:
		case input >= 0:
			f.Name = inputs[input].Name
			if dist := inputs[input].Dist; dist == dgsmal.DistChoice || dist == dgsmal.DistInteger {
				f.Kind = string(dist)
			}
			reading.Inputs = append(reading.Inputs, f)
		case isOutput[c]:
			f.Name = c.Name
			reading.Outputs = append(reading.Outputs, f)
		case c.isID:
			reading.IDs = append(reading.IDs, f)
		case f.Heading != "" || !c.isEmpty():
			reading.Unused = append(reading.Unused, f)
		}
	}
	return reading
}
