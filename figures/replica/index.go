package replica

import (
	"fmt"
	"strings"

	"example.com/gsa/dgsmal/acq"
)

// tick stands for a backquote, which a raw string cannot hold.
var tick = strings.NewReplacer("´", "`")

const indexHead = `# The paper's figures, drawn anew

These follow the figures of Belakaria et al., "Active Learning for Derivative-Based Global Sensitivity
Analysis with Gaussian Processes" (NeurIPS 2024), under the same numbers. All curves are this project's
own. ´go run ./tools/nb run´ redraws every file here from [stored results](../../docs/grid.md#the-data-behind-the-papers-figures).
For one figure, name its notebook, as in ´go run ./tools/nb run notebooks/07_*.ipynb´.

Each figure of errors comes two ways.

- **Corrected**, in this folder: the model that the paper's text describes, fitted afresh at each step (´--model paper´).
- **As published**, under the same name in ´as-published´: the same, but with the output scaling of the first five points
  kept, as in the authors' released loop (´--model published´). We infer that the paper's figures came from that loop.

For how the methods perform, cite the corrected figure; the other only explains the paper's ranking. Neither is the authors' own:
credit them for the method, and this project for the curves.

[Notebook 12](../../notebooks/12_why_our_figures_differ.ipynb) explains the difference, and
[replication.md](../../docs/replication.md) weighs the paper's claims both ways. [explorer.html](explorer.html) shows any
problem, metric and method with its values, and needs no network.

The PDFs are 396 pt wide, like the text of a NeurIPS page, and their smallest type has 6 pt. Include them with
´\includegraphics[width=\textwidth]´, and Table 1 with ´\input´. They hold no title or caption; here are those.

| in the paper | caption | corrected | as published | notebook |
| --- | --- | --- | --- | --- |
`

// Index returns the Markdown page that lists the files in figures/paper, each
// with its caption and the notebook that draws it.
func Index() string {
	var page strings.Builder
	page.WriteString(tick.Replace(indexHead))
	files := func(name string) string { return fmt.Sprintf("[PDF](%[1]s.pdf), [SVG](%[1]s.svg)", name) }
	row := func(place, title, caption, own, published, notebook string) {
		number, _, _ := strings.Cut(strings.TrimPrefix(notebook, "0"), "_")
		fmt.Fprintf(&page, "| %s | **%s.** %s | %s | %s | [%s](../../notebooks/%s.ipynb) |\n", place, title, caption, own, published, number, notebook)
	}
	for i, e := range entries {
		caption, published := e.illustration.caption, "the same"
		if e.grid != nil {
			caption, published = e.grid.caption(corrected.origin().Seeds), files("as-published/"+e.name(i+1))
		}
		row(fmt.Sprint("Figure ", i+1), e.title, caption, files(e.name(i+1)), published, e.notebook)
	}
	row("Table 1", timingTitle, timingNote(), files(timingName)+fmt.Sprintf(", [LaTeX](%[1]s.tex), [Markdown](%[1]s.md)", timingName), "the same", timingNotebook)

	page.WriteString("\n## Names\n\n| in the figures | for `--acq` | what it is |\n| --- | --- | --- |\n")
	for _, info := range acq.List() {
		if name, ok := paperNames[info.Name]; ok {
			fmt.Fprintf(&page, "| %s | `%s` | %s |\n", name, info.Name, info.Summary)
		}
	}
	page.WriteString("\nFor `--problem`, write a problem's name in lower case, with hyphens for spaces: `vehicle-safety-weight`. " +
		"Figures 11 and 12 leave out the words Safety and Impact.\n")
	return page.String()
}
