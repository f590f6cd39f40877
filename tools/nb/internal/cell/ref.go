package cell

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
)

// A Ref is an identifier in a declaration's text that no local name explains.
// The declared names themselves are among them.
type Ref struct {
	Name     string
	Offset   int
	Selector string // S, where the text says Name.S
	MayBeKey bool   // it stands before a colon in a literal, and so may be a field
	Assigned bool   // it, or an element or field of it, is assigned to
	Deferred bool   // it is in a function literal that is not an argument or called on the spot
	Embedded bool   // it is a type embedded in a struct, and so names a field too
}

// findRefs fills in d.Refs. The parser's own resolution of names is enough for
// that, and unlike go/types it needs none of the imported packages.
func (d *Decl) findRefs() error {
	const header = "package p;"
	file, err := parser.ParseFile(token.NewFileSet(), "", header+d.Text, 0)
	if err != nil {
		return d.Errorf("%v", err)
	}
	ast.PreorderStack(file.Decls[0], nil, func(node ast.Node, stack []ast.Node) bool {
		id, ok := node.(*ast.Ident)
		if !ok || id.Name == "_" || (id.Obj != nil && id.Obj != file.Scope.Lookup(id.Name)) { //nolint:staticcheck // See above.
			return true
		}
		ref := Ref{Name: id.Name, Offset: int(id.Pos()-file.FileStart) - len(header)}
		if ref.classify(id, stack) {
			d.Refs = append(d.Refs, ref)
		}
		return true
	})
	slices.SortFunc(d.Refs, func(a, b Ref) int { return a.Offset - b.Offset })
	return nil
}

// classify looks at where id stands, and reports whether it can mean something
// at package level.
func (ref *Ref) classify(id *ast.Ident, stack []ast.Node) bool {
	ref.Assigned, ref.Deferred, ref.Embedded = isAssigned(id, stack), isDeferred(stack), isEmbedded(stack)
	switch parent := stack[len(stack)-1].(type) {
	case *ast.SelectorExpr:
		ref.Selector = parent.Sel.Name
		return parent.Sel != id
	case *ast.FuncDecl:
		return parent.Recv == nil
	case *ast.KeyValueExpr:
		switch stack[len(stack)-2].(*ast.CompositeLit).Type.(type) {
		case *ast.MapType, *ast.ArrayType:
		default:
			ref.MayBeKey = parent.Key == id
		}
	}
	return true
}

func isAssigned(id *ast.Ident, stack []ast.Node) bool {
	startsWithID := func(e ast.Expr) bool { return e.Pos() == id.Pos() }
	return slices.ContainsFunc(stack, func(node ast.Node) bool {
		switch statement := node.(type) {
		case *ast.AssignStmt:
			return slices.ContainsFunc(statement.Lhs, startsWithID)
		case *ast.IncDecStmt:
			return startsWithID(statement.X)
		}
		return false
	})
}

func isDeferred(stack []ast.Node) bool {
	for _, node := range stack {
		switch node.(type) {
		case *ast.CallExpr:
			return false
		case *ast.FuncLit:
			return true
		}
	}
	return false
}

func isEmbedded(stack []ast.Node) bool {
	for i := len(stack) - 1; i >= 2; i-- {
		switch parent := stack[i].(type) {
		case *ast.StarExpr, *ast.IndexExpr, *ast.IndexListExpr:
		case *ast.Field:
			_, inStruct := stack[i-2].(*ast.StructType)
			return inStruct && parent.Names == nil
		default:
			return false
		}
	}
	return false
}
