// Package cell gives a code cell the meaning that it has under GoNB: it splits
// the cell into commands and Go, remembers declarations from one cell to the
// next, and composes the program that a cell runs. It runs nothing itself.
package cell

import (
	"fmt"
	"regexp"
	"strings"
)

// A Cell is a parsed code cell. Its commands run first, then its Go.
type Cell struct {
	Number   int
	Commands []Command
	HasGo    bool     // whether there is a program to build and run
	Test     bool     // whether the program is a test binary
	Args     []string // the program's arguments

	lines []string // the cell's Go, with cutLine where a command stood
	open  bool     // whether %% has opened a main that the cell's end closes
}

// An Error is a fault at a line of a cell.
type Error struct {
	Cell, Line int
	Message    string
}

func (e *Error) Error() string {
	return fmt.Sprintf("cell %d, line %d: %s", e.Cell, e.Line, e.Message)
}

// Errorf returns an Error at the given line of the cell.
func (c *Cell) Errorf(line int, format string, args ...any) error {
	return &Error{c.Number, line, fmt.Sprintf(format, args...)}
}

const (
	commandPrefix = "//gonb:" // hides a command from Go tools
	cutLine       = "//gonb:%cut"
	openMain      = "func main() { flag.Parse();"
)

var packageClause = regexp.MustCompile(`^package\s+\w+\s*(//.*)?$`)

// Parse splits the source of a cell into commands and Go. As in GoNB, it finds
// commands line by line, without regard to Go's syntax.
func Parse(number int, source string) (*Cell, error) {
	lines := strings.Split(strings.ReplaceAll(source, "\r\n", "\n"), "\n")
	c := &Cell{Number: number}
	if command, ok, err := c.wholeCellCommand(lines); ok {
		c.Commands = []Command{command}
		return c, err
	}
	c.lines = lines
	for i := 0; i < len(lines); i++ {
		text := strings.TrimPrefix(lines[i], commandPrefix)
		if len(text) < 2 || (text[0] != '%' && text[0] != '!') {
			if err := c.goLine(i); err != nil {
				return nil, err
			}
			continue
		}
		first := i
		lines[i] = cutLine
		for strings.HasSuffix(text, `\`) && i+1 < len(lines) {
			i++
			text = text[:len(text)-1] + " " + strings.TrimPrefix(lines[i], commandPrefix)
			lines[i] = cutLine
		}
		if err := c.commandLine(first+1, text); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// goLine takes note of a line of Go.
func (c *Cell) goLine(i int) error {
	line := c.lines[i]
	if strings.HasPrefix(line, "package") {
		if !packageClause.MatchString(line) || !onlyComments(strings.Join(c.lines[:i], "\n")) {
			return c.Errorf(i+1, `GoNB deletes every line that begins with "package": indent this one`)
		}
		c.lines[i] = cutLine
	}
	c.HasGo = c.HasGo || strings.TrimSpace(line) != ""
	return nil
}

// setMain puts the main function that a command stands for on that command's line.
func (c *Cell) setMain(line int, code string) error {
	if c.open {
		return c.Errorf(line, "a second %%%%, %%main or %%exec in one cell breaks GoNB: split the cell")
	}
	c.lines[line-1] = code
	return nil
}
