package figures

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	barOpacity     = 0.7
	markersPerLine = 4
)

// plot returns the axes and data of p as a gonum plot, for a tile of about the given size.
func (p Panel) plot(size vg.Point) *plot.Plot {
	g := plot.New()
	g.BackgroundColor = nil
	x, y := p.spans()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, gridColor
	across, up := min(8, max(4, int(size.X/36))), min(8, max(5, int(size.Y/26)))
	if n := len(p.Categories); n > 0 {
		setAxis(&g.X, y, y.ticks(across-1))
		setAxis(&g.Y, span{lo: 0.5 - float64(n), hi: 0.5}, p.categoryTicks(size.X*0.4))
		g.Y.Tick.Label.Font = sans(normalText)
		grid.Vertical.Color, grid.Horizontal.Color = gridColor, nil
	} else {
		setAxis(&g.X, x, x.ticks(across))
		setAxis(&g.Y, y, y.ticks(up))
	}
	g.Add(grid, painter{Panel: p, x: x, y: y})
	return g
}

func (p Panel) categoryTicks(width vg.Length) []plot.Tick {
	ticks := make([]plot.Tick, len(p.Categories))
	for i, name := range p.Categories {
		ticks[i] = plot.Tick{Value: -float64(i), Label: shorten(name, normalText, width)}
	}
	return ticks
}

func setAxis(a *plot.Axis, s span, ticks []plot.Tick) {
	a.Min, a.Max, a.Padding = s.lo, s.hi, 0
	if s.log {
		a.Scale = plot.LogScale{}
	}
	a.Color, a.Tick.Color = axisColor, axisColor
	a.Tick.Label.Font, a.Tick.Label.Color = sans(smallText), textColor
	a.Tick.Length, a.Tick.Marker = 3, plot.ConstantTicks(ticks)
}

// A painter is the plot.Plotter that draws all the series of a panel.
type painter struct {
	Panel
	x, y span

	canvas     draw.Canvas
	across, up func(float64) vg.Length
}

// overhang is the room to the right of the data and above it, for the last ticks' labels.
var overhang = vg.Point{X: 10, Y: 6}

// GlyphBoxes claims that room, so that panels line up wherever their ticks fall.
func (painter) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 1, Y: 1, Rectangle: vg.Rectangle{Max: overhang}}}
}

// Plot draws bands first, so that none covers a line.
func (p painter) Plot(c draw.Canvas, g *plot.Plot) {
	p.canvas = c
	p.across, p.up = g.Transforms(&c)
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
		p.canvas.StrokeLines(s.Style.pen(), p.canvas.ClipLinesY(points)...)
		if len(run) == 1 && p.inside(s, run[0]) {
			drawMarker(p.canvas, Style{Color: s.Style.Color, Marker: Circle}, points[0])
		}
	}
	stride := 1
	if len(s.Y) > 3*markersPerLine {
		stride = len(s.Y) / markersPerLine
	}
	for i := int(phase * float64(stride)); i < len(s.Y); i += stride {
		if p.inside(s, i) {
			drawMarker(p.canvas, s.Style, p.at(s.X[i], s.Y[i]))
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
		drawMarker(p.canvas, s.Style, at)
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
			p.canvas.StrokeLine2(s.Style.pen(), p.across(x), p.canvas.Min.Y, p.across(x), p.canvas.Max.Y)
		}
	}
}

func fillBox(c draw.Canvas, ink color.Color, x0, y0, x1, y1 vg.Length) {
	c.FillPolygon(ink, []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}})
}

func (s Style) pen() draw.LineStyle {
	pen := draw.LineStyle{Color: s.ink(1), Width: 1.2}
	for _, d := range dashes[s.Dash] {
		pen.Dashes = append(pen.Dashes, vg.Length(d))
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

func drawMarker(c draw.Canvas, s Style, at vg.Point) {
	if s.Marker == NoMarker {
		return
	}
	shape := markerShapes[s.Marker]
	corners := make([]vg.Point, shape.corners)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn + float64(i)/float64(shape.corners)))
		corners[i] = at.Add(vg.Point{X: vg.Length(shape.radius * cos), Y: vg.Length(shape.radius * sin)})
	}
	if !s.Hollow {
		c.FillPolygon(s.ink(1), corners)
		return
	}
	c.FillPolygon(color.White, corners)
	c.StrokeLines(draw.LineStyle{Color: s.ink(1), Width: 0.8}, append(corners, corners[0]))
}
