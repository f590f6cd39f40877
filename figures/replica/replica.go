// Package replica draws anew the figures and the timing table of Belakaria et
// al., "Active Learning for Derivative-Based Global Sensitivity Analysis with
// Gaussian Processes" (NeurIPS 2024), from this project's own computations.
//
// The notebooks save what it draws in figures/paper. The experiments' results
// come from package data.
package replica

import (
	"fmt"
	"strings"

	"example.com/gsa/figures"
)

// An entry is one of the paper's figures. They are listed in its order.
type entry struct {
	slug, title, notebook string
	draw                  func() (figures.Figure, error)
}

const (
	acquisitionsNotebook = "03_acquisitions"
	entropyNotebook      = "04_entropy"
	mainNotebook         = "05_main_experiments"
	appendixNotebook     = "06_appendix_experiments"
	globalNotebook       = "07_global_and_baselines"
)

var entries = []entry{
	{"forrester", "Posteriors and acquisitions on Forrester's function", acquisitionsNotebook, illustration},
	{"rmse-raw", "Error of the raw DGSM", mainNotebook, rawGrid.on(mainProblems).draw},
	{"rmse-absolute", "Error of the absolute DGSM", mainNotebook, absGrid.on(mainProblems).draw},
	{"rmse-squared", "Error of the squared DGSM", mainNotebook, sqGrid.on(mainProblems).draw},
	{"active-subspaces", "Active-subspace acquisitions", globalNotebook, subspaceGrid.draw},
	{"folded-normal-entropy", "Entropy of the folded normal distribution", entropyNotebook, foldedEntropy},
	{"squared-normal-entropy", "Entropy of the noncentral χ² and squared normal distributions", entropyNotebook, squaredEntropy},
	{"rmse-raw-extra", "Error of the raw DGSM on three more problems", appendixNotebook, rawGrid.on(extraProblems).draw},
	{"rmse-absolute-extra", "Error of the absolute DGSM on three more problems", appendixNotebook, absGrid.on(extraProblems).draw},
	{"rmse-squared-extra", "Error of the squared DGSM on three more problems", appendixNotebook, sqGrid.on(extraProblems).draw},
	{"rmse-all-methods", "Every local acquisition on every problem", appendixNotebook, allGrid.draw},
	{"ndcg", "How well the inputs are ranked", appendixNotebook, rankingGrid.on(distinctProblems).draw},
	{"ndcg-near-ties", "How well the inputs are ranked where some nearly tie", appendixNotebook, rankingGrid.on(tiedProblems).draw},
	{"global-variance-reduction", "Global and local variance reduction", globalNotebook, globalVarianceGrid.draw},
	{"global-information-gain", "Global and local information gain", globalNotebook, globalGainGrid.draw},
	{"perturbed-sobol", "Sobol points in perturbed pairs", globalNotebook, perturbedGrid.draw},
}

func (e entry) name(number int) string { return fmt.Sprintf("figure-%02d-%s", number, e.slug) }

// Figure returns the figure that has the given number in the paper, from 1 to 16.
func Figure(number int) (figures.Figure, error) {
	if number < 1 || number > len(entries) {
		return figures.Figure{}, fmt.Errorf("the paper has no figure %d: its figures are 1 to %d", number, len(entries))
	}
	e := entries[number-1]
	f, err := e.draw()
	f.Name, f.Title = e.name(number), fmt.Sprintf("Figure %d. %s", number, e.title)
	return f, err
}

// Index returns the Markdown page that lists the files in figures/paper, each
// with the notebook that draws it.
func Index() string {
	var page strings.Builder
	page.WriteString(`# The paper's figures, drawn anew

These follow the figures of Belakaria et al., "Active Learning for Derivative-Based Global Sensitivity
Analysis with Gaussian Processes" (NeurIPS 2024), under the same numbers. The curves are this project's
own. ` + "`go run ./tools/nb run`" + ` redraws every file here, this page too.

[explorer.html](explorer.html) shows any problem, metric and method with its values. It opens in a browser
with no network.

| in the paper | subject | files | notebook |
| --- | --- | --- | --- |
`)
	row := func(place, title, name, notebook, more string) {
		fmt.Fprintf(&page, "| %s | %s | [SVG](%[3]s.svg), [PDF](%[3]s.pdf)%[5]s | [%[4]s](../../notebooks/%[4]s.ipynb) |\n",
			place, title, name, notebook, more)
	}
	for i, e := range entries {
		row(fmt.Sprint("Figure ", i+1), e.title, e.name(i+1), e.notebook, "")
	}
	row("Table 1", timingTitle, timingName, appendixNotebook, ", [table]("+timingName+".md)")
	return page.String()
}
