package table

import (
	"archive/zip"
	"bytes"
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
	book, err := excelize.OpenReader(bytes.NewReader(f.data), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, src.errorf("the workbook is damaged: %w", err)
	}
	defer book.Close()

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
func checkArchive(src *source, data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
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

func readWorksheet(book *excelize.File, src *source) (*sheet, error) {
	s := &sheet{source: src}
	rows, err := book.Rows(s.worksheet)
	if err != nil {
		return nil, s.errorf("the sheet is damaged: %w", err)
	}
	defer rows.Close()
	var hidden []int
	var all []row
	for size := 0; rows.Next(); {
		s.lines++
		cells, err := rows.Columns(raw)
		if err != nil {
			return nil, s.errorAt(s.lines, "the sheet is damaged: %w", err)
		}
		if size += len(cells); size > maxCells || s.lines > excelize.TotalRows {
			return nil, s.errorf("more than %d cells or %d rows, which are the limits", maxCells, maxRows)
		}
		if len(cells) == 0 {
			continue
		}
		if rows.GetRowOpts().Hidden {
			hidden = append(hidden, s.lines)
		}
		for c := range cells {
			cells[c] = trim(cells[c])
		}
		all = append(all, row{line: s.lines, cells: cells})
	}
	if err := rows.Error(); err != nil {
		return nil, s.errorAt(s.lines, "the sheet is damaged: %w", err)
	}
	s.warnAt(hidden, "hidden, but read like the other rows")
	s.calculateFormulas(book, all)
	showDates(book, s.worksheet, all)
	for _, r := range all {
		if len(r.cells) > 1 || !strings.ContainsAny(r.cells[0], ",;\t") {
			if body, ok := cutCommentMark(r.cells[0], ','); ok {
				r.comment, r.cells[0] = true, body
			}
		}
		if err := s.add(r); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// calculateFormulas fills in the formulas of a workbook that a script has
// written: it stores nothing or 0 as their value.
func (s *sheet) calculateFormulas(book *excelize.File, rows []row) {
	const mostRows, mostLookups = 10_000, 50_000 // a look-up unpacks the whole sheet
	if len(rows) > mostRows {
		return
	}
	var lines []int
	lookups := 0
	for _, r := range rows {
		for c, stored := range r.cells {
			if stored != "" && stored != "0" || lookups == mostLookups {
				continue
			}
			lookups++
			name, _ := excelize.CoordinatesToCellName(c+1, r.line) // a bad name has no formula
			if formula, _ := book.GetCellFormula(s.worksheet, name); formula == "" {
				continue
			}
			if value, err := book.CalcCellValue(s.worksheet, name, raw); err == nil && value != stored && isNumber(value) {
				r.cells[c], lines = value, append(lines, r.line)
			}
		}
	}
	s.warnAt(slices.Compact(lines), "formulas without stored values were calculated here; open and save the workbook to use a spreadsheet's own values")
}

var shownAsDate = regexp.MustCompile(`^(TRUE|FALSE)$|\d[-/:]\d|\d\.\d+\.\d|(?i:\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec))`)

// showDates turns the columns of dates, times and truth values into text. They
// are stored as numbers, and only their format tells them apart.
func showDates(book *excelize.File, worksheet string, rows []row) {
	const sampleRows = 60
	formatted, err := book.Rows(worksheet)
	if err != nil {
		return
	}
	defer formatted.Close()
	votes, line := map[int]int{}, 0
	for _, r := range rows[:min(len(rows), sampleRows)] {
		for line < r.line && formatted.Next() {
			line++
		}
		shown, _ := formatted.Columns() // the raw reading has reported any damage
		for c, text := range shown {
			switch {
			case !isNumber(r.cell(c)):
			case shownAsDate.MatchString(text) && !isNumber(text):
				votes[c]++
			default:
				votes[c]--
			}
		}
	}
	for _, r := range rows {
		for c, cell := range r.cells {
			if votes[c] > 0 && isNumber(cell) {
				r.cells[c] = "date, time or truth value " + cell
			}
		}
	}
}
