package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// checkWrapping refuses text in which a run takes several lines, so that the
// shapes of its rows repeat in a cycle. Under a header that names the longest
// rows and no more, the short ones are runs that failed.
func (g *grid) checkWrapping(rows []row) error {
	if g.delimiter == 0 || len(rows) == 0 || !g.positional && g.width <= g.widest && (!g.isNote(rows[0]) || len(rows[0].cells) >= g.width) {
		return nil
	}
	rows = filter(head(rows), func(r row) bool { return !r.comment && slices.ContainsFunc(r.cells, isNumber) })
	// Lines of one length may still differ: only a run's first starts with its number.
	counted := 0
	sweep := slices.IsSorted(valuesIn(rows, 0))
	shapes := mapped(rows, func(r row) int {
		if !sweep && r.cells[0] == strconv.Itoa(counted+1) {
			counted++
			return -len(r.cells)
		}
		return len(r.cells)
	})
	breaks := func(cycle int) (n int) {
		for i := cycle; i < len(shapes); i++ {
			if shapes[i] != shapes[i-cycle] {
				n++
			}
		}
		return n
	}
	for cycle, changes := 2, breaks(1); 3*cycle <= len(rows) && changes > 4; cycle++ {
		if 4*breaks(cycle) < changes {
			return g.errorAt(rows[0].line, "each run seems to be wrapped over %d lines; write each on one line, with NaN for what it lacks", cycle)
		}
	}
	return nil
}

// blocks parts the runs wherever another line, even a blank one, stands between them.
func blocks(runs []row) (blocks [][]row) {
	start := 0
	for i, r := range runs {
		if i+1 == len(runs) || runs[i+1].line > r.line+1 {
			blocks, start = append(blocks, runs[start:i+1]), i+1
		}
	}
	return blocks
}

var setsValue = regexp.MustCompile(`(\w ?=|\pL:) ?[-+.]?\d`).MatchString

// checkBlocks refuses blocks of rows that are not one table. They may differ in
// width. Or, unless the header names the inputs, each may be a run: a series that
// starts anew with no column to tell it apart, or rows under a line of settings.
func (g *grid) checkBlocks(namesInputs bool) error {
	runs := filter(g.body, func(r row) bool { return g.countNumeric(r, isName) == 0 })
	blocks := blocks(runs)
	if len(blocks) < 2 || len(g.numeric) == 0 {
		return nil
	}
	first, second := blocks[0], blocks[1]
	width := func(r row) int { return count(r.cells, isValue) }
	if a, b := slices.Compact(mapped(first, width)), slices.Compact(mapped(second, width)); g.delimiter == ' ' && len(first) > 2 && len(first) == len(second) && len(a)+len(b) == 2 && a[0] != b[0] {
		return g.errorAt(second[0].line, "starts a second block of columns; write each run on one line")
	}
	axis := g.numeric[max(0, slices.IndexFunc(g.numeric, func(c int) bool { return g.positional || g.header.cell(c) != "" && !idWords.has(g.header.cell(c)) }))]
	distinct := func(block []row, c int) int { return len(slices.Compact(valuesIn(block, c))) }
	series := count(blocks, func(block []row) bool {
		return block[0].cell(axis) == first[0].cell(axis) && slices.IsSorted(valuesIn(block, axis)) && distinct(block, axis) == len(block)
	}) == len(blocks) && !slices.ContainsFunc(g.numeric, func(c int) bool {
		return distinct(runs, c) > 1 && count(blocks, func(block []row) bool { return distinct(block, c) == 1 }) == len(blocks)
	})
	settings := filter(g.others(runs), func(r row) bool {
		return setsValue(strings.Join(r.cells, " ")) && (!r.comment || len(blocks) == len(runs))
	})
	headed := len(settings) >= len(blocks) && settings[0].line < first[0].line && settings[len(settings)-1].line > first[0].line
	if !namesInputs && (series || headed) {
		return g.errorAt(second[0].line, "starts the second of %d blocks of rows, each of which seems to be one run, as in a stepped simulation; give each run one row, with a column for each input", len(blocks))
	}
	return nil
}

var (
	splitNumber = regexp.MustCompile(`, [-+]?\d+,\d|,0\d`).MatchString
	wholeCells  = regexp.MustCompile(`^[-+\deE, ]*$`).MatchString
)

// checkShift refuses text whose cells have slipped in every run alike: the ids
// that the header promises are missing, or decimal commas have split the numbers.
func (p *pool) checkShift() error {
	first, last := p.all[0], p.all[len(p.all)-1]
	absent := p.delimiter != 0 && last.name != "" && last.isEmpty() && last.index >= len(p.typical[0].cells) && !noteWords.has(last.name)
	if absent && (first.name == "" || idWords.has(first.name)) && first.isNumeric() && (!first.isNamedID() || !first.looksLikeIDs()) {
		return p.errorAt(p.header.line, "names more columns than the runs have, and %v holds no ids; give one name for each column", first)
	}
	if p.delimiter != ',' || !p.positional || slices.ContainsFunc(p.typical, func(r row) bool { return !wholeCells(r.text) }) {
		return nil
	}
	halfHeader := func(r row) bool {
		return r.line == p.body[0].line-1 && len(r.cells) > 1 && 2*count(r.cells, isName) == p.width
	}
	if slices.ContainsFunc(p.typical, func(r row) bool { return splitNumber(r.text) }) || slices.ContainsFunc(p.rows, halfHeader) {
		return p.errorAt(p.body[0].line, "commas seem to mark decimals and to part cells too; write decimal points, or add a header with a name for each of the %d columns", p.width)
	}
	return nil
}

var digits = regexp.MustCompile(`\d+`)

// isTransposed reports whether the first column names the inputs or, if none
// are known, names a few long rows under no header or one that counts runs.
func (g *grid) isTransposed(inputs []string) bool {
	names := row{cells: mapped(g.body[:min(len(g.body), maxColumns)], label)}
	if len(inputs) > 0 {
		return countMatches(g.header, inputs) == 0 && countMatches(names, inputs) == len(inputs)
	}
	counts := func(cells []string) bool {
		return len(slices.Compact(mapped(cells, func(cell string) string { return digits.ReplaceAllString(cell, "") }))) == 1
	}
	return len(g.body) > 1 && len(g.numeric) > len(g.body) && countNames(names) == len(g.body) &&
		(g.positional || counts(mapped(g.numeric, g.header.cell)) && !counts(names.cells))
}
