package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// underHeader returns the outputs in a file's last line, if that ends a table
// whose header names them all. Their order may then be another than the study's.
func underHeader(path, line string, outputs []string) []member {
	separator := separatorOf(line)
	row := cells(line, separator)
	if len(row) < 2 || outputs == nil {
		return nil
	}
	header := findHeader(path, separator, len(row), outputs)
	var members []member
	for _, name := range outputs {
		column := slices.Index(header, name)
		if column < 0 {
			return nil
		}
		v, ok := ParseValue(minus(row[column]))
		if !ok {
			return nil
		}
		members = append(members, member{name: name, value: v})
	}
	return members
}

// readColumns reads the table that ends a file, if it has a header: each series
// is its whole column, and each output is in the last row.
func readColumns(path, last string, wanted layout.Layout) (members []member, err error) {
	if strings.HasSuffix(last, "}") { // an object, which may be long
		return nil, nil
	}
	l, err := openLog(path)
	if err != nil {
		return nil, err
	}
	defer l.file.Close()
	text, _, err := l.lines(l.size, longestObject)
	if err != nil {
		return nil, err
	}
	header, rows, passed := lastTable(text, last, wanted.Names())
	switch lacking := words.Without(wanted.Names(), header); {
	case header == nil, len(lacking) > 0 && len(rows) < 2: // the last line itself may be the series
		return nil, nil
	case len(lacking) > 0:
		return nil, unreadable(fmt.Sprintf("its last table, headed %s, has no column %s", words.Excerpt(strings.Join(header, " ")), words.Few(lacking, " or ")))
	case passed != "":
		return nil, unreadable(fmt.Sprintf("its last table is broken by the line %s", words.Excerpt(passed)))
	}
	for _, s := range wanted.Slots() {
		m, column := member{name: s.Name, value: math.NaN(), array: s.Series}, slices.Index(header, s.Name)
		for _, row := range rows {
			v, ok := ParseValue(minus(row[column]))
			if !ok && row[column] != "" {
				return nil, unreadable(fmt.Sprintf("its column %s holds %s, which is not a number", s.Name, words.Excerpt(row[column])))
			}
			if !s.Series {
				m.value = v
				break
			}
			m.steps = append(m.steps, v)
		}
		slices.Reverse(m.steps)
		members = append(members, m)
	}
	return members, nil
}

// lastTable returns the rows of numbers that end the text, last first, and their
// header: the nearest line that holds all the names, or else the words just above
// them. It passes over rules and a row of units, and returns any other line between.
func lastTable(text, last string, names []string) (header []string, rows [][]string, passed string) {
	separator := separatorOf(last)
	width := len(cells(last, separator))
	isNumber := func(cell string) bool { _, ok := ParseValue(minus(cell)); return ok }
	var above []string
	var before int
	for _, line := range slices.Backward(strings.Split(text, "\n")) {
		switch row := cells(line, separator); {
		case !strings.ContainsFunc(line, isAlphanumeric) && !slices.ContainsFunc(row, isNumber):
		case len(row) == width && len(words.Without(names, row)) == 0 && rows != nil:
			return row, rows, passed
		case len(row) == width && (slices.ContainsFunc(row, isNumber) || !strings.ContainsFunc(line, unicode.IsLetter)):
			if rows = append(rows, row); above != nil {
				passed = cmp.Or(passed, strings.Join(above, " "))
			}
		case rows == nil:
			return nil, nil, ""
		case len(row) != width:
			passed = cmp.Or(passed, strings.TrimSpace(line))
		case above == nil && passed == "":
			above, before = row, len(rows)
		}
	}
	return above, rows[:before], ""
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// separatorOf returns "" for a line that is parted at its spaces.
func separatorOf(line string) string {
	for _, separator := range []string{";", "|", "\t", ","} {
		if strings.Contains(line, separator) {
			return separator
		}
	}
	return ""
}

func cells(line, separator string) []string {
	line = strings.TrimLeftFunc(line, func(r rune) bool { return isBlank(r) || r == '#' })
	all := strings.Fields(line)
	if separator != "" {
		all = strings.Split(strings.TrimRightFunc(line, isBlank), separator)
	}
	for i, cell := range all {
		all[i] = strings.TrimFunc(cell, func(r rune) bool { return isBlank(r) || r == '"' || r == '\'' })
	}
	return all
}

// findHeader goes up through the lines of this many cells, and any rules between
// them, to one that holds all the names. It returns nil if there is none.
func findHeader(path, separator string, width int, names []string) []string {
	l, err := openLog(path)
	if err != nil {
		return nil
	}
	defer l.file.Close()
	for text, err := range l.windows {
		if err != nil {
			return nil
		}
		for text != "" {
			at := strings.LastIndexByte(text, '\n')
			line := text[at+1:]
			text = text[:max(at, 0)]
			switch row := cells(line, separator); {
			case !strings.ContainsFunc(line, isAlphanumeric):
			case len(row) != width:
				return nil
			case len(words.Without(names, row)) == 0:
				return row
			}
		}
	}
	return nil
}
