package dgsmal

import (
	"fmt"
	"html"
	"strings"

	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

// String returns the answer for people: for each output and series, the ranked inputs,
// any groups and pairs, and the verdict. Warnings are left to the caller.
func (r Result) String() string {
	var parts []string
	for _, s := range r.sections() {
		parts = append(parts, s.heading+"\n")
		for _, table := range s.tables {
			parts = append(parts, table.Text())
		}
		if s.verdict != "" {
			parts = append(parts, s.verdict+"\n")
		}
	}
	return strings.Join(parts, "\n")
}

// HTML is [Result.String] as a part of a page.
func (r Result) HTML() string {
	var b strings.Builder
	for _, s := range r.sections() {
		b.WriteString("<h4>" + html.EscapeString(s.heading) + "</h4>")
		for _, table := range s.tables {
			b.WriteString(table.HTML())
		}
		b.WriteString("<p>" + html.EscapeString(s.verdict) + "</p>")
	}
	return b.String()
}

// A section is what a result says of one output or series.
type section struct {
	heading string
	tables  []sheet.Table
	verdict string
}

func (r Result) sections() (sections []section) {
	had := explained{}
	add := func(o Output, span string, slopes bool) {
		runs := words.Count(r.Evaluations, "run")
		if failed := r.Failed + o.Missing; failed > 0 {
			runs += fmt.Sprintf(" (%d failed)", failed)
		}
		heading := words.Printable(o.Name) + span + " after " + runs + ", with 90% intervals"
		sections = append(sections, section{heading, o.ranking(slopes, had), o.Verdict.Text})
	}
	for _, o := range r.Outputs {
		if add(o, "", true); o.Quantiles != nil && r.WhatIf == nil {
			last := &sections[len(sections)-1]
			last.tables = append(last.tables, o.Summary())
		}
	}
	for _, s := range r.Series {
		span := ""
		if len(s.Times) > 0 {
			span = fmt.Sprintf(", for %s from %.6g to %.6g,", words.Printable(s.Axis), s.Times[0], s.Times[len(s.Times)-1])
		}
		add(s.AsOutput(), span, false)
	}
	for _, e := range r.Limits {
		sections = append(sections, section{"The limit " + words.Printable(e.Limit.String()), e.Tables(), e.Verdict.Text})
	}
	if tables := r.Comparisons(); tables != nil {
		sections = append(sections, section{heading: "Beside the study as run", tables: tables})
	}
	if g := r.Given; g != nil {
		sections = append(sections, section{"Given " + words.Count(len(g.Measurements), "measurement"), g.Tables(), g.Text})
	}
	return sections
}

// String returns the value and its interval to three digits.
func (e Estimate) String() string { return fmt.Sprintf("%.3g [%.3g, %.3g]", e.Value, e.Lo, e.Hi) }
