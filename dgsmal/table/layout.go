package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// checkLayout refuses a table whose rows are not runs, or whose columns cannot be told.
func (r *roles) checkLayout() {
	g, inputs := r.samples.Table, r.opts.Inputs.Names()
	if isTransposed(g, inputs) {
		g.Refuse("seems to have a row for each input; transpose it, so that each run is a row")
	}
	checkBlocks(g, r.opts.ByID || tabular.CountMatches(g.Header.Cells, inputs) > 0)
	checkPosition(g)
	r.samples.checkShift()
}

// blocks parts the runs wherever another line, even a blank one, stands between them.
func blocks(runs []tabular.Row) (blocks [][]tabular.Row) {
	start := 0
	for i, r := range runs {
		if i+1 == len(runs) || runs[i+1].Line > r.Line+1 {
			blocks, start = append(blocks, runs[start:i+1]), i+1
		}
	}
	return blocks
}

var setsValue = regexp.MustCompile(`(\w ?=|\pL:) ?[-+.]?\d`).MatchString

// checkBlocks refuses blocks of rows that are not one table. They may differ in
// width. Or, unless the header names the inputs, each may be a run: a series that
// starts anew with no column to tell it apart, or rows under a line of settings.
func checkBlocks(g *tabular.Table, namesInputs bool) {
	runs := lists.Filter(g.Body, func(r tabular.Row) bool { return g.CountNumeric(r, tabular.IsName) == 0 })
	blocks := blocks(runs)
	if len(blocks) < 2 || len(g.Numeric) == 0 {
		return
	}
	first, second := blocks[0], blocks[1]
	width := func(r tabular.Row) int { return lists.Count(r.Cells, numeral.IsValue) }
	if a, b := slices.Compact(lists.Map(first, width)), slices.Compact(lists.Map(second, width)); g.Delimiter == ' ' && len(first) > 2 && len(first) == len(second) && len(a)+len(b) == 2 && a[0] != b[0] {
		g.RefuseAt(second[0].Line, "starts a second block of columns; write each run on one line")
	}
	axis := g.Numeric[max(0, slices.IndexFunc(g.Numeric, func(c int) bool {
		return g.Positional || g.Header.Cell(c) != "" && !tabular.IDWords.Has(g.Header.Cell(c))
	}))]
	distinct := func(block []tabular.Row, c int) int { return len(slices.Compact(tabular.ValuesIn(block, c))) }
	series := lists.Count(blocks, func(block []tabular.Row) bool {
		return block[0].Cell(axis) == first[0].Cell(axis) && slices.IsSorted(tabular.ValuesIn(block, axis)) && distinct(block, axis) == len(block)
	}) == len(blocks) && !slices.ContainsFunc(g.Numeric, func(c int) bool {
		return distinct(runs, c) > 1 && lists.Count(blocks, func(block []tabular.Row) bool { return distinct(block, c) == 1 }) == len(blocks)
	})
	settings := lists.Filter(g.Others(runs), func(r tabular.Row) bool {
		return setsValue(strings.Join(r.Cells, " ")) && (!r.Comment || len(blocks) == len(runs))
	})
	headed := len(settings) >= len(blocks) && settings[0].Line < first[0].Line && settings[len(settings)-1].Line > first[0].Line
	if !namesInputs && (series || headed) {
		g.RefuseAt(second[0].Line, "starts the second of %d blocks of rows, each of which seems to be one run, as in a stepped simulation; give each run one row, with a column for each input", len(blocks))
	}
}

var (
	splitNumber = regexp.MustCompile(`, [-+]?\d+,\d|,0\d`).MatchString
	wholeCells  = regexp.MustCompile(`^[-+\deE, ]*$`).MatchString
)

// checkShift refuses text whose cells have slipped in every run alike: the ids
// that the header promises are missing, or decimal commas have split the numbers.
func (p *pool) checkShift() {
	first, last := p.all[0], p.all[len(p.all)-1]
	absent := p.Delimiter != 0 && last.Name != "" && last.isEmpty() && last.Index >= len(p.Typical[0].Cells) && !tabular.NoteWords.Has(last.Name)
	if absent && (first.Name == "" || tabular.IDWords.Has(first.Name)) && first.isNumeric() && (!first.isNamedID() || !first.looksLikeIDs()) {
		p.RefuseAt(p.Header.Line, "names more columns than the runs have, and %v holds no ids; give one name for each column", first)
	}
	if p.Delimiter != ',' || !p.Positional || slices.ContainsFunc(p.Typical, func(r tabular.Row) bool { return !wholeCells(r.Text) }) {
		return
	}
	halfHeader := func(r tabular.Row) bool {
		return r.Line == p.Body[0].Line-1 && len(r.Cells) > 1 && 2*lists.Count(r.Cells, tabular.IsName) == p.Width
	}
	if slices.ContainsFunc(p.Typical, func(r tabular.Row) bool { return splitNumber(r.Text) }) || slices.ContainsFunc(p.Rows, halfHeader) {
		p.RefuseAt(p.Body[0].Line, "commas seem to mark decimals and to part cells too; write decimal points, or add a header with a name for each of the %d columns", p.Width)
	}
}

var digits = regexp.MustCompile(`\d+`)

// isTransposed reports whether the first column names the inputs or, if none
// are known, names a few long rows under no header or one that counts runs.
func isTransposed(g *tabular.Table, inputs []string) bool {
	names := lists.Map(g.Body[:min(len(g.Body), tabular.MaxColumns)], tabular.Label)
	if len(inputs) > 0 {
		return tabular.CountMatches(g.Header.Cells, inputs) == 0 && tabular.CountMatches(names, inputs) == len(inputs)
	}
	counts := func(cells []string) bool {
		return len(slices.Compact(lists.Map(cells, func(cell string) string { return digits.ReplaceAllString(cell, "") }))) == 1
	}
	return len(g.Body) > 1 && len(g.Numeric) > len(g.Body) && tabular.CountNames(names) == len(g.Body) &&
		(g.Positional || counts(lists.Map(g.Numeric, g.Header.Cell)) && !counts(names))
}

// checkPosition refuses to find known columns by their position while a line
// could be a header: it mentions their names, or has a word for each column.
func checkPosition(g *tabular.Table) {
	if !g.Positional || g.Width == 1 {
		return
	}
	unseen := g.Known
	runs := lists.Filter(g.Body, func(r tabular.Row) bool { return slices.ContainsFunc(r.Cells, numeral.Is) })
	for _, r := range tabular.Head(g.Others(runs)) {
		text := cmp.Or(r.Bare(), strings.Join(r.Cells, " "))
		words := strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
		unseen = lists.Filter(unseen, func(name string) bool { return tabular.Mention(text, name) < 0 })
		wordy := r.Line < g.Body[0].Line && len(words)-lists.Count(r.Cells, numeral.IsValue) >= len(g.Numeric) && slices.ContainsFunc(r.Cells, tabular.IsName)
		onlyNames := wordy && !slices.ContainsFunc(r.Cells, numeral.IsValue) && !tabular.IsProse(text) && !tabular.IsSetting(text)
		if len(g.Known) > 0 && (len(g.Known)-len(unseen) >= min(2, len(g.Known)) || onlyNames) {
			g.RefuseAt(r.Line, "%v could be a header, but does not stand above the runs with one name for each of the %d columns; make it do so, or remove it to take the columns in order", r, g.Width)
		}
		if wordy && r.Line >= g.Body[0].Line-2 && (len(g.Known) > 0 || !tabular.IsSetting(text) && (!r.Comment || !tabular.IsProse(text))) {
			g.WarnAt(r.Line, "%v is taken as a title, since it does not give one name for each of the %d columns", r, g.Width)
		}
	}
}

// endsWithTotals reports whether every number in the last row is the sum, or
// every one the mean, of those above it.
func endsWithTotals(rows []tabular.Row) bool {
	const rounding = 1e-3
	last := len(rows) - 1
	sums, means := true, true
	nonzero, skewed := 0, 0
	for c, cell := range rows[last].Cells {
		if !numeral.Is(cell) {
			continue
		}
		total, above := numeral.Value(cell), slices.DeleteFunc(tabular.ValuesIn(rows[:last], c), math.IsNaN)
		if len(above) == 0 || !sums && !means {
			return false
		}
		sum, lowest, highest := floats.Sum(above), slices.Min(above), slices.Max(above)
		mean, slack := sum/float64(len(above)), rounding*(highest-lowest)
		sums = sums && math.Abs(sum-total) <= rounding*math.Abs(sum)
		means = means && math.Abs(mean-total) <= slack+1e-14*math.Abs(mean)
		if sum != 0 {
			nonzero++
		}
		// The centre of a symmetric design is a real run, though it is the mean.
		if slack > 0 && math.Abs(mean-(lowest+highest)/2) > slack {
			skewed++
		}
	}
	return sums && nonzero >= 2 || means && skewed >= 2
}
