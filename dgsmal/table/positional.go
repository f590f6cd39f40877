package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
)

const afterDistribution = "what follows the distribution is not used"

// positionalEntries reads rows of the form "name numbers... [group] [dist]".
func (s *sheet) positionalEntries(rows []row) ([]entry, error) {
	var entries, choices []entry
	var tails [][]string // what follows the first two numbers
	for _, r := range rows {
		if isChoiceRow(r) {
			e, err := s.choiceEntry(r)
			if err != nil {
				return nil, err
			}
			choices = append(choices, e)
			continue
		}
		e := entry{line: r.line, positional: true, fields: map[string]string{}}
		name, rest := s.cutName(r)
		rest = filter(row{cells: cutComment(rest, 0)}.filled(), func(cell string) bool {
			field, value := cutSetting(cell)
			if field != "" {
				e.fields[field], e.ofLogarithm = value, e.ofLogarithm || words("mu μ").has(strings.Split(cell, "=")[0])
			}
			return field == ""
		})
		n := 2
		if slices.ContainsFunc(rest, isDist) && (len(e.fields) > 0 || slices.ContainsFunc(rest, forms[dgsmal.DistExponential].names.has)) {
			n = min(n, slices.IndexFunc(rest, func(cell string) bool { return !isNumber(cell) && !isOpenEnd(cell) }))
		}
		if err := s.checkBounds(r, rest, n); err != nil {
			return nil, err
		}
		e.name, e.numbers = unguard(name), rest[:n:n]
		entries, tails = append(entries, e), append(tails, rest[n:])
	}
	numbered := hasNumberedGroups(entries, tails)
	if numbered {
		s.warnf("the whole numbers in the fourth column are taken as groups")
	}
	var further []int
	for i, tail := range tails {
		e := &entries[i]
		for !numbered && len(tail) > 0 && isNumber(tail[0]) {
			e.numbers, tail = append(e.numbers, tail[0]), tail[1:]
		}
		rest := row{cells: tail}
		if e.group, e.dist = rest.cell(0), rest.cell(1); len(tail) > 2 {
			further = append(further, e.line)
		}
		e.ofLogarithm = e.ofLogarithm || slices.Contains(tail, "lognorm") // SALib's own word
	}
	s.warnAt(further, afterDistribution)
	if err := s.moveDists(entries); err != nil {
		return nil, err
	}
	entries = append(entries, choices...)
	slices.SortFunc(entries, func(a, b entry) int { return a.line - b.line })
	s.warnOfLoneGroups(entries)
	return entries, nil
}

// likeLevel matches a word such as "c52", and not an attempt at a number such as "2*pi".
var likeLevel = regexp.MustCompile(`^\pL[\pL\pN_-]*\pN[\pL\pN_-]*$`)

// checkBounds refuses a row whose cells after the name cannot begin with n numbers, and says what may be meant.
func (s *sheet) checkBounds(r row, rest []string, n int) error {
	isWord := func(cell string) bool {
		return !isValue(cell) && (likeLevel.MatchString(cell) || !likeBound.MatchString(cell))
	}
	hint := ""
	switch {
	case n == 2 && len(rest) > 0 && count(rest, isWord) == len(rest):
		hint = `; a choice is written "climate cold hot NA choice", and fixed as "climate cold NA choice"`
	case len(rest) >= n:
		return nil
	case len(rest) == 1 && isNumber(rest[0]):
		hint = "; to fix the input, give its value twice"
	}
	return s.errorAt(r.line, `%v is not "name lower upper"%s`, r, hint)
}

// cutSetting reads a cell such as "min=0". Such a bound cuts the distribution off.
func cutSetting(cell string) (field, value string) {
	key, value, found := strings.Cut(cell, "=")
	if value = trim(value); !found || !isValue(value) {
		return "", ""
	}
	if field = heading(trim(key)); field == "lower" || field == "upper" {
		field = "cut_" + field
	}
	return field, value
}

// warnOfLoneGroups points out a fourth column that groups nothing: it may hold
// units, or a distribution that is misspelt or unknown.
func (s *sheet) warnOfLoneGroups(entries []entry) {
	var lines []int
	var groups []string
	for _, e := range entries {
		if count(entries, func(other entry) bool { return other.group == e.group || other.name == e.group }) > 1 && !isNoGroup(e.group) {
			return
		}
		if e.dist == "" && !isNoGroup(e.group) && e.group != e.name {
			lines, groups = append(lines, e.line), append(groups, e.group)
		}
	}
	s.warnAt(lines, "the fourth column (%s) is taken as a group of one input, not as a unit or a distribution", quoteAll(groups))
}

// cutName parts a row into the name and the rest. In aligned text a name may
// be several words, and may hold a number if a wide gap follows it.
func (s *sheet) cutName(r row) (name string, rest []string) {
	cells := r.cells
	for len(cells) > 3 && cells[0] == "" && s.delimiter == 0 { // a table need not start in column A
		cells = cells[1:]
	}
	if s.delimiter == '\t' { // several tabs may only line the numbers up
		for len(cells) > 3 && cells[1] == "" {
			cells = append([]string{cells[0]}, cells[2:]...)
		}
	}
	n := 1
	if s.delimiter == ' ' {
		startsBounds := func(at int) bool { return at+1 < len(cells) && isValue(cells[at]) && isValue(cells[at+1]) }
		for n < len(cells) && !isValue(cells[n]) {
			n++
		}
		wide := strings.Fields(splitAtGaps(r.text)[0])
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
func hasNumberedGroups(entries []entry, tails [][]string) bool {
	for i, tail := range tails {
		if len(tail) == 0 || len(entries[i].numbers) < 2 || len(tail) > 1 && !isDist(tail[1]) {
			return false
		}
		if _, err := strconv.ParseUint(tail[0], 10, 16); err != nil {
			return false
		}
		// In SALib's form of a triangle, the second number is a fraction.
		if second, _ := parseNumber(entries[i].numbers[1]); len(tail) > 1 && distNamed(tail[1]) == "triang" && second.value >= 1 {
			return false
		}
	}
	// Groups that each hold one input would say nothing.
	return len(tails) > 1 && len(slices.CompactFunc(slices.SortedFunc(slices.Values(tails), slices.Compare), func(a, b []string) bool { return a[0] == b[0] })) < len(tails)
}

// moveDists reads "a 0 1 norm" as its writer meant it. SALib would take the
// distribution for a group, and the input for a uniform one.
func (s *sheet) moveDists(entries []entry) error {
	misplaced := func(e entry) bool { return e.dist == "" && isDist(e.group) }
	realGroup := slices.IndexFunc(entries, func(e entry) bool {
		return e.dist == "" && !isDist(e.group) && !isNoGroup(e.group) && e.group != e.name
	})
	var lines []int
	for i, e := range entries {
		if !misplaced(e) {
			continue
		}
		// Groups are often called alpha, beta and gamma, or "int" and "exp" for short.
		if realGroup >= 0 && len(e.numbers) == 2 && words("beta gamma int exp").has(e.group) {
			s.warnAt([]int{e.line}, "%s is taken as a group, as in SALib; if it is the distribution, write NA before it", quote(e.group))
			continue
		}
		if realGroup >= 0 {
			other := entries[realGroup]
			return s.errorAt(e.line, "%s may be a distribution, or a group like %s on line %d; give both, as in \"a 0 1 NA norm\"", quote(e.group), quote(other.group), other.line)
		}
		entries[i].group, entries[i].dist = "", e.group
		if len(e.numbers) == 2 {
			lines = append(lines, e.line)
		}
	}
	s.warnAt(lines, "the fourth column is taken as the distribution, though SALib would take it as a group; write NA before it to be sure")
	return nil
}

func isNoGroup(group string) bool { return blankWords.has(group) }
