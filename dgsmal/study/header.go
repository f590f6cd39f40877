package study

import (
	"slices"
	"strings"
	"unicode"
)

// underHeader returns the outputs in a file's last line, if that ends a table
// whose header names them all. Their order may then be another than the study's.
func underHeader(path, line string, outputs []string) []member {
	separator := ""
	if i := slices.IndexFunc(separators, func(s string) bool { return strings.Contains(line, s) }); i >= 0 {
		separator = separators[i]
	}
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
		v, ok := parseValue(strings.ReplaceAll(row[column], "−", "-"))
		if !ok {
			return nil
		}
		members = append(members, member{name: name, value: v})
	}
	return members
}

// separators are tried in this order; a line with none is parted at its spaces.
var separators = []string{";", "|", "\t", ","}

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
	isText := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	for text, err := range l.windows {
		if err != nil {
			return nil
		}
		for text != "" {
			at := strings.LastIndexByte(text, '\n')
			line := text[at+1:]
			text = text[:max(at, 0)]
			switch row := cells(line, separator); {
			case !strings.ContainsFunc(line, isText):
			case len(row) != width:
				return nil
			case len(without(names, row)) == 0:
				return row
			}
		}
	}
	return nil
}
