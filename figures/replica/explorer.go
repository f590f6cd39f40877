package replica

import (
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures"
)

// firstCurves are those that the explorer starts with: both baselines, and the two scores that the ranking turns on.
var firstCurves = []string{"qr", "fvar", "dvr", "dig"}

// Explorer returns a chart of every acquisition that was run, with menus for the
// problem, the metric and the protocol. It holds the named problems, or else all 13.
func Explorer(names ...string) (figures.Chart, error) {
	if len(names) == 0 {
		names = allProblems
	}
	metrics := slices.Concat(sqGrid.metrics, absGrid.metrics, rawGrid.metrics, rankingGrid.metrics)
	protocols := []protocol{corrected, asPublished}
	controls := []figures.Control{{Label: "Problem", Choices: names}, {Label: "Metric"}, {Label: "Protocol"}}
	for _, metric := range metrics {
		controls[1].Choices = append(controls[1].Choices, metricLabels[metric])
	}
	views := map[[3]int]figures.Figure{}
	for k, p := range protocols {
		controls[2].Choices = append(controls[2].Choices, p.name)
		for j, metric := range metrics {
			for i, problem := range names {
				view, err := p.explorerView(problem, metric)
				if err != nil {
					return figures.Chart{}, err
				}
				views[[3]int{i, j, k}] = view
			}
		}
	}
	return figures.Chart{
		Name: "explorer", Heading: "The paper's experiments, as published and as corrected",
		Intro: "Our runs of the methods of Belakaria et al. (NeurIPS 2024). “As published” keeps the output scaling of the first five " +
			"points, as the authors' loop does; “corrected” does not. A lower RMSE is better, and a higher NDCG. " +
			"In lower case, a method's name is the one that dgsmal takes.",
		Controls: controls,
		View: func(choices []int) figures.Figure {
			var key [3]int
			copy(key[:], choices)
			return views[key]
		},
	}, nil
}

func (p protocol) explorerView(problem string, metric experiment.Metric) (figures.Figure, error) {
	acqs := slices.Clone(localAcqs)
	for _, summary := range p.results() {
		if summary.Problem == problem && !slices.Contains(acqs, summary.Acq) {
			acqs = append(acqs, summary.Acq)
		}
	}
	panel, err := curves(p.results(), problem, metric, acqs)
	panel.Title = fmt.Sprintf("%s, %s", oneLine(panel.Title), p.name)
	for i := range panel.Series {
		panel.Series[i].Hidden = !slices.Contains(firstCurves, acqs[i])
	}
	return figures.Figure{
		Name: "explorer", Width: 680, PanelHeight: 340, Panels: []figures.Panel{panel},
		Caption: meansCaption(p.origin().Seeds) + " In the live chart, click the legend to add or hide a method, and hover for values.",
	}, err
}
