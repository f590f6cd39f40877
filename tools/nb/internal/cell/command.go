package cell

import (
	"go/token"
	"maps"
	"slices"
	"strings"
)

// A Verb says what a command does.
type Verb int

// The verbs, each with what it finds in Command.Args.
const (
	Shell      Verb = iota // !: the shell line
	BuildShell             // !*: the shell line, for the build folder
	Script                 // %%bash, %%sh, %%script: a program and its arguments
	WriteFile              // %%writefile: the path
	AppendFile             // %%writefile -a: the path
	Env                    // %env: name and value
	Chdir                  // %cd: the folder, or nothing
	Remove                 // %rm: the keys
	Reset                  // %reset: nothing, or "go.mod" to keep the declarations
	List                   // %ls
	GoFlags                // %goflags: the flags, or nothing
	AutoGet                // %autoget
	NoAutoGet              // %noautoget
	Help                   // %help
	Unknown                // a command that GoNB does not know either: its name
)

// A Command is a line that begins with % or !, or a cell that begins with one
// of the commands that take the whole cell.
type Command struct {
	Line int
	Verb Verb
	Args []string
	Body string // the rest of the cell, for Script, WriteFile and AppendFile
}

// plainCommands need nothing but a count of their arguments.
var plainCommands = map[string]struct {
	verb     Verb
	min, max int
	usage    string
}{
	"env":       {Env, 2, 2, "%env NAME VALUE, with double quotes around a value that has spaces"},
	"cd":        {Chdir, 0, 1, "%cd [FOLDER], with double quotes around a name that has spaces"},
	"rm":        {Remove, 0, anyNumber, ""},
	"remove":    {Remove, 0, anyNumber, ""},
	"reset":     {Reset, 0, 1, "%reset [go.mod]"},
	"ls":        {List, 0, anyNumber, ""},
	"list":      {List, 0, anyNumber, ""},
	"goflags":   {GoFlags, 0, anyNumber, ""},
	"autoget":   {AutoGet, 0, anyNumber, ""},
	"noautoget": {NoAutoGet, 0, anyNumber, ""},
	"help":      {Help, 0, anyNumber, ""},
}

const anyNumber = 1 << 30

var (
	wholeCellCommands = []string{"%%writefile", "%%bash", "%%sh", "%%script"}
	programCommands   = []string{"%", "main", "args", "test", "exec"}
	onlyInGoNB        = []string{"wasm", "widgets", "widgets_hb", "capture", "with_inputs", "with_password",
		"track", "untrack", "goworkfix", "version"}
)

// CommandNames returns the commands that begin with %, as they are typed.
func CommandNames() []string {
	names := slices.Clone(wholeCellCommands)
	for _, name := range slices.AppendSeq(slices.Clone(programCommands), maps.Keys(plainCommands)) {
		names = append(names, "%"+name)
	}
	slices.Sort(names)
	return names
}

// wholeCellCommand reports whether the first line takes the rest as its input.
func (c *Cell) wholeCellCommand(lines []string) (command Command, ok bool, err error) {
	first := strings.TrimPrefix(lines[0], commandPrefix)
	args := words(first)
	if len(args) == 0 || !slices.Contains(wholeCellCommands, args[0]) {
		return command, false, nil
	}
	name, args := args[0], args[1:]
	command = Command{Line: 1, Verb: Script, Args: args}
	if len(lines) > 1 {
		command.Body = strings.Join(lines[1:], "\n") + "\n"
	}
	switch {
	case name == "%%writefile" && len(args) == 2 && args[0] == "-a":
		command.Verb, command.Args = AppendFile, args[1:]
	case name == "%%writefile" && len(args) == 1:
		command.Verb = WriteFile
	case name == "%%writefile":
		err = c.Errorf(1, "usage: %%%%writefile [-a] PATH")
	case name == "%%script" && len(args) == 0:
		err = c.Errorf(1, "usage: %%%%script PROGRAM [ARG...]")
	case name != "%%script" && len(args) > 0:
		err = c.Errorf(1, "%s takes no arguments", name)
	case name != "%%script":
		command.Args = []string{name[2:]}
	}
	return command, true, err
}

// commandLine interprets a line that begins with % or !.
func (c *Cell) commandLine(line int, text string) error {
	rest := strings.TrimLeft(text[1:], " \t")
	add := func(verb Verb, args ...string) error {
		c.Commands = append(c.Commands, Command{Line: line, Verb: verb, Args: args})
		return nil
	}
	if text[0] == '!' {
		if script, starred := strings.CutPrefix(rest, "*"); starred {
			return add(BuildShell, script)
		}
		return add(Shell, rest)
	}
	args := words(rest)
	if len(args) == 0 {
		return nil
	}
	name, args := args[0], args[1:]
	if name == "env" && len(args) == 1 && strings.Index(args[0], "=") > 1 {
		args = strings.SplitN(args[0], "=", 2)
	}
	plain, isPlain := plainCommands[name]
	switch {
	case isPlain:
		if len(args) < plain.min || len(args) > plain.max || (name == "reset" && len(args) == 1 && args[0] != "go.mod") {
			return c.Errorf(line, "usage: %s", plain.usage)
		}
		return add(plain.verb, args...)
	case slices.Contains(programCommands, name):
		return c.programLine(line, name, args)
	case slices.Contains(wholeCellCommands, "%"+name):
		return c.Errorf(line, "%%%s must be the first line of its cell", name)
	case slices.Contains(onlyInGoNB, name):
		return c.Errorf(line, "%%%s is not supported: it needs the GoNB kernel", name)
	case strings.HasPrefix(name, "%"):
		return c.Errorf(line, "%%%s is not supported", name)
	}
	return add(Unknown, name)
}

// programLine interprets the commands that say how the cell's program starts.
// The last of them sets its arguments.
func (c *Cell) programLine(line int, name string, args []string) (err error) {
	c.Args = args
	switch name {
	case "%", "main":
		err = c.setMain(line, openMain)
		c.open = true
	case "exec":
		if len(args) == 0 || !token.IsIdentifier(strings.Replace(args[0], ".", "", 1)) {
			return c.Errorf(line, "usage: %%exec FUNCTION [ARG...]")
		}
		c.Args = args[1:]
		err = c.setMain(line, openMain+" "+args[0]+"() }")
	case "test":
		c.Test, c.HasGo = true, true
	}
	return err
}

// words splits a command at white space. Double quotes group words, and inside
// them a backslash escapes the next character.
func words(text string) []string {
	var (
		all                      []string
		word                     strings.Builder
		started, quoted, escaped bool
	)
	for _, r := range text {
		switch {
		case escaped:
			if control, ok := map[rune]rune{'n': '\n', 't': '\t'}[r]; ok {
				r = control
			}
			word.WriteRune(r)
			escaped = false
		case quoted && r == '\\':
			escaped = true
		case r == '"':
			quoted, started = !quoted, true
		case quoted || (r != ' ' && r != '\t'):
			word.WriteRune(r)
			started = true
		case started:
			all = append(all, word.String())
			word.Reset()
			started = false
		}
	}
	if started {
		all = append(all, word.String())
	}
	return all
}
