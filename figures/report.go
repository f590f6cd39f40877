package figures

import (
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
)

// A FailedRun is an evaluation that gave no output, as a report lists it.
type FailedRun struct {
	ID     string    // a run's id or a table's line
	X      []float64 // in the order of the inputs
	Reason string
	Log    string // the path of its log, if it has one
}

// Limits that keep a report quick to open.
const (
	mostFailedRuns = 200
	effectsPerPage = 12
)

type reportOutput struct {
	dgsmal.Output
	Sentences                                  []string
	Ranking, Convergence, Effects, LeaveOneOut template.HTML
}

// Report writes a study as one web page that needs no other file and no network:
// for each output the verdict, the ranking, convergence, each input's effect and
// slope, and the leave-one-out fit; then the failed runs. The diagnoses are those
// of the Learner that gave the result. Either they or the failed runs may be nil.
func Report(w io.Writer, result *dgsmal.Result, diagnoses []dgsmal.Diagnosis, failed []FailedRun) error {
	var outputs []reportOutput
	for _, output := range result.Outputs {
		var diagnosis dgsmal.Diagnosis
		if i := slices.IndexFunc(diagnoses, func(d dgsmal.Diagnosis) bool { return d.Name == output.Name }); i >= 0 {
			diagnosis = diagnoses[i]
		}
		section, err := newReportOutput(output, diagnosis)
		if err != nil {
			return err
		}
		outputs = append(outputs, section)
	}
	page, err := execute("report.html", map[string]any{
		"Result": result, "Outputs": outputs, "Script": template.JS(Script()),
		"Failed": failed[:min(len(failed), mostFailedRuns)], "Unlisted": max(0, len(failed)-mostFailedRuns),
	})
	if err != nil {
		return err
	}
	_, err = w.Write(page)
	return err
}

func newReportOutput(output dgsmal.Output, d dgsmal.Diagnosis) (reportOutput, error) {
	section := reportOutput{Output: output, Sentences: strings.Split(strings.TrimSpace(output.Verdict.Text), "\n")}
	defined := slices.ContainsFunc(output.Inputs, func(s dgsmal.Sensitivity) bool { return s.SobolTotal != nil })
	for _, part := range []struct {
		wanted  bool
		chart   Chart
		element *template.HTML
	}{
		{defined, Ranking(output).Chart(), &section.Ranking},
		{len(d.Convergence) > 1, Convergence(d).Chart(), &section.Convergence},
		{len(d.Effects) > 0, pagedEffects(output, d), &section.Effects},
		{len(d.LeaveOneOut) > 0, LeaveOneOut(d).Chart(), &section.LeaveOneOut},
	} {
		if !part.wanted {
			continue
		}
		var err error
		if *part.element, err = withStill(part.chart); err != nil {
			return section, err
		}
	}
	return section, nil
}

// withStill gives a chart the picture that previews in mail programs need.
func withStill(c Chart) (template.HTML, error) {
	still, err := c.Still()
	if err != nil {
		return "", err
	}
	image, err := still.SVG()
	if err != nil {
		return "", err
	}
	return c.HTML(image)
}

// pagedEffects shows the effects in order of rank, with a menu if they are many.
func pagedEffects(output dgsmal.Output, d dgsmal.Diagnosis) Chart {
	rank := map[string]int{}
	for i, s := range output.Ranked() {
		rank[s.Name] = i
	}
	d.Effects = slices.SortedStableFunc(slices.Values(d.Effects), func(a, b dgsmal.Effect) int { return rank[a.Input] - rank[b.Input] })
	all := Effects(d)
	if len(d.Effects) <= effectsPerPage {
		return all.Chart()
	}
	menu := Control{Label: "Inputs ranked"}
	for from := 0; from < len(d.Effects); from += effectsPerPage {
		menu.Choices = append(menu.Choices, strconv.Itoa(from+1)+" to "+strconv.Itoa(min(from+effectsPerPage, len(d.Effects))))
	}
	pages := slices.Collect(slices.Chunk(all.Panels, 2*effectsPerPage))
	return Chart{Name: all.Name, Controls: []Control{menu}, View: func(choices []int) Figure {
		page := all
		page.Panels = pages[choices[0]]
		return page
	}}
}
