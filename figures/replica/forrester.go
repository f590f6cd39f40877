package replica

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures"
)

var forrester = func() func(x float64) float64 {
	p, err := problems.Lookup("forrester")
	if err != nil {
		panic(err)
	}
	return func(x float64) float64 { return p.F([]float64{x}) }
}()

// Forrester returns the process of Figure 1: the paper's model, fitted to six
// values of Forrester's function (6x − 2)² sin(12x − 4) on [0, 1]. The paper does
// not give its six points, so these are our choice.
func Forrester() (*gp.GP, error) {
	return fitForrester([]float64{0.04, 0.2, 0.33, 0.6, 0.78, 0.96})
}

func fitForrester(points []float64) (*gp.GP, error) {
	var x [][]float64
	var y []float64
	for _, at := range points {
		x, y = append(x, []float64{at}), append(y, forrester(at))
	}
	return gp.Fit(x, y, gp.FitOptions{})
}

// Choose returns the point of [0, 1] that the named acquisition scores highest
// under a process of one input.
func Choose(g *gp.GP, name string) (float64, error) {
	_, best, err := choose(g, name)
	return best, err
}

func choose(g *gp.GP, name string) (acq.Acquisition, float64, error) {
	info, err := acq.Lookup(name)
	if err != nil {
		return nil, 0, err
	}
	if info.Build == nil {
		return nil, 0, fmt.Errorf("%s is a fixed design: it gives points no score", name)
	}
	if g.Dim() != 1 {
		return nil, 0, fmt.Errorf("the process has %d inputs, not one", g.Dim())
	}
	x, _ := g.Data()
	a := info.Build(g, acq.Settings{})
	best, _, err := acq.Maximize(context.Background(), a, 1, x, rand.New(rand.NewPCG(0, 0)), acq.Search{})
	if err != nil {
		return nil, 0, err
	}
	return a, best[0], nil
}

// A quantity is f, or its slope raised in size to a power, with 0 for the slope itself.
type quantity struct {
	label string
	slope bool
	power float64
}

var quantities = []quantity{{"f", false, 0}, {"df/dx", true, 0}, {"|df/dx|", true, 1}, {"(df/dx)²", true, 2}}

func (q quantity) truth(f func(float64) float64, x float64) float64 {
	if !q.slope {
		return f(x)
	}
	slope := fd.Derivative(f, x, &fd.Settings{Formula: fd.Central})
	if q.power == 0 {
		return slope
	}
	return math.Pow(math.Abs(slope), q.power)
}

// posterior returns the mean and the central 95% interval.
func (q quantity) posterior(p gp.Posterior) (mean, lo, hi float64) {
	mean, variance := p.Mean, p.Variance
	if q.slope {
		mean, variance = p.SlopeMean[0], p.SlopeVariance[0]
	}
	normal := distuv.Normal{Mu: mean, Sigma: math.Sqrt(variance)}
	switch q.power {
	case 0:
		return mean, normal.Quantile(0.025), normal.Quantile(0.975)
	case 1:
		mean, _, _ = entropy.AbsMean(mean, variance)
	default:
		mean, _, _ = entropy.SqMean(mean, variance)
	}
	return mean, math.Pow(foldedQuantile(normal, 0.025), q.power), math.Pow(foldedQuantile(normal, 0.975), q.power)
}

// foldedQuantile solves P(|X| ≤ q) = p by bisection.
func foldedQuantile(x distuv.Normal, p float64) float64 {
	lo, hi := 0.0, math.Abs(x.Mu)+10*x.Sigma
	for range 40 {
		if mid := (lo + hi) / 2; x.CDF(mid)-x.CDF(-mid) < p {
			lo = mid
		} else {
			hi = mid
		}
	}
	return hi
}

func (q quantity) panel(f func(float64) float64, g *gp.GP, at []float64) figures.Panel {
	posterior := figures.Series{Name: "posterior mean and 95% interval", X: at, Style: figures.Style{Color: "#0072b2"}}
	truth := figures.Series{Name: "truth", X: at, Style: figures.Style{Color: "#000000", Dash: figures.Dashed}}
	for _, x := range at {
		mean, lo, hi := q.posterior(g.At([]float64{x}))
		posterior.Y, posterior.Lo, posterior.Hi = append(posterior.Y, mean), append(posterior.Lo, lo), append(posterior.Hi, hi)
		truth.Y = append(truth.Y, q.truth(f, x))
	}
	p := figures.Panel{XLabel: "x", YLabel: q.label, Series: []figures.Series{posterior, truth}}
	if !q.slope {
		p.Series = append(p.Series, observations(g))
	}
	return p
}

func observations(g *gp.GP) figures.Series {
	x, y := g.Data()
	return figures.Series{Name: "observations", Kind: figures.Points, X: slices.Concat(x...), Y: y, Style: figures.Style{Color: "#000000"}}
}

// scorePanel draws an acquisition and returns its maximiser. Local gains dip
// at an observation and peak just beside it, so those places are drawn too.
func scorePanel(g *gp.GP, name string, at []float64) (figures.Panel, float64, error) {
	a, best, err := choose(g, name)
	if err != nil {
		return figures.Panel{}, 0, err
	}
	seen := observations(g)
	clear(seen.Y)
	score := figures.Series{X: append(slices.Clone(at), best), Style: figures.Style{Color: figures.MethodStyle(name).Color}}
	for _, x := range seen.X {
		score.X = append(score.X, max(0, x-0.003), x, min(1, x+0.003))
	}
	slices.Sort(score.X)
	for _, x := range score.X {
		score.Y = append(score.Y, a.Value(nil, []float64{x}))
	}
	rule := figures.Series{Name: "maximiser", Kind: figures.Rules, X: []float64{best}, Style: figures.Style{Color: "#000000", Dash: figures.Dotted}}
	return figures.Panel{XLabel: "x", YLabel: name, Series: []figures.Series{score, seen, rule}}, best, nil
}

var forresterFigure = illustration{drawForrester, "Left: what six observations say about each quantity. Right: what " +
	"one more observation at x would teach about that quantity at x. The six points are our choice."}

func drawForrester() (figures.Figure, error) {
	g, err := Forrester()
	if err != nil {
		return figures.Figure{}, err
	}
	f, err := Gains(forrester, g)
	f.PanelHeight = 78
	return f, err
}

// Gains draws the panels of Figure 1 for any function on [0, 1], and a process of its values.
func Gains(truth func(x float64) float64, g *gp.GP) (figures.Figure, error) {
	f := figures.Figure{Name: "gains", Columns: 2, Width: 720, PanelHeight: 125}
	at := floats.Span(make([]float64, 401), 0, 1)
	for i, name := range []string{"fig", "dig", "dabig1", "dsqig1"} {
		score, _, err := scorePanel(g, name, at)
		if err != nil {
			return f, err
		}
		posterior := quantities[i].panel(truth, g, at)
		posterior.Title = "Posterior of " + quantities[i].label
		score.Title, score.YLabel = "Information gain about "+quantities[i].label+" ("+PaperName(name)+")", "nats"
		f.Panels = append(f.Panels, posterior, score)
	}
	return f, nil
}

// Steps returns a chart that steps through a run of each named acquisition on
// Forrester's function, from the observations of Figure 1 up to a budget.
func Steps(budget int, acqs ...string) (figures.Chart, error) {
	start, err := Forrester()
	if err != nil {
		return figures.Chart{}, err
	}
	x, _ := start.Data()
	return steps(forrester, fitForrester, slices.Concat(x...), budget, acqs...)
}

// StepsOn is [Steps] for any function on [0, 1] and any first points. fit returns the process of the function's values at some points.
func StepsOn(truth func(x float64) float64, fit func(points []float64) *gp.GP, start []float64, budget int, acqs ...string) (figures.Chart, error) {
	return steps(truth, func(points []float64) (*gp.GP, error) { return fit(points), nil }, start, budget, acqs...)
}

func steps(truth func(float64) float64, fit func([]float64) (*gp.GP, error), start []float64, budget int, acqs ...string) (_ figures.Chart, err error) {
	if budget < len(start) {
		return figures.Chart{}, fmt.Errorf("a budget of %d is less than the %d first points", budget, len(start))
	}
	slider := figures.Control{Label: "Evaluations", Slider: true}
	for n := len(start); n <= budget; n++ {
		slider.Choices = append(slider.Choices, strconv.Itoa(n))
	}
	runs := make([][]figures.Figure, len(acqs))
	for i, name := range acqs {
		if runs[i], err = run(truth, fit, start, name, budget); err != nil {
			return figures.Chart{}, err
		}
	}
	return figures.Chart{
		Name:     "steps",
		Controls: []figures.Control{{Label: "Acquisition", Choices: acqs}, slider},
		View:     func(choices []int) figures.Figure { return runs[choices[0]][choices[1]] },
	}, nil
}

// run returns a figure for each step, refitting after every observation.
func run(truth func(float64) float64, fit func([]float64) (*gp.GP, error), start []float64, name string, budget int) ([]figures.Figure, error) {
	at := floats.Span(make([]float64, 81), 0, 1)
	var views []figures.Figure
	for points := slices.Clone(start); len(points) <= budget; {
		g, err := fit(points)
		if err != nil {
			return nil, err
		}
		score, best, err := scorePanel(g, name, at)
		if err != nil {
			return nil, err
		}
		views = append(views, figures.Figure{
			Title:  fmt.Sprintf("%s after %d evaluations", name, g.Len()),
			Panels: []figures.Panel{quantities[0].panel(truth, g, at), quantities[1].panel(truth, g, at), score},
		})
		points = append(points, best)
	}
	return views, nil
}
