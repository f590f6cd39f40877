// Package figures draws charts from one plain description.
//
// A [Figure] is a grid of panels, and a [Panel] holds series: lines with bands,
// points, bars with intervals, and vertical rules. gonum/plot draws a Figure as
// SVG, PDF or PNG, with the same bytes every time. go-echarts draws it as a live
// chart that needs no network: see [Chart].
package figures

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"example.com/gsa/figures/internal/canvas"
)

// A Figure is a grid of panels above one legend, which lists the named series.
type Figure struct {
	Name    string // stem of its files; empty means "figure"
	Title   string
	Caption string // small print under the legend
	Panels  []Panel

	Columns     int     // panels in a row; zero means up to three
	Width       float64 // in points; zero suits the number of columns
	PanelHeight float64 // in points; zero suits the panels

	// Print sets the figure for a printed page: in type of 6 and 7 points, and
	// 5.5 inches wide unless Width is given. A panel's title and labels may
	// then have several lines. The PDF and the SVG leave Title and Caption to
	// the page; the PNG, which is for a screen, has them and is enlarged.
	Print bool
}

// A Panel is one pair of axes. A panel without series is left blank.
type Panel struct {
	Title          string
	XLabel, YLabel string
	LogX, LogY     bool    // values that are not positive are left out
	YMin, YMax     float64 // limits of the y axis; equal ones fit the data
	ShareY         bool    // has one y axis with the panel before it, which fits the data of both
	Series         []Series

	// Categories name the bars, from the top down. Bars lie flat, so in a panel
	// that has categories the y axis is the horizontal one.
	Categories []string

	xTicks, yTicks []plot.Tick // in place of round numbers
	field          *field      // a map under the series
}

// Kind says how a series is drawn.
type Kind int

// The kinds of series.
const (
	Line   Kind = iota // through (X, Y), shaded from Lo to Hi
	Points             // at (X, Y), with whiskers from Lo to Hi
	Bars               // of length Y, one per category, with whiskers from Lo to Hi
	Rules              // vertical, at each X
)

// A Series is one set of values. NaN and infinite values leave a gap.
type Series struct {
	Name   string // its entry in the legend; empty means none
	Kind   Kind
	X, Y   []float64
	Lo, Hi []float64 // an interval around each Y; may be nil
	Style  Style     // zero picks one that series of the same name share
	// Hidden switches a named series off until it is clicked in a live chart's
	// legend. A picture leaves it out.
	Hidden bool
}

// Curve returns the line through f at 200 evenly spaced points from lower to upper.
func Curve(name string, lower, upper float64, f func(x float64) float64) Series {
	const n = 200
	s := Series{Name: name, X: make([]float64, n), Y: make([]float64, n)}
	for i := range n {
		s.X[i] = lower + (upper-lower)*float64(i)/(n-1)
		s.Y[i] = f(s.X[i])
	}
	return s
}

// prepared checks f and returns a copy with every default filled in.
func (f Figure) prepared() (Figure, error) {
	if f.Name == "" {
		f.Name = "figure"
	}
	if len(f.Panels) == 0 {
		return f, fmt.Errorf("figure %q has no panels", f.Name)
	}
	f.Panels = slices.Clone(f.Panels)
	var styles styleBook
	for i := range f.Panels {
		p := &f.Panels[i]
		p.Series = slices.Clone(p.Series)
		for j := range p.Series {
			s := &p.Series[j]
			s.Style = styles.complete(*s)
			if err := errors.Join(s.check(len(p.Categories)), s.Style.check()); err != nil {
				return f, fmt.Errorf("figure %q, panel %d, series %d: %w", f.Name, i+1, j+1, err)
			}
		}
	}
	shareAxes(f.Panels)
	f.fillSizes()
	return f, nil
}

func (f *Figure) fillSizes() {
	if f.Columns <= 0 {
		f.Columns = min(3, len(f.Panels))
	}
	if f.Width <= 0 && f.Print {
		f.Width = canvas.PrintWidth
	}
	if f.Width <= 0 {
		f.Width = min(720, 200+230*float64(f.Columns))
	}
	if f.PanelHeight > 0 {
		return
	}
	for _, p := range f.Panels {
		height := min(260, max(125, 0.7*f.Width/float64(f.Columns)))
		if len(p.Categories) > 0 {
			lines := max(1, len(p.Series))
			for _, tick := range p.categoryTicks(screen.normalText, 0.4*(vg.Length(f.Width)/vg.Length(f.Columns)-3*screen.margin)) {
				lines = max(lines, 1+strings.Count(tick.Label, "\n"))
			}
			height = 60 + float64(len(p.Categories)*(7+10*lines))
		}
		f.PanelHeight = max(f.PanelHeight, height)
	}
}

func (s Series) check(categories int) error {
	switch {
	case s.Kind < Line || s.Kind > Rules:
		return fmt.Errorf("unknown kind %d", s.Kind)
	case s.Hidden && s.Name == "":
		return errors.New("a hidden series needs a name, by which the legend can show it")
	case s.Kind == Bars && (len(s.Y) != categories || categories == 0):
		return fmt.Errorf("%d bars for %d categories", len(s.Y), categories)
	case s.Kind != Bars && categories > 0:
		return errors.New("a panel with categories holds only bars")
	case (s.Kind == Line || s.Kind == Points) && len(s.X) != len(s.Y):
		return fmt.Errorf("%d values in X and %d in Y", len(s.X), len(s.Y))
	case len(s.Lo)+len(s.Hi) > 0 && (len(s.Lo) != len(s.Y) || len(s.Hi) != len(s.Y)):
		return fmt.Errorf("%d values in Y, %d in Lo and %d in Hi", len(s.Y), len(s.Lo), len(s.Hi))
	}
	return nil
}

// legend returns the first series of each name.
func (f Figure) legend() []Series {
	var entries []Series
	seen := map[string]bool{"": true}
	for _, p := range f.Panels {
		for _, s := range p.Series {
			if !seen[s.Name] {
				seen[s.Name] = true
				entries = append(entries, s)
			}
		}
	}
	return entries
}

// String names f for those who cannot see it.
func (f Figure) String() string {
	first := ""
	if len(f.Panels) > 0 {
		first = f.Panels[0].Title
	}
	return "[" + cmp.Or(f.Title, f.Name, first, "figure") + "]"
}
