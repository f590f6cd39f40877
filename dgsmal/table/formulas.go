package table

import (
	"regexp"
	"slices"

	"github.com/xuri/excelize/v2"

	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

var (
	formulaEnd    = regexp.MustCompile(`</(x:)?f>`)
	randomFormula = regexp.MustCompile(`RAND(BETWEEN|ARRAY)?\([^<]*</(x:)?f>`)
)

// calculateFormulas fills in the formulas that a script has saved without a value, or with 0 in
// its place. A 0 or an empty text is a real value if another formula has one: in its column if the workbook asks
// to be calculated, as a script's does, or else anywhere on the sheet.
func calculateFormulas(s *tabular.Sheet, book *excelize.File, rows []tabular.Row) {
	const mostRows = 10_000 // a look-up unpacks the whole sheet
	props, _ := book.GetCalcProps()
	stale := props.FullCalcOnLoad != nil && *props.FullCalcOnLoad
	if !holds(book, formulaEnd) || len(rows) > mostRows && !stale {
		return
	}
	var lacking [][2]int // the row's place, and the column
	hasValues := map[int]bool{}
	for i, r := range rows {
		for c, stored := range r.Cells {
			if formula, _ := book.GetCellFormula(s.Worksheet, cellName(r, c)); formula != "" && (stored == "" || stored == "0") {
				lacking = append(lacking, [2]int{i, c})
			} else if formula != "" {
				hasValues[c] = true
			}
		}
	}
	var lines []int
	for _, at := range lacking {
		r, c := rows[at[0]], at[1]
		kind, _ := book.GetCellType(s.Worksheet, cellName(r, c)) // that of a formula which gave a text, even ""
		if (r.Cells[c] == "0" || kind == excelize.CellTypeFormula) && (hasValues[c] || !stale && len(hasValues) > 0) {
			continue
		}
		if at[0] >= mostRows {
			s.RefuseAt(r.Line, "formulas without stored values, in more than %d rows; open the workbook in a spreadsheet and save it", mostRows)
			return
		}
		value, err := book.CalcCellValue(s.Worksheet, cellName(r, c), raw)
		if err != nil && !numeral.IsMissing(value) {
			value = "#VALUE!"
		}
		// A 0 that a spreadsheet has calculated stands, where the formula fails here.
		if value != r.Cells[c] && (numeral.Is(value) || stale || r.Cells[c] == "") {
			r.Cells[c], lines = value, append(lines, r.Line)
		}
	}
	if len(lines) > 0 && holds(book, randomFormula) {
		s.RefuseAt(lines[0], "formulas without stored values, beside random ones that change at each calculation; open the workbook in a spreadsheet and save it")
	}
	s.WarnOf(slices.Compact(lines), "formulas without stored values were calculated here; open and save the workbook to use a spreadsheet's own values")
}

// holds reports whether any of the workbook's XML matches the pattern.
func holds(book *excelize.File, pattern *regexp.Regexp) (found bool) {
	for _, part := range book.Pkg.Range {
		text, _ := part.([]byte)
		found = found || pattern.Match(text)
	}
	return found
}
