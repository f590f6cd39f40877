package dgsmal

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"example.com/gsa/dgsmal/internal/words"
)

// String returns the answer for people: for each output, the inputs ranked by
// total Sobol index, and the verdict. Warnings are left to the caller.
func (r Result) String() string {
	var b strings.Builder
	outputs := slices.Clone(r.Outputs)
	for _, series := range r.Series {
		outputs = append(outputs, series.AsOutput())
	}
	for i, out := range outputs {
		if i > 0 {
			b.WriteString("\n")
		}
		fmt.Fprintf(&b, "%s after %s", words.Printable(out.Name), words.Count(r.Evaluations, "run"))
		if r.Failed > 0 {
			fmt.Fprintf(&b, " (%d failed)", r.Failed)
		}
		b.WriteString(", with 90% intervals\n\n")
		out.writeTables(&b)
		fmt.Fprintf(&b, "\n%s\n", out.Verdict.Text)
	}
	return b.String()
}

func (o Output) writeTables(b *strings.Builder) {
	table := tabwriter.NewWriter(b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "input\ttotal Sobol index\tsquared DGSM\tmean slope\trole")
	for _, s := range o.Ranked() {
		fmt.Fprintf(table, "%s\t%s\t%s\t%.3g\t%s\n", words.Printable(s.Name), formatShare(s.SobolTotal), s.Sq, s.Raw.Value, s.Role)
	}
	if len(o.Groups) > 0 {
		fmt.Fprintln(table, "\ngroup\ttotal Sobol index\tfirst-order index\t\trole")
		for _, g := range o.Groups {
			fmt.Fprintf(table, "%s\t%s\t%s\t\t%s\n", words.Printable(g.Name), formatShare(g.SobolTotal), formatShare(g.SobolFirst), g.Role)
		}
	}
	_ = table.Flush() // a strings.Builder cannot fail
}

// String returns the value and its interval to three digits.
func (e Estimate) String() string { return fmt.Sprintf("%.3g [%.3g, %.3g]", e.Value, e.Lo, e.Hi) }

func formatShare(e *Estimate) string {
	if e == nil {
		return "undefined"
	}
	return fmt.Sprintf("%.3f [%.3f, %.3f]", e.Value, e.Lo, e.Hi)
}
