package results

import (
	"fmt"
	"math"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// An extract is a rule that finds one output or series anywhere in a simulator's text.
type extract struct {
	name    string
	pattern *regexp.Regexp
	series  bool
	loose   *regexp.Regexp // the pattern with any word for its group
	literal string         // the text that it spells out
}

func parseExtract(rule string) (extract, error) {
	name, pattern, found := strings.Cut(rule, "=")
	name, series := layout.CutSeries(strings.TrimSpace(name))
	if !found || name == "" {
		return extract{}, fmt.Errorf(`the rule %q must be NAME=REGEX, such as 'gain=gain = (\S+)'`, rule)
	}
	compiled, err := regexp.Compile(pattern) // alone, so that an error quotes only what was typed
	if err == nil {
		compiled, err = regexp.Compile("(?m)" + pattern)
	}
	switch {
	case err != nil:
		return extract{}, fmt.Errorf("the pattern for %q: %w", name, err)
	case compiled.NumSubexp() == 0:
		return extract{}, fmt.Errorf(`the pattern for %q needs a group around the number, such as (\S+)`, name)
	}
	tree, _ := syntax.Parse(compiled.String(), syntax.Perl) // it has compiled
	loosen(tree)
	loose, err := regexp.Compile(tree.String())
	return extract{name, compiled, series, loose, notLiteral.ReplaceAllString(tree.String(), "")}, err
}

// loosen lets the first group take any word or none, whatever spaces stand before it.
func loosen(re *syntax.Regexp) {
	for i, sub := range re.Sub {
		if loosen(sub); sub.Op != syntax.OpCapture || sub.Cap != 1 || i == 0 || re.Op != syntax.OpConcat {
			continue
		}
		if before := re.Sub[i-1]; before.Op == syntax.OpLiteral {
			before.Rune = []rune(strings.TrimRight(string(before.Rune), " \t"))
		} else if before.Op == syntax.OpPlus && slices.Contains(before.Sub[0].Rune, ' ') {
			before.Op = syntax.OpStar
		}
	}
	if re.Op == syntax.OpCapture && re.Cap == 1 {
		re.Sub[0], _ = syntax.Parse(`[ \t]*(?:\S+|(?m:$))`, syntax.Perl)
	}
}

// find returns the value in the last match in the log or, for a series, those in all matches.
func (x extract) find(l *log, source string) (m member, repeated bool, err error) {
	size, overlap := int64(window), ""
	if x.series && l.size > longestObject {
		return m, false, unreadable(fmt.Sprintf("its result is longer than %d MiB, which is the limit for a series", longestObject>>20))
	} else if x.series {
		size = longestObject
	}
	for text := range l.parts(size) {
		text += overlap // so that a match of up to longestLine is always seen whole
		overlap = text[:strings.LastIndexByte(text[:min(len(text), longestLine)], '\n')+1]
		matches := x.pattern.FindAllStringSubmatchIndex(text, -1)
		if repeated = len(matches) > 1 && !x.series; repeated {
			matches = matches[len(matches)-1:]
		}
		if err := x.checkMissed(text, matches); err != nil {
			return m, false, err
		} else if matches != nil {
			values, err := x.values(text, matches)
			return newMember(layout.Slot{Series: x.series}, values), repeated, err
		}
	}
	hint := ""
	if x.pattern.NumSubexp() > 1 {
		hint = `, in which a literal bracket must be written \( or \)`
	}
	return m, false, unreadable(fmt.Sprintf("its %s has no match for the pattern of %s%s", source, x.name, hint))
}

var (
	wordStart = regexp.MustCompile(`[^\s=:,;]*$`)
	// notLiteral matches a pattern's escapes, classes, counts and flags.
	notLiteral = regexp.MustCompile(`\\x\{\w+\}|\\.|\[(?:\\.|[^\]])*\]|\{[\d,]*\}|\(\?(?:P?<\w+>|[-\w]*:?)`)
)

// checkMissed refuses a value that the pattern misses only for its form, as ([\d.]+) does "*****" or "-2".
// An earlier iterate must not stand in for it, nor the later steps of a series move up.
func (x extract) checkMissed(text string, matches [][]int) error {
	labelled := strings.Trim(x.literal, "^$()|?*+. ") != ""
	for _, m := range x.loose.FindAllStringSubmatchIndex(text, -1) {
		for len(matches) > 0 && matches[0][1] <= m[0] {
			matches = matches[1:]
		}
		if m[2] < 0 || len(matches) > 0 && (!x.series || matches[0][0] < m[1]) {
			continue
		}
		word := strings.TrimSpace(text[m[2]:m[3]])
		from := m[3] - len(word)
		whole := wordStart.FindString(text[max(0, from-longestNumber):from]) + word
		v, isValue := numeral.Printed(strings.TrimRight(whole, ",;"))
		assigned := strings.TrimRight(text[m[0]:from], " \t") != strings.TrimRight(text[m[0]:from], "=: \t")
		if isValue && math.IsNaN(v) || strings.HasPrefix(word, "***") && labelled || labelled && whole == word && (assigned || numeral.IsBroken(word) || tabular.FailureWords.Has(word)) {
			return unreadable(fmt.Sprintf("its line %s has no number that the pattern of %s takes", words.Excerpt(strings.TrimSpace(text[m[0]:m[1]])), x.name))
		}
	}
	return nil
}

var (
	groupField = regexp.MustCompile(`[^\s;,]+`)
	// goesOn matches the rest of a number in a notation that is not read: SPICE's 4.7k, 1_000, 1/3, 12:30, 1.2.3 or 0x1p3.
	goesOn = regexp.MustCompile(`^(?:(?:[kMGuµnp]|(?i:meg))(?:\s|$)|[_/:.x]\d[\w/:.]*)`)
)

// values reads each match's group. That of a series may hold several numbers.
func (x extract) values(text string, matches [][]int) (values []float64, err error) {
	for _, m := range matches {
		from, to := max(m[2], 0), max(m[3], 0)
		fields := groupField.FindAllStringIndex(text[from:to], -1)
		// To pass over a blank field would shift the later steps.
		if len(fields) == 0 || len(fields) > 1 && (!x.series || slices.ContainsFunc(strings.Fields(text[from:to]), mayBeOneNumber)) {
			fields = [][]int{{to - from - len(strings.TrimLeft(text[from:to], " \t")), to - from}}
		}
		for _, field := range fields {
			word := text[from+field[0] : from+field[1]]
			v, ok := numeral.Printed(word)
			if !ok {
				return []float64{v}, unreadable(fmt.Sprintf("its match for %s, %s, is not a number", x.name, words.Excerpt(word)))
			}
			// A comma parts two numbers where the pattern says so.
			parts := len(fields) > 1 || strings.Contains(x.pattern.String(), "[^,") ||
				strings.Contains(x.literal, ",") && (strings.HasSuffix(text[m[0]:from], ",") || strings.HasPrefix(text[to:max(to, m[1])], ","))
			whole := longerNumber(text, from+field[0], from+field[1], parts)
			if rest := goesOn.FindString(text[m[1]:min(len(text), m[1]+longestNumber)]); whole == "" && rest != "" && m[1] == from+field[1] {
				whole = word + strings.TrimSpace(rest)
			}
			if whole != "" {
				return []float64{v}, unreadable(fmt.Sprintf(`its match for %s, %s, is only a part of %s; try the group (\S+), or let the pattern go on past the part that you want`, x.name, words.Excerpt(word), words.Excerpt(whole)))
			}
			values = append(values, v)
		}
	}
	return values, nil
}

const longestNumber = 40

// Where a number can start and end, with a zero byte at that place.
var (
	startsAt = regexp.MustCompile(`(?:^|[^\w.-])\x00[-+−]?\.?\d`)
	endsAt   = regexp.MustCompile(`\w\x00(?:$|[^\d.]|\.(?:\D|$))`)
)

// longerNumber returns a number of another value, in any notation, of which text[from:to] is a part, or "".
// A pattern such as ([\d.]+) would take 1.5 from -1.5e-3, and 3 from 3,14.
func longerNumber(text string, from, to int, commasPart bool) string {
	part := numeral.Value(text[from:to])
	left, right := text[max(0, from-longestNumber):from], text[to:min(len(text), to+longestNumber)]
	inNumber := "0123456789+-−.,'’\u00a0\u202f\u2009eEdDqQ#INFAS" // the capitals are those of 1.#INF and its kin
	if strings.Contains(left+right, "^") {
		inNumber += " x×·*^"
	}
	first, last := from-len(left)+len(strings.TrimRight(left, inNumber)), to+len(right)-len(strings.TrimLeft(right, inNumber))
	splits := func(re *regexp.Regexp, at int) bool {
		return re.MatchString(text[max(0, at-1):at] + "\x00" + text[at:min(len(text), at+5)])
	}
	for start := first; start <= from; start++ {
		for end := last; end >= to && end-start > to-from && (start == from || splits(startsAt, start)); end-- {
			whole := text[start:end]
			n, ok := numeral.Parse(whole)
			differs := ok && (n.Value != part || n.Doubtful() && n.Mark == ',') || numeral.IsMissing(whole) && !math.IsNaN(part)
			if differs && (end == to || splits(endsAt, end)) && (!commasPart || !strings.Contains(whole, ",")) {
				return whole
			}
		}
	}
	return ""
}
