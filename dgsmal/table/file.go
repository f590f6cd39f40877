package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/charset"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// maxBytes is the limit on a file, and on an xlsx file unpacked.
const maxBytes = 512 << 20

// A file is the content of a user's file, with the name to call it by.
type file struct {
	name, data string
	err        error // why it could not be loaded
}

// load reads a file, or standard input if path is "-".
func load(path string) file {
	if path == "-" {
		return readAll("standard input", os.Stdin)
	}
	in, err := os.Open(path)
	if err != nil {
		return file{name: path, err: err}
	}
	defer in.Close()
	return readAll(path, in)
}

// readAll reads up to the limit. A pipe does not tell its size, so its content
// is kept in pieces: a buffer that doubles would take four times the limit.
func readAll(name string, in io.Reader) file {
	var pieces []string
	buffer := make([]byte, 1<<16)
	for size := 0; size <= maxBytes; {
		n, err := in.Read(buffer)
		if pieces, size = append(pieces, string(buffer[:n])), size+n; errors.Is(err, io.EOF) {
			return file{name: name, data: strings.Join(pieces, "")}
		} else if err != nil {
			return file{name: name, err: err}
		}
	}
	return file{name: name, err: fmt.Errorf("larger than %d MiB, which is the limit", maxBytes>>20)}
}

// binaryFormats are files that people take for tables, by their first bytes.
var binaryFormats = map[string]string{
	"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook",
	"\x1f\x8b":         "a gzip archive",
	"\x93NUMPY":        "a NumPy array",
	"\x89HDF":          "an HDF5 file",
	"MATLAB 5.0 MAT":   "a MATLAB file",
	"PAR1\x15":         "a Parquet file",
	"%PDF-":            "a PDF document",
	`{\rtf`:            "a rich-text document",
}

var (
	markupStart = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table[\s>])`)
	jsonStart   = regexp.MustCompile(`^\s*(\[\s*)?(\{\s*"[^"\n]*"\s*:|\[\s*\[)`)
)

// sheet cuts a file into cells. Of a workbook it returns the named worksheet,
// or else the first of the visible ones that ranks highest.
func (f file) sheet(worksheet string, form tabular.Form, rank func(*tabular.Sheet) int) *tabular.Sheet {
	if !strings.HasPrefix(f.data, "PK\x03\x04") {
		src, text := f.text()
		if jsonStart.MatchString(text) {
			src.Refuse(notATable, "JSON")
		} else if worksheet != "" {
			src.Refuse("this is not a workbook, so it has no sheet %q", worksheet)
		}
		return splitPastedLines(tabular.Split(src, text, form), form)
	}
	src := &tabular.Source{Name: f.name}
	sheets := readWorkbook(src, f.data, worksheet)
	if src.Err != nil {
		return &tabular.Sheet{Source: src}
	}
	sheets = lists.Map(sheets, func(s *tabular.Sheet) *tabular.Sheet { return splitPastedLines(s, form) })
	best := slices.MaxFunc(sheets, func(a, b *tabular.Sheet) int { return rank(a) - rank(b) })
	if others := lists.Filter(sheets, func(s *tabular.Sheet) bool { return s != best && countNumbers(s) > 1 }); len(others) > 0 {
		best.Warn("only this sheet is read, not %s", tabular.QuoteAll(lists.Map(others, func(s *tabular.Sheet) string { return s.Worksheet })))
	}
	return best
}

func countNumbers(s *tabular.Sheet) (n int) {
	for _, r := range s.Rows {
		n += lists.Count(r.Cells, numeral.Is)
	}
	return n
}

const notATable = "this is %s; save the table as .xlsx or CSV"

// text decodes a file, or refuses it if it is no plain text.
func (f file) text() (*tabular.Source, string) {
	src := &tabular.Source{Name: f.name}
	if f.err != nil {
		src.Refuse("%w", cmp.Or(errors.Unwrap(f.err), f.err))
	}
	for magic, what := range binaryFormats {
		if strings.HasPrefix(f.data, magic) {
			src.Refuse(notATable, what)
			return src, ""
		}
	}
	text, doubtful := charset.Decode(f.data, charset.Wide([]byte(f.data[:min(len(f.data), charset.Head)])))
	src.WarnOf(doubtful, "not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8")
	if before, _, zero := strings.Cut(text, "\x00"); zero {
		src.RefuseAt(1+strings.Count(before, "\n"), "zero bytes: this is not a text file, or it is damaged, or it joins text in two encodings")
	} else if markupStart.MatchString(text) {
		src.Refuse(notATable, "HTML or XML")
	}
	return src, text
}

var twoNumbers = regexp.MustCompile(`\d[,;\t] ?[-+.]?\d`)

// splitPastedLines splits a sheet that holds whole lines of CSV in its first
// column, as a spreadsheet leaves a file whose delimiter it did not expect.
func splitPastedLines(s *tabular.Sheet, form tabular.Form) *tabular.Sheet {
	var text strings.Builder
	line, jammed := 1, false
	for _, r := range s.Rows {
		if r.Comment {
			continue
		}
		if len(r.Filled()) > 1 {
			return s
		}
		text.WriteString(strings.Repeat("\n", r.Line-line) + strings.ReplaceAll(r.Cells[0], "\n", " "))
		line, jammed = r.Line, jammed || twoNumbers.MatchString(r.Cells[0]) && !numeral.Is(r.Cells[0])
	}
	if !jammed {
		return s
	}
	return tabular.Split(s.Source, text.String(), form)
}
