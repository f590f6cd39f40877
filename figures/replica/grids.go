package replica

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures"
	"example.com/gsa/figures/data"
)

// A grid has a panel for each metric and problem, and in it a curve for each acquisition.
type grid struct {
	metrics  []experiment.Metric
	problems []string
	acqs     []string
	ourPick  string // what the paper leaves open
}

var (
	mainProblems = strings.Fields(`branin ishigami1 ishigami2 hartmann4 vehicle-safety-weight
		vehicle-safety-acceleration car-side-impact-weight gsobol10 gsobol15 morris`)
	extraProblems    = strings.Fields("hartmann3 gsobol6 a-function")
	allProblems      = slices.Concat(mainProblems, extraProblems)
	tiedProblems     = strings.Fields("a-function morris")
	distinctProblems = slices.DeleteFunc(slices.Clone(allProblems), func(name string) bool { return slices.Contains(tiedProblems, name) })
	globalProblems   = strings.Fields("branin ishigami1 hartmann4 gsobol6")

	baselines = strings.Fields("qr fvar fig")
	rawAcqs   = strings.Fields("dv dvr dig")
	absAcqs   = strings.Fields("dabv dabvr dabig1 dabig3")
	sqAcqs    = strings.Fields("dsqv dsqvr dsqig1 dsqig2")
	localAcqs = slices.Concat(baselines, rawAcqs, absAcqs, sqAcqs)

	bothErrors = []experiment.Metric{experiment.RMSEAbs, experiment.RMSESq}

	rawGrid     = grid{metrics: []experiment.Metric{experiment.RMSERaw}, acqs: slices.Concat(baselines, rawAcqs)}
	absGrid     = grid{metrics: bothErrors[:1], acqs: slices.Concat(baselines, absAcqs)}
	sqGrid      = grid{metrics: bothErrors[1:], acqs: slices.Concat(baselines, sqAcqs)}
	allGrid     = grid{metrics: bothErrors, problems: allProblems, acqs: localAcqs}
	rankingGrid = grid{metrics: []experiment.Metric{experiment.NDCGAbs, experiment.NDCGSq}, acqs: localAcqs, ourPick: "methods"}

	subspaceGrid       = grid{bothErrors, strings.Fields("ishigami1 gsobol6 gsobol10"), strings.Fields("qr dig dsqig1 trace var1 var2"), "problems"}
	globalVarianceGrid = grid{bothErrors, globalProblems, strings.Fields("dvr idvr dabvr idabvr dsqvr idsqvr"), "problems"}
	globalGainGrid     = grid{bothErrors, globalProblems, strings.Fields("dig idig dabig1 idabig1 dsqig1 idsqig1"), "problems"}
	perturbedGrid      = grid{bothErrors[1:], mainProblems[:8], strings.Fields("qr qr-p dig dsqig1"), "problems and methods"}
)

var metricLabels = map[experiment.Metric]string{
	experiment.RMSERaw: "RMSE, raw", experiment.RMSEAbs: "RMSE, absolute", experiment.RMSESq: "RMSE, squared",
	experiment.NDCGAbs: "NDCG, absolute", experiment.NDCGSq: "NDCG, squared",
}

func (g grid) on(problems []string) grid {
	g.problems = problems
	return g
}

// draw puts the metrics of a problem one above the other.
func (g grid) draw() (figures.Figure, error) {
	rows := (len(g.problems) + 4) / 5 // of at most five problems, filled evenly
	f := figures.Figure{Columns: (len(g.problems) + rows - 1) / rows, Width: 760, PanelHeight: 165, Caption: caption()}
	if g.ourPick != "" {
		f.Caption += " The paper does not name its " + g.ourPick + "; these are our choice."
	}
	for row := range slices.Chunk(g.problems, f.Columns) {
		for _, metric := range g.metrics {
			for _, problem := range row {
				p, err := curves(problem, metric, g.acqs)
				if err != nil {
					return f, err
				}
				f.Panels = append(f.Panels, p)
			}
			f.Panels = append(f.Panels, make([]figures.Panel, f.Columns-len(row))...)
		}
	}
	return f, nil
}

func caption() string {
	return fmt.Sprintf("Mean of %d seeds, with two standard errors shaded. The number of inputs is in brackets.", data.Origin().Seeds)
}

var abbreviate = strings.NewReplacer("vehicle-safety", "vehicle", "side-impact-", "")

// curves draws a metric against the number of evaluations.
func curves(problem string, metric experiment.Metric, acqs []string) (figures.Panel, error) {
	definition, err := problems.Lookup(problem)
	p := figures.Panel{
		Title:  fmt.Sprintf("%s (%d)", abbreviate.Replace(problem), len(definition.Inputs)),
		XLabel: "evaluations", YLabel: metricLabels[metric],
		LogY: !isRanking(metric),
	}
	for _, acq := range acqs {
		summary, ok := data.Results().Find(problem, acq)
		if !ok {
			return p, missing(problem, acq)
		}
		s := figures.Series{Name: acq, Style: figures.MethodStyle(acq)}
		for step, stat := range summary.Curves[metric] {
			s.X = append(s.X, float64(summary.Evaluations[step]))
			addStat(&s, stat)
			if isRanking(metric) {
				s.Hi[step] = min(s.Hi[step], 1) // a perfect ranking
			}
		}
		p.Series = append(p.Series, s)
	}
	if p.LogY {
		keepFlatCurvesFlat(&p)
	}
	return p, err
}

// keepFlatCurvesFlat makes the axis span at least a tenth of the error, or a
// change of one part in a thousand would look like learning.
func keepFlatCurvesFlat(p *figures.Panel) {
	lo, hi := math.Inf(1), 0.0
	for _, s := range p.Series {
		lo, hi = min(lo, slices.Min(s.Lo)), max(hi, slices.Max(s.Hi))
	}
	if lo > 0.9*hi {
		p.YMin, p.YMax = 0.9*hi, 1.01*hi
	}
}

func missing(problem, acq string) error {
	return fmt.Errorf("there are no results for %s on %s", acq, problem)
}

// Explorer returns a chart of every acquisition that was run, with menus for the
// problem and the metric. It holds the named problems, or else all 13.
func Explorer(names ...string) (figures.Chart, error) {
	if len(names) == 0 {
		names = allProblems
	}
	metrics := slices.Concat(sqGrid.metrics, absGrid.metrics, rawGrid.metrics, rankingGrid.metrics)
	menu := figures.Control{Label: "Metric"}
	panels := make([][]figures.Panel, len(metrics))
	for i, metric := range metrics {
		menu.Choices = append(menu.Choices, metricLabels[metric])
		for _, problem := range names {
			p, err := curves(problem, metric, acqsOn(problem))
			if err != nil {
				return figures.Chart{}, err
			}
			panels[i] = append(panels[i], p)
		}
	}
	return figures.Chart{
		Name:     "explorer",
		Controls: []figures.Control{{Label: "Problem", Choices: names}, menu},
		View: func(choices []int) figures.Figure {
			return figures.Figure{
				Name: "explorer", Width: 680, PanelHeight: 340, Panels: []figures.Panel{panels[choices[1]][choices[0]]},
				Caption: caption() + " In the live chart, click the legend to hide a method and hover for values.",
			}
		},
	}, nil
}

// acqsOn lists the acquisitions that were run on a problem.
func acqsOn(problem string) []string {
	acqs := slices.Clone(localAcqs)
	for _, summary := range data.Results() {
		if summary.Problem == problem && !slices.Contains(acqs, summary.Acq) {
			acqs = append(acqs, summary.Acq)
		}
	}
	return acqs
}
