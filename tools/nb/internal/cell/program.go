package cell

import (
	"fmt"
	"go/token"
	"slices"
	"strings"
)

// Source returns the program as one Go file with the given imports.
func (p *Program) Source(imports []*Decl) string {
	var out strings.Builder
	out.WriteString("package main\n\n")
	for _, d := range imports {
		name := ""
		if d.Aliased {
			name = d.Names[0] + " "
		}
		fmt.Fprintf(&out, "import %s%s%q\n", directive(d.Cell, d.Line, 1), name, d.Path)
	}
	for _, d := range p.code() {
		text := d.Text
		if d.IsInit() {
			text = d.Rename(map[string]string{d.Key: "init"})
		}
		fmt.Fprintf(&out, "\n%s\n", text)
	}
	return out.String()
}

// code returns all but the imports. A cell without a main function gets one
// that only parses flags.
func (p *Program) code() []*Decl {
	main := p.Main
	if main == nil {
		main = &Decl{Kind: token.FUNC, Cell: p.Cell.Number, Line: 1, Text: openMain + "}",
			Refs: []Ref{{Name: "flag", Selector: "Parse"}}}
	}
	code := slices.DeleteFunc(slices.Clone(p.Decls), func(d *Decl) bool { return d.Kind == token.IMPORT })
	return append(code, main)
}

// Tests returns what %test runs: the cell's own tests, or all if it has none.
func (p *Program) Tests() (tests []*Decl, own bool) {
	all := slices.DeleteFunc(slices.Clone(p.Decls), func(d *Decl) bool { return !d.IsTest() || d.Key == "TestMain" })
	tests = slices.DeleteFunc(slices.Clone(all), func(d *Decl) bool { return d.Cell != p.Cell.Number })
	if len(tests) == 0 {
		return all, false
	}
	return tests, true
}

// Args returns the arguments of the program, with the defaults of %test.
func (p *Program) Args() []string {
	if !p.Cell.Test || len(p.Cell.Args) > 0 {
		return p.Cell.Args
	}
	tests, own := p.Tests()
	if !own {
		return []string{"-test.v"}
	}
	var keys []string
	for _, d := range tests {
		keys = append(keys, d.Key)
	}
	pattern := "^(" + strings.Join(keys, "|") + ")$"
	return []string{"-test.v", "-test.run=" + pattern, "-test.bench=" + pattern}
}

// WithoutFlagParse takes the implicit flag.Parse() out of the text of a main
// function that %%, %main or %exec stands for.
func WithoutFlagParse(text string) string {
	_, call, _ := strings.Cut(openMain, "{")
	return strings.Replace(text, "() {"+call, "() {", 1)
}
