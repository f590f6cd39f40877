package table

import (
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// asChoice returns the cells before the word "choice", if that ends the row or
// follows levels and NA, and whether anything but a comment comes after it.
func asChoice(r tabular.Row) (cells []string, more bool) {
	cells = r.Filled()
	for c := 2; c < len(cells); c++ {
		word, _, remark := strings.Cut(cells[c], "#")
		ends := remark || c+1 == len(cells) || strings.HasPrefix(cells[c+1], "#")
		if distNamed(word) == dgsmal.DistChoice && (ends || c > 2 && cells[c-1] == "NA" && !isNoGroup(cells[c-2])) {
			return cells[slices.IndexFunc(cells, func(cell string) bool { return cell != "" }):c], !ends
		}
	}
	return nil, false
}

func isChoiceRow(r tabular.Row) bool {
	cells, _ := asChoice(r)
	return len(cells) > 1
}

// choiceEntry reads a row "name level... group choice", whose levels may also be one cell.
func (s inputsSheet) choiceEntry(r tabular.Row) *entry {
	cells, more := asChoice(r)
	if more {
		s.WarnAt(r.Line, afterDistribution)
	}
	e, levels := s.newEntry(r.Line), cells[1:]
	e.name, e.dist = tabular.Unguard(cells[0]), string(dgsmal.DistChoice)
	if last := levels[len(levels)-1]; !strings.Contains(last, "|") {
		e.group, levels = last, levels[:len(levels)-1]
	}
	levels = lists.Filter(lists.Map(levels, func(level string) string { return strings.TrimSuffix(level, ",") }), func(level string) bool { return level != "" })
	e.fields["levels"] = strings.ReplaceAll(strings.Join(levels, "|"), "|||", "|") // bars that stood between spaces
	shared := slices.ContainsFunc(s.Rows, func(other tabular.Row) bool { return !isChoiceRow(other) && slices.Contains(other.Cells, e.group) })
	switch {
	case isNoGroup(e.group) && tabular.Fold(e.group) != "none", shared && numeral.IsText(e.group):
	case len(splitLevels(e.fields["levels"])) < 2 || numeral.Is(e.group) && numeral.Is(levels[0]) || isNoGroup(e.group):
		s.RefuseAt(r.Line, `%s stands where the group does; if it is a level, write NA after it, as in "climate cold hot NA choice"`, words.Excerpt(e.group))
	default:
		s.WarnAt(r.Line, "%s is taken as the group of %s; if it is a level, write NA after it", words.Excerpt(e.group), words.Excerpt(e.name))
	}
	return e
}

// splitLevels parts a cell such as "cold|mild|hot", or a list as Python prints it.
func splitLevels(cell string) []string {
	if n := len(cell); n > 2 && slices.Contains([]string{"[]", "{}"}, cell[:1]+cell[n-1:]) {
		cell = cell[1 : n-1]
	}
	mark := "|;,"[max(0, slices.IndexFunc([]rune("|;,"), func(mark rune) bool { return strings.ContainsRune(cell, mark) }))]
	return lists.Map(tabular.Cells(strings.ReplaceAll(cell, "\n", " "), mark), tabular.Unguard)
}

// findLevel returns the place of the one level that a cell names, or -1. A
// spreadsheet may have changed its case, or the digits of a number.
func findLevel(levels []string, cell string) int {
	for _, same := range []func(string) bool{
		func(level string) bool { return level == cell },
		func(level string) bool { return level == tabular.Unguard(cell) },
		func(level string) bool { return tabular.Fold(level) == tabular.Fold(tabular.Unguard(cell)) },
		func(level string) bool { return numeral.Value(level) == numeral.Value(cell) },
		func(level string) bool {
			n, _ := numeral.Parse(cell)
			return n.Doubtful() && numeral.Value(level) == n.Thousands
		},
	} {
		if lists.Count(levels, same) == 1 {
			return slices.IndexFunc(levels, same)
		}
	}
	return -1
}

// settleLevels puts the places of a choice's levels for its cells.
func (c *column) settleLevels() {
	for run := range c.Values {
		cell := c.Cell(run)
		switch place := findLevel(c.levels, cell); {
		case place >= 0:
			c.Values[run] = float64(place)
		case cell == "" || numeral.IsMissing(cell):
			c.Values[run] = math.NaN()
		default:
			c.RefuseAt(c.Body[run].Line, "%v is %s, which is none of its levels %s; %s", c, words.Excerpt(cell), tabular.QuoteAll(c.levels), c.levelAdvice(numeral.Value(cell)))
			return
		}
	}
}

// levelAdvice says how to admit a cell that is no level. Its value v is NaN if it is a word.
func (c *column) levelAdvice(v float64) string {
	values := lists.Map(c.levels, numeral.Value)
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
