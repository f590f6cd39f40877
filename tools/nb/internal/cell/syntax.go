package cell

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A reader cuts the Go of one cell into declarations.
type reader struct {
	cell   *Cell
	source string
	file   *token.File
	done   int // the offset up to which comments have found their declaration
	decls  []*Decl
}

// declarations parses the cell's Go. Every main function is among the result.
func (c *Cell) declarations() ([]*Decl, error) {
	const header = "package main;"
	code := c.Code()
	r := &reader{cell: c, source: header + directive(c.Number, 1, 1) + code}
	r.done = len(r.source) - len(code)
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", r.source, parser.ParseComments|parser.SkipObjectResolution)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		return nil, c.syntaxError(list[0])
	}
	r.file = files.File(file.FileStart)
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if strings.HasPrefix(comment.Text, "//go:embed") {
				return nil, c.Errorf(r.line(comment), "GoNB loses //go:embed and leaves the variable empty: read the file instead")
			}
		}
	}
	for _, decl := range file.Decls {
		if err := r.declaration(decl); err != nil {
			return nil, err
		}
	}
	for _, d := range r.decls {
		if d.Kind != token.IMPORT {
			if err := d.findRefs(); err != nil {
				return nil, err
			}
		}
	}
	return r.decls, nil
}

func (c *Cell) syntaxError(err *scanner.Error) error {
	hint := ""
	if strings.HasPrefix(err.Msg, "expected declaration") {
		hint = " (statements belong below a line with %%)"
	}
	return c.Errorf(min(max(err.Pos.Line, 1), len(c.lines)), "%s%s", err.Msg, hint)
}

// Declarations parses plain Go, without commands, as if it stood in a cell.
func Declarations(number int, code string) ([]*Decl, error) {
	return (&Cell{Number: number, lines: strings.Split(code, "\n")}).declarations()
}

// Code returns the cell's Go as it follows a package clause. It need not be valid.
func (c *Cell) Code() string {
	if c.open {
		return c.withoutCommands() + "\n}"
	}
	return c.withoutCommands()
}

// withoutCommands returns the cell's Go with every line at its own number. A
// command leaves an empty line, but nothing inside a raw string.
func (c *Cell) withoutCommands() string {
	code := strings.Join(c.lines, "\n")
	var out strings.Builder
	done := 0
	for offset, tok := range tokens(code) {
		if tok != token.STRING || code[offset] != '`' {
			continue
		}
		end := offset + 2 + strings.IndexByte(code[offset+1:], '`')
		if raw := code[offset:end]; strings.Contains(raw, "\n"+cutLine+"\n") {
			out.WriteString(code[done:offset] + strings.ReplaceAll(raw, "\n"+cutLine, ""))
			out.WriteString(directive(c.Number, 1+strings.Count(code[:end], "\n"), 1))
			done = end
		}
	}
	return strings.ReplaceAll(out.String()+code[done:], cutLine, "")
}

// tokens yields the offset and kind of each token but the comments. A fault
// comes as token.ILLEGAL.
func tokens(code string) func(yield func(int, token.Token) bool) {
	return func(yield func(int, token.Token) bool) {
		var s scanner.Scanner
		file := token.NewFileSet().AddFile("", -1, len(code))
		s.Init(file, []byte(code), nil, 0)
		for {
			faults := s.ErrorCount
			pos, tok, _ := s.Scan()
			if s.ErrorCount > faults {
				tok = token.ILLEGAL
			}
			if tok == token.EOF || !yield(file.Offset(pos), tok) {
				return
			}
		}
	}
}

func onlyComments(code string) bool {
	for range tokens(code) {
		return false
	}
	return true
}

func (r *reader) line(node ast.Node) int { return r.file.Position(node.Pos()).Line }

// text returns a node's source behind a directive with its position.
func (r *reader) text(node ast.Node) string {
	at := r.file.Position(node.Pos())
	return directive(r.cell.Number, at.Line, at.Column) + r.source[at.Offset:r.file.Offset(node.End())]
}

// add records d, which stands at node, with the comments above and beside it.
func (r *reader) add(d *Decl, node ast.Node) {
	d.Cell, d.Line = r.cell.Number, r.line(node)
	start, end := r.file.Offset(node.Pos()), r.file.Offset(node.End())
	if r.done < start {
		above := strings.TrimLeft(StripDirectives(r.source[r.done:start]), "; \t\n")
		if onlyComments(above) {
			d.Comment = above
		}
	}
	beside, _, _ := strings.Cut(r.source[end:], "\n")
	if strings.HasPrefix(strings.TrimSpace(beside), "//") {
		d.Text += beside
		end += len(beside)
	}
	r.done = end
	r.decls = append(r.decls, d)
}

func (r *reader) declaration(decl ast.Decl) error {
	if function, ok := decl.(*ast.FuncDecl); ok {
		r.function(function)
		return nil
	}
	group := decl.(*ast.GenDecl)
	if group.Tok == token.CONST {
		r.constants(group)
		return nil
	}
	if group.Lparen.IsValid() {
		r.done = r.file.Offset(group.Lparen) + 1
		defer func() { r.done = r.file.Offset(group.End()) }()
	}
	for _, spec := range group.Specs {
		whole := ast.Node(group)
		if group.Lparen.IsValid() {
			whole = spec
		}
		switch spec := spec.(type) {
		case *ast.ImportSpec:
			r.add(importDecl(spec), whole)
		case *ast.TypeSpec:
			name := spec.Name.Name
			r.add(&Decl{Kind: token.TYPE, Key: name, Names: []string{name}, Text: "type " + r.text(spec)}, whole)
		case *ast.ValueSpec:
			if err := r.variables(spec, whole); err != nil {
				return err
			}
		}
	}
	return nil
}

func importDecl(spec *ast.ImportSpec) *Decl {
	importPath, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	d := &Decl{Kind: token.IMPORT, Path: importPath, Key: path.Base(importPath), Names: []string{UsualName(importPath)}}
	if spec.Name != nil {
		d.Key, d.Names, d.Aliased = spec.Name.Name, []string{spec.Name.Name}, true
	}
	if d.Key == "." {
		d.Key = ".~" + importPath
	}
	return d
}

func (r *reader) function(f *ast.FuncDecl) {
	d := &Decl{Kind: token.FUNC, Key: f.Name.Name, Names: []string{f.Name.Name}, Text: r.text(f)}
	if f.Recv != nil && len(f.Recv.List) > 0 {
		receiver := f.Recv.List[0].Type
		for node := range ast.Preorder(receiver) {
			if id, ok := node.(*ast.Ident); ok {
				d.Receiver = id.Name
				break
			}
		}
		if losesReceiver(receiver) {
			d.vagueKey = "methods " + f.Name.Name + " of generic types"
		}
		d.Key, d.Names = d.Receiver+"~"+f.Name.Name, nil
	}
	r.add(d, f)
}

// losesReceiver reports whether GoNB cannot read a receiver's type: T[A], T[A, B]
// and *T[A, B], but not *T[A].
func losesReceiver(receiver ast.Expr) bool {
	switch receiver := receiver.(type) {
	case *ast.IndexExpr, *ast.IndexListExpr:
		return true
	case *ast.StarExpr:
		_, several := receiver.X.(*ast.IndexListExpr)
		return several
	}
	return false
}

// constants keeps a block whole, since iota and repeated values tie it together.
func (r *reader) constants(block *ast.GenDecl) {
	var all []string
	for _, spec := range block.Specs {
		all = append(all, names(spec.(*ast.ValueSpec).Names)...)
	}
	if len(all) == 0 {
		return
	}
	d := &Decl{Kind: token.CONST, Key: all[0], Names: all, Text: r.text(block)}
	if block.Specs[0].(*ast.ValueSpec).Names[0].Name == "_" {
		d.vagueKey = "const blocks that begin with _"
	}
	r.add(d, block)
}

// variables makes a declaration of each name, unless one call yields them all.
func (r *reader) variables(spec *ast.ValueSpec, whole ast.Node) error {
	if len(spec.Values) > 0 && len(spec.Values) != len(spec.Names) {
		return r.variable(spec.Names, spec.Values, r.text(spec), whole)
	}
	for i, name := range spec.Names {
		text := r.text(name)
		if spec.Type != nil {
			text += " " + r.text(spec.Type)
		}
		var values []ast.Expr
		if len(spec.Values) > 0 {
			values = spec.Values[i : i+1]
			text += " = " + r.text(values[0])
		}
		if err := r.variable([]*ast.Ident{name}, values, text, whole); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) variable(ids []*ast.Ident, values []ast.Expr, text string, whole ast.Node) error {
	d := &Decl{Kind: token.VAR, Names: names(ids), Text: "var " + text}
	switch {
	case len(d.Names) > 0:
		d.Key = d.Names[0]
	case slices.ContainsFunc(values, callsSomething):
		return r.cell.Errorf(r.line(ids[0]), "GoNB runs var _ = f() more than once per cell: call it from func init_name()")
	default:
		d.Key = fmt.Sprintf("_~%s", StripDirectives(text))
	}
	r.add(d, whole)
	return nil
}

// callsSomething does not count the conversion in var _ I = (*T)(nil).
func callsSomething(value ast.Expr) bool {
	for node := range ast.Preorder(value) {
		if call, ok := node.(*ast.CallExpr); ok {
			if _, conversion := ast.Unparen(call.Fun).(*ast.StarExpr); !conversion {
				return true
			}
		}
	}
	return false
}

func names(ids []*ast.Ident) []string {
	var all []string
	for _, id := range ids {
		if id.Name != "_" {
			all = append(all, id.Name)
		}
	}
	return all
}
