package table

import (
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
)

// asChoice returns the cells before the word "choice", if that ends the row or
// follows levels and NA, and whether anything but a comment comes after it.
func asChoice(r row) (cells []string, more bool) {
	cells = r.filled()
	for c := 2; c < len(cells); c++ {
		word, _, remark := strings.Cut(cells[c], "#")
		ends := remark || c+1 == len(cells) || strings.HasPrefix(cells[c+1], "#")
		if distNamed(word) == dgsmal.DistChoice && (ends || c > 2 && cells[c-1] == "NA" && !isNoGroup(cells[c-2])) {
			return cells[slices.IndexFunc(cells, func(cell string) bool { return cell != "" }):c], !ends
		}
	}
	return nil, false
}

func isChoiceRow(r row) bool {
	cells, _ := asChoice(r)
	return len(cells) > 1
}

// choiceEntry reads a row "name level... group choice", whose levels may also be one cell.
func (s *sheet) choiceEntry(r row) (entry, error) {
	cells, more := asChoice(r)
	if more {
		s.warnAt([]int{r.line}, afterDistribution)
	}
	e, levels := entry{line: r.line, name: unguard(cells[0]), dist: string(dgsmal.DistChoice)}, cells[1:]
	if last := levels[len(levels)-1]; !strings.Contains(last, "|") {
		e.group, levels = last, levels[:len(levels)-1]
	}
	levels = filter(mapped(levels, func(level string) string { return strings.TrimSuffix(level, ",") }), func(level string) bool { return level != "" })
	text := strings.Join(levels, "|")
	if strings.Contains(text, "|") {
		text = strings.ReplaceAll(text, "|||", "|") // bars that stood between spaces
	}
	e.fields = map[string]string{"levels": text}
	shared := slices.ContainsFunc(s.rows, func(other row) bool { return !isChoiceRow(other) && slices.Contains(other.cells, e.group) })
	switch {
	case isNoGroup(e.group) && fold(e.group) != "none", shared && isText(e.group):
	case len(splitLevels(text)) < 2 || isNumber(e.group) && isNumber(levels[0]) || isNoGroup(e.group):
		return e, s.errorAt(r.line, `%s stands where the group does; if it is a level, write NA after it, as in "climate cold hot NA choice"`, quote(e.group))
	default:
		s.warnAt([]int{r.line}, "%s is taken as the group of %s; if it is a level, write NA after it", quote(e.group), quote(e.name))
	}
	return e, nil
}

// splitLevels parts a cell such as "cold|mild|hot", or a list as Python prints it.
func splitLevels(cell string) []string {
	if n := len(cell); n > 2 && slices.Contains([]string{"[]", "{}"}, cell[:1]+cell[n-1:]) {
		cell = cell[1 : n-1]
	}
	mark := "|"
	if at := slices.IndexFunc([]byte("|;,"), func(b byte) bool { return strings.IndexByte(cell, b) >= 0 }); at >= 0 {
		mark = "|;,"[at : at+1]
	}
	levels, _ := splitRecord(nil, strings.ReplaceAll(cell, "\n", " "), mark[0])
	return mapped(levels, unguard)
}

// findLevel returns the place of the one level that a cell names, or -1. A
// spreadsheet may have changed its case, or the digits of a number.
func findLevel(levels []string, cell string) int {
	for _, same := range []func(string) bool{
		func(level string) bool { return level == cell },
		func(level string) bool { return level == unguard(cell) },
		func(level string) bool { return fold(level) == fold(unguard(cell)) },
		func(level string) bool { return valueOf(level) == valueOf(cell) },
		func(level string) bool {
			n, _ := parseNumber(cell)
			return n.doubtful() && valueOf(level) == n.thousands
		},
	} {
		if count(levels, same) == 1 {
			return slices.IndexFunc(levels, same)
		}
	}
	return -1
}

// showsLevels reports whether a row is a run for all its words, since they are mostly levels of known choices.
func (g *grid) showsLevels(r row) bool {
	if len(g.levels) == 0 || r.comment {
		return false
	}
	words := filter(r.cells, isText)
	levels := count(words, func(cell string) bool { return g.levels[fold(unguard(cell))] })
	return levels > 0 && 2*levels >= len(words) && (levels == len(words) || slices.ContainsFunc(r.cells, isNumber))
}

// settleLevels puts the places of a choice's levels for its cells.
func (c *column) settleLevels(levels []string) error {
	places := map[string]int{}
	for run := range c.values {
		cell := c.cell(run)
		place, ok := places[cell]
		if !ok {
			place = findLevel(levels, cell)
			places[cell] = place
		}
		switch {
		case place >= 0:
			c.values[run] = float64(place)
		case cell == "" || isErrorValue(cell):
			c.values[run] = math.NaN()
		default:
			return c.errorAt(c.body[run].line, "%v is %s, which is none of its levels %s; %s", c, quote(cell), quoteAll(levels), c.levelAdvice(valueOf(cell)))
		}
	}
	return nil
}

// levelAdvice says how to admit a cell that is no level. Its value v is NaN if it is a word.
func (c *column) levelAdvice(v float64) string {
	values := mapped(c.levels, valueOf)
	between := slices.Min(values) < v && v < slices.Max(values) // false if any is NaN
	switch {
	case c.ofStudy && between:
		return "that needs a new study with that level or, for values in between, with a range"
	case c.ofStudy:
		return "that needs a new study with that level"
	case between:
		return "add that level or, for values in between, declare it as a range"
	}
	return "add that level. For an answer on fewer levels, keep the runs with --study and use report --under"
}
