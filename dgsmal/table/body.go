package table

import (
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
	var aligned []span
	if g.delimiter == ' ' {
		aligned = g.alignment(rows)
	}
	end := len(rows) // statistics are known by their label only at the end
	for end > 0 && (rows[end-1].comment || statWords.has(label(rows[end-1])) || totalWords.has(label(rows[end-1])) || g.isNote(rows[end-1])) {
		end--
	}
	for i, r := range rows {
		if moved, repeated := g.repeatsHeader(r); repeated {
			order = moved
			continue
		}
		switch name := label(r); {
		case r.comment:
			if count(r.cells, isNumber) >= max(2, len(g.numeric)) && count(r.cells, isText) <= g.width-len(g.numeric) {
				commented = append(commented, r.line)
			}
			continue
		case isRule(r), g.isUnitsRow(r):
			continue
		case totalWords.has(name), i >= end && statWords.has(name):
			totals = append(totals, r.line)
			continue
		case g.isNote(r):
			if i+1 < len(rows) && g.isOtherHeader(r, rows[i+1]) {
				return g.errorAt(r.line, "%v starts a second table with other columns; keep one table in a file", r)
			}
			notes = append(notes, r.line)
			continue
		}
		r, err := g.fit(r, aligned)
		if err != nil {
			return err
		}
		g.body = append(g.body, reorder(r, order))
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
	return (first || !slices.ContainsFunc(r.cells, isNumber)) && count(g.numeric, func(c int) bool { return isText(r.cell(c)) }) > 0 && isUnits(r)
}

// label returns the first cell that is not empty, if it is text.
func label(r row) string {
	for _, cell := range r.cells {
		if isText(cell) {
			return cell
		} else if cell != "" {
			break
		}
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
	return len(r.filled()) > g.width && g.delimiter == ' ' || 2*count(g.numeric, func(c int) bool { return isValue(r.cell(c)) }) < len(g.numeric)
}

// isOtherHeader reports whether a row of text amid the runs names columns for
// the numbers in the next row.
func (g *grid) isOtherHeader(r, next row) bool {
	all := func(r row, test func(string) bool) bool {
		return !slices.ContainsFunc(g.numeric, func(c int) bool { return !test(r.cell(c)) })
	}
	// Between spaces, any sentence fills the columns.
	named := g.delimiter != ' ' || countMatches(r, g.header.cells) > 0
	return len(g.body) > 0 && all(r, isText) && all(next, isNumber) && named
}

// repeatsHeader reports whether a row is the header again, as in files that
// were joined. If the columns have changed places, order says how.
func (g *grid) repeatsHeader(r row) (order []int, repeated bool) {
	names := g.header.filled()
	if len(names) == 0 || len(g.numeric) > 0 && isNumber(r.cell(g.numeric[0])) {
		return nil, false
	}
	if r.text != "" && trim(r.text) == trim(g.header.text) || slices.Equal(r.filled(), names) {
		return nil, true
	}
	if len(r.filled()) != len(names) {
		return nil, false
	}
	for c, found := range matchNames(r.cells, names) {
		if names[c] == "" {
			found = []int{c}
		}
		if len(found) != 1 {
			return nil, false
		}
		order = append(order, found[0])
	}
	return order, true
}

func reorder(r row, order []int) row {
	if order == nil {
		return r
	}
	cells := make([]string, len(order))
	for c, from := range order {
		cells[c] = r.cell(from)
	}
	r.cells = cells
	return r
}

// alignment returns the columns of aligned text, from its first full row.
func (g *grid) alignment(rows []row) []span {
	for _, r := range append(rows[:min(len(rows), headRows):min(len(rows), headRows)], g.header) {
		if columns := spans(r.text, 1); len(columns) == g.width && len(splitAtGaps(r.text)) > 1 && !isRule(r) {
			return columns
		}
	}
	return nil
}

// fit makes a run's cells agree with the columns, or says why they cannot.
func (g *grid) fit(r row, aligned []span) (row, error) {
	if g.delimiter != 0 {
		r.cells = cutComment(r.cells, max(1, len(g.numeric)))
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
	if cells := r.filled(); len(cells) > g.width {
		// A worksheet's cells cannot slip, so those beside the table are notes.
		if g.delimiter == 0 {
			return r, nil
		}
		return r, g.errorAt(r.line, "%d cells, but the table has %d columns; quote any cell that holds the delimiter, such as a number with a decimal comma", len(cells), g.width)
	}
	return r, nil
}

// cutComment removes a "# comment" that follows at least the given count of cells.
func cutComment(cells []string, after int) []string {
	for c := after - 1; c < len(cells); c++ {
		rest, marked := strings.CutPrefix(cells[c], "#")
		if marked && c >= after && !isErrorValue(cells[c]) && (rest == "" || rest[0] == ' ' || c == len(cells)-1) {
			return cells[:c]
		}
		if before, _, found := strings.Cut(cells[c], " # "); found && isValue(trim(before)) {
			return append(cells[:c:c], trim(before))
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
		total, ok := parseNumber(cell)
		if !ok {
			continue
		}
		var above []float64
		for _, r := range rows[:last] {
			if n, ok := parseNumber(r.cell(c)); ok {
				above = append(above, n.value)
			}
		}
		if len(above) == 0 {
			return false
		}
		sum, lowest, highest := floats.Sum(above), slices.Min(above), slices.Max(above)
		mean, slack := sum/float64(len(above)), rounding*(highest-lowest)
		sums = sums && math.Abs(sum-total.value) <= rounding*math.Abs(sum)
		means = means && math.Abs(mean-total.value) <= slack+1e-14*math.Abs(mean)
		if !sums && !means {
			return false
		}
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
