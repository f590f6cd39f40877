package figures

import (
	"cmp"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/sheet"
)

// An answer is a section that opens a report: on a what-if, a limit, or measurements.
type answer struct {
	ID, Link, Title, Note string
	// The box of sentences has a Status only if they are a verdict.
	Status    string
	Settled   bool
	Sentences []string
	Parts     []answerPart
}

type answerPart struct {
	Heading string
	Content template.HTML
}

func (a *answer) rule(v dgsmal.Verdict) {
	if a.Status, a.Settled, a.Sentences = "Not settled", v.Settled, strings.Split(v.Text, "\n"); v.Settled {
		a.Status = "Settled"
	}
}

// add appends tables, and then the figures.
func (a *answer) add(heading string, tables []sheet.Table, figures ...Figure) error {
	content := markupOf(tables...)
	for _, f := range figures {
		drawn, err := withStill(f.Chart())
		if err != nil {
			return err
		}
		content += drawn
	}
	a.Parts = append(a.Parts, answerPart{heading, content})
	return nil
}

func answersOf(r *dgsmal.Result) (all []answer, err error) {
	keep := func(a answer, failure error) {
		if all = append(all, a); err == nil {
			err = failure
		}
	}
	if r.WhatIf != nil {
		keep(whatIfAnswer(r))
		for k, now := range rankings(r)[:len(r.Outputs)+len(r.Series)] {
			a := answer{ID: "what-if-" + strconv.Itoa(k), Link: now.Name + ", what if", Title: "What if: " + now.Name}
			a.Note = "Each input's share of the variance, with all its interactions."
			a.rule(now.Verdict)
			keep(a.compared(rankings(r.WhatIf.AsRun)[k], now))
		}
	}
	for k := range r.Limits {
		keep(limitAnswer(r, k))
	}
	if r.Given != nil {
		keep(givenAnswer(r))
	}
	return all, err
}

// rankings returns those of a result's outputs and series.
func rankings(r *dgsmal.Result) []dgsmal.Output {
	all := slices.Clone(r.Outputs)
	for _, series := range r.Series {
		all = append(all, series.AsOutput())
	}
	return all
}

func whatIfAnswer(r *dgsmal.Result) (answer, error) {
	a := answer{ID: "what-if", Link: "What if", Title: "What if", Note: "The same model under other inputs, with no new run. The sections on each output, further down, show the study as it was run."}
	changes := sheet.Table{Columns: []sheet.Column{{Name: "input"}, {Name: "as run"}, {Name: "what if"}}}
	for k, in := range r.WhatIf.Changed {
		changes.Rows = append(changes.Rows, []sheet.Cell{{Text: in.Name}, {Text: described(r.WhatIf.Before[k])}, {Text: described(in)}})
	}
	err := a.add("", append([]sheet.Table{changes}, r.Comparisons()...))
	return a, err
}

// compared adds the inputs' shares and roles in a what-if, beside those as run.
func (a answer) compared(asRun, whatIf dgsmal.Output) (answer, error) {
	name, share := leading(slices.Concat(asRun.Inputs, whatIf.Inputs))
	if share(asRun.Inputs[0]) == nil && share(whatIf.Inputs[0]) == nil {
		return a, nil
	}
	table := sheet.Table{Columns: []sheet.Column{
		{Name: "input"}, {Name: name + " as run", Numbers: true}, {Name: "role as run"}, {Name: name + ", what if", Numbers: true}, {Name: "role, what if"},
	}}
	for _, now := range whatIf.Ranked() {
		before, _ := asRun.Input(now.Name)
		row := []sheet.Cell{{Text: now.Name}}
		for _, s := range []dgsmal.Sensitivity{before, now} {
			var cell sheet.Cell
			if e := share(s); e != nil && s.Role != dgsmal.Fixed {
				cell = sheet.Share(e.Value, e.Lo, e.Hi)
			}
			row = append(row, cell, sheet.Cell{Text: string(s.Role), Faint: s.Role == dgsmal.Negligible || s.Role == dgsmal.Fixed})
		}
		table.Rows = append(table.Rows, row)
	}
	asRun.Name, whatIf.Name = "as run", "what if"
	err := a.add("", []sheet.Table{table}, Compare(asRun, whatIf))
	return a, err
}

func limitAnswer(r *dgsmal.Result, k int) (answer, error) {
	e := r.Limits[k]
	a := answer{ID: "limit-" + strconv.Itoa(k), Link: e.Limit.String(), Title: "Limit: " + e.Limit.String()}
	a.rule(e.Verdict)
	if r.WhatIf != nil {
		a.Title = "What if: the limit " + e.Limit.String()
		a.Note = "Shares are of the variance of passing it. A rare event needs several inputs at once, so they add up to over 100%."
		return a.compared(r.WhatIf.AsRun.Limits[k].AsOutput(), e.AsOutput())
	}
	var err error
	if tables := e.Tables(); tables != nil {
		err = a.add("Which inputs drive it", tables, Drivers(e))
	}
	return a, err
}

// Drivers draws the [Ranking] of the inputs by their part in passing a limit.
func Drivers(e dgsmal.Exceedance) Figure {
	f := Ranking(e.AsOutput())
	f.Name, f.Panels[0].YLabel = "drivers", "% of the variance of passing "+e.Limit.String()
	return f
}

func givenAnswer(r *dgsmal.Result) (answer, error) {
	g := r.Given
	a := answer{ID: "given", Link: "Measurements", Title: "Given the measurements", Sentences: strings.Split(g.Text, "\n")}
	if a.Note = "The model's own doubt widens each range. Only this section takes the measurements into account."; r.WhatIf != nil {
		a.Note += " It starts from the inputs of the what-if."
	}
	measured := sheet.Table{Columns: []sheet.Column{{Name: "measured"}, {Name: "value", Numbers: true}, {Name: "standard deviation", Numbers: true}}}
	for _, m := range g.Measurements {
		measured.Rows = append(measured.Rows, []sheet.Cell{{Text: m.Name}, {Text: sheet.Number(m.Value, 10)}, {Text: sheet.Number(m.SD, 4)}})
	}
	var figures []Figure
	if f := Narrowing(*g); len(f.Panels[0].Categories) > 0 {
		figures = append(figures, f)
	}
	err := a.add("", append([]sheet.Table{measured}, g.Tables()...), figures...)
	return a, err
}

// Narrowing draws how much of each input's range, from its 5% to its 95% quantile, is left once the measurements
// are known, with the narrowest first. It leaves out choices, and of many inputs it draws the first 25.
func Narrowing(g dgsmal.Given) Figure {
	left := func(in dgsmal.GivenInput) float64 {
		return 100 * (in.Q95.Value - in.Q05.Value) / (in.Before[2] - in.Before[0])
	}
	inputs := slices.DeleteFunc(slices.Clone(g.Inputs), func(in dgsmal.GivenInput) bool { return in.Levels != nil || !finite(left(in)) })
	slices.SortStableFunc(inputs, func(a, b dgsmal.GivenInput) int { return cmp.Compare(left(a), left(b)) })
	panel, bars := Panel{YLabel: "% of its range that the measurements leave"}, Series{Kind: Bars, Style: Style{Color: blue}}
	for _, in := range inputs[:min(mostBars, len(inputs))] {
		panel.Categories, bars.Y = append(panel.Categories, in.Name), append(bars.Y, left(in))
	}
	panel.Series = []Series{bars}
	caption := strings.TrimSpace("A range runs from the 5% to the 95% quantile. " + firstOf(mostBars, len(inputs)))
	return Figure{Name: "narrowing", Panels: []Panel{panel}, Width: 520, Caption: caption}
}
