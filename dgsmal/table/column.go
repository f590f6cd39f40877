package table

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
)

// A column is one column of a grid, with what its cells turned out to hold.
type column struct {
	*grid
	index  int
	name   string    // empty if the header gives none
	values []float64 // one for each run; NaN where the cell is no number

	numbers  int             // cells that are numbers
	wanting  int             // cells that stand for the want of one, as "#N/A" does
	texts    map[string]bool // the different texts
	doubtful []int           // the runs whose number has two readings
	units    []string        // the first two units written in its cells; "" is none
	notation notation
}

// readColumns parses every cell of the grid.
func (g *grid) readColumns() []*column {
	width := g.width
	for _, r := range g.body {
		width = max(width, len(r.filled()))
	}
	columns := make([]*column, min(width, maxColumns))
	for c := range columns {
		columns[c] = &column{grid: g, index: c, name: g.header.cell(c), values: make([]float64, len(g.body)), texts: map[string]bool{}}
	}
	for run, r := range g.body {
		for c, col := range columns {
			col.take(run, r.cell(c))
		}
	}
	return columns
}

func (c *column) take(run int, cell string) {
	n, ok := parseNumber(cell)
	if !ok {
		c.values[run] = math.NaN()
		if isErrorValue(cell) {
			c.wanting++
		} else if cell != "" {
			c.texts[cell] = true
		}
		return
	}
	c.values[run] = n.value
	c.numbers++
	c.notation.observe(n)
	c.grid.notation.observe(n)
	if n.doubtful() {
		c.doubtful = append(c.doubtful, run)
	}
	if n.value != 0 && len(c.units) < 2 && !slices.Contains(c.units, n.unit) {
		c.units = append(c.units, n.unit)
	}
}

// String names the column in a message.
func (c *column) String() string {
	if c.name == "" {
		return "column " + strconv.Itoa(c.index+1)
	}
	return quote(c.name)
}

func (c *column) cell(run int) string { return c.body[run].cell(c.index) }

func (c *column) isEmpty() bool { return c.numbers+c.wanting+len(c.texts) == 0 }

// isNumeric reports whether the column holds numbers, some of which may have
// given way to a word such as "diverged".
func (c *column) isNumeric() bool {
	others := 0
	for text := range c.texts {
		if !failureWords.has(text) {
			others++
		}
	}
	return c.numbers > 0 && c.numbers >= others
}

// isWhole reports whether every number in the column is a whole one.
func (c *column) isWhole() bool {
	return !slices.ContainsFunc(c.values, func(v float64) bool { return v != math.Trunc(v) && !math.IsNaN(v) })
}

// couldBeIDs reports whether the column holds only whole numbers from 1 up.
func (c *column) couldBeIDs() bool {
	return c.numbers == len(c.values) && c.isWhole() && slices.Min(c.values) >= 1
}

// isWords reports whether nothing in the column was meant as a number.
func (c *column) isWords() bool {
	return c.numbers == 0 && len(c.texts) > 0 && !slices.ContainsFunc(slices.Collect(maps.Keys(c.texts)), isBrokenNumber)
}

// isNamedID reports whether the column labels the runs. Its name is not enough
// to tell: "ID" may be an inner diameter, and "index" a refractive one.
func (c *column) isNamedID() bool {
	unnamedFirst := c.name == "" && c.index == 0 && c.header.cells != nil
	return (idWords.has(c.name) || unnamedFirst) && !c.isEmpty() && (c.isWhole() || !c.isNumeric())
}

// looksLikeIDs reports whether the column's cells bear out that it labels runs:
// text, or numbers that do not repeat and either rise or lie close together.
func (c *column) looksLikeIDs() bool {
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(c.values)), math.IsNaN)
	n := len(sorted)
	return !c.isNumeric() || len(slices.Compact(slices.Clone(sorted))) == n && (slices.IsSorted(c.values) || sorted[n-1]-sorted[0] < 3*float64(n))
}

// isCounter reports whether the column counts the runs from 0 or 1.
func (c *column) isCounter() bool {
	const leastRuns = 4
	for run, v := range c.values {
		if v != c.values[0]+float64(run) {
			return false
		}
	}
	return len(c.values) >= leastRuns && (c.values[0] == 0 || c.values[0] == 1)
}

// settle gives the final values of a column that is used, or refuses it.
func (c *column) settle() error {
	if len(c.units) > 1 {
		run := slices.IndexFunc(c.body, func(r row) bool {
			n, _ := parseNumber(r.cell(c.index))
			return n.value != 0 && n.unit == c.units[1]
		})
		return c.errorAt(c.body[run].line, "%v is %s, in another unit than the rows above; give them all in one", c, quote(c.cell(run)))
	}
	var guessed []int
	example := -1
	for _, run := range c.doubtful {
		n, _ := parseNumber(c.cell(run))
		value, guess, ok := c.resolve(n, c.notation, c.grid.notation)
		if !ok {
			return c.doubtError(c.body[run].line, c.cell(run), n)
		}
		if c.values[run] = value; guess {
			guessed, example = append(guessed, c.body[run].line), run
		}
	}
	if example >= 0 {
		c.warnOfGuess(guessed, c.cell(example), c.values[example])
	}
	for run, v := range c.values {
		if math.IsNaN(v) && isBrokenNumber(c.cell(run)) && !isErrorValue(c.cell(run)) {
			return c.errorAt(c.body[run].line, "%v is %s, which is not a number; correct it, or empty the cell", c, quote(c.cell(run)))
		}
		if math.IsInf(v, 0) {
			c.values[run] = math.NaN()
		}
	}
	return nil
}

// warnOfGaps names the lines, among the given runs, where the column has no
// number, with what they hold instead and what follows from it.
func (c *column) warnOfGaps(runs []int, consequence string) {
	var lines []int
	var held []string
	for _, run := range runs {
		if !math.IsNaN(c.values[run]) {
			continue
		}
		lines = append(lines, c.body[run].line)
		text := "empty"
		if c.cell(run) != "" {
			text = quote(c.cell(run))
		}
		if len(held) < 5 && !slices.Contains(held, text) {
			held = append(held, text)
		}
	}
	c.warnAt(lines, "%v has no number (%s); %s", c, list(held), consequence)
}

// warnOfStatus points out the runs that have an output, though a column of
// text says that they failed.
func (c *column) warnOfStatus(output *column) {
	var lines []int
	for run, r := range c.body {
		if failureWords.has(c.cell(run)) && !math.IsNaN(output.values[run]) {
			lines = append(lines, r.line)
		}
	}
	c.warnAt(lines, "%v says that the run failed, but its %v is used; to leave it out, empty that cell", c, output)
}

// warnOfCodes points out numbers that programs write for a failed run.
func (c *column) warnOfCodes() {
	var lines []int
	code, largest := 0.0, 0.0
	for run, v := range c.values {
		if slices.Contains([]float64{-999, -9999, -99999, -999999, 9999, 99999, 999999, 1e20, 1e30, 1e99}, v) {
			lines, code = append(lines, c.body[run].line), v
		} else if !math.IsNaN(v) {
			largest = max(largest, math.Abs(v))
		}
	}
	if math.Abs(code) > 2*largest {
		c.warnAt(lines, "%v is %g, which is used as it stands; if it marks a failed run, empty the cell", c, code)
	}
}

func columnNames(columns []*column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.name
	}
	return names
}

func describe(columns []*column) string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = fmt.Sprint(c)
	}
	return list(names)
}
