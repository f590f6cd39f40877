package table

import (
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

const afterDistribution = "what follows the distribution is not used"

// positionalEntries reads rows of the form "name numbers... [group] [dist]".
func (s inputsSheet) positionalEntries(rows []tabular.Row) (all []*entry) {
	var entries []*entry // but the choices
	var tails [][]string // what follows their first two numbers
	for _, r := range rows {
		if isChoiceRow(r) {
			all = append(all, s.choiceEntry(r))
			continue
		}
		e, tail := s.beginEntry(r)
		all, entries, tails = append(all, e), append(entries, e), append(tails, tail)
	}
	numbered := hasNumberedGroups(entries, tails)
	if numbered {
		s.Warn("the whole numbers in the fourth column are taken as groups")
	}
	var further []int
	for i, e := range entries {
		tail := tabular.Row{Cells: tails[i]}
		for !numbered && numeral.Is(tail.Cell(0)) {
			e.numbers, tail.Cells = append(e.numbers, tail.Cell(0)), tail.Cells[1:]
		}
		if e.group, e.dist = tail.Cell(0), tail.Cell(1); len(tail.Cells) > 2 {
			further = append(further, e.line)
		}
	}
	s.WarnOf(further, afterDistribution)
	s.moveDists(entries)
	s.warnOfLoneGroups(all)
	return all
}

// beginEntry reads a row's name, its settings and its first two numbers, and returns the cells after those.
func (s inputsSheet) beginEntry(r tabular.Row) (e *entry, tail []string) {
	name, rest := s.cutName(r)
	e = s.newEntry(r.Line)
	rest = lists.Filter(tabular.Row{Cells: tabular.CutComment(rest, 0)}.Filled(), func(cell string) bool {
		field, value := cutSetting(cell)
		if field != "" {
			e.fields[field], e.headedMu = value, e.headedMu || isMu(strings.Split(cell, "=")[0])
		}
		return field == ""
	})
	n := 2
	if slices.ContainsFunc(rest, isDist) && (len(e.fields) > 0 || slices.ContainsFunc(rest, forms[dgsmal.DistExponential].names.Has)) {
		n = min(n, slices.IndexFunc(rest, func(cell string) bool { return !numeral.Is(cell) && !isOpenEnd(cell) }))
	}
	isWord := func(cell string) bool {
		return !numeral.IsValue(cell) && (likeLevel.MatchString(cell) || !likeBound.MatchString(cell))
	}
	switch {
	case n == 2 && len(rest) > 0 && lists.Count(rest, isWord) == len(rest):
		s.RefuseAt(r.Line, `%v is not "name lower upper"; a choice is written "climate cold hot NA choice", and fixed as "climate cold NA choice"`, r)
	case len(rest) < n && slices.ContainsFunc(rest, numeral.Is):
		s.RefuseAt(r.Line, `%v is not "name lower upper"; to fix the input, give its value twice`, r)
	case len(rest) < n:
		s.RefuseAt(r.Line, `%v is not "name lower upper"`, r)
	}
	n = min(n, len(rest))
	e.name, e.numbers, e.positional = tabular.Unguard(name), rest[:n:n], true
	return e, rest[n:]
}

// likeLevel matches a word such as "c52", and not an attempt at a number such as "2*pi".
var likeLevel = regexp.MustCompile(`^\pL[\pL\pN_-]*\pN[\pL\pN_-]*$`)

// cutSetting reads a cell such as "min=0". Such a bound cuts the distribution off.
func cutSetting(cell string) (field, value string) {
	key, value, found := strings.Cut(cell, "=")
	if value = tabular.Trim(value); !found || !numeral.IsValue(value) {
		return "", ""
	}
	if field = heading(tabular.Trim(key)); field == "lower" || field == "upper" {
		field = "cut_" + field
	}
	return field, value
}

// warnOfLoneGroups points out a fourth column that groups nothing: it may hold
// units, or a distribution that is misspelt or unknown.
func (s inputsSheet) warnOfLoneGroups(entries []*entry) {
	var lines []int
	var groups []string
	for _, e := range entries {
		if lists.Count(entries, func(other *entry) bool { return other.group == e.group || other.name == e.group }) > 1 && !isNoGroup(e.group) {
			return
		}
		if e.dist == "" && !isNoGroup(e.group) && e.group != e.name {
			lines, groups = append(lines, e.line), append(groups, e.group)
		}
	}
	s.WarnOf(lines, "the fourth column (%s) is taken as a group of one input, not as a unit or a distribution", tabular.QuoteAll(groups))
}

// cutName parts a row into the name and the rest. In aligned text a name may
// be several words, and may hold a number if a wide gap follows it.
func (s inputsSheet) cutName(r tabular.Row) (name string, rest []string) {
	cells := r.Cells
	for len(cells) > 3 && cells[0] == "" && s.Delimiter == 0 { // a table need not start in column A
		cells = cells[1:]
	}
	if s.Delimiter == '\t' { // several tabs may only line the numbers up
		for len(cells) > 3 && cells[1] == "" {
			cells = append([]string{cells[0]}, cells[2:]...)
		}
	}
	n := 1
	if s.Delimiter == ' ' {
		startsBounds := func(at int) bool {
			return at+1 < len(cells) && numeral.IsValue(cells[at]) && numeral.IsValue(cells[at+1])
		}
		for n < len(cells) && !numeral.IsValue(cells[n]) {
			n++
		}
		wide := strings.Fields(tabular.SplitAtGaps(r.Text)[0])
		switch {
		case len(wide) > n && len(wide) <= n+1 && startsBounds(len(wide)) && slices.Equal(wide, cells[:len(wide)]):
			n = len(wide)
		case !startsBounds(n):
			n = 1
		}
	}
	return strings.Join(cells[:n], " "), cells[n:]
}

// hasNumberedGroups reports whether the fourth column numbers the groups, as
// SALib allows, rather than giving a distribution's third parameter.
func hasNumberedGroups(entries []*entry, tails [][]string) bool {
	for i, tail := range tails {
		if len(tail) == 0 || len(entries[i].numbers) < 2 || len(tail) > 1 && !isDist(tail[1]) {
			return false
		}
		if _, err := strconv.ParseUint(tail[0], 10, 16); err != nil {
			return false
		}
		// In SALib's form of a triangle, the second number is a fraction.
		if second, _ := numeral.Parse(entries[i].numbers[1]); len(tail) > 1 && distNamed(tail[1]) == "triang" && second.Value >= 1 {
			return false
		}
	}
	// Groups that each hold one input would say nothing.
	return tabular.CountNames(lists.Map(tails, func(tail []string) string { return tail[0] })) < len(tails)
}

// moveDists reads "a 0 1 norm" as its writer meant it. SALib would take the
// distribution for a group, and the input for a uniform one.
func (s inputsSheet) moveDists(entries []*entry) {
	grouped := lists.Filter(entries, func(e *entry) bool {
		return e.dist == "" && !isDist(e.group) && !isNoGroup(e.group) && e.group != e.name
	})
	var lines []int
	for _, e := range lists.Filter(entries, func(e *entry) bool { return e.dist == "" && isDist(e.group) }) {
		switch {
		case len(grouped) == 0:
			if e.group, e.dist = "", e.group; len(e.numbers) == 2 {
				lines = append(lines, e.line)
			}
		case len(e.numbers) == 2 && tabular.Words("beta gamma int exp").Has(e.group): // usual names for groups
			s.WarnAt(e.line, "%s is taken as a group, as in SALib; if it is the distribution, write NA before it", words.Excerpt(e.group))
		default:
			s.RefuseAt(e.line, `%s may be a distribution, or a group like %s on line %d; give both, as in "a 0 1 NA norm"`, words.Excerpt(e.group), words.Excerpt(grouped[0].group), grouped[0].line)
		}
	}
	s.WarnOf(lines, "the fourth column is taken as the distribution, though SALib would take it as a group; write NA before it to be sure")
}

func isNoGroup(group string) bool { return blankWords.Has(group) }
