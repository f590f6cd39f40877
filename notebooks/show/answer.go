package show

import (
	"context"
	"fmt"
	"html"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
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

// showTable shows a table under its warnings.
func showTable(table sheet.Table, warnings []string) {
	display{text: table.Text(), html: table.HTML()}.warned(warnings).show()
}

// Result shows the answer of a study: its warnings and, for each output or series, the ranked table with any
// groups and pairs, the verdict and a picture of the ranking. A series also has each input's share along it.
func Result(r *dgsmal.Result) {
	display{text: r.String(), html: r.HTML()}.warned(r.Warnings).show()
	for _, f := range figures.Overview(r) {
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
		table := output.Tables()[0]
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
	showTable(both, r.Warnings)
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
	showTable(model.RunsTable(), nil)
}

// Scatter shows a model's runs: an output against each input. The output's name may be empty if there is only one.
func Scatter(model *dgsmal.Model, output string) {
	Figure(Must(figures.Scatter(model, output)))
}

// Predictions shows predicted values or slopes with their intervals, and their warnings.
func Predictions(p *dgsmal.Predictions) {
	showTable(p.Table(), p.Warnings)
}

// inAttribute quotes text for single quotes. It leaves the double ones alone, of which JSON has many.
var inAttribute = strings.NewReplacer("&", "&amp;", "'", "&#39;", "<", "&lt;", ">", "&gt;")

// Sliders shows the report's sliders, which move the model's prediction with its interval. They need
// scripts, and so a cell that has been run. The notebook grows by about half a megabyte for each output.
func Sliders(model *dgsmal.Model) {
	page, text := Must(figures.Sliders(model)), "[sliders, which need a notebook that is trusted or has been run]"
	if !inKernel() {
		writeFile("sliders", ".html", page)
		text = "[sliders]"
	}
	// In a frame, the page's styles and keys are its own. Jupyter drops the frame from a notebook that it does not trust.
	frame := `<iframe title="Sliders" style="width:100%;height:420px;border:0" onload="this.previousSibling.hidden=true" srcdoc='` + inAttribute.Replace(string(page)) + `'></iframe>`
	display{text: text, html: literal(tagged("p", text) + frame)}.show()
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
	showTable(outputNamed(r, output).Distribution.Table(), r.Warnings)
	Figure(f)
}
