package figures

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// A field fills a panel with a map: values[a][b] colours the cell from x[a] to x[a+1] and y[b] to y[b+1].
type field struct {
	x, y   []float64
	values [][]float64
	ramp   []string
}

// Ramps that darken steadily, so that they read in grey too. The first follows viridis.
var (
	valueRamp = []string{"#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725"}
	doubtRamp = []string{"#fff7ec", "#fdbb84", "#d55e00", "#7f2700"}
)

// keyRoom is the width of a map's colour key and its labels.
const keyRoom = 48

func (f *field) scale() span {
	s := emptySpan(false)
	for _, column := range f.values {
		s.include(column...)
	}
	return s.padded(0)
}

// shade returns the colour at a share of the way along the ramp.
func (f *field) shade(share float64) color.NRGBA {
	at := min(max(share, 0), 1) * float64(len(f.ramp)-1)
	k := min(int(at), len(f.ramp)-2)
	from, to := Style{Color: f.ramp[k]}.ink(1), Style{Color: f.ramp[k+1]}.ink(1)
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + (at-float64(k))*(float64(b)-float64(a)))) }
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 255}
}

// paintField draws the map and its key. Each cell reaches under the next, so that no seam shows.
func (p painter) paintField() {
	f, c, scale := p.field, p.canvas, p.field.scale()
	share := func(v float64) float64 { return (v - scale.lo) / (scale.hi - scale.lo) }
	for a, column := range f.values {
		for b, v := range column {
			if finite(v) {
				fillBox(c, f.shade(share(v)), p.across(f.x[a]), p.up(f.y[b]), min(p.across(f.x[a+1])+1, c.Max.X), min(p.up(f.y[b+1])+1, c.Max.Y))
			}
		}
	}
	const steps = 48
	height := func(share float64) vg.Length { return c.Min.Y + vg.Length(share)*(c.Max.Y-c.Min.Y) }
	for k := range steps {
		fillBox(c, f.shade((float64(k)+0.5)/steps), c.Max.X+6, height(float64(k)/steps), c.Max.X+14, height(min(1, float64(k+2)/steps)))
	}
	style := textStyle(p.smallText)
	style.XAlign = text.XLeft
	for _, tick := range scale.ticks(6) {
		c.FillText(style, vg.Point{X: c.Max.X + 17, Y: height(share(tick.Value))}, tick.Label)
	}
}

// A liveField is a field as web/charts.js reads it.
type liveField struct {
	Cells [][5]any `json:"cells"` // left, bottom, right, top, value
	Ramp  []string `json:"ramp"`
	Range [2]any   `json:"range"`
}

func (f *field) live(x, y span) *liveField {
	if f == nil {
		return nil
	}
	scale := f.scale()
	live := &liveField{Ramp: f.ramp, Range: [2]any{scale.number(scale.lo), scale.number(scale.hi)}}
	for a, column := range f.values {
		for b, v := range column {
			live.Cells = append(live.Cells, [5]any{x.number(f.x[a]), y.number(f.y[b]), x.number(f.x[a+1]), y.number(f.y[b+1]), scale.number(v)})
		}
	}
	return live
}

// firstOf is the caption of a figure that leaves some inputs out.
func firstOf(shown, all int) string {
	if all <= shown {
		return ""
	}
	return fmt.Sprintf("The first %d of %d inputs.", shown, all)
}

// someOf lists the first items for a caption, and counts the rest.
func someOf(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}
