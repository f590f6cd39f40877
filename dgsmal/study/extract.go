package study

import (
	"fmt"
	"regexp"
	"strings"
)

// An extract is a rule that finds one output anywhere in a simulator's text.
type extract struct {
	name    string
	pattern *regexp.Regexp
}

func parseExtract(rule string) (extract, error) {
	name, pattern, found := strings.Cut(rule, "=")
	if name = strings.TrimSpace(name); !found || name == "" {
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
	return extract{name, compiled}, nil
}

// find returns the value in the last match in the file.
func (x extract) find(path, source string) (float64, error) {
	l, err := openLog(path)
	if err != nil {
		return 0, err
	}
	defer l.file.Close()
	for text, err := range l.windows {
		if err != nil {
			return 0, err
		}
		if matches := x.pattern.FindAllStringSubmatchIndex(text, -1); matches != nil {
			last := matches[len(matches)-1]
			return x.value(text, max(last[2], 0), max(last[3], 0))
		}
	}
	return 0, unreadable(fmt.Sprintf("its %s has no match for the pattern of %s", source, x.name))
}

// What may stand before and after a group that has caught only a part of a number.
var (
	numberStart = regexp.MustCompile(`(?:^|[^\w.-])(-?\d*\.?\d*(?:[\d.][eEdD][-+]?\d*)?)$`)
	numberEnd   = regexp.MustCompile(`^(?:\d*\.\d+|\d*)(?:[eEdD][-+]?\d+)?`)
)

// value reads text[from:to]. A pattern such as ([\d.]+) would take 1.5 from
// -1.5e-3, so the number must not go on at either side.
func (x extract) value(text string, from, to int) (float64, error) {
	const longestNumber = 40
	minus := strings.NewReplacer("−", "-").Replace
	group := minus(text[from:to])
	v, ok := parseValue(strings.TrimRight(strings.TrimSpace(group), ",;"))
	if !ok {
		return 0, unreadable(fmt.Sprintf("its match for %s, %s, is not a number", x.name, excerpt(group)))
	}
	before, after := "", numberEnd.FindString(minus(text[to:min(len(text), to+longestNumber)]))
	if m := numberStart.FindStringSubmatch(minus(text[max(0, from-longestNumber):from])); m != nil {
		before = m[1]
	}
	for _, longer := range []string{before + group + after, group + after, before + group} {
		if whole, ok := parseValue(strings.TrimSpace(longer)); ok && !sameValue(whole, v) {
			return 0, unreadable(fmt.Sprintf(`its match for %s, %s, is only a part of %s; try the group (\S+)`, x.name, excerpt(group), excerpt(longer)))
		}
	}
	return v, nil
}
