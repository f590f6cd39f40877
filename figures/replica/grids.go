package replica

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures"
)

// A grid has a panel for each metric and problem, and in it a curve for each acquisition.
type grid struct {
	metrics  []experiment.Metric
	problems []string
	acqs     []string // nil for all the local ones, which take a panel for each of the families
	ourPick  string   // what the paper leaves open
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
	allGrid     = grid{metrics: bothErrors, problems: allProblems}
	rankingGrid = grid{metrics: []experiment.Metric{experiment.NDCGAbs, experiment.NDCGSq}, ourPick: "methods"}

	subspaceGrid       = grid{bothErrors, strings.Fields("ishigami1 gsobol6 gsobol10"), strings.Fields("qr dig dsqig1 trace var1 var2"), "problems"}
	globalVarianceGrid = grid{bothErrors, globalProblems, strings.Fields("dvr idvr dabvr idabvr dsqvr idsqvr"), "problems"}
	globalGainGrid     = grid{bothErrors, globalProblems, strings.Fields("dig idig dabig1 idabig1 dsqig1 idsqig1"), "problems"}
	perturbedGrid      = grid{bothErrors[1:], mainProblems[:8], strings.Fields("qr qr-p dig dsqig1"), "problems and methods"}
)

// families splits the local acquisitions by their score. Sobol points are in each, to compare with.
var families = []struct {
	name string
	acqs []string
}{
	{"variance", strings.Fields("qr fvar dv dabv dsqv")},
	{"var. reduction", strings.Fields("qr dvr dabvr dsqvr")},
	{"info. gain", strings.Fields("qr fig dig dabig1 dabig3 dsqig1 dsqig2")},
}

var metricLabels = map[experiment.Metric]string{
	experiment.RMSERaw: "RMSE, raw", experiment.RMSEAbs: "RMSE, absolute", experiment.RMSESq: "RMSE, squared",
	experiment.NDCGAbs: "NDCG, absolute", experiment.NDCGSq: "NDCG, squared",
}

func (g grid) on(problems []string) *grid {
	g.problems = problems
	return &g
}

// caption says what is drawn, from so many seeds.
func (g grid) caption(seeds int) string {
	text := meansCaption(seeds)
	if !isRanking(g.metrics[0]) {
		text += " Errors are on a log scale."
	}
	if len(g.metrics) > 1 {
		text += " \"Absolute\" and \"squared\" name the DGSM."
	}
	if g.acqs == nil {
		text += " The methods are split by their score (variance, variance reduction, information gain) over three panels with one y axis, and QR is in each."
	} else {
		text += " The number of inputs is in brackets."
	}
	if !isRanking(g.metrics[0]) && slices.Contains(g.problems, "morris") {
		text += " Each y axis fits its curves, so read its numbers: on Gsobol15 and Morris a steep curve can be a small change."
	}
	if g.ourPick != "" {
		text += " The paper does not name its " + g.ourPick + "; these are our choice."
	}
	return text
}

func meansCaption(seeds int) string {
	return fmt.Sprintf("Mean of %d seeds, with two standard errors shaded.", seeds)
}

func (g grid) draw(results experiment.Results) (figures.Figure, error) {
	if g.acqs == nil {
		return g.drawFamilies(results)
	}
	rows := (len(g.problems) + 4) / 5 // of at most five problems, filled evenly
	f := figures.Figure{Columns: (len(g.problems) + rows - 1) / rows, PanelHeight: 115}
	for row := range slices.Chunk(g.problems, f.Columns) {
		for _, metric := range g.metrics {
			for _, problem := range row {
				p, err := curves(results, problem, metric, g.acqs)
				if err != nil {
					return f, err
				}
				f.Panels = append(f.Panels, p)
			}
		}
	}
	return f, nil
}

// drawFamilies gives each problem a row, or each of its metrics one if the page has the room.
func (g grid) drawFamilies(results experiment.Results) (figures.Figure, error) {
	const tallest = 560 // leaves a caption its room on a page of 9 inches
	f := figures.Figure{Columns: len(families), PanelHeight: 85}
	roomy := f.PanelHeight*float64(len(g.problems)*len(g.metrics)) <= tallest
	if !roomy {
		f.Columns, f.PanelHeight = len(families)*len(g.metrics), float64(tallest/len(g.problems))
	}
	for _, problem := range g.problems {
		for _, metric := range g.metrics {
			for i, family := range families {
				p, err := curves(results, problem, metric, family.acqs)
				if err != nil {
					return f, err
				}
				p.ShareY = i > 0
				if roomy {
					p.Title, p.YLabel = family.name, problemName(problem)+"\n"+p.YLabel
				} else {
					p.Title, p.YLabel = p.YLabel+"\n"+family.name, cmp.Or(longProblems[problem].row, problemName(problem))
				}
				f.Panels = append(f.Panels, p)
			}
		}
	}
	return f, nil
}

// curves draws a metric against the number of evaluations.
func curves(results experiment.Results, problem string, metric experiment.Metric, acqs []string) (figures.Panel, error) {
	title, err := problemTitle(problem)
	p := figures.Panel{Title: title, XLabel: "evaluations", YLabel: metricLabels[metric], LogY: !isRanking(metric)}
	if err != nil {
		return p, err
	}
	for _, acq := range acqs {
		summary, ok := results.Find(problem, acq)
		if !ok {
			return p, missing(problem, acq)
		}
		s := figures.Series{Name: PaperName(acq), Style: figures.MethodStyle(acq)}
		for step, stat := range summary.Curves[metric] {
			s.X = append(s.X, float64(summary.Evaluations[step]))
			addStat(&s, stat)
			if isRanking(metric) {
				s.Hi[step] = min(s.Hi[step], 1) // a perfect ranking
			}
		}
		p.Series = append(p.Series, s)
	}
	return p, nil
}

func missing(problem, acq string) error {
	return fmt.Errorf("there are no results for %s on %s", acq, problem)
}
