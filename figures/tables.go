package figures

import (
	"fmt"
	"html/template"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/sheet"
)

// markupOf folds away the end of a long table, which would hide the rest of the page.
// It is safe, as a table escapes all its text.
func markupOf(tables ...sheet.Table) (markup template.HTML) {
	for _, table := range tables {
		if len(table.Rows) <= mostBars+5 {
			markup += template.HTML(table.HTML())
			continue
		}
		first := sheet.Table{Columns: table.Columns, Rows: table.Rows[:mostBars]}
		rest := sheet.Table{Columns: table.Columns, Rows: table.Rows[mostBars:]}
		markup += template.HTML(fmt.Sprintf("%s<details class=\"rest\"><summary>%d more</summary>%s</details>%s",
			first.HTML(), len(rest.Rows), rest.HTML(), sheet.Table{Notes: table.Notes}.HTML()))
	}
	return markup
}

// inputTables describes the inputs and what the runs x cover of them, and then any correlations.
func inputTables(inputs dgsmal.Inputs, correlations []dgsmal.Correlation, x [][]float64) []sheet.Table {
	table := sheet.Table{Columns: []sheet.Column{{Name: "input"}, {Name: "distribution"}, {Name: "in the runs"}}}
	for i, in := range inputs {
		seen, values := emptySpan(false), map[float64]bool{}
		for _, point := range x {
			if seen.include(point[i]); in.Dist == dgsmal.DistChoice {
				values[point[i]] = true
			}
		}
		digits := 4 + seen.extraDigits(seen.hi)
		covered := sheet.Number(seen.lo, digits) + " to " + sheet.Number(seen.hi, digits)
		if in.Dist == dgsmal.DistChoice {
			covered = fmt.Sprintf("%d of its %d levels", len(values), len(in.LevelNames()))
		} else if seen.lo == seen.hi {
			covered = in.Format(seen.lo)
		}
		name := sheet.Cell{Text: in.Name}
		if in.Group != "" {
			name.Interval = "in the group " + in.Group
		}
		table.Rows = append(table.Rows, []sheet.Cell{name, {Text: described(in)}, {Text: covered}})
	}
	if len(correlations) == 0 {
		table.Notes = []string{"The inputs are taken as independent."}
		return []sheet.Table{table}
	}
	joined := sheet.Table{
		Columns: []sheet.Column{{Name: "pair"}, {Name: "correlation", Numbers: true}},
		Notes:   []string{"These are the correlations of the inputs' normal scores. Other pairs have none."},
	}
	for _, c := range correlations {
		joined.Rows = append(joined.Rows, []sheet.Cell{{Text: c.A + " and " + c.B}, {Text: sheet.Number(c.Value, 4)}})
	}
	return []sheet.Table{table, joined}
}

// described names an input's distribution. Bounds that a table of runs gave have far more digits than anyone reads.
func described(in dgsmal.Input) string {
	in.Name, in.Group = "", ""
	text := strings.TrimLeft(in.String(), ": ")
	if !strings.HasPrefix(text, "from") {
		return text
	}
	digits := 6 + span{lo: in.Lower, hi: in.Upper}.extraDigits(in.Upper)
	return "uniform from " + sheet.Number(in.Lower, digits) + " to " + sheet.Number(in.Upper, digits)
}

func dgsmTable(output dgsmal.Output) sheet.Table {
	table := sheet.Table{
		Columns: []sheet.Column{{Name: "input"}, {Name: "mean slope", Numbers: true}, {Name: "mean absolute slope", Numbers: true}, {Name: "mean squared slope", Numbers: true}},
		Notes:   []string{"These are the raw, absolute and squared DGSM. Compare them only between inputs that share a unit and a range."},
	}
	choices := false
	for _, s := range output.Ranked() {
		row := []sheet.Cell{{Text: s.Name}}
		for _, e := range []dgsmal.Estimate{s.Raw, s.Abs, s.Sq} {
			row = append(row, sheet.Estimate(e.Value, e.Lo, e.Hi))
		}
		if s.Raw == (dgsmal.Estimate{}) && s.Abs.Hi > 0 { // as in the table of shares
			row[1], choices = sheet.Cell{Text: "none", Faint: true}, true
		}
		if s.Role != dgsmal.Fixed {
			table.Rows = append(table.Rows, row)
		}
	}
	if choices {
		table.Notes = append(table.Notes, "A choice has no order, and so no mean slope. Its other two are of the difference between two of its levels.")
	}
	return table
}

// failureTable has each run's point in one cell, which wraps however many the inputs are.
func failureTable(failed []FailedRun, inputs dgsmal.Inputs) sheet.Table {
	table := sheet.Table{Columns: []sheet.Column{{Name: "run"}, {Name: "reason"}, {Name: "inputs"}}}
	for _, run := range failed[:min(len(failed), mostFailedRuns)] {
		var point []string
		for i, x := range run.X[:min(len(run.X), len(inputs))] {
			value := sheet.Number(x, 6)
			if inputs[i].Dist == dgsmal.DistChoice || inputs[i].Dist == dgsmal.DistInteger {
				value = inputs[i].Format(x)
			}
			point = append(point, inputs[i].Name+"\u00a0= "+value)
		}
		table.Rows = append(table.Rows, []sheet.Cell{{Text: run.ID}, {Text: run.Reason, Interval: run.Log}, {Text: strings.Join(point, ", ")}})
	}
	if more := len(failed) - mostFailedRuns; more > 0 {
		table.Notes = []string{fmt.Sprintf("And %d more.", more)}
	}
	return table
}
