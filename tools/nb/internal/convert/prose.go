package convert

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// width is the number of characters at which prose is wrapped.
const width = 100

// Lines of tables and indented code must stay whole. And Go's tools would take
// a comment that begins with +build for a constraint.
var (
	keptWhole  = regexp.MustCompile(`^(\||\s{2})`)
	constraint = regexp.MustCompile(`(?m)^//\s*\+build`)
)

// asComment turns Markdown into line comments.
func asComment(prose string) string {
	prose = strings.Map(func(r rune) rune {
		if r == '\ufeff' || (unicode.IsControl(r) && r != '\n' && r != '\t') {
			return -1
		}
		return r
	}, prose)
	var out strings.Builder
	fenced := false
	for line := range strings.Lines(strings.TrimSpace(prose)) {
		line = strings.TrimRight(line, " \t\n")
		fenced = fenced != strings.HasPrefix(line, "```")
		pieces := []string{line}
		if !fenced && !keptWhole.MatchString(line) {
			pieces = wrap(line)
		}
		for _, piece := range pieces {
			out.WriteString(strings.TrimSpace("// "+piece) + "\n")
		}
	}
	return constraint.ReplaceAllString(out.String(), `// \+build`)
}

func wrap(line string) []string {
	pieces := []string{""}
	for word := range strings.FieldsSeq(line) {
		switch last := &pieces[len(pieces)-1]; {
		case *last == "":
			*last = word
		case utf8.RuneCountInString(*last)+1+utf8.RuneCountInString(word) <= width:
			*last += " " + word
		default:
			pieces = append(pieces, word)
		}
	}
	return pieces
}
