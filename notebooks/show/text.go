package show

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"text/tabwriter"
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
