// Package table reads inputs files and tables of runs as people save them, and
// writes CSV that is safe to open in a spreadsheet.
//
// A file may be CSV, TSV, aligned text or xlsx, in UTF-8, UTF-16 or
// Windows-1252, with decimal points or commas. Its form is found from its
// content, never from its name. Titles, comments, units, blank rows and
// repeated headers are passed over, and SALib's files are read as they are.
//
// No run is left out without a warning, and what could be read in two ways is
// an error or a warning that names the file, the line and the cause. The path
// "-" means standard input. docs/files.md gives the rules and the limits.
package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Larger files are refused.
const (
	maxBytes   = 512 << 20 // of a file, and of an xlsx file unpacked
	maxRows    = 1_000_000
	maxColumns = 2_000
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
	text    string // the line as written, for aligned text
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
	place, word := s.name, "line"
	if s.worksheet != "" {
		place, word = fmt.Sprintf("%s, sheet %q", s.name, s.worksheet), "row"
	}
	if len(lines) == 0 {
		return place
	}
	if len(lines) > 1 {
		word += "s"
	}
	numbers := make([]string, len(lines))
	for i, line := range lines {
		numbers[i] = strconv.Itoa(line)
	}
	return fmt.Sprintf("%s, %s %s", place, word, list(numbers))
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

func quoteAll(texts []string) string {
	texts = slices.Clone(texts)
	for i, text := range texts {
		texts[i] = quote(text)
	}
	return list(texts)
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
