package table

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// Without an inputs file, a column's values are levels if they are so few, and come twice on average.
const (
	fewWords   = 20
	fewNumbers = 12
)

var (
	reportHeading = regexp.MustCompile(`(?i)(^|[^\pL])(status|notes?|comments?|remarks?|messages?|msg|warnings?|errors?|results?|outcome|verdict|reason|` +
		`ok|success(ful)?|converged|(in)?feasible|valid|passed|failed|done|date|label|tag|operator|user|author|host(name)?|worker|file(name)?|bemerkung|kommentar)($|[^\pL])`)
	successWords = tabular.Words("ok okay success successful succeeded done finished complete completed converged pass passed valid feasible running pending")
	dateOrTime   = regexp.MustCompile(`\d[-/.]\w+[-/.]\d\d|\d:\d\d`)
	camelHump    = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

// Why a column of words is no choice.
const (
	likeStatus = "it looks like a status or a note"
	byHeading  = "its heading is that of a date, a status or a note; to study it, rename it or declare it in an inputs file"
)

// isHeadedAsReport reports whether the heading is that of a date, a status or a note.
func (c *column) isHeadedAsReport() bool {
	return tabular.NoteWords.Has(c.Name) || reportHeading.MatchString(camelHump.ReplaceAllString(c.Name, "$1 $2"))
}

// repeatedWords returns the levels of a column of a few words, or else why its words are none. It does not apply in so many idle runs.
func (c *column) repeatedWords(idle int) (levels []string, whyNot string) {
	spellings, filled, named := map[string]string{}, 0, 0
	for run := range c.Body {
		cell := tabular.Unguard(c.Cell(run))
		key := tabular.Fold(cell)
		if cell == "" || numeral.IsMissing(cell) && key != "none" {
			continue
		}
		spellings[key], filled = max(spellings[key], cell), filled+1
		switch {
		case tabular.FailureWords.Has(cell) || successWords.Has(cell) || strings.Contains(cell, "|"):
			return nil, likeStatus
		case dateOrTime.MatchString(cell):
			return nil, "it holds dates or times"
		case len(spellings) > fewWords || len(c.Texts) > 3*fewWords:
			return nil, fmt.Sprintf("it has more than %d different words", fewWords)
		}
		if !numeral.Is(cell) && (c.Numbers == 0 || strings.ContainsFunc(cell, unicode.IsLetter) || !numeral.IsBroken(cell)) {
			named++
		}
	}
	switch n := len(spellings); {
	case n < 2:
		return nil, "it never varies"
	case 5*filled < 4*(len(c.Body)-idle): // as notes do
		return nil, "over a fifth of its cells are empty"
	case filled < 2*n:
		return nil, "its words seldom repeat"
	case named < 2 || 2*n*named < filled: // a stray word among numbers is no level
		return nil, ""
	}
	return lists.Map(slices.Sorted(maps.Keys(spellings)), func(key string) string { return spellings[key] }), ""
}

// grades reports whether the column's words only sort another's values into bands, as "high" and "low" may.
func (c *column) grades(output *column) bool {
	runs := slices.DeleteFunc(lists.Places(c.Body), output.lacks)
	slices.SortFunc(runs, func(a, b int) int { return cmp.Compare(output.Values[a], output.Values[b]) })
	bands := slices.Compact(lists.Map(runs, c.Cell))
	return len(bands) == tabular.CountNames(bands)
}

var flagWords = tabular.Words("converged success successful ok failed valid feasible done")

// findChoices gives their levels to the columns that are choices, and removes any status that is written as 0 or 1.
func (p *pool) findChoices(outputs []string, lastIsOutput bool) {
	p.ignore("taken for a status", p.take(isUnused, func(c *column) bool {
		return flagWords.Has(c.Name) && c.isNumeric() && !slices.ContainsFunc(c.Values, func(v float64) bool { return v != 0 && v != 1 }) &&
			tabular.CountMatches([]string{c.Name}, outputs) == 0
	})...)
	var output *column
	for _, c := range p.playing(isFree) {
		if lastIsOutput && c.isNumeric() && !tabular.NoteWords.Has(c.Name) && !c.isNamedID() {
			output = c
		}
	}
	for _, c := range lists.Filter(p.playing(isFree), func(c *column) bool { return c != output && len(c.Texts) > 0 }) {
		idle, _, _ := c.idleRuns(lists.Filter(p.playing(isFree), func(other *column) bool {
			return other.Index < c.Index && (other.levels != nil || other.isNumeric() && other != output && !other.isHeadedAsReport())
		}))
		switch levels, whyNot := c.repeatedWords(lists.Count(idle, func(run int) bool { return tabular.Fold(c.Cell(run)) != "none" })); {
		case c.isHeadedAsReport() && levels != nil:
			c.noChoice = byHeading
		case c.isHeadedAsReport():
			c.noChoice = likeStatus
		case levels != nil && output != nil && c.Index > output.Index && c.grades(output):
			c.noChoice = "it only sorts " + output.String() + " into bands"
		default:
			c.levels, c.noChoice = levels, whyNot
		}
	}
}

// infer returns the input that a column shows in the given runs, which are those that did not fail,
// so that failures leave the answer as it is. If that is a choice, the column's values become its levels' places.
func (c *column) infer(runs []int) dgsmal.Input {
	counts := map[float64]int{}
	for _, run := range runs {
		counts[c.Values[run]]++
	}
	values := slices.Sorted(maps.Keys(counts))
	n, k, lower, upper := len(runs), len(values), values[0], values[len(values)-1]
	whole, span := c.isWhole() && max(-lower, upper) < 1e9, upper-lower+1
	balanced := slices.Max(slices.Collect(maps.Values(counts)))*k == n
	var levels []string
	switch {
	case c.levels != nil:
		levels = lists.Map(values, func(place float64) string { return c.levels[int(place)] })
	case k < 2:
		return dgsmal.Uniform(c.Name, lower, upper)
	case n < 2*k:
		return c.continuous(runs)
	// A few scattered runs may have missed a number by chance.
	case whole && (float64(k) == span || !balanced && k > 3 && float64(n) < 5*span && 3*float64(k) >= 2*span):
		return dgsmal.Integer(c.Name, int(lower), int(upper))
	case k == 2 || whole && k <= fewNumbers:
		levels = lists.Map(values, formatNumber)
	default:
		return c.continuous(runs)
	}
	for run, v := range c.Values {
		if c.Values[run] = float64(slices.Index(values, v)); c.Values[run] < 0 {
			c.Values[run] = math.NaN()
		}
	}
	return dgsmal.Choice(c.Name, levels...)
}

// continuous returns the input that is uniform over the column's values in some runs, or that follows them if they plainly are not.
func (c *column) continuous(runs []int) dgsmal.Input {
	values := lists.Map(runs, func(run int) float64 { return c.Values[run] })
	if law.PlainlyUneven(values) {
		return dgsmal.Empirical(c.Name, values)
	}
	return dgsmal.Uniform(c.Name, slices.Min(values), slices.Max(values))
}

// weigh gives a discrete input's levels the chances that they have in some runs, if those are plainly uneven.
func (c *column) weigh(in dgsmal.Input, runs []int) dgsmal.Input {
	levels := len(in.LevelNames())
	if in.Dist == dgsmal.DistInteger {
		levels = int(in.Upper-in.Lower) + 1
	}
	if levels > dgsmal.MaxLevels {
		if uneven := c.continuous(runs); uneven.Dist == dgsmal.DistEmpirical {
			return uneven
		}
	} else if levels > 1 {
		counts := make([]float64, levels)
		for _, run := range runs {
			counts[int(c.Values[run]-in.Lower)]++
		}
		if law.UnevenCounts(counts) {
			in.Weights = strings.Join(lists.Map(counts, func(n float64) string { return formatNumber(max(n, 0.5)) }), "|")
		}
	}
	return in
}

// inferInputs returns the inputs of a table that has no inputs file, and those of the runs that they can describe.
func (r *roles) inferInputs(runs []int) (dgsmal.Inputs, []int) {
	values := r.values()
	good := lists.Filter(runs, func(run int) bool { return slices.ContainsFunc(values, func(c *column) bool { return !c.lacks(run) }) })
	if len(good) == 0 {
		good = runs
	}
	var inputs dgsmal.Inputs
	var named, uneven []string
	slopes := ""
	for _, c := range r.inputs {
		in := c.weigh(c.infer(good), good)
		inputs = append(inputs, in)
		c.become(in)
		switch in.Dist {
		case dgsmal.DistEmpirical:
			uneven = append(uneven, c.String())
		case dgsmal.DistInteger:
			named = append(named, fmt.Sprintf("%v as a whole number from %.0f to %.0f", c, in.Lower, in.Upper))
		case dgsmal.DistChoice:
			named = append(named, fmt.Sprintf("%v as a choice of %s", c, strings.Join(in.LevelNames(), "|")))
			if c.levels == nil {
				slopes = ". A choice has no slope and nothing between its levels; for those, give its range in an inputs file"
			}
		}
		if in.Weights != "" {
			named[len(named)-1] += " (each as likely as in the runs, where they are far from even)"
		}
		c.warnWhere(runs, func(run int) bool {
			return c.levels != nil && !c.isBlank(run) && !slices.Contains(c.levels, tabular.Unguard(c.Cell(run)))
		},
			"%v differs from one of its levels only in case or spacing, and is taken as that level", c)
		c.warnWhere(runs, c.lacks, "left out, since every run at that level of %v failed", c)
		runs = slices.DeleteFunc(runs, c.lacks)
	}
	described := len(named) + len(uneven)
	if len(uneven) > 0 {
		each := []string{"", "each of "}[min(len(uneven)-1, 1)]
		named = slices.Insert(named, 0, each+strings.Join(uneven, ", ")+" as a number that follows its own values, which are far from uniform")
	}
	taken := "each input is taken as uniform over its range in the data"
	if described > 0 {
		taken = strings.Replace(strings.Join(named, ", "), " as a ", " is taken as a ", 1)
		if described < len(inputs) {
			taken += ", and each other input as uniform over its range in the data"
		}
	}
	why := ""
	if r.guessesOutput() {
		why = ", since that is the last column of numbers and none was named"
	}
	r.samples.Warn("no inputs file, so %s, with %s as output%s%s", taken, r.describeOutputs(), why, slopes)
	return inputs, runs
}
