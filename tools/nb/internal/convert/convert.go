// Package convert turns a notebook into a Go program with a test.
package convert

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/tools/nb/internal/assist"
	"example.com/gsa/tools/nb/internal/cell"
	"example.com/gsa/tools/nb/internal/notebook"
)

// A part is a cell of the notebook: prose, or code that has been read.
type part struct {
	prose string
	cell  *cell.Cell
	scope *scope // nil if the cell has no Go
	steps []step // its commands
}

// A step is a call of a function of the package example, without the cell.
type step struct {
	function string
	args     []string // as Go source
}

// read follows the notebook from cell to cell as a run does, but runs nothing.
// Imports are inferred from the module at dir.
func read(ctx context.Context, n *notebook.Notebook, dir string) ([]*part, error) {
	var parts []*part
	var memory cell.Memory
	packages := assist.NewPackages(dir, os.Environ())
	for _, source := range n.Cells {
		if source.Type != notebook.Code {
			parts = append(parts, &part{prose: string(source.Source)})
		}
		if !source.Runs() {
			continue
		}
		c, err := cell.Parse(source.Number, string(source.Source))
		if err != nil {
			return nil, err
		}
		p := &part{cell: c}
		parts = append(parts, p)
		for _, command := range c.Commands {
			if memory, err = p.addCommand(command, memory); err != nil {
				return nil, c.Errorf(command.Line, "%v", err)
			}
		}
		if !c.HasGo {
			continue
		}
		program, err := memory.Add(c)
		if err != nil {
			return nil, err
		}
		imports, err := program.Imports(ctx, dir)
		if err != nil {
			return nil, err
		}
		memory, p.scope = program.Decls, newScope(program, imports)
		if err := p.checkGo(); err != nil {
			return nil, err
		}
		if p.scope, err = p.scope.postpone(ctx, packages, imports); err != nil {
			return nil, err
		}
	}
	return parts, nil
}

var setsUpModule = regexp.MustCompile(`\bgo (work|mod|get)\b`)

// addCommand turns a command into a step, or applies it to the memory.
func (p *part) addCommand(c cell.Command, memory cell.Memory) (cell.Memory, error) {
	add := func(function string, args ...string) {
		p.steps = append(p.steps, step{function, quoteAll(args)})
	}
	takesPath := slices.Contains([]cell.Verb{cell.WriteFile, cell.AppendFile, cell.Chdir}, c.Verb)
	if takesPath && (len(c.Args) == 0 || filepath.IsAbs(c.Args[0]) || strings.ContainsAny(c.Args[0], "~$")) {
		return nil, errors.New("an example needs a plain path here, relative to the notebook")
	}
	switch c.Verb {
	case cell.Shell:
		add("Shell", c.Args...)
	case cell.Script:
		add("Command", append([]string{c.Body}, c.Args...)...)
	case cell.WriteFile:
		add("WriteFile", c.Args[0], c.Body)
	case cell.AppendFile:
		add("AppendFile", c.Args[0], c.Body)
	case cell.Env:
		add("Setenv", c.Args...)
	case cell.Chdir:
		add("Chdir", c.Args...)
	case cell.Remove:
		for _, key := range c.Args {
			memory, _ = memory.Remove(key)
		}
	case cell.Reset:
		if len(c.Args) == 0 {
			memory = nil
		}
	case cell.BuildShell:
		if !setsUpModule.MatchString(c.Args[0]) {
			return nil, errors.New("an example has no build folder: !* may only set it up, with go work, go mod or go get")
		}
	case cell.AutoGet, cell.NoAutoGet:
	case cell.Unknown:
		return nil, fmt.Errorf("unknown command %%%s", c.Args[0])
	case cell.List, cell.GoFlags, cell.Help:
		return nil, errors.New("this command has no meaning in an example")
	}
	return memory, nil
}

// checkGo refuses the Go that one program could not run as the notebook does.
func (p *part) checkGo() error {
	if inits := p.scope.inits(); p.cell.Test && len(inits) > 0 {
		return p.cell.Errorf(1, "the tests of an example would run without %s: remove it with %%rm", inits[0].Key)
	}
	for _, test := range p.roots() {
		if i := slices.IndexFunc(p.scope.reach(test), p.scope.isLate); p.cell.Test && i >= 0 {
			return test.Errorf("the tests of an example would run without the value of %s: make it a function", p.scope.reach(test)[i].Key)
		}
	}
	for _, d := range p.scope.program.Decls {
		if d.Kind == token.IMPORT && d.Names[0] == "." {
			return d.Errorf("a dot import hides which names a cell means: import %q by name", d.Path)
		}
		if d.IsTest() && d.Key == "TestMain" {
			return d.Errorf("an example has a TestMain of its own")
		}
		if err := p.scope.checkInitialiser(d); err != nil {
			return err
		}
	}
	return nil
}

func quoteAll(texts []string) []string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = strconv.Quote(text)
		if strings.ContainsAny(text, "\"\n\\") && strconv.CanBackquote(strings.ReplaceAll(text, "\n", "")) {
			quoted[i] = "`" + text + "`"
		}
	}
	return quoted
}

// roots returns what running the cell calls.
func (p *part) roots() []*cell.Decl {
	if p.cell.Test {
		tests, _ := p.scope.program.Tests()
		return tests
	}
	if main := p.scope.program.Main; main != nil {
		return append(p.scope.inits(), main)
	}
	return p.scope.inits()
}

// collect finds the versions that the cells call, and adds the declarations
// that stand at the end and were never called.
func collect(parts []*part, code string) *versions {
	var scopes []*scope
	for _, p := range parts {
		if p.scope != nil {
			scopes = append(scopes, p.scope)
		}
	}
	v := newVersions(code, scopes)
	for _, p := range parts {
		if p.scope != nil {
			for _, d := range p.roots() {
				v.need(p.scope, d)
			}
		}
	}
	if len(scopes) > 0 {
		last := scopes[len(scopes)-1]
		for _, d := range last.program.Decls {
			if d.Kind != token.IMPORT && !v.hasText(d) {
				v.need(last, d)
			}
		}
	}
	return v
}
