package figures

import (
	"image/color"
	"sort"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	textColor = color.Gray{Y: 0x20}
	axisColor = color.Gray{Y: 0x70}
	gridColor = color.Gray{Y: 0xe8}
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: textColor, Font: sans(size), Handler: plot.DefaultTextHandler, YAlign: text.YCenter}
}

// A layout is a prepared figure with its text broken into lines.
type layout struct {
	Figure
	medium
	title, caption []string
	legendRows     [][]Series
}

func newLayout(f Figure) layout {
	l := layout{Figure: f, medium: mediumOf(f)}
	room := vg.Length(f.Width) - 2*l.margin
	for i := range l.Panels {
		if key := l.numberNames(&l.Panels[i], 0.6*room/vg.Length(f.Columns)); !strings.Contains(f.Caption, key) {
			f.Caption += key
		}
	}
	l.title, l.caption = wrap(f.Title, l.largeText, room), wrap(f.Caption, l.smallText, room)
	l.legendRows = l.breakLegend(f.legend(), room)
	return l
}

// breakLegend spreads the entries evenly over rows that fit the room.
func (m medium) breakLegend(entries []Series, room vg.Length) (rows [][]Series) {
	var total, widest vg.Length
	for i := range entries {
		entries[i].Name = shorten(entries[i].Name, m.normalText, room-m.legendWidth(Series{}))
		total, widest = total+m.legendWidth(entries[i]), max(widest, m.legendWidth(entries[i]))
	}
	room = min(room, total/vg.Length(int(total/room)+1)+widest)
	used := room
	for _, s := range entries {
		if used += m.legendWidth(s); used > room {
			rows, used = append(rows, nil), m.legendWidth(s)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], s)
	}
	return rows
}

func (m medium) legendWidth(s Series) vg.Length {
	return m.swatchWidth + textStyle(m.normalText).Width(s.Name) + 16*m.ink
}

func (l layout) rows() int { return (len(l.Panels) + l.Columns - 1) / l.Columns }

func (l layout) header() vg.Length { return vg.Length(len(l.title)) * (l.lineHeight + 4) }

func (l layout) footer() vg.Length {
	return vg.Length(len(l.legendRows)+len(l.caption)) * l.lineHeight
}

func (l layout) size() (width, height vg.Length) {
	return vg.Length(l.Width), l.header() + vg.Length(float64(l.rows())*l.PanelHeight) + l.footer() + 2*l.margin
}

func (l layout) draw(c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, l.margin, -l.margin, l.margin, -l.margin)
	for i, line := range l.title {
		c.FillText(textStyle(l.largeText), vg.Point{X: c.Min.X, Y: c.Max.Y - 5 - vg.Length(i)*(l.lineHeight+4)}, line)
	}
	newGrid(l, draw.Crop(c, 0, 0, l.footer(), -l.header())).draw()
	y := c.Min.Y + l.footer() - l.lineHeight/2 - min(2, l.margin/2)
	for _, row := range l.legendRows {
		l.drawLegendRow(c, row, y)
		y -= l.lineHeight
	}
	for _, line := range l.caption {
		c.FillText(textStyle(l.smallText), vg.Point{X: c.Min.X, Y: y - 2*l.ink}, line)
		y -= l.lineHeight - 3*l.ink
	}
}

func (m medium) drawLegendRow(c draw.Canvas, row []Series, y vg.Length) {
	x := c.Center().X + 8*m.ink
	for _, s := range row {
		x -= m.legendWidth(s) / 2
	}
	for _, s := range row {
		m.drawSwatch(c, s, vg.Point{X: x + m.swatchWidth/2, Y: y})
		c.FillText(textStyle(m.normalText), vg.Point{X: x + m.swatchWidth + 4*m.ink, Y: y}, s.Name)
		x += m.legendWidth(s)
	}
}

func (m medium) drawSwatch(c draw.Canvas, s Series, at vg.Point) {
	half := m.swatchWidth / 2
	switch s.Kind {
	case Bars:
		fillBox(c, s.Style.ink(barOpacity), at.X, at.Y-4*m.ink, at.X+half, at.Y+4*m.ink)
	case Points:
		m.drawMarker(c, s.Style, vg.Point{X: at.X + half/2, Y: at.Y})
	default:
		c.StrokeLine2(m.pen(s.Style), at.X-half, at.Y, at.X+half, at.Y)
		m.drawMarker(c, s.Style, at)
	}
}

// words splits s at spaces and at the characters that an SVG file cannot hold.
func words(s string) []string {
	return strings.FieldsFunc(strings.ToValidUTF8(s, "?"), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Noncharacter_Code_Point, r)
	})
}

// wrap breaks s into lines that fit the width.
func wrap(s string, size, width vg.Length) []string {
	var lines []string
	for _, word := range words(s) {
		if n := len(lines) - 1; n >= 0 && textStyle(size).Width(lines[n]+" "+word) <= width {
			lines[n] += " " + word
		} else {
			lines = append(lines, shorten(word, size, width))
		}
	}
	return lines
}

// broken breaks a label into lines that fit the width: between words if it can, and then after
// a "_". Only a label that needs more than five lines is shortened.
func broken(label string, size, width vg.Length) string {
	const mostLines = 5
	var lines []string
	rest := []rune(strings.Join(words(label), " "))
	for len(lines) < mostLines-1 && len(rest) > 1 && textStyle(size).Width(string(rest)) > width {
		fits := max(1, sort.Search(len(rest), func(n int) bool { return textStyle(size).Width(string(rest[:n+1])) > width }))
		for k := fits; k > fits/2; k-- {
			if rest[k] == ' ' || rest[k-1] == '_' {
				fits = k
				break
			}
		}
		lines, rest = append(lines, string(rest[:fits])), []rune(strings.TrimSpace(string(rest[fits:])))
	}
	return strings.Join(append(lines, shorten(string(rest), size, width)), "\n")
}

// shorten puts s on one line and cuts its middle out until it fits the width.
// The middle goes because related names tend to differ at their ends.
func shorten(s string, size, width vg.Length) string {
	s = strings.Join(words(s), " ")
	runes := []rune(s)
	for keep := min(len(runes)/2, int(width/size)*2); keep > 0 && textStyle(size).Width(s) > width; keep-- {
		s = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return s
}
