package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// raw asks for numbers as they are stored, whatever digits their format hides.
var raw = excelize.Options{RawCellValue: true}

// readWorkbook returns the named worksheet of an xlsx file, or else every
// visible one that is not empty.
func readWorkbook(f file, wanted string) (sheets []*sheet, err error) {
	src := source{name: f.name}
	defer func() {
		// excelize can panic on parts that contradict each other.
		if fault := recover(); fault != nil {
			sheets, err = nil, src.errorf("the workbook is damaged: %v", fault)
		}
	}()
	if err := checkArchive(&src, f.data); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(strings.NewReader(f.data), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, src.errorf("the workbook is damaged: %w", err)
	}
	defer book.Close()

	simplifyFormats(book)
	names := book.GetSheetList()
	for _, name := range names {
		if visible, _ := book.GetSheetVisible(name); wanted == "" && !visible || wanted != "" && fold(name) != fold(wanted) {
			continue
		}
		s, err := readWorksheet(book, &source{name: f.name, worksheet: name})
		if err != nil {
			return nil, err
		}
		if len(s.rows) > 0 || wanted != "" {
			sheets = append(sheets, s)
		}
	}
	switch {
	case len(sheets) > 0:
		return sheets, nil
	case wanted != "":
		return nil, src.errorf("no sheet %q; the sheets are %s", wanted, quoteAll(names))
	}
	return nil, src.errorf("the workbook is empty")
}

// checkArchive refuses, before unpacking it, a zip file that is too large or
// is no xlsx workbook.
func checkArchive(src *source, data string) error {
	archive, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return src.errorf("the workbook is damaged or cut short: %w", err)
	}
	var size uint64
	isWorkbook := false
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxBytes+1); size > maxBytes {
			return src.errorf("unpacks to more than %d MiB, which is the limit", maxBytes>>20)
		}
		name := strings.ToLower(part.Name)
		isWorkbook = isWorkbook || strings.Contains(name, "workbook") && strings.HasSuffix(name, ".xml")
	}
	if !isWorkbook {
		return src.errorf("this is a zip archive or a spreadsheet of another kind (.ods, .xlsb, .numbers); save the table as .xlsx or CSV")
	}
	return nil
}

// readWorksheet reads each row twice: as stored, for the digits of its numbers,
// and as shown, which alone tells dates and truth values from numbers.
func readWorksheet(book *excelize.File, src *source) (*sheet, error) {
	s := &sheet{source: src}
	rows, err := book.Rows(s.worksheet)
	if err != nil {
		return nil, s.errorf("the sheet is damaged: %w", err)
	}
	defer rows.Close()
	formatted, _ := book.Rows(s.worksheet) // it opens as rows did
	defer formatted.Close()
	var hidden []int
	var all []row
	for size := 0; rows.Next() && formatted.Next(); {
		s.lines++
		cells, err := rows.Columns(raw)
		if err != nil {
			return nil, s.errorAt(s.lines, "the sheet is damaged: %w", err)
		}
		if size += len(cells); size > maxCells || s.lines > excelize.TotalRows {
			return nil, s.errorf("more than %d cells or %d rows, which are the limits", maxCells, maxRows)
		}
		shown, _ := formatted.Columns()
		for c, text := range shown[:min(len(shown), len(cells))] {
			if text != cells[c] && !isNumber(text) {
				cells[c] = text
			}
		}
		if len(cells) == 0 {
			continue
		}
		if rows.GetRowOpts().Hidden {
			hidden = append(hidden, s.lines)
		}
		all = append(all, row{line: s.lines, cells: mapped(cells, trim)})
	}
	if err := rows.Error(); err != nil {
		return nil, s.errorAt(s.lines, "the sheet is damaged: %w", err)
	}
	s.warnAt(hidden, "hidden, but read like the other rows")
	if err := s.calculateFormulas(book, all); err != nil {
		return nil, err
	}
	s.followDecimalCommas(book, all)
	for _, r := range all {
		if body, ok := cutCommentMark(r.cells[0], ','); ok && (len(r.cells) > 1 || !strings.ContainsAny(r.cells[0], ",;\t")) {
			r.comment, r.text, r.cells[0] = true, r.cells[0], body
		}
		if err := s.add(r); err != nil {
			return nil, err
		}
	}
	return s, nil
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

func cellName(r row, c int) string {
	name, _ := excelize.CoordinatesToCellName(c+1, r.line) // a bad name finds no cell
	return name
}

// calculateFormulas fills in the formulas of a workbook that a script has
// written: it stores nothing or 0 as their value, and asks for a calculation.
func (s *sheet) calculateFormulas(book *excelize.File, rows []row) error {
	const mostRows = 10_000 // a look-up unpacks the whole sheet
	hasFormulas := false
	for _, part := range book.Pkg.Range {
		text, _ := part.([]byte)
		hasFormulas = hasFormulas || bytes.Contains(text, []byte("</f>")) || bytes.Contains(text, []byte("</x:f>"))
	}
	props, _ := book.GetCalcProps()
	stale := props.FullCalcOnLoad != nil && *props.FullCalcOnLoad
	if !hasFormulas || len(rows) > mostRows && !stale {
		return nil
	}
	var lines []int
	for i, r := range rows {
		for c, stored := range r.cells {
			if stored != "" && stored != "0" {
				continue
			}
			if formula, _ := book.GetCellFormula(s.worksheet, cellName(r, c)); formula == "" {
				continue
			}
			if i >= mostRows {
				return s.errorAt(r.line, "formulas without stored values, in more than %d rows; open the workbook in a spreadsheet and save it", mostRows)
			}
			value, err := book.CalcCellValue(s.worksheet, cellName(r, c), raw)
			if err != nil && !isErrorValue(value) {
				value = "#VALUE!"
			}
			// A 0 that a spreadsheet has calculated stands, where the formula fails here.
			if value != stored && (isNumber(value) || stale || stored == "") {
				r.cells[c], lines = value, append(lines, r.line)
			}
		}
	}
	s.warnAt(slices.Compact(lines), "formulas without stored values were calculated here; open and save the workbook to use a spreadsheet's own values")
	return nil
}

// followDecimalCommas gives the stored numbers a decimal comma if numbers typed
// as text have one. The sheet then reads as its writer's CSV would, and only a
// point that was typed can stand for thousands.
func (s *sheet) followDecimalCommas(book *excelize.File, rows []row) {
	hasComma := func(cell string) bool { n, ok := parseNumber(cell); return ok && n.mark == ',' && !n.doubtful() }
	if !slices.ContainsFunc(rows, func(r row) bool { return slices.ContainsFunc(r.cells, hasComma) }) {
		return
	}
	for _, r := range rows {
		for c, cell := range r.cells {
			kind, _ := book.GetCellType(s.worksheet, cellName(r, c))
			if n, ok := parsePlain(cell); ok && (kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber) {
				if r.cells[c] = strings.Replace(cell, ".", ",", 1); n.doubtful() {
					r.cells[c] += "0"
				}
			}
		}
	}
}
