package tabular

import (
	"slices"
	"unicode/utf8"

	"example.com/gsa/dgsmal/internal/lists"
)

// A span is a word of aligned text with the screen columns that it covers.
type span struct {
	text     string
	from, to int
}

// spans cuts a line at tabs and at every run of at least gap spaces.
func spans(line string, gap int) []span {
	var found []span
	column, spaces, start := 0, gap, 0
	for i, r := range line {
		switch {
		case r == '\t':
			column, spaces = column/8*8+7, gap
		case isSpace(r):
			spaces++
		default:
			if spaces >= gap {
				found, start = append(found, span{from: column}), i
			}
			_, size := utf8.DecodeRuneInString(line[i:])
			last := &found[len(found)-1]
			last.text, last.to, spaces = line[start:i+size], column+1, 0
		}
		column++
	}
	return found
}

// SplitAtGaps cuts a line only where two spaces or a tab stand, so that cells
// keep their single spaces.
func SplitAtGaps(line string) []string {
	return lists.Map(spans(line, 2), func(s span) string { return s.text })
}

// AlignUnder puts each word of a line under a word of the line above. It
// returns nil unless every word stands under exactly one, alone.
func AlignUnder(above, line string) []string {
	columns := spans(above, 1)
	cells := make([]string, len(columns))
	for _, word := range spans(line, 1) {
		overlaps := func(c span) bool { return c.from < word.to && word.from < c.to }
		c := slices.IndexFunc(columns, overlaps)
		if c < 0 || cells[c] != "" || lists.Count(columns, overlaps) > 1 || columns[c].from != word.from && columns[c].to != word.to {
			return nil
		}
		cells[c] = word.text
	}
	return cells
}
