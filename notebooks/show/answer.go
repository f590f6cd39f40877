package show

import (
	"context"
	"fmt"
	"html"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/hook"
	"example.com/gsa/dgsmal/sheet"
	"example.com/gsa/figures"
)

// warned returns d under its warnings.
func (d display) warned(warnings []string) display {
	var text, markup strings.Builder
	for _, warning := range warnings {
		text.WriteString("warning: " + warning + "\n")
		markup.WriteString("<p><b>Warning:</b> " + html.EscapeString(warning) + "</p>")
	}
	return display{text: strings.TrimRight(text.String()+d.text, "\n"), html: literal(markup.String() + d.html)}
}

// warn shows the warnings that go with a picture.
func warn(warnings []string) {
	if len(warnings) > 0 {
		display{}.warned(warnings).show()
	}
}

func tables(all ...sheet.Table) (d display) {
	for _, table := range all {
		d.text, d.html = d.text+table.Text(), d.html+table.HTML()
	}
	return d
}

// Result shows the answer of a study: its warnings and, for each output or series, the ranked table with any
// groups and pairs, the verdict and a picture of the ranking. A series also has each input's share along it.
func Result(r *dgsmal.Result) {
	d := display{text: r.String()}
	explained := sheet.Explained{}
	var pictures []figures.Figure
	add := func(output dgsmal.Output, of any, more ...figures.Figure) {
		d.html += tagged("h4", sheet.Heading(output.Name, r.Evaluations, r.Failed)) + tables(explained.Once(hook.Tables(of))...).html + tagged("p", output.Verdict.Text)
		if output.Fit != nil {
			pictures = append(append(pictures, figures.Ranking(output)), more...)
		}
	}
	for _, output := range r.Outputs {
		add(output, output)
	}
	for _, series := range r.Series {
		add(series.AsOutput(), series, figures.Along(series))
	}
	d.warned(r.Warnings).show()
	for _, f := range pictures {
		Figure(f)
	}
}

// Compare shows two outputs or series of a result side by side: each input's share and role, and their bars.
func Compare(r *dgsmal.Result, outputA, outputB string) {
	a, b := outputNamed(r, outputA), outputNamed(r, outputB)
	both := sheet.Table{Columns: []sheet.Column{{Name: "input"}}}
	for _, s := range a.Ranked() {
		both.Rows = append(both.Rows, []sheet.Cell{{Text: s.Name}})
	}
	for _, output := range []dgsmal.Output{a, b} {
		table := hook.Tables(output)[0]
		for _, j := range []int{1, len(table.Columns) - 1} { // the share that ranks, and the role
			both.Columns = append(both.Columns, sheet.Column{Name: output.Name + ": " + table.Columns[j].Name, Numbers: table.Columns[j].Numbers})
			for i, row := range both.Rows {
				both.Rows[i] = append(row, table.Rows[slices.IndexFunc(table.Rows, func(own []sheet.Cell) bool { return own[0] == row[0] })][j])
			}
		}
		if !output.Verdict.Settled {
			both.Notes = append(both.Notes, fmt.Sprintf("The verdict on %q is not settled.", output.Name))
		}
	}
	tables(both).warned(r.Warnings).show()
	Figure(figures.Compare(a, b))
}

func outputNamed(r *dgsmal.Result, name string) dgsmal.Output {
	outputs := slices.Clone(r.Outputs)
	for _, series := range r.Series {
		outputs = append(outputs, series.AsOutput())
	}
	var names []string
	for _, output := range outputs {
		if names = append(names, output.Name); output.Name == name {
			return output
		}
	}
	Check(fmt.Errorf("there is no output %q; there are %q", name, names))
	return dgsmal.Output{}
}

// Runs shows a model's runs as a table, up to 200 of them.
func Runs(model *dgsmal.Model) {
	tables(hook.Tables(model)...).warned(nil).show()
}

// Scatter shows a model's runs: an output against each input. The output's name may be empty if there is only one.
func Scatter(model *dgsmal.Model, output string) {
	Figure(Must(figures.Scatter(model, output)))
}

// Predictions shows predicted values or slopes with their intervals, and their warnings.
func Predictions(p *dgsmal.Predictions) {
	tables(hook.Tables(p)...).warned(p.Warnings).show()
}

// Surface shows a slice or an effect as a curve or a map, and its warnings.
func Surface(s *dgsmal.Surface) {
	warn(s.Warnings)
	Figure(figures.Surface(s))
}

// Distribution shows the values that an output takes, as a table and a picture, under the model's warnings.
// The output's name may be empty if there is only one.
func Distribution(model *dgsmal.Model, output string) {
	f, r := Must(figures.Distribution(context.Background(), model, output)), model.Result()
	if output == "" {
		output = r.Outputs[0].Name
	}
	tables(hook.Tables(outputNamed(r, output).Distribution)...).warned(r.Warnings).show()
	Figure(f)
}
