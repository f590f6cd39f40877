package replica

import (
	"fmt"
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/gsa/figures/internal/canvas"
)

// blocks are the parts of a table, one above the other. Each is a header and
// its rows; the first column holds names, and the others numbers.
type blocks [][][]string

func (b blocks) markdown() string {
	var out strings.Builder
	for _, rows := range b {
		fmt.Fprintf(&out, "\n| %s |\n| --- |%s\n", strings.Join(rows[0], " | "), strings.Repeat(" ---: |", len(rows[0])-1))
		for _, row := range rows[1:] {
			fmt.Fprintf(&out, "| %s |\n", strings.Join(row, " | "))
		}
	}
	return out.String()
}

var toLaTeX = strings.NewReplacer(" ± ", `$\pm$`, "₁", "$_1$", "₂", "$_2$", "₃", "$_3$")

func (b blocks) latex() string {
	var out strings.Builder
	fmt.Fprintf(&out, "{\\footnotesize\\setlength{\\tabcolsep}{4pt}%%\n\\begin{tabular}{l%s}\n\\hline\n", strings.Repeat("r", len(b[0][0])-1))
	for _, rows := range b {
		for i, row := range rows {
			out.WriteString(toLaTeX.Replace(strings.Join(row, " & ")) + " \\\\\n")
			if i == 0 || i == len(rows)-1 {
				out.WriteString("\\hline\n")
			}
		}
	}
	return out.String() + "\\end{tabular}}\n"
}

// encode sets the table at the width of the page's text.
func (b blocks) encode(format canvas.Format) ([]byte, error) {
	const width, nameWidth, rowHeight, padding vg.Length = canvas.PrintWidth, 88, 11, 2
	height := padding
	for _, rows := range b {
		height += vg.Length(len(rows))*rowHeight + 2*padding
	}
	return format(width, height, func(c draw.Canvas) {
		c.SetColor(color.White)
		c.Fill(c.Path())
		y := height - padding/2
		rule := func() { c.StrokeLine2(draw.LineStyle{Color: color.Black, Width: 0.5}, 0, y, width, y) }
		rule()
		for _, rows := range b {
			for i, row := range rows {
				columnWidth := (width - nameWidth - padding) / vg.Length(len(row)-1)
				middle := y - rowHeight/2 - padding/2
				c.FillText(cellStyle(text.XLeft), vg.Point{X: padding, Y: middle}, row[0])
				for j, cell := range row[1:] {
					c.FillText(cellStyle(text.XRight), vg.Point{X: nameWidth + vg.Length(j+1)*columnWidth, Y: middle}, cell)
				}
				if y -= rowHeight; i == 0 || i == len(rows)-1 {
					y -= padding
					rule()
				}
			}
		}
	})
}

func cellStyle(align text.XAlignment) text.Style {
	return text.Style{
		Color: color.Black, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: 8},
		Handler: plot.DefaultTextHandler, XAlign: align, YAlign: text.YCenter,
	}
}
