package table

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// raw asks for numbers as they are stored, whatever digits their format hides.
var raw = excelize.Options{RawCellValue: true}

// readWorkbook returns the named worksheet of an xlsx file, or else every
// visible one that is not empty.
func readWorkbook(src *tabular.Source, data, wanted string) (sheets []*tabular.Sheet) {
	defer func() {
		if fault := recover(); fault != nil { // excelize can panic on parts that contradict each other
			src.Refuse("the workbook is damaged: %v", fault)
		}
	}()
	book, err := excelize.OpenReader(strings.NewReader(data), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if errors.Is(err, io.EOF) { // it lacks a workbook's parts
		src.Refuse(notATable, "a zip archive or a spreadsheet of another kind (.ods, .xlsb, .numbers)")
	}
	if err != nil {
		src.Refuse("the workbook is damaged, or unpacks to more than %d MiB: %w", maxBytes>>20, err)
		return nil
	}
	defer book.Close()
	simplifyFormats(book)
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); wanted == "" && visible || wanted != "" && tabular.Fold(name) == tabular.Fold(wanted) {
			s := readWorksheet(book, &tabular.Source{Name: src.Name, Worksheet: name})
			if src.Err = cmp.Or(src.Err, s.Err); len(s.Rows) > 0 || wanted != "" {
				sheets = append(sheets, s)
			}
		}
	}
	if sheets == nil && wanted != "" {
		src.Refuse("no sheet %q; the sheets are %s", wanted, tabular.QuoteAll(book.GetSheetList()))
	} else if sheets == nil {
		src.Refuse("the workbook is empty")
	}
	return sheets
}

// readWorksheet reads each row twice: as stored, for the digits of its numbers,
// and as shown, which alone tells dates and truth values from numbers.
func readWorksheet(book *excelize.File, src *tabular.Source) *tabular.Sheet {
	s := &tabular.Sheet{Source: src}
	rows, err := book.Rows(s.Worksheet)
	if err != nil {
		s.Refuse("the sheet is damaged: %w", err)
		return s
	}
	defer rows.Close()
	formatted, _ := book.Rows(s.Worksheet) // it opens as rows did
	defer formatted.Close()
	var hidden []int
	var all []tabular.Row
	for size := 0; err == nil && rows.Next() && formatted.Next(); {
		var cells []string
		cells, err = rows.Columns(raw)
		if s.Lines, size = s.Lines+1, size+len(cells); size > tabular.MaxCells || s.Lines > excelize.TotalRows {
			s.Refuse("more than %d cells or %d rows, which are the limits", tabular.MaxCells, tabular.MaxRows)
			return s
		}
		shown, _ := formatted.Columns()
		for c, text := range shown[:min(len(shown), len(cells))] {
			if text != cells[c] && !numeral.Is(text) {
				cells[c] = text
			}
		}
		if len(cells) > 0 {
			if all = append(all, tabular.Row{Line: s.Lines, Cells: lists.Map(cells, tabular.Trim)}); rows.GetRowOpts().Hidden {
				hidden = append(hidden, s.Lines)
			}
		}
	}
	if err := cmp.Or(err, rows.Error()); err != nil {
		s.RefuseAt(s.Lines, "the sheet is damaged: %w", err)
	}
	s.WarnOf(hidden, "hidden, but read like the other rows")
	calculateFormulas(s, book, all)
	followDecimalCommas(s, book, all)
	for _, r := range all {
		if body, ok := tabular.CutCommentMark(r.Cells[0], ','); ok && (len(r.Cells) > 1 || !strings.ContainsAny(r.Cells[0], ",;\t")) {
			r.Comment, r.Text, r.Cells[0] = true, r.Cells[0], body
		}
		s.Add(r)
	}
	return s
}

// formatLiteral matches the parts of a number format whose letters stand for no date.
var formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*]\pL|\[[^\]]*[^\]hms]\]|(?i:general|standard)`)

// simplifyFormats changes the open workbook so that numbers are shown plain, and
// dates never look like numbers, as they do under "dd.mm". The built-in formats
// are numbered in ECMA-376, part 1, 18.8.30.
func simplifyFormats(book *excelize.File) {
	const plain, dateAndTime = 0, 22
	for id := 0; ; id++ {
		style, err := book.GetStyle(id)
		if err != nil {
			return
		}
		n, code := style.NumFmt, formatLiteral.ReplaceAllString(*cmp.Or(style.CustomNumFmt, new("")), "")
		switch date := strings.ContainsAny(code, "dmyhsDMYHS"); {
		case n >= 14 && n <= 22, n >= 45 && n <= 47, date && strings.ContainsAny(code, "/-:"):
		case n >= 27 && n <= 36, n >= 50 && n <= 58, date:
			book.Styles.CellXfs.Xf[id].NumFmtID = new(dateAndTime)
		default:
			book.Styles.CellXfs.Xf[id].NumFmtID = new(plain)
		}
	}
}

func cellName(r tabular.Row, c int) string {
	name, _ := excelize.CoordinatesToCellName(c+1, r.Line) // a bad name finds no cell
	return name
}

// followDecimalCommas gives the stored numbers a decimal comma if numbers typed
// as text have one. The sheet then reads as its writer's CSV would, and only a
// point that was typed can stand for thousands.
func followDecimalCommas(s *tabular.Sheet, book *excelize.File, rows []tabular.Row) {
	hasComma := func(cell string) bool { n, ok := numeral.Parse(cell); return ok && n.Mark == ',' && !n.Doubtful() }
	if !slices.ContainsFunc(rows, func(r tabular.Row) bool { return slices.ContainsFunc(r.Cells, hasComma) }) {
		return
	}
	for _, r := range rows {
		for c, cell := range r.Cells {
			kind, _ := book.GetCellType(s.Worksheet, cellName(r, c))
			if n, ok := numeral.ParsePlain(cell); ok && (kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber) {
				if r.Cells[c] = strings.Replace(cell, ".", ",", 1); n.Doubtful() {
					r.Cells[c] += "0"
				}
			}
		}
	}
}

var (
	formulaEnd    = regexp.MustCompile(`</(x:)?f>`)
	randomFormula = regexp.MustCompile(`RAND(BETWEEN|ARRAY)?\([^<]*</(x:)?f>`)
)

// calculateFormulas fills in the formulas that a script has saved without a value, or with 0 in
// its place. A 0 is a real value if another formula has one: in its column if the workbook asks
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
		if r.Cells[c] == "0" && (hasValues[c] || !stale && len(hasValues) > 0) {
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
