package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// A column is one column of a table of runs, with what it is taken for.
type column struct {
	*tabular.Column
	levels   []string // if its cells name the levels of a choice
	ofStudy  bool     // a study has fixed those levels
	noChoice string   // why its cells name none, if they are words
	role     role
	field    Field // the name and the kind of what it has become
}

type role int

const (
	isFree role = iota
	isUnused
	isID
	isInput
	isOutput
	isStep
)

// settle gives the final values of a column that is used, or refuses it. A value
// that is not usable counts as none.
func (c *column) settle(usable func(float64) bool) {
	if c.levels != nil {
		c.settleLevels()
		return
	}
	c.Settle()
	for run, v := range c.Values {
		if !usable(v) {
			c.Values[run] = math.NaN()
		}
	}
}

func (c *column) isEmpty() bool { return c.Numbers+c.Wanting+len(c.Texts) == 0 }

// isNumeric reports whether the column holds numbers, some of which may have
// given way to a word such as "diverged".
func (c *column) isNumeric() bool { return c.Numbers > 0 && c.Numbers >= c.CountTexts(tabular.IsName) }

// hasFailed reports whether the column could be an output that failed in every run.
func (c *column) hasFailed() bool {
	return c.Numbers+c.CountTexts(tabular.IsName) == 0 && c.Name != "" && !tabular.NoteWords.Has(c.Name) && !tabular.IDWords.Has(c.Name)
}

// isWhole reports whether every number in the column is a whole one.
func (c *column) isWhole() bool {
	return !slices.ContainsFunc(c.Values, func(v float64) bool { return v != math.Trunc(v) && !math.IsNaN(v) })
}

// isWords reports whether the column was not meant as numbers, though a word may begin with a digit.
func (c *column) isWords() bool {
	return c.Numbers == 0 && len(c.Texts) > 0 && 2*c.CountTexts(numeral.IsBroken) < len(c.Texts)
}

var idSuffix = regexp.MustCompile(`(?i)^(name|number|dp|point|design( ?point)?|iter(ation)?|sim(ulation)?|reali[sz]ation|(std|run) ?order|unnamed: .*|.*[ _.](id|index|#))$`)

// isNamedID reports whether the column labels the runs. Its name is not enough
// to tell: "ID" may be an inner diameter, and "index" a refractive one.
func (c *column) isNamedID() bool {
	unnamedFirst := c.Name == "" && c.Index == 0 && c.Header.Cells != nil
	named := tabular.IDWords.Has(c.Name) || unnamedFirst || idSuffix.MatchString(c.Name) && len(c.Body) > 3 && c.looksLikeIDs()
	return named && !c.isEmpty() && (c.isWhole() || !c.isNumeric() || c.isDotted())
}

// looksLikeIDs reports whether the column's cells bear out that it labels runs:
// they do not repeat, and if they are numbers they rise or lie close together.
func (c *column) looksLikeIDs() bool {
	if !c.isNumeric() {
		return len(c.Texts)+c.Numbers == len(c.Body)
	}
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(c.Values)), math.IsNaN)
	n := len(sorted)
	return c.isDotted() || len(slices.Compact(slices.Clone(sorted))) == n && (slices.IsSorted(c.Values) || sorted[n-1]-sorted[0] < 3*float64(n))
}

var dotted = regexp.MustCompile(`^(\d{1,6})[.,](0|[1-9]\d{0,5})$`)

// isDotted reports whether the column counts in two parts, as 0.9, 0.10, 0.11
// do: it rises as such pairs rather than as numbers, or holds both 0.1 and 0.10.
func (c *column) isDotted() bool {
	written := map[float64]string{}
	previous, steps, falls, twins := 0, 0, 0, false
	for run, v := range c.Values {
		m := dotted.FindStringSubmatch(c.Cell(run))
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
	n := len(c.Values)
	return twins || n > 3 && falls <= n/10 && (2*steps >= n || !slices.IsSorted(c.Values))
}

// isCounter reports whether the column counts four runs or more, from 0 or 1.
func (c *column) isCounter(shuffled bool) bool {
	values := c.Values
	if shuffled {
		values = slices.Sorted(slices.Values(values))
	}
	skips := func(run int) bool { return values[run] != values[0]+float64(run) }
	return len(values) >= 4 && (values[0] == 0 || values[0] == 1) && !slices.ContainsFunc(lists.Places(values), skips)
}

// warnOfGaps names the lines, among the given runs, where the column has no
// number, with what they hold instead and what follows from it.
func (c *column) warnOfGaps(runs []int, consequence string) {
	gaps := lists.Filter(runs, c.lacks)
	var held []string
	for _, run := range gaps {
		if text := cmp.Or(strings.TrimPrefix(words.Excerpt(c.Cell(run)), `""`), "empty"); len(held) < 5 && !slices.Contains(held, text) {
			held = append(held, text)
		}
	}
	lacking := "number"
	if c.levels != nil {
		lacking = "level"
	}
	c.WarnOf(c.LinesOf(gaps), "%v has no %s (%s); %s", c, lacking, tabular.List(held), consequence)
}

// warnWhere warns of those of the runs that pass the test.
func (c *column) warnWhere(runs []int, test func(run int) bool, format string, args ...any) {
	c.WarnOf(c.LinesOf(lists.Filter(runs, test)), format, args...)
}

func (c *column) lacks(run int) bool { return math.IsNaN(c.Values[run]) }

// become gives the column to an input.
func (c *column) become(in dgsmal.Input) {
	if c.role, c.field.Name = isInput, in.Name; in.Dist == dgsmal.DistChoice || in.Dist == dgsmal.DistInteger || in.Dist == dgsmal.DistEmpirical {
		c.field.Kind = string(in.Dist)
	}
}

// warnOfCodes points out numbers that programs write for a failed run.
func (c *column) warnOfCodes(runs []int) {
	isCode := func(v float64) bool {
		return slices.Contains([]float64{-999, -9999, -99999, -999999, 9999, 99999, 999999, 1e20, 1e30, 1e99}, v)
	}
	runs = lists.Filter(runs, func(run int) bool { return isCode(c.Values[run]) })
	if len(runs) > 0 && !slices.ContainsFunc(c.Values, func(v float64) bool { return !isCode(v) && 2*math.Abs(v) >= math.Abs(c.Values[runs[0]]) }) {
		c.WarnOf(c.LinesOf(runs), "%v is %g, which is used as it stands; if it marks a failed run, empty the cell", c, c.Values[runs[0]])
	}
}

func columnNames(columns []*column) []string {
	return lists.Map(columns, func(c *column) string { return c.Name })
}

func describe(columns []*column) string { return tabular.List(lists.Map(columns, (*column).String)) }
