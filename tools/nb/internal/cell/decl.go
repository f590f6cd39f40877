package cell

import (
	"fmt"
	"go/token"
	"regexp"
	"strconv"
	"strings"
)

// A Decl is one remembered declaration: an import, a block of constants, a
// type, a variable (or several from one call), a function or a method.
type Decl struct {
	Kind     token.Token // IMPORT, CONST, TYPE, VAR or FUNC
	Key      string      // a later declaration of the same kind and key replaces this one
	Names    []string    // what it declares at package level; for an import, the package's name
	Receiver string      // the type of a method
	Path     string      // the path of an import
	Aliased  bool        // whether an import has a written name
	Cell     int
	Line     int

	Comment string // the comments above it, with their line ends
	Text    string // its source, with line directives that point into the cell
	Refs    []Ref  // in the order of Text

	// GoNB gives some declarations a key that does not tell them apart. Two with
	// the same vagueKey would overwrite each other there.
	vagueKey string
}

// Errorf returns an Error at the declaration's first line.
func (d *Decl) Errorf(format string, args ...any) error {
	return &Error{d.Cell, d.Line, fmt.Sprintf(format, args...)}
}

// IsInit reports whether d is a function that runs before main.
func (d *Decl) IsInit() bool {
	return d.Kind == token.FUNC && d.Receiver == "" && (d.Key == "init" || strings.HasPrefix(d.Key, "init_"))
}

var testName = regexp.MustCompile(`^(Test|Benchmark|Example|Fuzz)($|\P{Ll})`)

// IsTest reports whether d is a function that go test would look at.
func (d *Decl) IsTest() bool {
	return d.Kind == token.FUNC && d.Receiver == "" && testName.MatchString(d.Key)
}

// Rename returns the text with other names in place of those that the map holds.
func (d *Decl) Rename(names map[string]string) string {
	var out strings.Builder
	done := 0
	for _, ref := range d.Refs {
		if name, ok := names[ref.Name]; ok {
			out.WriteString(d.Text[done:ref.Offset] + name)
			done = ref.Offset + len(ref.Name)
		}
	}
	return out.String() + d.Text[done:]
}

var (
	lineDirective = regexp.MustCompile(`/\*line cell_\d+:\d+:\d+\*/`)
	// A position comes in a frame of a panic, or before a message, or with a column.
	// Their groups are what stays before it, cell, line, and what stays after it.
	cellPositions = []*regexp.Regexp{
		regexp.MustCompile(`(?m)^(\t)(?:.*[/\\])?cell_(\d+):(\d+)(?: \+0x[0-9a-f]+)?()$`),
		regexp.MustCompile(`()(?:\S*[/\\]|\b)cell_(\d+):(\d+)(?::\d+|(: ))`),
	}
)

// directive tells the compiler where in a cell the text after it stands.
func directive(cell, line, column int) string {
	return fmt.Sprintf("/*line cell_%d:%d:%d*/", cell, line, max(column, 1))
}

// StripDirectives takes the line directives out of a declaration's text.
func StripDirectives(text string) string {
	return lineDirective.ReplaceAllString(text, "")
}

// ExplainPositions rewrites the positions in what the compiler, a panic or a
// test printed, as "cell 2, line 5". The map gives each cell's number now.
func ExplainPositions(text string, numbers map[int]int) string {
	if !strings.Contains(text, "cell_") {
		return text
	}
	for _, position := range cellPositions {
		text = position.ReplaceAllStringFunc(text, func(match string) string {
			parts := position.FindStringSubmatch(match)
			cell, _ := strconv.Atoi(parts[2]) // no cell has a number that overflows
			if numbers[cell] == 0 {
				return match
			}
			return fmt.Sprintf("%scell %d, line %s%s", parts[1], numbers[cell], parts[3], parts[4])
		})
	}
	return text
}
