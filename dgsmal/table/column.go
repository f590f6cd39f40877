package table

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A column is one column of a grid, with what its cells turned out to hold.
type column struct {
	*grid
	index  int
	name   string    // empty if the header gives none
	values []float64 // one for each run; NaN where the cell is no number

	numbers   int             // cells that are numbers
	wanting   int             // cells that stand for the want of one, as "#N/A" does
	texts     map[string]bool // the different texts
	doubtful  []int           // the runs whose number has two readings
	units     []string        // the first two units written in its cells; "" is none
	otherUnit int             // the run that brought the second
	notation  notation
	levels    []string // if its cells name the levels of a choice
	ofStudy   bool     // a study has fixed those levels
	noChoice  string   // why its cells name none, if they are words
	isID      bool     // it has been taken for the labels of the runs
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
		c.units, c.otherUnit = append(c.units, n.unit), run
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
func (c *column) isNumeric() bool { return c.numbers > 0 && c.numbers >= c.countTexts(isName) }

// hasFailed reports whether the column could be an output that failed in every run.
func (c *column) hasFailed() bool {
	return c.numbers+c.countTexts(isName) == 0 && c.name != "" && !noteWords.has(c.name) && !idWords.has(c.name)
}

func (c *column) countTexts(test func(string) bool) int {
	return count(slices.Collect(maps.Keys(c.texts)), test)
}

// isWhole reports whether every number in the column is a whole one.
func (c *column) isWhole() bool {
	return !slices.ContainsFunc(c.values, func(v float64) bool { return v != math.Trunc(v) && !math.IsNaN(v) })
}

// isWords reports whether the column was not meant as numbers, though a word may begin with a digit.
func (c *column) isWords() bool {
	return c.numbers == 0 && len(c.texts) > 0 && 2*c.countTexts(isBrokenNumber) < len(c.texts)
}

var idSuffix = regexp.MustCompile(`(?i)^(name|number|dp|point|design( ?point)?|iter(ation)?|sim(ulation)?|reali[sz]ation|(std|run) ?order|unnamed: .*|.*[ _.](id|index|#))$`)

// isNamedID reports whether the column labels the runs. Its name is not enough
// to tell: "ID" may be an inner diameter, and "index" a refractive one.
func (c *column) isNamedID() bool {
	unnamedFirst := c.name == "" && c.index == 0 && c.header.cells != nil
	named := idWords.has(c.name) || unnamedFirst || idSuffix.MatchString(c.name) && len(c.body) > 3 && c.looksLikeIDs()
	return named && !c.isEmpty() && (c.isWhole() || !c.isNumeric() || c.isDotted())
}

// looksLikeIDs reports whether the column's cells bear out that it labels runs:
// they do not repeat, and if they are numbers they rise or lie close together.
func (c *column) looksLikeIDs() bool {
	if !c.isNumeric() {
		return len(c.texts)+c.numbers == len(c.body)
	}
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(c.values)), math.IsNaN)
	n := len(sorted)
	return c.isDotted() || len(slices.Compact(slices.Clone(sorted))) == n && (slices.IsSorted(c.values) || sorted[n-1]-sorted[0] < 3*float64(n))
}

var dotted = regexp.MustCompile(`^(\d{1,6})[.,](0|[1-9]\d{0,5})$`)

// isDotted reports whether the column counts in two parts, as 0.9, 0.10, 0.11
// do: it rises as such pairs rather than as numbers, or holds both 0.1 and 0.10.
func (c *column) isDotted() bool {
	written := map[float64]string{}
	previous, steps, falls, twins := 0, 0, 0, false
	for run, v := range c.values {
		m := dotted.FindStringSubmatch(c.cell(run))
		if m == nil {
			return false
		}
		pair, _ := strconv.Atoi(fmt.Sprintf("%s%06s", m[1], m[2]))
		if pair == previous+1 {
			steps++
		} else if pair <= previous && run > 0 { // a spreadsheet turns 0.10 into 0.1
			falls++
		}
		twins = twins || written[v] != "" && written[v] != m[0]
		previous, written[v] = pair, m[0]
	}
	n := len(c.values)
	return twins || n > 3 && falls <= n/10 && (2*steps >= n || !slices.IsSorted(c.values))
}

// isCounter reports whether the column counts four runs or more, from 0 or 1.
func (c *column) isCounter(shuffled bool) bool {
	values := slices.Clone(c.values)
	if shuffled {
		slices.Sort(values)
	}
	for run, v := range values {
		if v != values[0]+float64(run) {
			return false
		}
	}
	return len(values) >= 4 && (values[0] == 0 || values[0] == 1)
}

// settle gives the final values of a column that is used, or refuses it. A value
// beyond largest counts as none.
func (c *column) settle(largest float64) error {
	if c.levels != nil {
		return c.settleLevels(c.levels)
	}
	if len(c.units) > 1 {
		return c.errorAt(c.body[c.otherUnit].line, "%v is %s, in another unit than the rows above; give them all in one", c, quote(c.cell(c.otherUnit)))
	}
	var guessed []int
	for _, run := range c.doubtful {
		value, guess, err := c.resolve(c.body[run].line, c.cell(run), c.notation)
		if err != nil {
			return err
		}
		if c.values[run] = value; guess {
			guessed = append(guessed, run)
		}
	}
	if len(guessed) > 0 {
		c.warnOfGuess(c.linesOf(guessed), c.cell(guessed[0]), c.values[guessed[0]])
	}
	for run, v := range c.values {
		if math.IsNaN(v) && isBrokenNumber(c.cell(run)) && !isErrorValue(c.cell(run)) {
			return c.errorAt(c.body[run].line, "%v is %s, which is not a number; correct it, or empty the cell; if it is a level, declare a choice in an inputs file", c, quote(c.cell(run)))
		}
		if math.Abs(v) > largest {
			c.values[run] = math.NaN()
		}
	}
	return nil
}

// linesOf returns the lines of the given runs.
func (g *grid) linesOf(runs []int) []int {
	return mapped(runs, func(run int) int { return g.body[run].line })
}

// warnOfGaps names the lines, among the given runs, where the column has no
// number, with what they hold instead and what follows from it.
func (c *column) warnOfGaps(runs []int, consequence string) {
	gaps := filter(runs, func(run int) bool { return math.IsNaN(c.values[run]) })
	var held []string
	for _, run := range gaps {
		if text := cmp.Or(strings.TrimPrefix(quote(c.cell(run)), `""`), "empty"); len(held) < 5 && !slices.Contains(held, text) {
			held = append(held, text)
		}
	}
	lacking := "number"
	if c.levels != nil {
		lacking = "level"
	}
	c.warnAt(c.linesOf(gaps), "%v has no %s (%s); %s", c, lacking, list(held), consequence)
}

// warnOfStatus points out the runs that have an output, though a column of
// text says that they failed.
func (c *column) warnOfStatus(runs []int, output *column) {
	runs = filter(runs, func(run int) bool { return failureWords.has(c.cell(run)) && !math.IsNaN(output.values[run]) })
	c.warnAt(c.linesOf(runs), "%v says that the run failed, but its %v is used; to leave it out, empty that cell", c, output)
}

// warnOfCodes points out numbers that programs write for a failed run.
func (c *column) warnOfCodes(runs []int) {
	isCode := func(v float64) bool {
		return slices.Contains([]float64{-999, -9999, -99999, -999999, 9999, 99999, 999999, 1e20, 1e30, 1e99}, v)
	}
	runs = filter(runs, func(run int) bool { return isCode(c.values[run]) })
	if len(runs) > 0 && !slices.ContainsFunc(c.values, func(v float64) bool { return !isCode(v) && 2*math.Abs(v) >= math.Abs(c.values[runs[0]]) }) {
		c.warnAt(c.linesOf(runs), "%v is %g, which is used as it stands; if it marks a failed run, empty the cell", c, c.values[runs[0]])
	}
}

func columnNames(columns []*column) []string {
	return mapped(columns, func(c *column) string { return c.name })
}

func describe(columns []*column) string { return list(mapped(columns, (*column).String)) }
