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
		parts = append(parts, s.verdict+"\n")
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
	runs, had := words.Count(r.Evaluations, "run"), explained{}
	if r.Failed > 0 {
		runs += fmt.Sprintf(" (%d failed)", r.Failed)
	}
	add := func(o Output, slopes bool) {
		heading := words.Printable(o.Name) + " after " + runs + ", with 90% intervals"
		sections = append(sections, section{heading, o.ranking(slopes, had), o.Verdict.Text})
	}
	for _, o := range r.Outputs {
		add(o, true)
	}
	for _, s := range r.Series {
		add(s.AsOutput(), false)
	}
	return sections
}

// String returns the value and its interval to three digits.
func (e Estimate) String() string { return fmt.Sprintf("%.3g [%.3g, %.3g]", e.Value, e.Lo, e.Hi) }
