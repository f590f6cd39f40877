package show

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"text/tabwriter"

	"example.com/gsa/dgsmal"
	"example.com/gsa/figures"
)

// Markdown shows text as Markdown, with formulas between dollar signs.
func Markdown(text string) {
	display{text: text, markdown: text}.show()
}

// Table shows rows under a header. Floats get four digits, other values are
// printed as fmt prints them, and nothing is read as HTML or as a formula.
func Table(header []string, rows [][]any) {
	cells := [][]string{header}
	for i, row := range rows {
		if len(row) != len(header) {
			Check(fmt.Errorf("row %d of the table has %d values for %d columns", i+1, len(row), len(header)))
		}
		texts := make([]string, len(row))
		for j, value := range row {
			texts[j] = cellText(value)
		}
		cells = append(cells, texts)
	}
	display{text: textTable(cells), html: literal(htmlTable(cells))}.show()
}

func cellText(value any) string {
	switch v := value.(type) {
	case float64:
		return strconv.FormatFloat(v, 'g', 4, 64)
	case float32:
		return cellText(float64(v))
	}
	return strings.Join(strings.Fields(fmt.Sprint(value)), " ")
}

func textTable(cells [][]string) string {
	var out strings.Builder
	columns := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	for _, row := range cells {
		fmt.Fprintln(columns, strings.Join(row, "\t"))
	}
	Check(columns.Flush())
	return strings.TrimSuffix(out.String(), "\n")
}

// htmlTable takes the first row as the header.
func htmlTable(cells [][]string) string {
	row := func(tag string, texts []string) string {
		var out strings.Builder
		for _, text := range texts {
			out.WriteString(tagged(tag, text))
		}
		return "<tr>" + out.String() + "</tr>\n"
	}
	var body strings.Builder
	for _, texts := range cells[1:] {
		body.WriteString(row("td", texts))
	}
	return `<table style="margin-left:0"><thead>` + row("th", cells[0]) + "</thead><tbody>\n" + body.String() + "</tbody></table>"
}

func tagged(tag, text string) string {
	return "<" + tag + ">" + html.EscapeString(text) + "</" + tag + ">"
}

// literal keeps MathJax from reading dollar signs in markup as formulas.
func literal(markup string) string {
	return `<div class="tex2jax_ignore mathjax_ignore">` + markup + "</div>"
}

// Result shows the answer of a study: its warnings and, for each output, the
// ranked table, the verdict and a picture of the ranking.
func Result(r *dgsmal.Result) {
	var text, markup strings.Builder
	for _, warning := range r.Warnings {
		text.WriteString("warning: " + warning + "\n")
		markup.WriteString("<p><b>Warning:</b> " + html.EscapeString(warning) + "</p>")
	}
	for _, output := range r.Outputs {
		markup.WriteString(tagged("h4", fmt.Sprintf("%s, from %d evaluations", output.Name, r.Evaluations)))
		markup.WriteString(htmlTable(resultCells(output)))
		markup.WriteString(tagged("p", output.Verdict.Text))
	}
	display{text: text.String() + strings.TrimSpace(r.String()), html: literal(markup.String())}.show()
	for _, output := range r.Outputs {
		if output.Fit != nil {
			Figure(figures.Ranking(output))
		}
	}
}

func resultCells(output dgsmal.Output) [][]string {
	share := func(e *dgsmal.Estimate) string {
		if e == nil {
			return "undefined"
		}
		return e.String()
	}
	cells := [][]string{{"input", "verdict", "total Sobol index", "squared DGSM", "absolute DGSM", "raw DGSM"}}
	for _, s := range output.Ranked() {
		cells = append(cells, []string{s.Name, string(s.Role), share(s.SobolTotal), s.Sq.String(), s.Abs.String(), s.Raw.String()})
	}
	for _, group := range output.Groups {
		cells = append(cells, []string{group.Name, "group", share(group.SobolTotal), "", "", ""})
	}
	return cells
}
