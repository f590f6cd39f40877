// Package lesson draws the pictures of the tutorial notebooks, which are not in
// the paper. Package replica draws those that are.
package lesson

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/figures"
)

const (
	black = "#000000"
	blue  = "#0072b2"
	grey  = "#808080"
)

func derivative(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 { return fd.Derivative(f, x, &fd.Settings{Formula: fd.Central}) }
}

// Slices draws a row for each of the d inputs of f: f along that input, with the
// others at the centre of the unit cube, and then its slope, the slope's size and
// its square, each with its mean. If f is a sum of functions of one input, those means are its DGSMs.
func Slices(f func(x []float64) float64, d int) figures.Figure {
	figure := figures.Figure{Name: "slices", Columns: 4, Width: 720, PanelHeight: 150}
	for i := range d {
		along := func(t float64) float64 {
			x := slices.Repeat([]float64{0.5}, d)
			x[i] = t
			return f(x)
		}
		slope, input := derivative(along), fmt.Sprintf("x%d", i+1)
		value := figures.Curve("", 0, 1, along)
		value.Style.Color = black
		figure.Panels = append(figure.Panels,
			figures.Panel{Title: "f along " + input, XLabel: input, Series: []figures.Series{value}},
			averaged("slope", input, slope),
			averaged("|slope|", input, func(t float64) float64 { return math.Abs(slope(t)) }),
			averaged("slope²", input, func(t float64) float64 { return math.Pow(slope(t), 2) }))
	}
	for column := range figure.Columns {
		shareScale(figure.Panels, column, figure.Columns)
	}
	return figure
}

// averaged draws g on [0, 1], shaded down to zero, and its mean by the trapezoidal rule.
func averaged(name, input string, g func(float64) float64) figures.Panel {
	curve := figures.Curve("", 0, 1, g)
	curve.Style.Color = blue
	for _, y := range curve.Y {
		curve.Lo, curve.Hi = append(curve.Lo, min(y, 0)), append(curve.Hi, max(y, 0))
	}
	weights := slices.Repeat([]float64{1}, len(curve.Y))
	weights[0], weights[len(weights)-1] = 0.5, 0.5
	mean := math.Round(100*stat.Mean(curve.Y, weights))/100 + 0 // adding 0 turns −0 into 0
	level := figures.Series{Name: "mean", X: []float64{0, 1}, Y: []float64{mean, mean}, Style: figures.Style{Color: black, Dash: figures.Dashed}}
	return figures.Panel{Title: fmt.Sprintf("%s: mean %g", name, mean), XLabel: input, Series: []figures.Series{curve, level}}
}

// shareScale gives one y axis to every stride-th panel from the first.
func shareScale(panels []figures.Panel, first, stride int) {
	lo, hi := math.Inf(1), math.Inf(-1)
	for i := first; i < len(panels); i += stride {
		for _, s := range panels[i].Series {
			for _, y := range slices.Concat(s.Y, s.Lo, s.Hi) {
				lo, hi = min(lo, y), max(hi, y)
			}
		}
	}
	for i := first; i < len(panels); i += stride {
		panels[i].YMin, panels[i].YMax = lo-0.05*(hi-lo), hi+0.05*(hi-lo)
	}
}

// Posteriors draws a column for each process of one input on [0, 1]: what it
// believes of f, above what it believes of the slope.
func Posteriors(f func(x float64) float64, processes ...*gp.GP) figures.Figure {
	figure := figures.Figure{Name: "posteriors", Columns: len(processes), Width: 720, PanelHeight: 160}
	var slopes []figures.Panel
	for _, g := range processes {
		x, y := g.Data()
		value := belief("f", g, f, func(p gp.Posterior) (float64, float64) { return p.Mean, p.Variance })
		value.Title = fmt.Sprintf("%d runs", g.Len())
		value.Series = append(value.Series, figures.Series{Name: "runs", Kind: figures.Points, X: slices.Concat(x...), Y: y, Style: figures.Style{Color: black}})
		figure.Panels = append(figure.Panels, value)
		slopes = append(slopes, belief("slope", g, derivative(f), func(p gp.Posterior) (float64, float64) { return p.SlopeMean[0], p.SlopeVariance[0] }))
	}
	shareScale(figure.Panels, 0, 1)
	shareScale(slopes, 0, 1)
	figure.Panels = append(figure.Panels, slopes...)
	return figure
}

func belief(label string, g *gp.GP, truth func(float64) float64, moments func(gp.Posterior) (mean, variance float64)) figures.Panel {
	exact := figures.Curve("truth", 0, 1, truth)
	exact.Style = figures.Style{Color: black, Dash: figures.Dashed}
	band := figures.Series{Name: "posterior mean ± 2 standard deviations", Style: figures.Style{Color: blue}, X: exact.X}
	for _, x := range band.X {
		mean, variance := moments(g.At([]float64{x}))
		extend(&band, mean, 2*math.Sqrt(variance))
	}
	return figures.Panel{XLabel: "x", YLabel: label, Series: []figures.Series{band, exact}}
}

// extend appends a value with a margin on either side.
func extend(s *figures.Series, y, margin float64) {
	s.Y, s.Lo, s.Hi = append(s.Y, y), append(s.Lo, y-margin), append(s.Hi, y+margin)
}
