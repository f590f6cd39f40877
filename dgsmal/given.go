package dgsmal

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

// A Measurement is one of an output, or of a step of a series, with an independent normal error.
type Measurement struct {
	// Name is one of [Model.ValueNames]. On a series with an axis it may be at any time, as in "T[t=0.37]".
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	SD    float64 `json:"sd"`
}

// Given is what holds once some outputs have been measured. The model's own doubt widens each distribution,
// and an interval says how a number would differ if that doubt were settled.
type Given struct {
	Measurements []Measurement `json:"measurements"`
	Inputs       []GivenInput  `json:"inputs"`  // in the order of the study's Inputs
	Outputs      []GivenValue  `json:"outputs"` // the outputs, and a few steps of each series
	Limits       []GivenLimit  `json:"limits,omitempty"`
	Text         string        `json:"text"` // one sentence a line
}

// GivenValue is the distribution of an input or output, once the measurements are known.
type GivenValue struct {
	Name string `json:"name"`
	Distribution
	Quantiles []Quantile `json:"quantiles,omitempty"` // those of the [Query]
	// Before holds the 5%, 50% and 95% quantiles without the measurements. It is nil for a step of a series.
	Before []float64 `json:"before,omitempty"`
}

// GivenInput is what an input can be, once the measurements are known.
type GivenInput struct {
	GivenValue
	// Informed is false if the measurements say nothing of it by itself: no chance of its lying below some value has moved by 0.05.
	Informed bool `json:"informed"`
	// Levels holds the chance of each level of a choice, whose other numbers count its levels from 0.
	Levels []LevelChance `json:"levels,omitempty"`
}

// LevelChance is the chance of one level of a choice.
type LevelChance struct {
	Name        string   `json:"name"`
	Probability Estimate `json:"probability"`
}

// GivenLimit is the chance of passing a limit, once the measurements are known.
// Sampling resolves it only to about 0.2%, so a smaller one is given as a bound.
type GivenLimit struct {
	Limit       OutputLimit `json:"limit"`
	Probability Estimate    `json:"probability"`
}

const (
	leastShift = 0.05 // of an informed input's distribution
	givenSteps = 8    // that are described, of each series
)

// given conditions an answered model, and adds that and its warnings to the result, whose outputs it describes.
func (m *Model) given(ctx context.Context, q Query, result *Result) error {
	var measured []analysis.Measurement
	for _, one := range q.Given {
		if !finite(one.Value) || !finite(one.SD) || one.SD <= 0 {
			return fmt.Errorf("the measurement of %q needs a finite value and a standard deviation above 0, not %g and %g", one.Name, one.Value, one.SD)
		}
		v, err := m.value(one.Name)
		if err != nil {
			return err
		}
		measured = append(measured, analysis.Measurement{Value: v, Found: one.Value, SD: one.SD})
	}
	values := m.described(q)
	found, err := m.analysis.Given(ctx, measured, values, append([]float64{0.05, 0.5, 0.95}, q.Quantiles...))
	if err != nil {
		return err
	}
	g := &Given{Measurements: slices.Clone(q.Given), Outputs: []GivenValue{}}
	for i := range m.inputs {
		g.Inputs = append(g.Inputs, m.givenInput(i, found, q.Quantiles))
	}
	for k, v := range values {
		out := givenValue(v.Name, found.Wanted[k], q.Quantiles)
		if before := v.Subject.Known().Findings; before != nil && !v.Subject.Series {
			out.Before = lists.Map(before.Quantiles[:], func(e question.Estimate) float64 { return e.Value })
		}
		g.Outputs = append(g.Outputs, out)
	}
	for k, limit := range m.opts.Limits {
		g.Limits = append(g.Limits, GivenLimit{limit, Estimate(found.Wanted[len(values)+k][0])})
	}
	g.Text, result.Given = m.givenText(g, measured), g
	return nil
}

// value finds an output, a step of a series, or a time on its axis.
func (m *Model) value(name string) (analysis.Value, error) {
	names := m.ValueNames()
	for k, s := range m.analysis.Subjects {
		step := float64(slices.Index(names[s.From:][:s.Steps], name))
		if s.Series && step < 0 {
			step = m.opts.Series[k-len(m.opts.Outputs)].place(name)
		}
		if step >= 0 && s.Count == 0 {
			return analysis.Value{}, fmt.Errorf("output %q has no value in any run, so its measurement tells nothing", s.Name)
		} else if step >= 0 {
			return analysis.Value{Name: name, Subject: s, Step: step}, nil
		}
	}
	known := lists.Map(m.opts.Outputs, words.Excerpt)
	for _, s := range m.analysis.Subjects[len(known):] {
		if s.Steps > 0 {
			known = append(known, fmt.Sprintf("the steps %q to %q", names[s.From], names[s.From+s.Steps-1]))
		}
	}
	return analysis.Value{}, fmt.Errorf("the measurement %q is of no output or step; there are %s", name, words.Few(known, ", "))
}

// place returns where a name such as "T[t=0.37]" lies among the steps, or −1.
func (s SeriesOutput) place(name string) float64 {
	text, named := strings.CutPrefix(name, s.Name+"["+s.Axis+"=")
	t, err := strconv.ParseFloat(strings.TrimSuffix(text, "]"), 64)
	next, exact := slices.BinarySearch(s.Times, t)
	switch {
	case !named || err != nil || next == len(s.Times) || next == 0 && !exact:
		return -1
	case exact:
		return float64(next)
	}
	return float64(next) - (s.Times[next]-t)/(s.Times[next]-s.Times[next-1])
}

// described returns the outputs that a query keeps, and some steps of its series.
func (m *Model) described(q Query) (values []analysis.Value) {
	names := m.ValueNames()
	for _, s := range m.analysis.Subjects {
		if s.Count == 0 || !q.keeps(s.Name) {
			continue
		}
		for _, step := range spread(s.Steps, givenSteps, "", &sheet.Table{}) {
			values = append(values, analysis.Value{Name: names[s.From+step], Subject: s, Step: float64(step)})
		}
	}
	return values
}

func givenValue(name string, numbers []question.Estimate, probabilities []float64) GivenValue {
	e := estimates(numbers)
	return GivenValue{Name: name, Distribution: Distribution{e[0], e[1], e[2], e[3], e[4]}, Quantiles: quantilesAt(probabilities, e[5:])}
}

func (m *Model) givenInput(i int, found *question.Conditioned, probabilities []float64) GivenInput {
	in, j := m.inputs[i], slices.Index(m.analysis.Asked.Free, i)
	x := in.Quantile(0.5)
	numbers := slices.Repeat([]question.Estimate{{Value: x, Lo: x, Hi: x}}, 5+len(probabilities))
	if numbers[1] = (question.Estimate{}); j >= 0 {
		numbers = found.Inputs[j]
	}
	g := GivenInput{GivenValue: givenValue(in.Name, numbers, probabilities), Informed: j >= 0 && found.Shifts[j] >= leastShift}
	g.Before = []float64{in.Quantile(0.05), x, in.Quantile(0.95)}
	for level, chance := range numbers[5+len(probabilities):] {
		g.Levels = append(g.Levels, LevelChance{in.LevelNames()[level], Estimate(chance)})
	}
	return g
}

func (m *Model) givenText(g *Given, measured []analysis.Measurement) string {
	var lines words.List
	var informed, uninformed, outside, doubtful []string
	asRun, asked, reach := m.analysis.Space, m.analysis.Asked, m.reach()
	for _, i := range asked.Free {
		in := g.Inputs[i]
		if !in.Informed {
			uninformed = append(uninformed, in.Name)
			continue
		}
		informed = append(informed, in.Name)
		covered := func(x float64) bool { return reach.Covers(slices.Index(asRun.Free, i), asked.Translate(i, x, asRun)) }
		if !covered(in.Q05.Value) || !covered(in.Q95.Value) {
			outside = append(outside, in.Name)
		}
	}
	for _, one := range measured {
		if s := one.Subject; s.Known().Doubt != "" && !slices.Contains(doubtful, s.Name) {
			doubtful = append(doubtful, s.Name)
			lines.Add("Do not rely on this yet: for %s, %s.", words.Printable(s.Name), s.Known().Doubt)
		}
	}
	say := func(label string, names []string) {
		if len(names) > 0 {
			lines.Add("%s: %s.", label, strings.Join(words.AllPrintable(names), ", "))
		}
	}
	say("The measurements tell of these inputs", informed)
	say("They say nothing of these, each by itself", uninformed)
	say("They put these where there are no runs, so the answer rests on extrapolation", outside)
	return strings.Join(lines, "\n")
}

// Tables returns the inputs, the outputs, and the chances of any levels and limits.
func (g Given) Tables() []sheet.Table {
	inputs, chances := valueTable("input"), sheet.Table{Columns: []sheet.Column{{Name: "event"}, numbers("chance")}}
	for _, in := range g.Inputs {
		if in.Levels == nil && (in.SD.Hi > 0 || in.Informed) {
			inputs.Rows = append(inputs.Rows, in.cells(!in.Informed))
		}
		for _, level := range in.Levels {
			p := level.Probability
			chances.Rows = append(chances.Rows, []sheet.Cell{{Text: in.Name + " is " + level.Name, Faint: !in.Informed}, sheet.Share(p.Value, p.Lo, p.Hi)})
		}
	}
	outputs := valueTable("output")
	for _, out := range g.Outputs {
		outputs.Rows = append(outputs.Rows, out.cells(false))
	}
	for _, limit := range g.Limits {
		chances.Rows = append(chances.Rows, []sheet.Cell{{Text: limit.Limit.String()}, chanceCell(limit.Probability)})
	}
	if len(g.Inputs) > 0 {
		for _, table := range []*sheet.Table{&inputs, &outputs} {
			table.Columns = append(table.Columns, quantileColumns(g.Inputs[0].Quantiles)...)
		}
	}
	return slices.DeleteFunc([]sheet.Table{inputs, outputs, chances}, func(t sheet.Table) bool { return len(t.Rows) == 0 })
}

func valueTable(first string) sheet.Table {
	return sheet.Table{Columns: []sheet.Column{{Name: first}, numbers("5% to 95% before"), numbers("5% to 95% now"), numbers("mean"), numbers("standard deviation")}}
}

func (v GivenValue) cells(faint bool) []sheet.Cell {
	span := func(from, to float64) sheet.Cell {
		end := func(x float64) string { return sheet.Estimate(x, x-(to-from)/20, x+(to-from)/20).Text }
		return sheet.Cell{Text: end(from) + " to " + end(to), Faint: faint}
	}
	cells := []sheet.Cell{{Text: v.Name, Faint: faint}, {}, span(v.Q05.Value, v.Q95.Value), v.Mean.cell(), v.SD.cell()}
	if v.Before != nil {
		cells[1] = span(v.Before[0], v.Before[2])
	}
	return append(cells, quantileCells(v.Quantiles)...)
}
