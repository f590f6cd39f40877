// Package replica draws anew the figures and the timing table of Belakaria et
// al., "Active Learning for Derivative-Based Global Sensitivity Analysis with
// Gaussian Processes" (NeurIPS 2024), from this project's own computations.
//
// Each figure of errors comes two ways: corrected, with the model that the
// paper's text describes, and as published, with the output scaling that the
// authors' loop keeps. The notebooks save them in figures/paper and
// figures/paper/as-published. The experiments' results come from package data.
package replica

import (
	"fmt"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures"
	"example.com/gsa/figures/data"
	"example.com/gsa/figures/internal/canvas"
)

// A protocol is one way to run the experiments.
type protocol struct {
	name, note string
	results    func() experiment.Results
	origin     func() data.Source
}

var (
	corrected   = protocol{"corrected", "The model is fitted afresh at each step.", data.Results, data.Origin}
	asPublished = protocol{"as published", "Our runs, with the output scaling of the first five points kept, as in the authors' loop.", data.AsPublished, data.AsPublishedOrigin}
)

// An entry is one of the paper's figures. They are listed in its order.
type entry struct {
	slug, title, notebook string
	grid                  *grid        // of a figure of errors
	illustration          illustration // of any other
}

// An illustration is a figure that rests on no experiment.
type illustration struct {
	draw    func() (figures.Figure, error)
	caption string
}

const (
	acquisitionsNotebook = "03_acquisitions"
	entropyNotebook      = "04_entropy"
	mainNotebook         = "05_main_experiments"
	appendixNotebook     = "06_appendix_experiments"
	globalNotebook       = "07_global_and_baselines"
	timingNotebook       = "08_running_times"
)

func ofErrors(slug, title, notebook string, g *grid) entry {
	return entry{slug: slug, title: title, notebook: notebook, grid: g}
}

var entries = []entry{
	{"forrester", "Posteriors and acquisitions on Forrester's function", acquisitionsNotebook, nil, forresterFigure},
	ofErrors("rmse-raw", "Error of the raw DGSM", mainNotebook, rawGrid.on(mainProblems)),
	ofErrors("rmse-absolute", "Error of the absolute DGSM", mainNotebook, absGrid.on(mainProblems)),
	ofErrors("rmse-squared", "Error of the squared DGSM", mainNotebook, sqGrid.on(mainProblems)),
	ofErrors("active-subspaces", "Active-subspace acquisitions", globalNotebook, &subspaceGrid),
	{"folded-normal-entropy", "Entropy of the folded normal distribution", entropyNotebook, nil, foldedFigure},
	{"squared-normal-entropy", "Entropy of the noncentral χ² and squared normal distributions", entropyNotebook, nil, squaredFigure},
	ofErrors("rmse-raw-extra", "Error of the raw DGSM on three more problems", appendixNotebook, rawGrid.on(extraProblems)),
	ofErrors("rmse-absolute-extra", "Error of the absolute DGSM on three more problems", appendixNotebook, absGrid.on(extraProblems)),
	ofErrors("rmse-squared-extra", "Error of the squared DGSM on three more problems", appendixNotebook, sqGrid.on(extraProblems)),
	ofErrors("rmse-all-methods", "Every local acquisition on every problem", appendixNotebook, &allGrid),
	ofErrors("ndcg", "How well the inputs are ranked", appendixNotebook, rankingGrid.on(distinctProblems)),
	ofErrors("ndcg-near-ties", "How well the inputs are ranked where some nearly tie", appendixNotebook, rankingGrid.on(tiedProblems)),
	ofErrors("global-variance-reduction", "Global and local variance reduction", globalNotebook, &globalVarianceGrid),
	ofErrors("global-information-gain", "Global and local information gain", globalNotebook, &globalGainGrid),
	ofErrors("perturbed-sobol", "Sobol points in perturbed pairs", globalNotebook, &perturbedGrid),
}

func (e entry) name(number int) string { return fmt.Sprintf("figure-%02d-%s", number, e.slug) }

// Figure returns the figure that has the given number in the paper, from 1 to
// 16, set for print. A figure of errors is the corrected one.
func Figure(number int) (figures.Figure, error) { return corrected.figure(number) }

// AsPublished returns a figure of errors from runs that keep the output scaling
// of their first five points, as the authors' loop does. The curves are still
// our own. Figures 1, 6 and 7 show no errors, and have no such version.
func AsPublished(number int) (figures.Figure, error) { return asPublished.figure(number) }

func (p protocol) figure(number int) (f figures.Figure, err error) {
	if number < 1 || number > len(entries) {
		return f, fmt.Errorf("the paper has no figure %d: its figures are 1 to %d", number, len(entries))
	}
	e := entries[number-1]
	switch {
	case e.grid != nil:
		f, err = e.grid.draw(p.results())
		f.Title, f.Caption = fmt.Sprintf("Figure %d, %s. %s", number, p.name, e.title), p.note+" "+e.grid.caption(p.origin().Seeds)
		if p.name != corrected.name { // a file for print has no title, and must not pass for the other
			for k := range f.Panels {
				f.Panels[k].XLabel += "\n(" + p.name + ")"
			}
		}
	case p.name == corrected.name:
		f, err = e.illustration.draw()
		f.Title, f.Caption = fmt.Sprintf("Figure %d. %s", number, e.title), e.illustration.caption
	default:
		return f, fmt.Errorf("figure %d shows no errors, so it has only one version", number)
	}
	f.Name, f.Print, f.Width = e.name(number), true, canvas.PrintWidth
	return f, err
}
