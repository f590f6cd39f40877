package dgsmal

import (
	"fmt"
	"strings"

	"example.com/gsa/dgsmal/sheet"
)

// String returns the answer for people: for each output and series, the ranked inputs,
// any groups and pairs, and the verdict. Warnings are left to the caller.
func (r Result) String() string {
	var parts []string
	explained := sheet.Explained{}
	add := func(name string, tables []sheet.Table, verdict Verdict) {
		parts = append(parts, sheet.Heading(name, r.Evaluations, r.Failed)+"\n", asText(explained.Once(tables)), verdict.Text+"\n")
	}
	for _, o := range r.Outputs {
		add(o.Name, o.tables(), o.Verdict)
	}
	for _, s := range r.Series {
		add(s.Name, s.tables(), s.Verdict)
	}
	return strings.Join(parts, "\n")
}

// String returns the value and its interval to three digits.
func (e Estimate) String() string { return fmt.Sprintf("%.3g [%.3g, %.3g]", e.Value, e.Lo, e.Hi) }
