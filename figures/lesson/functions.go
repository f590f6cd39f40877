package lesson

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/figures"
)

// A Line is a function of one number, with its name in a legend.
type Line struct {
	Name string
	F    func(x float64) float64
}

func (l Line) at(x []float64) figures.Series {
	s := figures.Series{Name: l.Name, X: x}
	for _, at := range x {
		s.Y = append(s.Y, l.F(at))
	}
	return s
}

// lineStyles let a later line show an earlier one that it covers.
var lineStyles = []figures.Style{
	{Color: black}, {Color: "#d55e00", Dash: figures.Dashed}, {Color: blue, Dash: figures.DashDot}, {Color: "#009e73", Dash: figures.Dotted},
}

// Lines draws functions at the points x.
func Lines(xLabel, yLabel string, x []float64, lines ...Line) figures.Figure {
	panel := figures.Panel{XLabel: xLabel, YLabel: yLabel}
	for k, line := range lines {
		s := line.at(x)
		if k < len(lineStyles) {
			s.Style = lineStyles[k]
		}
		panel.Series = append(panel.Series, s)
	}
	return figures.Figure{Name: "lines", Width: 560, PanelHeight: 190, Panels: []figures.Panel{panel}}
}

// Approximations draws an entropy and formulas for it at the points x, on a logarithmic axis, and beside that the
// formulas' errors. The axes keep to the exact values and to errors within ±most, since a formula may diverge.
func Approximations(xLabel string, x []float64, most float64, exact Line, formulas ...Line) figures.Figure {
	f := Lines(xLabel, "entropy, nats", x, append([]Line{exact}, formulas...)...)
	values := &f.Panels[0]
	truth := values.Series[0].Y
	values.LogX, values.YMin, values.YMax = true, floats.Min(truth)-most, floats.Max(truth)+most
	errors := figures.Panel{XLabel: xLabel, YLabel: "error, nats", LogX: true, YMin: -most, YMax: most}
	for _, s := range values.Series {
		s.Y = floats.SubTo(make([]float64, len(x)), s.Y, truth)
		errors.Series = append(errors.Series, s)
	}
	f.Name, f.Width, f.Panels = "approximations", 720, append(f.Panels, errors)
	return f
}

// Draws shows about 30 of some functions, given by their values at the points x, with the truth and its values at the runs.
func Draws(truth func(x float64) float64, runs, x []float64, draws [][]float64) figures.Panel {
	panel := figures.Panel{Title: fmt.Sprintf("%d runs", len(runs)), XLabel: "x", YLabel: "f"}
	for k := 0; k < len(draws); k += max(len(draws)/30, 1) { // neighbours are alike
		panel.Series = append(panel.Series, figures.Series{Name: "drawn functions", X: x, Y: draws[k], Style: figures.Style{Color: "#9ecae1"}})
	}
	exact, seen := Line{"truth", truth}.at(x), Line{"runs", truth}.at(runs)
	exact.Style, seen.Style, seen.Kind = figures.Style{Color: black, Dash: figures.Dashed}, figures.Style{Color: black}, figures.Points
	panel.Series = append(panel.Series, exact, seen)
	reach := floats.Max(exact.Y) - floats.Min(exact.Y)
	panel.YMin, panel.YMax = floats.Min(exact.Y)-reach/2, floats.Max(exact.Y)+reach/2
	return panel
}

// Square draws where runs lie in the unit square of their first two inputs, the first so many apart from the rest,
// and the edge of the region of that square where inside holds, unless that is nil.
func Square(title string, runs [][]float64, first int, inside func(x []float64) bool) figures.Panel {
	points := func(name string, runs [][]float64, style figures.Style) figures.Series {
		s := figures.Series{Name: name, Kind: figures.Points, Style: style}
		for _, x := range runs {
			s.X, s.Y = append(s.X, x[0]), append(s.Y, x[1])
		}
		return s
	}
	frame := figures.Series{X: []float64{0, 1, 1, 0, 0}, Y: []float64{0, 0, 1, 1, 0}, Style: figures.Style{Color: grey}}
	first = min(first, len(runs))
	panel := figures.Panel{Title: title, XLabel: "x1", YLabel: "x2", Series: []figures.Series{frame}}
	if inside != nil {
		panel.Series = append(panel.Series, edgeOf(inside))
	}
	panel.Series = append(panel.Series,
		points("first runs", runs[:first], figures.Style{Color: black, Marker: figures.Square, Hollow: true}),
		points("chosen runs", runs[first:], figures.Style{Color: blue, Marker: figures.Circle}))
	return panel
}

func edgeOf(inside func(x []float64) bool) figures.Series {
	const cells = 150
	edge := figures.Series{Name: "threshold", Kind: figures.Points, Style: figures.Style{Color: "#c8c8c8"}}
	at := func(i, j int) bool { return inside([]float64{float64(i) / cells, float64(j) / cells}) }
	for i := range cells {
		for j := range cells {
			if here := at(i, j); here != at(i+1, j) || here != at(i, j+1) {
				edge.X, edge.Y = append(edge.X, float64(i)/cells), append(edge.Y, float64(j)/cells)
			}
		}
	}
	return edge
}
