package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
)

// Larger files are refused.
const (
	MaxRows    = 1_000_000
	MaxOthers  = 2_000 // columns that are no steps of a series
	MaxColumns = MaxOthers + runvalues.MaxSteps
	MaxCells   = 30_000_000
)

// A Sheet is a text file or a worksheet, cut into cells.
type Sheet struct {
	*Source
	Rows      []Row // without the blank ones
	Lines     int   // the number of lines, blank ones too
	Delimiter byte  // of a text file: ' ' for any white space; 0 for a worksheet
	cells     int
	Notation  numeral.Notation // of all its numbers, once they are read
}

// A Row is one line of a sheet. Its cells are trimmed.
type Row struct {
	Line    int
	Cells   []string
	Text    string // the line as written; of a worksheet, only the first cell of a comment
	Comment bool   // then cells hold what follows the comment mark
}

// Cell returns the cell in column c; a short row is empty there.
func (r Row) Cell(c int) string {
	if c < len(r.Cells) {
		return r.Cells[c]
	}
	return ""
}

// Filled returns the row's cells without the empty ones at its end.
func (r Row) Filled() []string {
	n := len(r.Cells)
	for n > 0 && r.Cells[n-1] == "" {
		n--
	}
	return r.Cells[:n]
}

// String shows the start of the row in a message.
func (r Row) String() string { return words.Excerpt(strings.Join(r.Filled(), " ")) }

// Bare returns the line as written, without a comment mark.
func (r Row) Bare() string {
	if r.Comment {
		return Trim(strings.TrimLeft(r.Text, "#%/! \t"))
	}
	return Trim(r.Text)
}

// Others returns the sheet's rows but the given ones, which are in order.
func (s *Sheet) Others(used []Row) []Row {
	return lists.Filter(s.Rows, func(r Row) bool {
		_, found := slices.BinarySearchFunc(used, r.Line, func(r Row, line int) int { return r.Line - line })
		return !found
	})
}

// Lines returns the rows' lines.
func Lines(rows []Row) []int {
	return append([]int{}, lists.Map(rows, func(r Row) int { return r.Line })...)
}

// Add appends a row unless it is blank, and holds the sheet to the limits.
func (s *Sheet) Add(r Row) {
	switch width := len(r.Filled()); {
	case width == 0:
	case width > MaxColumns && !r.Comment:
		s.RefuseAt(r.Line, "more than %d columns, which is the limit", MaxColumns)
	case len(s.Rows) == MaxRows+headRows: // the limit is on the runs, not on their titles
		s.Refuse("more than %d rows, which is the limit", MaxRows)
	case s.cells+len(r.Cells) > MaxCells:
		s.Refuse("more than %d cells, which is the limit", MaxCells)
	default:
		s.Rows, s.cells = append(s.Rows, r), s.cells+len(r.Cells)
	}
}

// A Source gathers what is to be said about one sheet: its warnings, and the first
// cause to refuse it. Reading may go on after that, but what it gives is not to be used.
type Source struct {
	Name      string // of the file; if that is empty, messages name no place
	Worksheet string // empty for a text file
	Warnings  []string
	Err       error
}

// Refuse records why the sheet cannot be read.
func (s *Source) Refuse(format string, args ...any) { s.RefuseAt(0, format, args...) }

// RefuseAt records why a line cannot be read.
func (s *Source) RefuseAt(line int, format string, args ...any) {
	if s.Err == nil {
		s.Err = fmt.Errorf("%s%w", s.prefix(line), fmt.Errorf(format, args...))
	}
}

// Warn warns about the whole sheet.
func (s *Source) Warn(format string, args ...any) { s.WarnAt(0, format, args...) }

// WarnAt warns about one line.
func (s *Source) WarnAt(line int, format string, args ...any) { s.WarnOf([]int{line}, format, args...) }

// WarnOf warns about the given lines, if there are any.
func (s *Source) WarnOf(lines []int, format string, args ...any) {
	if len(lines) > 0 {
		s.Warnings = append(s.Warnings, s.prefix(lines...)+fmt.Sprintf(format, args...))
	}
}

func (s *Source) prefix(lines ...int) string {
	if s.Name == "" {
		return ""
	}
	return s.Place(lines...) + ": "
}

// Place names the file and any lines of it, as in "runs.csv, lines 4, 9". Line 0 is none.
func (s *Source) Place(lines ...int) string {
	place := s.Name
	if s.Worksheet != "" {
		place += fmt.Sprintf(", sheet %q", s.Worksheet)
	}
	if cmp.Or(lines...) > 0 {
		place += ", " + s.NameLines(lines...)
	}
	return place
}

// NameLines returns "line 4" or, of a worksheet, "rows 4, 9".
func (s *Source) NameLines(lines ...int) string {
	word := "line"
	if s.Worksheet != "" {
		word = "row"
	}
	if len(lines) > 1 {
		word += "s"
	}
	return word + " " + List(lists.Map(lines, strconv.Itoa))
}

// List joins items for a message, cutting a long list short.
func List(items []string) string {
	const most = 20
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

// QuoteAll lists users' texts in a message.
func QuoteAll(texts []string) string { return List(lists.Map(texts, words.Excerpt)) }
