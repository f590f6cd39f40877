package tabular

import (
	"slices"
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
