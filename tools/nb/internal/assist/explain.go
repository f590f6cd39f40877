package assist

import (
	"cmp"
	"context"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var firstWord = regexp.MustCompile(`^[\pL\d_]*`)

// Explain returns the declaration and documentation of the name at the cursor,
// or else of the function whose arguments it is in. It returns "" if it has neither.
func (q Question) Explain(ctx context.Context) string {
	end := q.Cursor + len(firstWord.FindString(q.Source[q.Cursor:]))
	d, ok := newDraft(q.Source, end)
	if !ok {
		return ""
	}
	name := lastWord.FindString(d.before)
	if token.IsIdentifier(name) && !strings.HasPrefix(d.after, "(") && !strings.HasPrefix(d.after, ".") &&
		!strings.HasSuffix(d.before, "."+name) {
		// A package's name alone is no expression, and would not be inferred.
		if c := q.check(ctx, draft{d.before, "." + mark + d.after}); isPackage(c.subject()) {
			return q.describe(ctx, c, c.subject())
		}
	}
	c := q.check(ctx, d)
	if object := c.subject(); object != nil {
		return q.describe(ctx, c, object)
	}
	return ""
}

func isPackage(object types.Object) bool {
	_, ok := object.(*types.PkgName)
	return ok
}

// subject returns the innermost thing around the cursor that has a name.
func (c *checked) subject() types.Object {
	for _, node := range c.path {
		if object := c.named(node); object != nil {
			return object
		}
	}
	return nil
}

func (c *checked) named(node ast.Node) types.Object {
	switch node := node.(type) {
	case *ast.Ident:
		return c.info.ObjectOf(node)
	case *ast.SelectorExpr:
		return c.named(node.Sel)
	case *ast.CallExpr:
		return c.named(node.Fun)
	case *ast.CompositeLit:
		return c.named(node.Type)
	case *ast.IndexExpr:
		return c.named(node.X)
	}
	return nil
}

func (q Question) describe(ctx context.Context, c *checked, object types.Object) string {
	short := func(pkg *types.Package) string {
		if pkg == c.pkg {
			return ""
		}
		return pkg.Name()
	}
	if name, ok := object.(*types.PkgName); ok {
		return paragraphs(name.Imported().String(), q.Packages.packageDoc(name.Imported().Path()))
	}
	heading := types.ObjectString(object, short)
	path := q.declaration(ctx, c, object)
	switch object := object.(type) {
	case *types.Const:
		heading += " = " + object.Val().String()
	case *types.TypeName:
		var methods []string
		for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			if method.Obj().Exported() || method.Obj().Pkg() == c.pkg {
				methods = append(methods, types.ObjectString(method.Obj(), short))
			}
		}
		doc := docOf(path)
		return paragraphs(cmp.Or(q.typeSource(path, object.Pkg() != c.pkg), heading), doc, strings.Join(methods, "\n"))
	}
	return paragraphs(heading, docOf(path))
}

func paragraphs(texts ...string) string {
	for i, text := range texts {
		texts[i] = strings.TrimSpace(text)
	}
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n\n")
}

// declaration returns the path from the name that declares the object outwards,
// or nil if the source is not to be had.
func (q Question) declaration(ctx context.Context, c *checked, object types.Object) []ast.Node {
	if object.Pkg() == nil {
		return nil
	}
	fileSet, files := q.Packages.files, c.files
	at := fileSet.Position(object.Pos())
	if object.Pkg() != c.pkg {
		q.Packages.build(ctx, []string{object.Pkg().Path()})
		path := filepath.Join(q.Packages.built[object.Pkg().Path()].Dir, filepath.Base(at.Filename))
		file, err := parser.ParseFile(fileSet, path, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil
		}
		files = []*ast.File{file}
	}
	for _, file := range files {
		for node := range ast.Preorder(file) {
			// The compiler's output has an object's line, but not its column.
			if id, ok := node.(*ast.Ident); ok && id.Name == object.Name() &&
				(id.Pos() == object.Pos() || object.Pkg() != c.pkg && fileSet.Position(id.Pos()).Line == at.Line) {
				return pathTo(file, id.End())
			}
		}
	}
	return nil
}

// docOf returns the comment on the innermost declaration of the path.
func docOf(path []ast.Node) string {
	if len(path) < 3 {
		return ""
	}
	var group *ast.CommentGroup
	if decl, ok := path[2].(*ast.GenDecl); ok {
		group = decl.Doc
	}
	switch node := path[1].(type) {
	case *ast.FuncDecl:
		return node.Doc.Text()
	case *ast.Field:
		return cmp.Or(node.Doc, node.Comment).Text()
	case *ast.TypeSpec:
		return cmp.Or(node.Doc, node.Comment, group).Text()
	case *ast.ValueSpec:
		return cmp.Or(node.Doc, node.Comment, group).Text()
	}
	return ""
}

// typeSource returns a type's declaration with the comments on its fields.
func (q Question) typeSource(path []ast.Node, exportedOnly bool) string {
	if len(path) < 2 {
		return ""
	}
	spec, ok := path[1].(*ast.TypeSpec)
	if !ok {
		return ""
	}
	spec.Doc, spec.Comment = nil, nil
	decl := &ast.GenDecl{Tok: token.TYPE, TokPos: spec.Pos(), Specs: []ast.Spec{spec}}
	if exportedOnly {
		ast.FileExports(&ast.File{Decls: []ast.Decl{decl}})
	}
	var out strings.Builder
	if len(decl.Specs) == 0 || format.Node(&out, q.Packages.files, decl) != nil {
		return ""
	}
	return strings.ReplaceAll(out.String(), "\t", "    ")
}

func (p *Packages) packageDoc(path string) string {
	for _, name := range p.built[path].GoFiles {
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.built[path].Dir, name), nil, parser.PackageClauseOnly|parser.ParseComments)
		if err == nil && file.Doc != nil {
			return file.Doc.Text()
		}
	}
	return ""
}
