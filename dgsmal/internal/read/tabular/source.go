package tabular

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/words"
)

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
