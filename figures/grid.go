package figures

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A grid gives every panel's data the same size, and each row and column the
// room that its text needs. It writes titles and axis labels itself, since gonum
// centres titles over the whole tile and misplaces the labels of log axes.
type grid struct {
	medium
	canvas             draw.Canvas
	tiles              []tile
	left, above, below []vg.Length // by column, row and row
}

type tile struct {
	row, column           int
	plot                  *plot.Plot
	ticks                 vg.Point // the room that its ticks take to the left and below
	title, xLabel, yLabel string
}

func newGrid(l layout, c draw.Canvas) grid {
	g := grid{medium: l.medium, canvas: c, left: make([]vg.Length, l.Columns), above: make([]vg.Length, l.rows()), below: make([]vg.Length, l.rows())}
	c.Rectangle = vg.Rectangle{Max: vg.Point{X: c.Size().X/vg.Length(l.Columns) - l.margin, Y: vg.Length(l.PanelHeight)}}
	for i, p := range l.Panels {
		if len(p.Series) == 0 && p.field == nil {
			continue
		}
		t := tile{row: i / l.Columns, column: i % l.Columns, title: p.Title}
		if l.tight && t.row > 0 && l.Panels[i-l.Columns].Title == p.Title {
			t.title = ""
		}
		t.plot = p.plot(l.medium, c.Max, l.tight && l.sharesX(i), l.tight && p.ShareY && t.column > 0)
		t.ticks = t.plot.DataCanvas(c).Min
		t.xLabel, t.yLabel = l.axisLabels(i)
		if !l.tight {
			across := c.Max.X - t.ticks.X - l.roomFor(t.yLabel)
			t.title, t.xLabel = broken(t.title, l.normalText, across), broken(t.xLabel, l.normalText, across)
			t.yLabel = broken(t.yLabel, l.normalText, c.Max.Y-t.ticks.Y-l.roomFor(t.xLabel)-l.roomFor(t.title))
		}
		g.left[t.column] = max(g.left[t.column], t.ticks.X+l.roomFor(t.yLabel))
		g.below[t.row] = max(g.below[t.row], t.ticks.Y+l.roomFor(t.xLabel)+2)
		g.above[t.row] = max(g.above[t.row], l.overhang.Y, l.roomFor(t.title)+2)
		g.tiles = append(g.tiles, t)
	}
	return g
}

// sharesX reports whether the panel below panel i has the same x axis.
func (l layout) sharesX(i int) bool {
	if i+l.Columns >= len(l.Panels) {
		return false
	}
	p, below := l.Panels[i], l.Panels[i+l.Columns]
	x, _ := p.spans()
	other, _ := below.spans()
	return len(below.Series) > 0 && x == other && p.XLabel == below.XLabel
}

// axisLabels returns the horizontal and vertical labels of panel i, less those
// that the panel below it, or the one to its left, already has.
func (l layout) axisLabels(i int) (x, y string) {
	p := l.Panels[i]
	if len(p.Categories) > 0 {
		return p.YLabel, ""
	}
	if below := i + l.Columns; below >= len(l.Panels) || l.Panels[below].XLabel != p.XLabel {
		x = p.XLabel
	}
	if i%l.Columns == 0 || l.Panels[i-1].YLabel != p.YLabel {
		y = p.YLabel
	}
	return x, y
}

func (g grid) draw() {
	c, half := g.canvas, g.lineHeight/2
	size := vg.Point{
		X: (c.Size().X-sum(g.left))/vg.Length(len(g.left)) - g.overhang.X,
		Y: (c.Size().Y - sum(g.above) - sum(g.below)) / vg.Length(len(g.above)),
	}
	for _, t := range g.tiles {
		corner := vg.Point{
			X: g.canvas.Min.X + sum(g.left[:t.column+1]) + vg.Length(t.column)*(size.X+g.overhang.X),
			Y: g.canvas.Max.Y - sum(g.above[:t.row+1]) - sum(g.below[:t.row]) - vg.Length(t.row+1)*size.Y,
		}
		c.Min, c.Max = corner.Sub(t.ticks), corner.Add(size).Add(g.overhang)
		t.plot.Draw(c)
		middle, room := corner.Add(size.Scale(0.5)), size.X+2*g.overhang.X
		g.centre(c, t.title, vg.Point{X: middle.X, Y: corner.Y + size.Y + g.roomFor(t.title) - half}, room, 0)
		g.centre(c, t.xLabel, vg.Point{X: middle.X, Y: c.Min.Y - half + 1}, room, 0)
		g.centre(c, t.yLabel, vg.Point{X: corner.X - g.left[t.column] + half - 1, Y: middle.Y}, size.Y+g.lineHeight, math.Pi/2)
	}
}

// centre writes a label with the middle of its first line at a point.
func (m medium) centre(c draw.Canvas, label string, at vg.Point, room vg.Length, rotation float64) {
	style := textStyle(m.normalText)
	style.XAlign, style.Rotation = text.XCenter, rotation
	sin, cos := math.Sincos(rotation)
	for _, line := range m.lines(label) {
		c.FillText(style, at, shorten(line, m.normalText, room))
		at = at.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(-cos)}.Scale(m.lineHeight - 1))
	}
}

func sum(lengths []vg.Length) (total vg.Length) {
	for _, length := range lengths {
		total += length
	}
	return total
}
