package cell

import (
	"go/ast"
	"go/parser"
	"go/token"
)

// Locals returns the names that the main function declares. A name maps to
// true if it lasts to the function's end, and to false if only an inner block has it.
func (p *Program) Locals() map[string]bool {
	if p.Main == nil {
		return nil
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", "package p;"+p.Main.Text, 0)
	if err != nil {
		return nil
	}
	main, locals := file.Decls[0].(*ast.FuncDecl), map[string]bool{}
	ast.PreorderStack(main, nil, func(node ast.Node, stack []ast.Node) bool {
		if id, ok := node.(*ast.Ident); ok && id != main.Name && id.Obj != nil && id.Obj.Pos() == id.Pos() { //nolint:staticcheck // As in findRefs.
			_, declared := stack[min(2, len(stack)-1)].(*ast.DeclStmt)
			_, assigned := stack[min(2, len(stack)-1)].(*ast.AssignStmt)
			locals[id.Name] = locals[id.Name] || assigned && len(stack) == 3 || declared && len(stack) == 5
		}
		return true
	})
	return locals
}
