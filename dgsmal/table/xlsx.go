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
