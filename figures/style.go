package figures

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"
)

// A Style is the look of a series.
type Style struct {
	Color  string // "#rrggbb"; empty picks the next colour of the palette
	Dash   Dash
	Marker Marker // on every point of Points, and on a few points of a Line
	Hollow bool   // draws only the marker's outline
}

// A Dash is a pattern of line.
type Dash int

// The patterns of line.
const (
	Solid Dash = iota
	Dashed
	DashDot
	Dotted
	DotPairs
	SparseDots
)

// dashes holds the lengths of ink and gap, in points.
var dashes = [...][]float64{
	Solid: nil, Dashed: {5, 2}, DashDot: {7, 2, 1.5, 2},
	Dotted: {1.5, 1.5}, DotPairs: {1.5, 1.2, 1.5, 3.5}, SparseDots: {1.5, 3},
}

// A Marker is a symbol for a point.
type Marker int

// The symbols. Points without a marker are drawn as circles.
const (
	NoMarker Marker = iota
	Circle
	Square
	Triangle
	Diamond
	Wedge // a triangle that points down
)

// Colours that stay apart under the common kinds of colour blindness, from the
// palettes of Okabe and Ito and of Paul Tol.
const (
	black     = "#000000"
	grey      = "#808080"
	blue      = "#0072b2"
	vermilion = "#d55e00"
	green     = "#009e73"
	orange    = "#e69f00"
	pink      = "#cc79a7"
	sky       = "#56b4e9"
	indigo    = "#332288"
	olive     = "#999933"
	purple    = "#aa4499"
	teal      = "#44aa99"
	wine      = "#882255"
	forest    = "#117733"
)

var palette = []string{blue, vermilion, green, purple, orange, sky, indigo}

// methodStyles follows one scheme: the marker tells the score (square: variance,
// triangle: its reduction, circle and diamond: information gain, wedge: exact)
// and the dash tells the quantity (solid: slope, dashed: |slope|, dash-dot: slope²).
var methodStyles = map[string]Style{
	"qr":   {black, Solid, NoMarker, false},
	"qr-p": {grey, Dashed, NoMarker, false},
	"fvar": {grey, Solid, Square, true},
	"fvr":  {olive, Solid, Triangle, true},
	"fig":  {forest, Solid, Circle, true},

	"dv":  {orange, Solid, Square, false},
	"dvr": {blue, Solid, Triangle, false},
	"dig": {vermilion, Solid, Circle, false},

	"dabv":        {olive, Dashed, Square, false},
	"dabvr":       {green, Dashed, Triangle, false},
	"dabig1":      {purple, Dashed, Circle, false},
	"dabig3":      {sky, Dashed, Diamond, false},
	"dabig-exact": {pink, Dashed, Wedge, false},

	"dsqv":        {pink, DashDot, Square, false},
	"dsqvr":       {wine, DashDot, Triangle, false},
	"dsqig1":      {indigo, DashDot, Circle, false},
	"dsqig2":      {teal, DashDot, Diamond, false},
	"dsqig-exact": {sky, DashDot, Wedge, false},
	"dsqvr-exact": {orange, DashDot, Wedge, true},

	"dig-joint": {indigo, Solid, Wedge, false},
	"dig-pairs": {green, Solid, Diamond, true},

	"trace": {green, Dashed, Square, true},
	"var1":  {orange, Dashed, Triangle, true},
	"var2":  {sky, Dashed, Diamond, true},

	"auto": {purple, Solid, Diamond, false},
}

// MethodStyle returns the style that an acquisition has in every figure. No two
// share both dash and marker, so they stay apart in greyscale. A global
// acquisition has the colour of its local form, with dots and a hollow marker.
// An unknown name gets the zero Style.
func MethodStyle(name string) Style {
	if style, ok := methodStyles[name]; ok {
		return style
	}
	style, ok := methodStyles[strings.TrimPrefix(name, "i")]
	if !ok || !strings.HasPrefix(name, "id") {
		return Style{}
	}
	style.Dash += Dotted
	style.Hollow = true
	return style
}

// A styleBook hands out styles in order of first appearance of a name.
type styleBook struct{ names []string }

func (b *styleBook) complete(s Series) Style {
	style := s.Style
	if style.Color == "" {
		i := slices.Index(b.names, s.Name)
		if i < 0 {
			i = len(b.names)
			b.names = append(b.names, s.Name)
		}
		style.Color = palette[i%len(palette)]
		if s.Style == (Style{}) && s.Kind == Line {
			style.Dash = Dash(i % len(dashes))
		}
		if s.Style == (Style{}) && s.Kind == Points {
			style.Marker = Circle + Marker(i)%Wedge
		}
	}
	if s.Kind == Points && style.Marker == NoMarker {
		style.Marker = Circle
	}
	return style
}

func (s Style) check() error {
	_, err := strconv.ParseUint(strings.TrimPrefix(s.Color, "#"), 16, 24)
	switch {
	case err != nil || len(s.Color) != 7 || s.Color[0] != '#':
		return fmt.Errorf("colour %q is not of the form #rrggbb", s.Color)
	case s.Dash < Solid || s.Dash > SparseDots:
		return fmt.Errorf("unknown dash %d", s.Dash)
	case s.Marker < NoMarker || s.Marker > Wedge:
		return fmt.Errorf("unknown marker %d", s.Marker)
	}
	return nil
}

// ink returns the colour of a checked style at the given opacity.
func (s Style) ink(opacity float64) color.NRGBA {
	v, _ := strconv.ParseUint(s.Color[1:], 16, 24)
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: uint8(255 * opacity)}
}

// bandOpacity fades bands as they get more numerous, so that lines stay on top.
func (p Panel) bandOpacity() float64 {
	bands := 0
	for _, s := range p.Series {
		if s.Kind == Line && len(s.Lo) > 0 {
			bands++
		}
	}
	return max(0.07, 0.22-0.014*float64(bands))
}
