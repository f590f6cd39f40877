package lesson

import (
	"cmp"
	"slices"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures"
	"example.com/gsa/figures/data/accuracy"
)

const errorLabel = "relative error, squared DGSM"

// Curves draws a panel for each problem of a grid, and in it each acquisition's
// relative error of the squared DGSM against the number of evaluations.
func Curves(results experiment.Results) figures.Figure {
	figure := figures.Figure{Name: "curves", Width: 720, PanelHeight: 210, Caption: "Means over the seeds, with two standard errors shaded."}
	for _, problem := range problemsOf(results) {
		panel := figures.Panel{Title: problem, XLabel: "evaluations", YLabel: errorLabel, LogY: true}
		for _, s := range results {
			if s.Problem != problem {
				continue
			}
			curve := figures.Series{Name: s.Acq, Style: styleOf(s.Acq)}
			for k, mean := range s.Curves[experiment.RelativeSq] {
				curve.X = append(curve.X, float64(s.Evaluations[k]))
				extend(&curve, mean.Mean, 2*mean.SE)
			}
			panel.Series = append(panel.Series, curve)
		}
		figure.Panels = append(figure.Panels, panel)
	}
	return figure
}

// styleOf marks a line that is not a built-in acquisition's, and leaves its colour to the palette.
func styleOf(name string) figures.Style {
	return cmp.Or(figures.MethodStyle(name), figures.Style{Marker: figures.Diamond})
}

func problemsOf(results experiment.Results) (names []string) {
	for _, s := range results {
		if !slices.Contains(names, s.Problem) {
			names = append(names, s.Problem)
		}
	}
	return names
}

// methodColors follows the acquisitions' colours in the other figures.
var methodColors = []struct{ method, color string }{
	{accuracy.PaperDIG, figures.MethodStyle("dig").Color},
	{accuracy.PaperQR, grey},
	{accuracy.DefaultQR, "#56b4e9"},
	{accuracy.Default, figures.MethodStyle("auto").Color},
}

// Errors draws bars of the methods' mean relative errors of the squared DGSM,
// problem by problem, from runs of one length.
func Errors(title string, runs accuracy.Runs) figures.Panel {
	results := runs.Errors()
	panel := figures.Panel{Title: title, YLabel: errorLabel, LogY: true, YMin: 0.001, YMax: 3, Categories: problemsOf(results)}
	for _, m := range methodColors {
		bars := figures.Series{Name: m.method, Kind: figures.Bars, Style: figures.Style{Color: m.color}}
		for _, problem := range panel.Categories {
			s, _ := results.Find(problem, m.method)
			mean := experiment.Mean(s.Final[experiment.RelativeSq])
			extend(&bars, mean.Mean, 2*mean.SE)
		}
		panel.Series = append(panel.Series, bars)
	}
	return panel
}

// Intervals draws, problem by problem, how often the intervals on the squared DGSM hold the
// truth and how wide they are, for the methods that have them and runs of one length.
func Intervals(runs accuracy.Runs) figures.Figure {
	names := problemsOf(runs.Errors())
	coverage := figures.Panel{Title: "How often they hold the truth", YLabel: "coverage, % (should be 90)", YMax: 100, Categories: names}
	width := figures.Panel{Title: "How wide they are", YLabel: "median width / truth", LogY: true, YMin: 1e-4, YMax: 100, Categories: names}
	for _, m := range methodColors {
		pooled := map[string]accuracy.Intervals{}
		for _, r := range runs.Of(m.method) {
			if r.Intervals != nil {
				pooled[r.Problem] = append(pooled[r.Problem], r.Intervals["sq"]...)
			}
		}
		if len(pooled) == 0 {
			continue
		}
		held := figures.Series{Name: m.method, Kind: figures.Bars, Style: figures.Style{Color: m.color}}
		wide := held
		for _, name := range names {
			held.Y, wide.Y = append(held.Y, 100*pooled[name].Coverage()), append(wide.Y, pooled[name].MedianWidth())
		}
		coverage.Series, width.Series = append(coverage.Series, held), append(width.Series, wide)
	}
	return figures.Figure{
		Name: "intervals", Title: "90% intervals on the squared DGSM", Width: 720, PanelHeight: 70 + 17*float64(len(names)),
		Panels: []figures.Panel{coverage, width},
	}
}
