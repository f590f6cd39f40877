package figures

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const barOpacity = 0.7

// plot returns the axes and data of p as a gonum plot, for a tile of about the given size.
func (p Panel) plot(m medium, size vg.Point, bareX, bareY bool) *plot.Plot {
	g := plot.New()
	g.BackgroundColor = nil
	x, y := p.spans()
	across, up := min(8, max(4, int(size.X/36))), min(8, max(m.fewTicks, int(size.Y/m.tickRoom)))
	paint := painter{Panel: p, medium: m, x: x, y: y}
	if n := len(p.Categories); n > 0 {
		paint.gridLines = y.ticks(across - 1)
		m.setAxis(&g.X, y, paint.gridLines, false)
		m.setAxis(&g.Y, span{lo: 0.5 - float64(n), hi: 0.5}, p.categoryTicks(m.normalText, size.X*0.4), false)
		g.Y.Tick.Label.Font = sans(m.normalText)
	} else {
		paint.gridLines = y.ticks(up)
		if p.yTicks != nil {
			paint.gridLines = wrapTicks(p.yTicks, m.smallText, size.X*0.3)
		}
		m.setAxis(&g.X, x, x.ticks(across), bareX)
		if p.xTicks != nil {
			m.nameTicks(&g.X, p.xTicks, size.X*0.7)
		}
		m.setAxis(&g.Y, y, paint.gridLines, bareY)
	}
	g.Add(paint)
	return g
}

func (p Panel) categoryTicks(size, width vg.Length) []plot.Tick {
	ticks := make([]plot.Tick, len(p.Categories))
	for i, name := range p.Categories {
		ticks[i] = plot.Tick{Value: -float64(i), Label: broken(name, size, width)}
	}
	return ticks
}

// wrapTicks breaks labels into lines that fit the width.
func wrapTicks(ticks []plot.Tick, size, width vg.Length) []plot.Tick {
	ticks = slices.Clone(ticks)
	for i := range ticks {
		ticks[i].Label = broken(ticks[i].Label, size, width)
	}
	return ticks
}

// nameTicks puts names under a horizontal axis of the given length, upright if they do not fit side by side.
func (m medium) nameTicks(a *plot.Axis, ticks []plot.Tick, length vg.Length) {
	wrapped, upright, _ := m.fitNames(ticks, length)
	if upright {
		a.Tick.Label.Rotation, a.Tick.Label.XAlign, a.Tick.Label.YAlign = math.Pi/2, draw.XRight, draw.YCenter
	}
	a.Tick.Marker = plot.ConstantTicks(wrapped)
}

// fitNames breaks the names under an axis into lines, and says whether they then keep apart.
func (m medium) fitNames(ticks []plot.Tick, length vg.Length) (wrapped []plot.Tick, upright, apart bool) {
	const uprightLength = 60
	room, style := length/vg.Length(len(ticks)), textStyle(m.smallText)
	tooWide := func(word string) bool { return style.Width(word) > room }
	if !slices.ContainsFunc(ticks, func(tick plot.Tick) bool { return slices.ContainsFunc(words(tick.Label), tooWide) }) {
		return wrapTicks(ticks, m.smallText, room), false, true
	}
	wrapped = wrapTicks(ticks, m.smallText, uprightLength)
	return wrapped, true, !slices.ContainsFunc(wrapped, func(tick plot.Tick) bool { return style.Height(tick.Label) > room })
}

// numberNames puts numbers for names that would overprint under an axis, and returns their key.
func (m medium) numberNames(p *Panel, length vg.Length) (key string) {
	if _, _, apart := m.fitNames(p.xTicks, length); apart {
		return ""
	}
	names, every := make([]string, len(p.xTicks)), 1+int(vg.Length(len(p.xTicks))*m.smallText*1.3/length)
	p.xTicks = slices.Clone(p.xTicks)
	for k, tick := range p.xTicks {
		if names[k], p.xTicks[k].Label = fmt.Sprintf("%d = %s", k+1, tick.Label), ""; k%every == 0 {
			p.xTicks[k].Label = strconv.Itoa(k + 1)
		}
	}
	return fmt.Sprintf(" %s: %s.", p.XLabel, strings.Join(names, "; "))
}

// setAxis gives an axis its range and its ticks, which have no labels if it is bare.
func (m medium) setAxis(a *plot.Axis, s span, ticks []plot.Tick, bare bool) {
	a.Min, a.Max, a.Padding = s.lo, s.hi, 0
	if s.log {
		a.Scale = plot.LogScale{}
	}
	if bare {
		ticks = slices.Clone(ticks)
		for i := range ticks {
			ticks[i].Label = ""
		}
	}
	a.Color, a.Tick.Color = axisColor, axisColor
	a.Tick.Label.Font, a.Tick.Label.Color = sans(m.smallText), textColor
	a.Tick.Length, a.Tick.Marker = 3*m.ink, plot.ConstantTicks(ticks)
}

// A painter is the plot.Plotter that draws all the series of a panel.
type painter struct {
	Panel
	medium
	x, y      span
	gridLines []plot.Tick // of the y axis

	canvas     draw.Canvas
	across, up func(float64) vg.Length
}

// GlyphBoxes claims the overhang, so that panels line up wherever their ticks fall.
func (p painter) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	if p.field != nil {
		p.overhang.X += keyRoom
	}
	return []plot.GlyphBox{{X: 1, Y: 1, Rectangle: vg.Rectangle{Max: p.overhang}}}
}

func (p painter) grid() {
	c, pen := p.canvas, draw.LineStyle{Color: gridColor, Width: 0.25}
	for _, tick := range p.gridLines {
		if len(p.Categories) > 0 {
			c.StrokeLine2(pen, p.across(tick.Value), c.Min.Y, p.across(tick.Value), c.Max.Y)
		} else {
			c.StrokeLine2(pen, c.Min.X, p.up(tick.Value), c.Max.X, p.up(tick.Value))
		}
	}
}

// Plot draws bands first, so that none covers a line.
func (p painter) Plot(c draw.Canvas, g *plot.Plot) {
	p.canvas = c
	p.across, p.up = g.Transforms(&c)
	p.grid()
	if p.field != nil {
		p.paintField()
	}
	for _, s := range p.Series {
		if s.Kind == Line && len(s.Lo) > 0 {
			p.band(s)
		}
	}
	for i, s := range p.Series {
		switch s.Kind {
		case Line:
			p.line(s, (float64(i)+0.5)/float64(len(p.Series)))
		case Points:
			p.points(s)
		case Bars:
			p.bars(s, i)
		case Rules:
			p.rules(s)
		}
	}
}

func (p painter) at(x, y float64) vg.Point { return vg.Point{X: p.across(x), Y: p.up(y)} }

func (p painter) shows(s Series, i int) bool { return p.x.shows(s.X[i]) && p.y.shows(s.Y[i]) }

func (p painter) inside(s Series, i int) bool { return p.shows(s, i) && p.y.clamp(s.Y[i]) == s.Y[i] }

func (s Series) hasInterval(i int) bool {
	return len(s.Lo) > 0 && !math.IsNaN(s.Lo[i]) && !math.IsNaN(s.Hi[i])
}

// runs returns the stretches of consecutive indices below n that ok accepts.
func runs(n int, ok func(i int) bool) [][]int {
	var all [][]int
	open := false
	for i := range n {
		if ok(i) && !open {
			all = append(all, nil)
		}
		if open = ok(i); open {
			all[len(all)-1] = append(all[len(all)-1], i)
		}
	}
	return all
}

func (p painter) band(s Series) {
	for _, run := range runs(len(s.Y), func(i int) bool { return p.shows(s, i) && s.hasInterval(i) }) {
		var outline []vg.Point
		for _, i := range run {
			outline = append(outline, p.at(s.X[i], p.y.clamp(s.Lo[i])))
		}
		for _, i := range slices.Backward(run) {
			outline = append(outline, p.at(s.X[i], p.y.clamp(s.Hi[i])))
		}
		p.canvas.FillPolygon(s.Style.ink(p.bandOpacity()), outline)
	}
}

// line draws s. The phase, in (0, 1), staggers its markers against other lines'.
func (p painter) line(s Series, phase float64) {
	for _, run := range runs(len(s.Y), func(i int) bool { return p.shows(s, i) }) {
		points := make([]vg.Point, len(run))
		for k, i := range run {
			points[k] = p.at(s.X[i], s.Y[i])
		}
		p.canvas.StrokeLines(p.pen(s.Style), p.canvas.ClipLinesY(points)...)
		if len(run) == 1 && p.inside(s, run[0]) {
			p.drawMarker(p.canvas, Style{Color: s.Style.Color, Marker: Circle}, points[0])
		}
	}
	stride := 1
	if len(s.Y) > 3*p.markers {
		stride = len(s.Y) / p.markers
	}
	for i := int(phase * float64(stride)); i < len(s.Y); i += stride {
		if p.inside(s, i) {
			p.drawMarker(p.canvas, s.Style, p.at(s.X[i], s.Y[i]))
		}
	}
}

func (p painter) points(s Series) {
	whisker := draw.LineStyle{Color: s.Style.ink(0.5), Width: 0.8}
	for i := range s.Y {
		if !p.inside(s, i) {
			continue
		}
		at := p.at(s.X[i], s.Y[i])
		if s.hasInterval(i) {
			p.canvas.StrokeLine2(whisker, at.X, p.up(p.y.clamp(s.Lo[i])), at.X, p.up(p.y.clamp(s.Hi[i])))
		}
		p.drawMarker(p.canvas, s.Style, at)
	}
}

// bars draws s in the given slot of each category's row.
func (p painter) bars(s Series, slot int) {
	thickness := 0.7 / float64(len(p.Series))
	length := func(v float64) vg.Length { return p.across(p.y.clamp(v)) }
	whisker := draw.LineStyle{Color: textColor, Width: 0.8}
	for i, v := range s.Y {
		if !p.y.shows(v) {
			continue
		}
		top := 0.35 - float64(i) - float64(slot)*thickness
		fillBox(p.canvas, s.Style.ink(barOpacity), length(0), p.up(top-thickness), length(v), p.up(top))
		if s.hasInterval(i) {
			lo, hi, y := length(s.Lo[i]), length(s.Hi[i]), p.up(top-thickness/2)
			p.canvas.StrokeLine2(whisker, lo, y, hi, y)
			p.canvas.StrokeLine2(whisker, lo, y-2, lo, y+2)
			p.canvas.StrokeLine2(whisker, hi, y-2, hi, y+2)
		}
	}
}

func (p painter) rules(s Series) {
	for _, x := range s.X {
		if p.x.shows(x) {
			p.canvas.StrokeLine2(p.pen(s.Style), p.across(x), p.canvas.Min.Y, p.across(x), p.canvas.Max.Y)
		}
	}
}

func fillBox(c draw.Canvas, ink color.Color, x0, y0, x1, y1 vg.Length) {
	c.FillPolygon(ink, []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}})
}

func (m medium) pen(s Style) draw.LineStyle {
	pen := draw.LineStyle{Color: s.ink(1), Width: 1.2 * m.ink}
	for _, d := range dashes[s.Dash] {
		pen.Dashes = append(pen.Dashes, vg.Length(d)*m.ink)
	}
	return pen
}

// markerShapes are regular polygons, with the first corner at a share of a turn.
var markerShapes = [...]struct {
	corners      int
	turn, radius float64
}{
	Circle: {12, 0, 2.2}, Square: {4, 0.125, 2.7}, Triangle: {3, 0.25, 2.9},
	Diamond: {4, 0, 2.8}, Wedge: {3, 0.75, 2.9},
}

func (m medium) drawMarker(c draw.Canvas, s Style, at vg.Point) {
	if s.Marker == NoMarker {
		return
	}
	shape := markerShapes[s.Marker]
	corners := make([]vg.Point, shape.corners)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn + float64(i)/float64(shape.corners)))
		corners[i] = at.Add(vg.Point{X: vg.Length(shape.radius * cos), Y: vg.Length(shape.radius * sin)}.Scale(m.ink))
	}
	if !s.Hollow {
		c.FillPolygon(s.ink(1), corners)
		return
	}
	c.FillPolygon(color.White, corners)
	c.StrokeLines(draw.LineStyle{Color: s.ink(1), Width: 0.8 * m.ink}, append(corners, corners[0]))
}
