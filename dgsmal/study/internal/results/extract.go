package results

import (
	"fmt"
	"math"
	"regexp"
	"strings"

	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// An extract is a rule that finds one output or series anywhere in a simulator's text.
type extract struct {
	name    string
	pattern *regexp.Regexp
	series  bool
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
	return extract{name, compiled, series}, nil
}

// find returns the value in the last match in the file or, for a series, those in all matches.
func (x extract) find(path, source string) (m member, repeated bool, err error) {
	l, err := openLog(path)
	if err != nil {
		return m, false, err
	}
	defer l.file.Close()
	parts := l.windows
	if x.series {
		parts = func(yield func(string, error) bool) { yield(l.whole()) }
	}
	for text, err := range parts {
		if err != nil {
			return m, false, err
		}
		switch matches := x.pattern.FindAllStringSubmatchIndex(text, -1); {
		case matches == nil:
		case x.series:
			steps, err := x.steps(text, matches)
			return member{value: math.NaN(), array: true, steps: steps}, false, err
		default:
			last := matches[len(matches)-1]
			m.value, err = x.value(text, max(last[2], 0), max(last[3], 0))
			return m, len(matches) > 1, err
		}
	}
	return m, false, unreadable(fmt.Sprintf("its %s has no match for the pattern of %s", source, x.name))
}

var (
	groupWord  = regexp.MustCompile(`[^\s;]+`)
	groupField = regexp.MustCompile(`[^,]+`)
)

// steps reads each match's group, which may hold several numbers.
func (x extract) steps(text string, matches [][]int) (steps []float64, err error) {
	parts := func(by *regexp.Regexp, from, to int) [][]int {
		spans := by.FindAllStringIndex(text[from:to], -1)
		for _, span := range spans {
			span[0], span[1] = from+span[0], from+span[1]
		}
		return spans
	}
	for _, match := range matches {
		var fields [][]int
		for _, word := range parts(groupWord, max(match[2], 0), max(match[3], 0)) {
			if doubtfulComma.MatchString(text[word[0]:word[1]]) { // it is refused as a whole
				fields = append(fields, word)
			} else {
				fields = append(fields, parts(groupField, word[0], word[1])...)
			}
		}
		if fields == nil { // to pass over a blank field would shift the later steps
			fields = [][]int{{0, 0}}
		}
		for _, field := range fields {
			v, err := x.value(text, field[0], field[1])
			if err != nil {
				return nil, err
			}
			steps = append(steps, v)
		}
	}
	return steps, nil
}

// What may stand before and after a group that has caught only a part of a number.
var (
	numberStart = regexp.MustCompile(`(?:^|[^\w.-])(-?\d*\.?\d*(?:[\d.][eEdD][-+]?\d*)?)$`)
	numberEnd   = regexp.MustCompile(`^(?:\d*\.\d+|\d*)(?:[eEdD][-+]?\d+)?`)
)

func minus(text string) string { return strings.ReplaceAll(text, "−", "-") }

// value reads text[from:to]. A pattern such as ([\d.]+) would take 1.5 from
// -1.5e-3, so the number must not go on at either side.
func (x extract) value(text string, from, to int) (float64, error) {
	const longestNumber = 40
	group := minus(text[from:to])
	v, ok := ParseValue(strings.TrimRight(strings.TrimSpace(group), ",;"))
	if !ok {
		return 0, unreadable(fmt.Sprintf("its match for %s, %s, is not a number", x.name, words.Excerpt(group)))
	}
	before, after := "", numberEnd.FindString(minus(text[to:min(len(text), to+longestNumber)]))
	if m := numberStart.FindStringSubmatch(minus(text[max(0, from-longestNumber):from])); m != nil {
		before = m[1]
	}
	for _, longer := range []string{before + group + after, group + after, before + group} {
		if whole, ok := ParseValue(strings.TrimSpace(longer)); ok && !runvalues.Same(whole, v) {
			return 0, unreadable(fmt.Sprintf(`its match for %s, %s, is only a part of %s; try the group (\S+)`, x.name, words.Excerpt(group), words.Excerpt(longer)))
		}
	}
	return v, nil
}
