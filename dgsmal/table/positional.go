package table

import (
	"slices"
	"strconv"
	"strings"
)

// positionalEntries reads rows of the form "name numbers... [group] [dist]".
func (s *sheet) positionalEntries(rows []row) ([]entry, error) {
	entries := make([]entry, len(rows))
	tails := make([][]string, len(rows)) // what follows the first two numbers
	for i, r := range rows {
		name, rest := s.cutName(r)
		if rest = (row{cells: cutComment(rest, 0)}).filled(); len(rest) < 2 {
			return nil, s.errorAt(r.line, "%v is not \"name lower upper\"", r)
		}
		entries[i], tails[i] = entry{line: r.line, name: unguard(name), numbers: rest[:2:2]}, rest[2:]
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
		e.ofLogarithm = slices.Contains(tail, "lognorm") // SALib's own word
	}
	s.warnAt(further, "what follows the distribution is not used")
	if err := s.moveDists(entries); err != nil {
		return nil, err
	}
	s.warnOfLoneGroups(entries)
	return entries, nil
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
		if len(tail) == 0 || len(tail) > 1 && !isDist(tail[1]) {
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
