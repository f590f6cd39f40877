// Package sheet sets a table as text for a terminal, or as HTML for a notebook or a page.
// Package dgsmal gives its answers in these tables.
package sheet

import (
	"fmt"
	"html"
	"math"
	"regexp"
	"strings"
	"unicode"

	"example.com/gsa/dgsmal/internal/words"
)

// A Table is rows of cells under named columns.
type Table struct {
	Columns []Column
	Rows    [][]Cell
	Notes   []string // sentences under the table
}

// A Column holds words, which may wrap, or numbers, which never do.
type Column struct {
	Name    string
	Numbers bool
}

// A Cell is a text, or a number with its interval.
type Cell struct {
	Text, Interval string
	Bar            *float64 // a fraction to draw before the text
	Faint          bool
}

// String returns the text and the interval.
func (c Cell) String() string { return strings.TrimSpace(c.Text + " " + c.Interval) }

// Text returns the table in aligned lines, and then its notes.
func (t Table) Text() string {
	lines := make([]string, 1+len(t.Rows))
	for j, column := range t.Columns {
		texts, widest := t.column(j, column), 0
		for _, text := range texts {
			widest = max(widest, span(text))
		}
		for i, text := range texts {
			lines[i] += text + strings.Repeat(" ", widest+2-span(text))
		}
	}
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	if len(t.Notes) > 0 {
		b.WriteString("\n" + strings.Join(t.Notes, "\n") + "\n")
	}
	return b.String()
}

// column returns a column's name and cells, with the ends of its numbers in line.
func (t Table) column(j int, column Column) []string {
	cells, widest := make([]Cell, len(t.Rows)), 0
	for i, row := range t.Rows {
		if j < len(row) {
			cells[i] = row[j]
		}
		widest = max(widest, span(words.Printable(cells[i].Text)))
	}
	texts := []string{words.Printable(column.Name)}
	for _, cell := range cells {
		text := words.Printable(cell.Text)
		if column.Numbers {
			text = strings.Repeat(" ", widest-span(text)) + text
		}
		if cell.Bar != nil {
			text = bar(*cell.Bar) + " " + text
		}
		texts = append(texts, strings.TrimRight(text+" "+cell.Interval, " "))
	}
	return texts
}

// bar draws a fraction in ten characters, to an eighth of one.
func bar(fraction float64) string {
	eighths := int(math.Round(80 * within(fraction)))
	drawn := strings.Repeat("█", eighths/8) + []string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
	return drawn + strings.Repeat(" ", 10-span(drawn))
}

func within(fraction float64) float64 {
	if !(fraction > 0) {
		return 0
	}
	return min(fraction, 1)
}

// wide holds the main blocks of East Asian characters and pictures. The library takes on no module for the full table.
var wide = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x1100, Hi: 0x115f, Stride: 1}, {Lo: 0x2e80, Hi: 0xa4cf, Stride: 1}, {Lo: 0xac00, Hi: 0xd7a3, Stride: 1},
		{Lo: 0xf900, Hi: 0xfaff, Stride: 1}, {Lo: 0xff01, Hi: 0xff60, Stride: 1},
	},
	R32: []unicode.Range32{{Lo: 0x1f300, Hi: 0x1f64f, Stride: 1}, {Lo: 0x20000, Hi: 0x3fffd, Stride: 1}},
}

// span counts the columns that a text takes in a terminal.
func span(text string) (columns int) {
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case unicode.Is(wide, r):
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// HTML returns the table and its notes. The styles are inline, as Jupyter strips any others from a notebook that it does not trust.
func (t Table) HTML() string {
	const cellStyle = "padding:0.3em 0.6em;vertical-align:top;max-width:none;"
	align := map[bool]string{false: "text-align:left;overflow-wrap:anywhere;min-width:6.5em", true: "text-align:right"}
	var b strings.Builder
	b.WriteString(`<div class="sheet" style="overflow-x:auto"><table style="margin-left:0;table-layout:auto;border-collapse:collapse"><thead><tr>`)
	for _, column := range t.Columns {
		fmt.Fprintf(&b, `<th style="%s%s">%s</th>`, cellStyle, align[column.Numbers], html.EscapeString(column.Name))
	}
	b.WriteString("</tr></thead><tbody>\n")
	for _, row := range t.Rows {
		b.WriteString("<tr>")
		for j, cell := range row {
			column := t.Columns[j]
			fmt.Fprintf(&b, `<td data-name="%s" style="%s%s">%s</td>`, html.EscapeString(column.Name), cellStyle, align[column.Numbers], cell.html(column.Numbers))
		}
		b.WriteString("</tr>\n")
	}
	b.WriteString("</tbody></table></div>")
	if len(t.Notes) > 0 {
		b.WriteString(`<p style="font-size:0.87em;opacity:0.75">` + html.EscapeString(strings.Join(t.Notes, " ")) + "</p>")
	}
	return b.String()
}

// inWords finds the numbers in a text, which a browser would break at an exponent's sign.
var inWords = regexp.MustCompile(`(^|[ \x{a0}])(-?\d[\d.]{2,20}(?:e[-+]?\d+)?|-?\de[-+]?\d+)`)

func (c Cell) html(number bool) string {
	markup := html.EscapeString(c.Text)
	if markup == "" {
		return ""
	} else if !number {
		markup = inWords.ReplaceAllString(markup, `$1<span style="white-space:nowrap">$2</span>`)
	}
	if c.Bar != nil {
		markup = fmt.Sprintf(`<span style="display:inline-block;width:7em;margin-right:0.4em;background-color:rgba(128,128,128,0.2)">`+
			`<span style="display:block;height:0.75em;width:%.1f%%;background-color:#0072b2"></span></span>`+
			`<span style="display:inline-block;min-width:3.9em">%s</span>`, 100*within(*c.Bar), markup)
	}
	if c.Interval != "" {
		markup += ` <small style="display:block;opacity:0.7">` + html.EscapeString(c.Interval) + "</small>"
	}
	if c.Faint {
		markup = `<span style="opacity:0.65">` + markup + "</span>"
	}
	if number {
		markup = `<div style="white-space:nowrap">` + markup + "</div>"
	}
	return markup
}
