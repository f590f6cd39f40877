// Package assist knows the types in a cell. It completes names, and finds their
// documentation, in cells that are only half written.
package assist

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/tools/nb/internal/cell"
)

// A Question is about one place in a cell.
type Question struct {
	Source   string
	Cursor   int         // an offset in Source
	Memory   cell.Memory // what earlier cells have declared
	Packages *Packages
}

// A checked draft has types wherever its faults allow.
type checked struct {
	pkg    *types.Package
	info   *types.Info
	files  []*ast.File // the cell, and what is remembered
	cursor token.Pos
	path   []ast.Node // from the cursor outwards
}

func (q Question) check(ctx context.Context, d draft) *checked {
	d = d.mended()
	var remembered strings.Builder
	for _, decl := range q.Memory {
		if decl.Kind != token.IMPORT {
			fmt.Fprintf(&remembered, "\n%s%s\n", decl.Comment, cell.StripDirectives(decl.Text))
		}
	}
	parse := func(imports, code string) *ast.File {
		file, _ := parser.ParseFile(q.Packages.files, "", header+imports+code, parser.AllErrors|parser.ParseComments)
		return file
	}
	code := d.before + d.after
	own, old := parse("", code), parse("", remembered.String())
	imports := q.imports(ctx, own, old)
	q.Packages.build(ctx, slices.Collect(maps.Values(imports)))
	var lines strings.Builder
	for _, name := range slices.Sorted(maps.Keys(imports)) {
		fmt.Fprintf(&lines, "import %s %q;", strings.TrimSuffix(name, "~"+imports[name]), imports[name])
	}

	// Of two declarations of a name the checker keeps the first, so the cell's own win.
	c := &checked{files: []*ast.File{parse(lines.String(), "\n"+code), parse(lines.String(), remembered.String())}}
	c.cursor = c.files[0].FileStart + token.Pos(len(header)+lines.Len()+len("\n"+d.before))
	c.path = pathTo(c.files[0], c.cursor)
	c.pkg, c.info, _ = q.Packages.check(c.files...)
	return c
}

// check goes on after a fault, and returns the first.
func (p *Packages) check(files ...*ast.File) (*types.Package, *types.Info, error) {
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: p.importer, Error: func(error) {}}
	pkg, err := config.Check("main", p.files, files, info)
	return pkg, info, err
}

// imports returns the path for each name that the files may mean as a package:
// as the cell imports it, or an earlier cell, or as a run would infer it.
func (q Question) imports(ctx context.Context, own, old *ast.File) map[string]string {
	imports := map[string]string{}
	add := func(name, path string) {
		if name == "." {
			name += "~" + path // there may be several
		}
		imports[name] = path
	}
	for _, d := range q.Memory {
		if d.Kind == token.IMPORT {
			add(d.Names[0], d.Path)
		}
	}
	for _, spec := range own.Imports {
		if path, _ := strconv.Unquote(spec.Path.Value); spec.Name != nil {
			add(spec.Name.Name, path)
		} else {
			add(cell.UsualName(path), path)
		}
	}
	for name, selectors := range qualifiers(own, old) {
		if imports[name] == "" {
			imports[name] = q.Packages.known(ctx).Infer(name, selectors)
		}
	}
	maps.DeleteFunc(imports, func(name, path string) bool {
		return path == "" || name == "" || name == "_" || declares(own, name) || declares(old, name)
	})
	return imports
}

//nolint:staticcheck // The parser's own resolution of names needs none of the imports, which are not known yet.
func declares(file *ast.File, name string) bool {
	return file.Scope != nil && file.Scope.Lookup(name) != nil
}

// qualifiers maps each undeclared X in an expression X.S to its finished selectors.
func qualifiers(own, old *ast.File) map[string][]string {
	found := map[string][]string{}
	for _, file := range []*ast.File{own, old} {
		for node := range ast.Preorder(file) {
			selector, ok := node.(*ast.SelectorExpr)
			if !ok {
				continue
			}
			x, ok := selector.X.(*ast.Ident)
			if !ok || !slices.Contains(file.Unresolved, x) || declares(own, x.Name) || declares(old, x.Name) { //nolint:staticcheck // As in declares.
				continue
			}
			selectors := found[x.Name]
			if !strings.Contains(selector.Sel.Name, mark) {
				selectors = append(selectors, selector.Sel.Name)
			}
			found[x.Name] = selectors
		}
	}
	return found
}
