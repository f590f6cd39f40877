package convert

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"example.com/gsa/tools/nb/internal/assist"
	"example.com/gsa/tools/nb/internal/cell"
)

// isLate reports whether a variable reads a file or may fail. One program must
// then initialise it inside the cells that have it: before those, the file may
// not exist, and the program is in another folder.
func (s *scope) isLate(v *cell.Decl) bool {
	if v.Kind != token.VAR || len(v.Names) == 0 {
		return false
	}
	for d, ref := range s.initialiserRefs(v) {
		if target := s.lookup(ref); target != nil && (d != v || !ref.Deferred) && readsOrFails(target.Path, ref.Selector) {
			return true
		}
	}
	return false
}

func readsOrFails(path, name string) bool {
	switch {
	case strings.HasSuffix(path, "/notebooks/show"):
		return name == "Must" || name == "Check"
	case path == "os":
		return slices.Contains([]string{"ReadFile", "ReadDir", "Open", "Stat"}, name)
	case path == "path/filepath":
		return name == "Glob" || name == "Abs"
	}
	return strings.HasSuffix(path, "/dgsmal/table") || strings.HasSuffix(path, "/dgsmal/study")
}

// postpone returns the scope with each late variable split in two: a
// declaration of its type, and an init function that gives it its value.
func (s *scope) postpone(ctx context.Context, packages *assist.Packages, imports []*cell.Decl) (*scope, error) {
	late := slices.DeleteFunc(slices.Clone(s.program.Decls), func(d *cell.Decl) bool { return !s.isLate(d) })
	if len(late) == 0 {
		return s, nil
	}
	order, err := packages.Initialisers(ctx, s.program, imports)
	if fault, ok := errors.AsType[types.Error](err); ok {
		return nil, late[0].Errorf("the type of %s is unknown, since cell %d does not compile: %s", late[0].Key, s.program.Cell.Number, fault.Msg)
	} else if err != nil {
		return nil, err
	}
	w := &typeWriter{scope: s, imports: slices.Clone(imports)}
	var split []*cell.Decl
	for _, initialiser := range order {
		at := slices.IndexFunc(late, func(d *cell.Decl) bool {
			return slices.ContainsFunc(initialiser.Lhs, func(v *types.Var) bool { return v.Name() == d.Key })
		})
		if at < 0 {
			continue
		}
		decls, err := w.split(late[at], initialiser.Lhs)
		if err != nil {
			return nil, err
		}
		split = append(split, decls...)
	}
	// Go initialises variables before it calls the notebook's own init functions.
	program := *s.program
	program.Decls = slices.Concat(split, w.imports[len(imports):], slices.DeleteFunc(slices.Clone(program.Decls), func(d *cell.Decl) bool {
		return d.Kind == token.VAR && slices.ContainsFunc(split, func(part *cell.Decl) bool { return slices.Contains(part.Names, d.Key) })
	}))
	return newScope(&program, w.imports), nil
}

// A typeWriter spells types out, and imports the packages that they need.
type typeWriter struct {
	*scope
	imports []*cell.Decl
	at      *cell.Decl // the variable in hand
}

func (w *typeWriter) split(d *cell.Decl, variables []*types.Var) ([]*cell.Decl, error) {
	w.at = d
	var source strings.Builder
	var names []string
	for _, v := range variables {
		if names = append(names, v.Name()); v.Name() == "_" {
			continue
		}
		text := types.TypeString(v.Type(), w.qualifier)
		if w.hidden(text) {
			return nil, d.Errorf("an example must write out the type of %s, and %s is private: make %s a function", v.Name(), text, d.Key)
		}
		fmt.Fprintf(&source, "var %s %s\n", v.Name(), text)
	}
	text := "package p;" + cell.StripDirectives(d.Text)
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	value := file.Decls[0].(*ast.GenDecl).Specs[0].(*ast.ValueSpec).Values[0]
	fmt.Fprintf(&source, "func %s() {\n%s = %s\n}", w.free("init_"+d.Key), strings.Join(names, ", "),
		text[value.Pos()-file.FileStart:value.End()-file.FileStart])
	decls, err := cell.Declarations(d.Cell, source.String())
	if err != nil {
		return nil, err
	}
	for _, part := range decls {
		part.Line = d.Line
	}
	decls[0].Comment = d.Comment
	return decls, nil
}

func (w *typeWriter) qualifier(pkg *types.Package) string {
	if pkg.Path() == "main" {
		return ""
	}
	if i := slices.IndexFunc(w.imports, func(d *cell.Decl) bool { return d.Path == pkg.Path() && d.Key != "_" }); i >= 0 {
		return w.imports[i].Names[0]
	}
	name := w.free(pkg.Name())
	w.imports = append(w.imports, &cell.Decl{Kind: token.IMPORT, Key: name, Names: []string{name}, Path: pkg.Path(), Cell: w.at.Cell, Line: w.at.Line})
	return name
}

// free returns name, lengthened until it means nothing else.
func (w *typeWriter) free(name string) string {
	for w.byName[name] != nil || slices.ContainsFunc(w.imports, func(d *cell.Decl) bool { return d.Names[0] == name }) {
		name += "_"
	}
	return name
}

// hidden reports whether a type's text names something that another package keeps to itself.
func (w *typeWriter) hidden(text string) bool {
	expression, err := parser.ParseExpr(text)
	if err != nil {
		return true
	}
	for node := range ast.Preorder(expression) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			i := slices.IndexFunc(w.imports, func(d *cell.Decl) bool { return d.Names[0] == types.ExprString(selector.X) })
			if !selector.Sel.IsExported() || strings.Contains(w.imports[i].Path+"/", "/internal/") {
				return true
			}
		}
	}
	return false
}
