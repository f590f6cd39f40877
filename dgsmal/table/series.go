package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// A series is the columns that one pattern matches.
type series struct {
	name  string
	steps []*column
}

func (s series) declared() dgsmal.SeriesOutput {
	return dgsmal.SeriesOutput{Name: s.name, Steps: len(s.steps), Labels: columnNames(s.steps)}
}

var wildcards = strings.NewReplacer(`\*`, ".*", `\?`, ".")

func wildcard(flags, pattern string) func(name string) bool {
	return regexp.MustCompile(flags + "^" + wildcards.Replace(regexp.QuoteMeta(strings.ToValidUTF8(pattern, "?"))) + "$").MatchString
}

// claimSeries takes the columns that each pattern matches, but not those that are named as outputs.
func (p *pool) claimSeries(opts Options) (all []series) {
	for _, pattern := range opts.Series {
		var steps []*column
		for _, flags := range []string{"(?s)", "(?si)"} { // as with names, case counts only where it must
			matches := wildcard(flags, pattern)
			if len(steps) == 0 {
				steps = p.take(isStep, func(c *column) bool {
					named := matches(c.Name) || matches(tabular.WithoutUnit(c.Name))
					return named && c.couldBeStep() && !slices.Contains(opts.Outputs, c.Name)
				})
			}
		}
		if len(steps) == 0 {
			p.Refuse("no column of numbers is left for the series %q, in which * stands for any text; the columns are %s", pattern, describe(p.all))
			return nil
		}
		if odd := lists.Filter(steps, func(c *column) bool { return !digits.MatchString(tabular.WithoutUnit(c.Name)) }); 2*len(odd) < len(steps) && len(odd) > 0 {
			p.Warn("%s: taken among the numbered steps of %q; if that is wrong, name it as an input or an output", describe(odd), pattern)
		}
		name := cmp.Or(strings.Trim(wildPart.ReplaceAllString(pattern, ""), "-_.:=@ "), "series") // "T" for "T_*" or "T[*]"
		if slices.Contains(columnNames(p.all), name) || slices.ContainsFunc(all, func(s series) bool { return s.name == name }) {
			name = pattern
		}
		all = append(all, series{name, steps})
	}
	return all
}

func (c *column) couldBeStep() bool {
	return c.Name != "" && c.levels == nil && !tabular.NoteWords.Has(c.Name) && !c.isNamedID() && (c.isNumeric() || c.hasFailed())
}

var wildPart = regexp.MustCompile(`[-_.:=@ ]*([\[(][^\])]*[*?][^\])]*[\])]|[*?]+)`)

// warnOfGaps names the lines, among the given runs, that lack a step.
func (s series) warnOfGaps(runs []int) {
	gap := func(run int) int { return slices.IndexFunc(s.steps, func(c *column) bool { return c.lacks(run) }) }
	if gaps := lists.Filter(runs, func(run int) bool { return gap(run) >= 0 }); len(gaps) > 0 {
		first := s.steps[gap(gaps[0])]
		first.WarnOf(first.LinesOf(gaps), "the series %q lacks a number, first under %v; %s", s.name, first, countedAsFailed)
	}
	// One step is enough to point out a code for failure.
	for i, before := 0, len(s.steps[0].Warnings); i < len(s.steps) && len(s.steps[0].Warnings) == before; i++ {
		s.steps[i].warnOfCodes(runs)
	}
}
