package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// A workbook builds an xlsx file for a test.
type workbook struct {
	*excelize.File
	t testing.TB
}

func (w workbook) check(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// fill puts rows on a sheet, from the given cell on.
func (w workbook) fill(sheet string, column, line int, rows ...[]any) {
	_, err := w.NewSheet(sheet)
	w.check(err)
	for i, r := range rows {
		cell, err := excelize.CoordinatesToCellName(column, line+i)
		w.check(err)
		w.check(w.SetSheetRow(sheet, cell, &r))
	}
}

func (w workbook) file() file {
	data, err := w.WriteToBuffer()
	w.check(err)
	return file{name: "book.xlsx", data: data.String()}
}

// newWorkbook returns the clean table, in B3:D6 of Sheet1.
func newWorkbook(t testing.TB) workbook {
	w := workbook{excelize.NewFile(), t}
	w.fill("Sheet1", 2, 3, []any{"a", "b", "y"}, []any{0.5, -2, 1500}, []any{0.25, 3.5, 2.125}, []any{0.75, 1, 0.03})
	return w
}

func TestWorkbooks(t *testing.T) {
	day := time.Date(2024, 3, 1, 9, 30, 0, 0, time.UTC)
	for _, c := range []struct {
		name     string
		change   func(workbook)
		warnings string
	}{
		{"title", func(w workbook) { w.fill("Sheet1", 1, 1, []any{"Wing study", 2024}) }, ""},
		{"formats that hide digits", func(w workbook) {
			for column, format := range map[string]int{"B": 9, "C": 1, "D": 3} { // 0%, 0 and #,##0
				style, err := w.NewStyle(&excelize.Style{NumFmt: format})
				w.check(err)
				w.check(w.SetCellStyle("Sheet1", column+"4", column+"6", style))
			}
		}, ""},
		{"numbers as text", func(w workbook) { w.fill("Sheet1", 2, 4, []any{" 0,5", "−2"}) }, ""},
		{"dates", func(w workbook) { w.fill("Sheet1", 5, 3, []any{"when"}, []any{day}, []any{day}, []any{day}) }, `"when": not used`},
		{"truth values", func(w workbook) { w.fill("Sheet1", 5, 3, []any{"ok"}, []any{true}, []any{false}, []any{true}) }, `"ok": not used`},
		{"a sum beside the table", func(w workbook) { w.fill("Sheet1", 7, 5, []any{12}) }, "column 7: not used"},
		{"formula without a value", func(w workbook) {
			w.check(w.SetCellValue("Sheet1", "D4", nil))
			w.check(w.SetCellFormula("Sheet1", "D4", "B4*3000"))
		}, "row 4: formulas without stored values"},
		{"a decimal comma among stored numbers", func(w workbook) { w.fill("Sheet1", 4, 4, []any{"1.500"}, []any{2.125}, []any{"0,03"}) }, `"1.500" is read as 1500`},
		{"hidden row", func(w workbook) { w.check(w.SetRowVisible("Sheet1", 5, false)) }, "row 5: hidden"},
		{"sheet of notes", func(w workbook) { w.fill("Notes", 1, 1, []any{"By the wing group"}) }, ""},
		{"sheet of sums", func(w workbook) { w.fill("Sums", 1, 1, []any{"u", "v"}, []any{1, 2}) }, `only this sheet is read, not "Sums"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			w := newWorkbook(t)
			c.change(w)
			checkRuns(t, w.file(), nil, Options{}, clean, c.warnings)
		})
	}
}

func TestEachCellIsJudgedByItsOwnType(t *testing.T) {
	const failed = "[a b] [y] [[0.5 -2] [0.25 3.5] [0.75 1]] [[1500] [NaN] [0.03]]"
	w := newWorkbook(t)
	w.fill("Sheet1", 4, 5, []any{true})
	checkRuns(t, w.file(), nil, Options{}, failed, `row 5: "y" has no number ("TRUE")`)

	w.fill("Sheet1", 4, 5, []any{time.Date(2024, 5, 2, 0, 0, 0, 0, time.UTC)}) // as a spreadsheet takes "2.5"
	_, err := parseRuns(w.file(), nil, Options{})
	checkError(t, err, "row 5: \"y\" is")

	// A 0 that a spreadsheet has calculated stands; one that a script has left does not.
	w = newWorkbook(t)
	w.fill("Sheet1", 4, 5, []any{0})
	w.check(w.SetCellFormula("Sheet1", "D5", "OURMACRO(B5)"))
	checkRuns(t, w.file(), nil, Options{}, strings.Replace(failed, "NaN", "0", 1), "")
	w.check(w.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	checkRuns(t, w.file(), nil, Options{}, failed, `row 5: formulas without|row 5: "y" has no number`)
}

func TestTheFormatTellsADateFromANumber(t *testing.T) {
	for format, isDate := range map[string]bool{
		"dd.mm": true, "yyyy": true, "yyyy-mm": true, "[h]": true, "[$-407]d\\. mmm": true,
		"# ?/?": false, `0.0 "days"`: false, `0.0\ \m`: false, "[Red]0.0_m": false, "General": false, `000\.000\.000`: false,
	} {
		w := newWorkbook(t)
		style, err := w.NewStyle(&excelize.Style{CustomNumFmt: &format})
		w.check(err)
		w.check(w.SetCellStyle("Sheet1", "D5", "D5", style))
		if runs, err := parseRuns(w.file(), nil, Options{}); (err != nil) != isDate || !isDate && show(runs) != clean {
			t.Errorf("%s: got %v, %v", format, runs, err)
		}
	}
}

func TestTooManyFormulasWithoutValues(t *testing.T) {
	w := workbook{excelize.NewFile(), t}
	w.fill("Sheet1", 1, 1, slices.Repeat([][]any{{1}}, 10_001)...)
	w.check(w.SetCellFormula("Sheet1", "B10001", "A1*2"))
	w.check(w.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	_, err := parseRuns(w.file(), nil, Options{})
	checkError(t, err, "row 10001: formulas without stored values, in more than 10000 rows")
}

func TestOneWorkbookForInputsAndRuns(t *testing.T) {
	w := newWorkbook(t)
	w.fill("Ranges", 1, 1, []any{"Name", "Min", "Max"}, []any{"a", 0, 1}, []any{"b", -5, 5})
	w.fill("Old", 1, 1, []any{"a", "b", "y"}, []any{1, 2, "#DIV/0!"}, []any{3, 4, 5})
	inputs, _, _, err := parseInputs(w.file())
	if err != nil || !slices.Equal(inputs, ab) {
		t.Fatalf("inputs %v, %v", inputs, err)
	}
	checkRuns(t, w.file(), nil, Options{Inputs: ab}, clean, `not "Ranges", "Old"`)
	checkRuns(t, w.file(), nil, Options{Inputs: ab, Sheet: "old"}, "[a b] [y] [[1 2] [3 4]] [[NaN] [5]]", `sheet "Old", row 2: "y" has no number ("#DIV/0!")`)
	_, err = parseRuns(w.file(), nil, Options{Sheet: "New"})
	checkError(t, err, `no sheet "New"; the sheets are "Sheet1", "Ranges", "Old"`)
}

func TestCSVPastedIntoOneColumn(t *testing.T) {
	w := workbook{excelize.NewFile(), t}
	w.fill("Sheet1", 1, 1, []any{"a,b,y"}, []any{"0.5,-2,1500"}, []any{"0.25,3.5,2.125"}, []any{"0.75,1,0.03"})
	checkRuns(t, w.file(), nil, Options{}, clean, "")
}

func TestArchivesAreRefusedUnopened(t *testing.T) {
	for want, part := range map[string]zip.FileHeader{
		"unpacks to more than 512 MiB": {Name: "xl/workbook.xml", UncompressedSize64: maxBytes + 1},
		"of another kind":              {Name: "content.xml", UncompressedSize64: 1, CompressedSize64: 1},
	} {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		out, err := archive.CreateRaw(&part)
		if err == nil {
			_, err = out.Write(make([]byte, part.CompressedSize64))
		}
		if err != nil || archive.Close() != nil {
			t.Fatal(err)
		}
		_, err = parseRuns(file{name: "book", data: data.String()}, nil, Options{})
		checkError(t, err, want)
	}
}

func TestStoredZerosStand(t *testing.T) {
	book, err := ReadRuns(sample("stored_zeros.xlsx"), Options{})
	text, _ := ReadRuns(sample("stored_zeros.csv"), Options{})
	if err != nil || show(book) != show(text) {
		t.Errorf("got %v, %v", book, err)
	}
}

func TestAnEmptyTextThatAFormulaGaveStands(t *testing.T) {
	w := newWorkbook(t)
	w.fill("Sheet1", 4, 5, []any{nil})
	for line := 4; line <= 6; line++ {
		w.check(w.SetCellFormula("Sheet1", fmt.Sprint("D", line), `IF(RAND()<2,7,"")`))
	}
	checkRuns(t, w.file(), nil, Options{}, strings.Replace(clean, "2.125", "NaN", 1), `row 5: "y" has no number`)
}

// A script's workbook asks to be calculated, and has 0 for each formula that was given no value.
func TestZerosInAScriptsWorkbook(t *testing.T) {
	for _, c := range []struct {
		stored        [3]float64
		formula, want string
	}{
		{[3]float64{0, 0, 0}, "B%d*4", "[[2] [1] [3]]"},
		{[3]float64{7, 0, 9}, "B%d*4", "[[7] [0] [9]]"},
		{[3]float64{7, 0, 9}, "B%d+RAND()", "[[7] [0] [9]]"},
		{[3]float64{0, 0, 0}, "B%d+RAND()", "beside random ones"},
	} {
		w := newWorkbook(t)
		for i, stored := range c.stored {
			w.fill("Sheet1", 4, 4+i, []any{stored})
			w.check(w.SetCellFormula("Sheet1", fmt.Sprint("D", 4+i), fmt.Sprintf(c.formula, 4+i)))
		}
		w.check(w.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
		if runs, err := parseRuns(w.file(), nil, Options{}); err != nil {
			checkError(t, err, c.want)
		} else if fmt.Sprint(runs.Y) != c.want {
			t.Errorf("%v: got %v", c, runs.Y)
		}
	}
}
