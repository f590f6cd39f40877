package replica

import (
	"errors"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures"
	"example.com/gsa/figures/data"
	"example.com/gsa/figures/internal/canvas"
)

const (
	timingName  = "table-1-running-times"
	timingTitle = "Time to maximise an acquisition"
)

var timedProblems = [...]string{"ishigami1", "gsobol6", "gsobol10", "gsobol15", "morris"}

// printedTimes is the paper's table: seconds, and the figure after its ± sign.
var printedTimes = []struct {
	acq     string
	seconds [len(timedProblems)][2]float64
}{
	{"fvar", [...][2]float64{{0.44, 0.03}, {0.39, 0.02}, {0.19, 0.01}, {0.21, 0.02}, {0.2, 0.02}}},
	{"fig", [...][2]float64{{0.43, 0.03}, {0.37, 0.01}, {0.29, 0.04}, {0.17, 0.02}, {0.16, 0.01}}},
	{"dv", [...][2]float64{{0.62, 0.08}, {0.31, 0.01}, {0.45, 0.07}, {0.34, 0.04}, {0.16, 0.01}}},
	{"dvr", [...][2]float64{{1.43, 0.2}, {3.43, 0.49}, {10.56, 1.78}, {6.32, 1.06}, {3.54, 0.51}}},
	{"dig", [...][2]float64{{8.59, 1.15}, {16.75, 0.46}, {24.6, 2.5}, {28.15, 4.75}, {13.92, 3.78}}},
	{"dabv", [...][2]float64{{1.37, 0.13}, {4.26, 0.3}, {3.93, 0.39}, {5.31, 0.63}, {5.87, 0.7}}},
	{"dabvr", [...][2]float64{{2.4, 0.3}, {9.69, 1.19}, {13.31, 1.16}, {8.48, 1.43}, {3.96, 0.42}}},
	{"dsqv", [...][2]float64{{1.58, 0.22}, {4.23, 0.62}, {12.18, 4.23}, {16.1, 2.03}, {6.95, 1.0}}},
	{"dsqvr", [...][2]float64{{2.84, 0.64}, {6.66, 0.88}, {8.8, 1.77}, {6.29, 0.9}, {9.0, 2.29}}},
	{"dsqig1", [...][2]float64{{96.3, 19.52}, {214.39, 30.84}, {180.5, 24.79}, {122.27, 18.61}, {95.24, 28.67}}},
}

// A Timing is one cell of the paper's Table 1: the mean seconds that it takes to
// maximise an acquisition once. The paper's are wall time on its authors' machine,
// with their ± read as two standard errors; ours are CPU time on one thread.
type Timing struct {
	Acq, Problem string
	Paper, Ours  experiment.Stat
}

// Table1 holds the timings and their forms for reading.
type Table1 struct {
	Timings  []Timing // by acquisition, then by problem
	Markdown string
	LaTeX    string         // a tabular, which needs no package
	Figure   figures.Figure // the same as bars
}

// Timings returns the paper's Table 1 with our times beside its own.
func Timings() (Table1, error) {
	var table Table1
	for _, row := range printedTimes {
		for i, problem := range timedProblems {
			summary, ok := data.Results().Find(problem, row.acq)
			if !ok {
				return table, missing(problem, row.acq)
			}
			paper := experiment.Stat{Mean: row.seconds[i][0], SE: row.seconds[i][1] / 2}
			table.Timings = append(table.Timings, Timing{row.acq, problem, paper, experiment.Mean(summary.Average[experiment.AskSeconds])})
		}
	}
	table.Figure = timingFigure(table.Timings, timingNote())
	blocks := table.blocks()
	table.Markdown = "**Table 1. " + timingTitle + ".** " + timingNote() + "\n" + blocks.markdown()
	table.LaTeX = blocks.latex()
	return table, nil
}

func timingNote() string {
	return fmt.Sprintf("Ours is CPU time on one thread (%s): the mean over a run's steps and %d seeds, with two standard errors. "+
		"The paper's is wall time on its authors' machine, so the two compare only roughly.", data.Origin().CPU, data.Origin().Seeds)
}

// Files returns the table as Markdown, LaTeX, SVG and PDF, by the file's name. Only the Markdown has the caption.
func (t Table1) Files() (map[string][]byte, error) {
	svg, svgErr := t.blocks().encode(canvas.SVG)
	pdf, pdfErr := t.blocks().encode(canvas.PDF)
	return map[string][]byte{
		timingName + ".md": []byte(t.Markdown), timingName + ".tex": []byte(t.LaTeX), timingName + ".svg": svg, timingName + ".pdf": pdf,
	}, errors.Join(svgErr, pdfErr)
}

func (t Table1) blocks() blocks {
	return blocks{
		t.block("Ours, in milliseconds", func(t Timing) experiment.Stat { return experiment.Stat{Mean: 1e3 * t.Ours.Mean, SE: 1e3 * t.Ours.SE} }),
		t.block("The paper's, in seconds", func(t Timing) experiment.Stat { return t.Paper }),
	}
}

func (t Table1) block(heading string, time func(Timing) experiment.Stat) [][]string {
	rows := [][]string{{heading}}
	for _, problem := range timedProblems {
		rows[0] = append(rows[0], problemName(problem))
	}
	for timings := range slices.Chunk(t.Timings, len(timedProblems)) {
		row := []string{PaperName(timings[0].Acq)}
		for _, timing := range timings {
			row = append(row, fmt.Sprintf("%.2f ± %.2f", time(timing).Mean, 2*time(timing).SE))
		}
		rows = append(rows, row)
	}
	return rows
}

func timingFigure(timings []Timing, note string) figures.Figure {
	f := figures.Figure{Name: timingName, Title: timingTitle, Caption: note, Columns: len(timedProblems), Width: 760, PanelHeight: 250}
	for _, problem := range timedProblems {
		p := figures.Panel{Title: problemName(problem), YLabel: "seconds", LogY: true, YMin: 1e-4, YMax: 400, Series: []figures.Series{
			{Name: "the paper", Kind: figures.Bars, Style: figures.Style{Color: "#e69f00"}},
			{Name: "ours", Kind: figures.Bars, Style: figures.Style{Color: "#0072b2"}},
		}}
		for _, t := range timings {
			if t.Problem == problem {
				p.Categories = append(p.Categories, PaperName(t.Acq))
				addStat(&p.Series[0], t.Paper)
				addStat(&p.Series[1], t.Ours)
			}
		}
		f.Panels = append(f.Panels, p)
	}
	return f
}

// addStat appends a mean with two standard errors on either side.
func addStat(s *figures.Series, stat experiment.Stat) {
	s.Y, s.Lo, s.Hi = append(s.Y, stat.Mean), append(s.Lo, stat.Mean-2*stat.SE), append(s.Hi, stat.Mean+2*stat.SE)
}
