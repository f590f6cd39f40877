package deck

import (
	"example.com/gsa/dgsmal/internal/read/numeral"

	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
)

var (
	levelFormat = regexp.MustCompile(`^%-?([1-9]\d{0,2})?s$`)
	cutLevel    = regexp.MustCompile(`:\s*%-?\d*\.\d*s\}$`)
)

func parseLevelFormat(spec string) (fieldFormat, bool) {
	m := levelFormat.FindStringSubmatch(spec)
	if m == nil {
		return fieldFormat{}, false
	}
	width, _ := strconv.Atoi(m[1])
	return fieldFormat{spec: spec, width: width}, true
}

func (f fieldFormat) isForLevels() bool { return strings.HasSuffix(f.spec, "s") }

// places returns the columns that a text takes. Fortran and C count bytes, where fmt counts characters.
func (f fieldFormat) places(text string) int {
	if f.wideText {
		return utf8.RuneCountInString(text)
	}
	return len(text)
}

// writeLevel pads a level or, under a format for numbers, writes its value.
func (f fieldFormat) writeLevel(level string) string {
	if f.verb != "" {
		v, _ := numeral.Printed(level)
		return f.write(v)
	}
	padding := strings.Repeat(" ", max(f.width-f.places(level), 0))
	if strings.HasPrefix(f.spec, "%-") {
		return level + padding
	}
	return padding + level
}

// checkLevels refuses a format under which the simulator would not get each level whole, and apart from the others.
func (f fieldFormat) checkLevels(in dgsmal.Input) error {
	widest := f.width
	for _, level := range in.LevelNames() {
		widest = max(widest, f.places(level))
	}
	asText := fmt.Sprintf("{%s:%%%ds} or {%[1]s:%%-%[2]ds}", in.Name, widest)
	levelOf := map[string]string{}
	for _, level := range in.LevelNames() {
		v, _ := numeral.Printed(level)
		if f.verb != "" && math.IsNaN(v) {
			return fmt.Errorf("%s has a format for a number, but the level %s is not one; use %s", f.placeholder(in), words.Excerpt(level), asText)
		}
		text := f.writeLevel(level)
		bare := strings.TrimSpace(text)
		// A double rounds a long whole number, such as a seed.
		rounded := math.Abs(v) >= 1<<53 && strings.HasSuffix(f.verb, "d") && strings.TrimLeft(bare, "+0") != level
		switch other, taken := levelOf[text]; {
		case f.verb != "" && (f.reread(v) != v || rounded):
			return fmt.Errorf("%s would write the level %s as %s; give it more digits, or use %s", f.placeholder(in), words.Excerpt(level), words.Excerpt(bare), asText)
		case f.width > 0 && f.places(text) > f.width:
			size := ""
			if f.places(text) > utf8.RuneCountInString(text) {
				size = fmt.Sprintf(", as it takes %d bytes", len(text))
			}
			return fmt.Errorf("the level %s is too wide for the %d places of %s%s; widen the field", words.Excerpt(level), f.width, f.placeholder(in), size)
		case taken:
			return fmt.Errorf("%s would write the levels %s and %s alike", f.placeholder(in), words.Excerpt(other), words.Excerpt(level))
		}
		levelOf[text] = level
	}
	return nil
}
