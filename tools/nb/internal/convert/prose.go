package convert

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// width is the number of characters at which prose is wrapped.
const width = 100

var (
	// keptWhole finds blank lines, headings, tables, formulas, rules and indented code.
	keptWhole = regexp.MustCompile(`^($|#|\||\$\$|---|===|\t| {4})`)
	// marker finds the start of a list item or a quotation.
	marker = regexp.MustCompile(`^ *([-*+>]|\d+[.)]) `)
	// Go's tools would take such a comment for a build constraint.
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
	var lines []string
	paragraph, fenced := "", false
	endParagraph := func() { lines, paragraph = append(lines, wrap(paragraph)...), "" }
	for line := range strings.Lines(strings.TrimSpace(prose)) {
		line = strings.TrimRight(line, " \t\n")
		fence := strings.HasPrefix(line, "```") || line == "$$"
		switch {
		case fence || fenced || keptWhole.MatchString(line):
			endParagraph()
			lines, fenced = append(lines, line), fenced != fence
		case marker.MatchString(line):
			endParagraph()
			paragraph = line
		default:
			paragraph += " " + line
		}
	}
	endParagraph()
	var out strings.Builder
	for _, line := range lines {
		out.WriteString(strings.TrimSpace("// "+line) + "\n")
	}
	return constraint.ReplaceAllString(out.String(), `// \+build`)
}

// wrap fills lines with a paragraph. Those of a list item hang behind its marker.
func wrap(paragraph string) []string {
	start := marker.FindString(paragraph)
	var lines []string
	for word := range strings.FieldsSeq(paragraph[len(start):]) {
		switch last := len(lines) - 1; {
		case last < 0:
			lines = append(lines, start+word)
		case utf8.RuneCountInString(lines[last])+1+utf8.RuneCountInString(word) <= width:
			lines[last] += " " + word
		default:
			lines = append(lines, strings.Repeat(" ", len(start))+word)
		}
	}
	return lines
}
