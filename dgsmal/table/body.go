package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// collect sorts the rows below the header into runs and others, and tells of
// the others that could have been runs.
func (g *grid) collect(rows []row) error {
	var commented, notes, totals []int
	var order []int // where each column stands since a repeated header moved them
	aligned := g.alignment(rows)
	// A label such as "max" or "sum" that many rows have is a level.
	seen := map[string]int{}
	for _, r := range rows {
		seen[label(r)]++
	}
	label := func(r row) string {
		name := label(r)
		if n := seen[name]; n > 1 && fewWords*n > len(rows) && !strings.Contains(fold(name), "total") {
			return ""
		}
		return name
	}
	end := len(rows) // statistics are known by their label only at the end
	for i, r := range slices.Backward(rows) {
		if g.showsLevels(r) {
			break
		}
		if statWords.has(label(r)) {
			end = i
		} else if !r.comment && !totalWords.has(label(r)) && !g.isNote(r) && (end == len(rows) || !strings.HasSuffix(r.cells[0], "%")) {
			break
		}
	}
	isNote := g.noteTest(rows)
	keep := func(r row) error {
		r, err := g.fit(r, aligned)
		if order != nil {
			r.cells = mapped(order, r.cell)
		}
		g.body = append(g.body, r)
		return err
	}
	for i, r := range rows {
		var err error
		moved, repeated := g.repeatsHeader(r)
		switch name := label(r); {
		case repeated:
			order = moved
		case g.showsLevels(r):
			err = keep(r)
		case isRule(r), g.isUnitsRow(r):
		case i+1 < len(rows) && g.isOtherHeader(r, rows[i+1]):
			return g.errorAt(r.line, "%v starts a second table with other columns; keep one table in a file", r)
		case len(r.cells) == 2 && r.cells[1] == "*":
			return g.errorAt(r.line, "%v scales the numbers below it, as MATLAB displays them; save them in full", r)
		case r.comment:
			if g.couldBeRun(r) {
				commented = append(commented, r.line)
			}
		case totalWords.has(name), i >= end && !g.isNote(r):
			totals = append(totals, r.line)
		case isNote(r):
			notes = append(notes, r.line)
		default:
			err = keep(r)
		}
		if err != nil {
			return err
		}
	}
	// Below this many runs, a total without a label may be chance.
	const leastRuns = 5
	if last := len(g.body) - 1; last >= leastRuns && endsWithTotals(g.body) {
		totals, g.body = append(totals, g.body[last].line), g.body[:last]
	}
	g.warnAt(commented, "left out: commented out")
	g.warnAt(notes, "left out: text where numbers belong")
	g.warnAt(totals, "left out: totals or statistics, not runs")
	return nil
}

// isUnitsRow reports whether a row below the header gives units. Right below
// it, "1" and "[1]" are the unit of a pure number.
func (g *grid) isUnitsRow(r row) bool {
	first := len(g.body) == 0 && g.header.cells != nil
	isRuns := func(cell string) bool {
		return isNumber(cell) && (cell != "1" && cell != "[1]" || !first) || failureWords.has(cell)
	}
	return g.countNumeric(r, isText) > 0 && isUnits(r) && !slices.ContainsFunc(r.cells, isRuns)
}

// label returns the first cell that is not empty, if it is text.
func label(r row) string {
	if first := cmp.Or(r.cells...); isText(first) {
		return first
	}
	return ""
}

// isNote reports whether a row is prose, such as a title or a footer.
func (g *grid) isNote(r row) bool {
	if len(g.numeric) == 0 || isValue(r.cell(g.numeric[0])) || !slices.ContainsFunc(r.cells, isText) {
		return false
	}
	if slices.ContainsFunc(r.cells, failureWords.has) && len(r.cells) <= g.width+1 {
		return false
	}
	if len(g.numeric) == 1 && len(r.cells) == g.width {
		return false // the one number of a run has given way to a word
	}
	return len(r.filled()) > g.width && g.delimiter == ' ' || 2*g.countNumeric(r, isValue) < len(g.numeric)
}

// noteTest is like isNote, but spares a run that has no numbers and whose words
// all stand where other runs have them: it has failed, or lacks inputs.
func (g *grid) noteTest(rows []row) func(row) bool {
	var known map[int]map[string]bool // by column; most tables never need it
	return func(r row) bool {
		if !g.isNote(r) {
			return false
		}
		if known == nil {
			known = map[int]map[string]bool{}
			runs := filter(rows, func(r row) bool { return !r.comment && !g.isNote(r) })
			for c := range g.width {
				if known[c] = map[string]bool{}; !slices.Contains(g.numeric, c) {
					for _, run := range runs {
						known[c][run.cell(c)] = true
					}
				}
			}
		}
		for c, cell := range r.cells {
			if isText(cell) && !known[c][cell] {
				return true
			}
		}
		return false
	}
}

// isOtherHeader reports whether a row of text amid the runs names columns for
// the numbers in the next row.
func (g *grid) isOtherHeader(r, next row) bool {
	if len(g.body) == 0 || !r.comment && !g.isNote(r) || next.comment || count(next.cells, isNumber) < min(2, len(g.numeric)) {
		return false
	}
	if r.comment { // it may be a remark that mentions a column
		cut, ok := g.asHeader(r, g.header.cells)
		return ok && countMatches(cut, g.header.cells) > 1
	}
	// Between spaces, any sentence fills the columns.
	named := g.delimiter != ' ' || countMatches(r, g.header.cells) > 0
	return named && g.countNumeric(r, isText) == len(g.numeric) && g.countNumeric(next, isNumber) == len(g.numeric)
}

// repeatsHeader reports whether a row is the header again, as in files that
// were joined. If the columns have changed places, order says how.
func (g *grid) repeatsHeader(r row) (order []int, repeated bool) {
	names := g.header.filled()
	if r.text != "" && r.bare() == g.header.bare() && !g.positional || slices.Equal(r.filled(), names) {
		return nil, true
	}
	if len(names) == 0 || len(g.numeric) > 0 && isValue(r.cell(g.numeric[0])) && isValue(r.cell(g.numeric[len(g.numeric)-1])) || count(r.cells, isText) < len(names)-1 && len(r.cells) > 1 {
		return nil, false
	}
	r, _ = g.asHeader(r, names)
	for c, found := range matchNames(r.names(), names) {
		if names[c] == "" {
			found = []int{c}
		}
		if len(found) != 1 {
			return nil, false
		}
		order = append(order, found[0])
	}
	return order, len(r.filled()) == len(names)
}

// alignment returns the columns of aligned text, from its first full row.
func (g *grid) alignment(rows []row) []span {
	for _, r := range append(head(rows), g.header) {
		if columns := spans(r.text, 1); len(columns) == g.width && len(splitAtGaps(r.text)) > 1 && !isRule(r) && !r.comment {
			return columns
		}
	}
	return nil
}

// fit makes a run's cells agree with the columns, or says why they cannot.
func (g *grid) fit(r row, aligned []span) (row, error) {
	if g.delimiter != 0 {
		r.cells = cutComment(r.cells, max(1, g.widest-1))
	}
	if g.delimiter == ' ' && len(r.cells) != g.width {
		switch gaps, placed := splitAtGaps(r.text), alignUnder(aligned, r.text); {
		case len(r.cells) > g.width && len(gaps) == g.width:
			r.cells = gaps
		case len(r.cells) > g.width && !isValue(r.cells[g.width-1]) && !slices.ContainsFunc(r.cells[g.width:], isValue):
			r.cells = append(r.cells[:g.width-1:g.width-1], strings.Join(r.cells[g.width-1:], " "))
		case placed != nil:
			r.cells = placed
		}
	}
	// A worksheet's cells cannot slip, so those beside the table are notes.
	if cells := r.filled(); len(cells) > g.width && g.delimiter != 0 {
		return r, g.errorAt(r.line, "%d cells, but the table has %d columns; quote any cell that holds the delimiter, such as a number with a decimal comma", len(cells), g.width)
	}
	return r, nil
}

// cutComment removes a "# comment" that ends a row. Before the given column,
// only a "#" that stands alone or follows a number starts one.
func cutComment(cells []string, sure int) []string {
	for c, cell := range cells {
		before, after, found := strings.Cut(cell, "#")
		apart := before == "" && c > 0 && (after == "" || after[0] == ' ') || c >= sure && (before == "" || strings.HasSuffix(before, " "))
		if found && !isErrorValue(cell) && (apart || isValue(trim(before))) {
			return row{cells: append(cells[:c:c], trim(before))}.filled()
		}
	}
	return cells
}

// endsWithTotals reports whether every number in the last row is the sum, or
// every one the mean, of those above it.
func endsWithTotals(rows []row) bool {
	const rounding = 1e-3
	last := len(rows) - 1
	sums, means := true, true
	nonzero, skewed := 0, 0
	for c, cell := range rows[last].cells {
		if !isNumber(cell) {
			continue
		}
		total, above := valueOf(cell), slices.DeleteFunc(valuesIn(rows[:last], c), math.IsNaN)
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

func valuesIn(rows []row, c int) []float64 {
	return mapped(rows, func(r row) float64 { return valueOf(r.cell(c)) })
}
