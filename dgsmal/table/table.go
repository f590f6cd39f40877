// Package table reads inputs files and tables of runs as people save them, and
// writes CSV that is safe to open in a spreadsheet.
//
// A file may be CSV, TSV, aligned text or xlsx, in UTF-8, UTF-16 or
// Windows-1252, with decimal points or commas. Its form is found from its
// content, never from its name. Titles, comments, units, blank rows and
// repeated headers are passed over, and SALib's files are read as they are.
//
// A [Reading] says what became of each column and line. What could be read in
// two ways is an error or a warning that names the file, the line and the cause.
// The path "-" means standard input. docs/files.md gives the rules and the limits.
package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
)

// Larger files are refused.
const (
	maxBytes   = 512 << 20 // of a file, and of an xlsx file unpacked
	maxRows    = 1_000_000
	maxOthers  = 2_000 // columns that are no steps of a series
	maxColumns = maxOthers + dgsmal.MaxSteps
	maxCells   = 30_000_000
)

// A sheet is a text file or a worksheet, cut into cells.
type sheet struct {
	*source
	rows      []row // without the blank ones
	lines     int   // the number of lines, blank ones too
	delimiter byte  // of a text file: ' ' for any white space; 0 for a worksheet
	cells     int
	notation  notation // of all its numbers, once they are read
}

// A row is one line of a sheet. Its cells are trimmed.
type row struct {
	line    int
	cells   []string
	text    string // the line as written; of a worksheet, only the first cell of a comment
	comment bool   // then cells hold what follows the comment mark
}

// cell returns the cell in column c; a short row is empty there.
func (r row) cell(c int) string {
	if c < len(r.cells) {
		return r.cells[c]
	}
	return ""
}

// filled returns the row's cells without the empty ones at its end.
func (r row) filled() []string {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return r.cells[:n]
}

// String shows the start of the row in a message.
func (r row) String() string { return quote(strings.Join(r.filled(), " ")) }

// bare returns the line as written, without a comment mark.
func (r row) bare() string {
	if r.comment {
		return trim(strings.TrimLeft(r.text, "#%/! \t"))
	}
	return trim(r.text)
}

// others returns the sheet's rows but the given ones, which are in order.
func (s *sheet) others(used []row) []row {
	return filter(s.rows, func(r row) bool {
		_, found := slices.BinarySearchFunc(used, r.line, func(r row, line int) int { return r.line - line })
		return !found
	})
}

// lines returns the lines of the rows that pass the test.
func lines(rows []row, test func(row) bool) []int {
	return append([]int{}, mapped(filter(rows, test), func(r row) int { return r.line })...)
}

// add appends a row unless it is blank, and holds the sheet to the limits.
func (s *sheet) add(r row) error {
	width := len(r.filled())
	if width == 0 {
		return nil
	}
	if width > maxColumns && !r.comment {
		return s.errorAt(r.line, "more than %d columns, which is the limit", maxColumns)
	}
	s.rows = append(s.rows, r)
	s.cells += len(r.cells)
	switch {
	case len(s.rows) > maxRows:
		return s.errorf("more than %d rows, which is the limit", maxRows)
	case s.cells > maxCells:
		return s.errorf("more than %d cells, which is the limit", maxCells)
	}
	return nil
}

// A source words the errors, and gathers the warnings, about one sheet.
type source struct {
	name      string
	worksheet string // empty for a text file
	warnings  []string
}

func (s *source) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.place(nil), fmt.Errorf(format, args...))
}

func (s *source) errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.place([]int{line}), fmt.Errorf(format, args...))
}

func (s *source) warnf(format string, args ...any) {
	s.warnings = append(s.warnings, s.place(nil)+": "+fmt.Sprintf(format, args...))
}

// warnAt warns about the given lines, if there are any.
func (s *source) warnAt(lines []int, format string, args ...any) {
	if len(lines) > 0 {
		s.warnings = append(s.warnings, s.place(lines)+": "+fmt.Sprintf(format, args...))
	}
}

// place names the file and any lines of it, as in "runs.csv, lines 4, 9".
func (s *source) place(lines []int) string {
	place := s.name
	if s.worksheet != "" {
		place += fmt.Sprintf(", sheet %q", s.worksheet)
	}
	if len(lines) > 0 {
		place += ", " + s.nameLines(lines)
	}
	return place
}

func (s *source) nameLines(lines []int) string {
	word := "line"
	if s.worksheet != "" {
		word = "row"
	}
	if len(lines) > 1 {
		word += "s"
	}
	return word + " " + list(mapped(lines, strconv.Itoa))
}

// list joins items for a message, cutting a long list short.
func list(items []string) string {
	const most = 20
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

// quote shows a user's text in a message, cutting a long one short.
func quote(text string) string {
	if short := fmt.Sprintf("%.60s", text); short != text {
		text = short + "…"
	}
	return strconv.Quote(text)
}

func quoteAll(texts []string) string { return list(mapped(texts, quote)) }

// mapped returns what f makes of each item.
func mapped[T, U any](items []T, f func(T) U) (made []U) {
	made = slices.Grow(made, len(items))
	for _, item := range items {
		made = append(made, f(item))
	}
	return made
}

// filter returns the items that pass the test.
func filter[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}

// count returns how many items pass the test.
func count[T any](items []T, test func(T) bool) int {
	n := 0
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}

// commonest returns the value seen most often, the largest one in a tie.
func commonest(values []int) int {
	seen := map[int]int{}
	best := 0
	for _, v := range values {
		seen[v]++
		if seen[v] > seen[best] || seen[v] == seen[best] && v > best {
			best = v
		}
	}
	return best
}
