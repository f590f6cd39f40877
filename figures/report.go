package figures

import (
	"context"
	_ "embed" // for the scripts
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/sheet"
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

// mostNames is the longest list of inputs that a verdict shows unfolded.
const mostNames = 8

// A report is what web/report.html shows.
type report struct {
	Result         *dgsmal.Result
	Answers        []answer
	Sections       []section
	Inputs, Failed template.HTML
	Correlated     bool
	Predictor      json.RawMessage
	Unpredicted    []string
	Script         template.JS
	Sliders        template.JS
}

// A section is about one output or series.
type section struct {
	dgsmal.Output
	Series                                                                *dgsmal.Series
	Sentences                                                             []sentence
	Tables, DGSMs, Summary                                                template.HTML
	Ranking, Along, Scatter, Histogram, Convergence, Effects, LeaveOneOut template.HTML
}

// Report writes a study as one web page that needs no other file and no network:
// for each output the verdict, the ranking, pairs, convergence, each input's effect and
// slope, and the leave-one-out fit; then the series and the failed runs. The diagnoses are those
// of the Learner that gave the result. Either they or the failed runs may be nil.
// [ModelReport] has more.
func Report(w io.Writer, result *dgsmal.Result, diagnoses []dgsmal.Diagnosis, failed []FailedRun) error {
	r, err := newReport(result, diagnoses, nil, failed)
	if err != nil {
		return err
	}
	return r.write(w)
}

// ModelReport writes the page of [Report], and adds the inputs, the runs as a scatter, each
// output's distribution, and sliders that move a prediction with its interval.
// The warnings, which may be nil, come before the model's own.
func ModelReport(ctx context.Context, w io.Writer, model *dgsmal.Model, warnings []string, failed []FailedRun) error {
	result := model.Result()
	result.Warnings = slices.Concat(warnings, result.Warnings)
	return QueryReport(ctx, w, model, result, failed)
}

// QueryReport writes the page of [ModelReport] for a result of [dgsmal.Model.Report]. It opens
// with any what-if, side by side with the study as run, and with the limits and measurements.
func QueryReport(ctx context.Context, w io.Writer, model *dgsmal.Model, result *dgsmal.Result, failed []FailedRun) error {
	diagnoses, err := model.Diagnose(ctx)
	if err != nil {
		return err
	}
	inputs := model.Inputs()
	r, err := newReport(result, diagnoses, inputs, failed)
	if err != nil {
		return err
	}
	x, y := model.Runs()
	r.Inputs, r.Correlated = markupOf(inputTables(inputs, model.Correlations(), x)...), len(model.Correlations()) > 0
	for k, output := range r.Result.Outputs {
		if output.Fit == nil {
			continue
		}
		histogram, err := Distribution(ctx, model, output.Name)
		if err != nil {
			return err
		}
		s := &r.Sections[k]
		if err := drawAll(
			part{true, scatter(inputs, model.Result(), x, y, slices.Index(model.ValueNames(), output.Name), output.Name).Chart(), &s.Scatter},
			part{true, histogram.Chart(), &s.Histogram},
		); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(r.Sections, func(s section) bool { return s.Fit != nil }) {
		if r.Predictor, r.Unpredicted, err = model.Sliders(); err != nil {
			r.Result.Warnings = append(slices.Clip(r.Result.Warnings), "this page has no sliders: "+err.Error())
		}
	}
	return r.write(w)
}

// newReport may be given no inputs.
func newReport(result *dgsmal.Result, diagnoses []dgsmal.Diagnosis, inputs dgsmal.Inputs, failed []FailedRun) (*report, error) {
	answers, err := answersOf(result)
	if err != nil {
		return nil, err
	}
	shown := *result
	if result.WhatIf != nil { // a model's curves are averages under the study's own inputs
		shown.Outputs, shown.Series = result.WhatIf.AsRun.Outputs, result.WhatIf.AsRun.Series
	}
	result = &shown
	r := &report{Result: result, Answers: answers}
	for _, output := range result.Outputs {
		var d dgsmal.Diagnosis
		if i := slices.IndexFunc(diagnoses, func(d dgsmal.Diagnosis) bool { return d.Name == output.Name }); i >= 0 {
			d = diagnoses[i]
		}
		s, err := newSection(output, output.Tables())
		if err != nil {
			return nil, err
		}
		if output.Distribution != nil {
			s.Summary = markupOf(output.Summary())
		}
		if output.Fit != nil {
			s.DGSMs = markupOf(dgsmTable(output))
		}
		if err := drawAll(
			part{len(d.Convergence) > 1, Convergence(d).Chart(), &s.Convergence},
			part{len(d.Effects) > 0, pagedEffects(output, d), &s.Effects},
			part{len(d.LeaveOneOut) > 0, LeaveOneOut(d).Chart(), &s.LeaveOneOut},
		); err != nil {
			return nil, err
		}
		r.Sections = append(r.Sections, s)
	}
	for _, series := range result.Series {
		s, err := newSection(series.AsOutput(), series.Tables())
		if s.Series = &series; err == nil {
			err = drawAll(part{series.Fit != nil, Along(series).Chart(), &s.Along})
		}
		if err != nil {
			return nil, err
		}
		if series.SD != nil {
			s.Summary = markupOf(series.Moments())
		}
		r.Sections = append(r.Sections, s)
	}
	if inputs == nil && len(r.Sections) > 0 {
		for _, s := range r.Sections[0].Inputs {
			inputs = append(inputs, dgsmal.Input{Name: s.Name})
		}
	}
	if len(failed) > 0 {
		r.Failed = markupOf(failureTable(failed, inputs))
	}
	return r, nil
}

// newSection has what outputs and series share.
func newSection(output dgsmal.Output, tables []sheet.Table) (section, error) {
	s := section{Output: output, Sentences: sentencesOf(output), Tables: markupOf(tables...)}
	defined := slices.ContainsFunc(output.Inputs, func(s dgsmal.Sensitivity) bool { return s.SobolTotal != nil })
	err := drawAll(part{defined, Ranking(output).Chart(), &s.Ranking})
	return s, err
}

// A sentence is one of a verdict. A long list of inputs is a count in its text, which unfolds to their names.
type sentence struct{ Text, Names string }

func sentencesOf(output dgsmal.Output) (sentences []sentence) {
	for text := range strings.SplitSeq(strings.TrimSpace(output.Verdict.Text), "\n") {
		label, names, _ := strings.Cut(text, ": ")
		list, count := ", "+strings.TrimSuffix(names, ".")+", ", 0
		for _, in := range output.Inputs {
			if before, after, found := strings.Cut(list, ", "+in.Name+", "); found {
				list, count = before+", "+after, count+1
			}
		}
		if count > mostNames && list == ", " {
			sentences = append(sentences, sentence{fmt.Sprintf("%s: %d inputs.", label, count), names})
		} else {
			sentences = append(sentences, sentence{Text: text})
		}
	}
	return sentences
}

// Partial returns the sections whose output some runs lack, though they gave others.
func (r *report) Partial() []section {
	return slices.DeleteFunc(slices.Clone(r.Sections), func(s section) bool { return s.Missing == 0 })
}

// FitNote says how well the model predicts left-out runs.
func (s section) FitNote() string {
	if s.Fit == nil {
		return ""
	}
	note := fmt.Sprintf("Of %d runs, %.0f%% lie within their interval, where 90%% is ideal.", s.Fit.Runs, 100*s.Fit.Coverage)
	if s.Fit.Noise > 0 {
		note += fmt.Sprintf(" The noise has a standard deviation of %s.", sheet.Number(s.Fit.Noise, 2))
	}
	return note
}

// LeftOut is the share of a series' variance that its components miss.
func (s section) LeftOut() string {
	return sheet.Share(s.Series.LeftOut, s.Series.LeftOut, s.Series.LeftOut).Text
}

var (
	//go:embed web/predict.js
	predictScript string
	//go:embed web/sliders.js
	slidersScript string
)

func (r *report) write(w io.Writer) error {
	r.Script, r.Sliders = template.JS(Script()), template.JS(predictScript+slidersScript)
	page, err := execute("report.html", r)
	if err != nil {
		return err
	}
	_, err = w.Write(page)
	return err
}

// A part is a chart, and the place in the report that it takes if it is wanted.
type part struct {
	wanted  bool
	chart   Chart
	element *template.HTML
}

func drawAll(parts ...part) (err error) {
	for _, p := range parts {
		if p.wanted && err == nil {
			*p.element, err = withStill(p.chart)
		}
	}
	return err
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
	return Chart{Name: all.Name, Controls: []Control{menu}, paged: true, View: func(choices []int) Figure {
		page := all
		page.Panels = pages[choices[0]]
		return page
	}}
}
