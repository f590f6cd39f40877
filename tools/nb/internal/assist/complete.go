package assist

import (
	"context"
	"go/ast"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/tools/nb/internal/cell"
)

// A Candidate is a text that can stand at the cursor.
type Candidate struct {
	Text string
	Kind string // in Jupyter's words where it has one: function, module, and so on
}

// kinds holds candidates by their text.
type kinds map[string]string

var (
	lastWord    = regexp.MustCompile(`[\pL\d_]*$`)
	lastCommand = regexp.MustCompile(`(?:^|\n)(%%?\w*)$`)
	lastImport  = regexp.MustCompile(`(?:^|\n)\s*import\s*(?:\([^)]*?)?(?:[\w.]+\s+)?"([\w./~-]*)$`)
)

// Complete returns what can replace the source from start to the cursor, sorted.
func (q Question) Complete(ctx context.Context) (start int, candidates []Candidate) {
	typed, all := q.candidates(ctx)
	for _, text := range slices.Sorted(maps.Keys(all)) {
		if strings.HasPrefix(text, typed) && text != "_" && !strings.Contains(text, mark) {
			candidates = append(candidates, Candidate{text, all[text]})
		}
	}
	return q.Cursor - len(typed), candidates
}

// candidates returns the beginning that has been typed, and all that fits its place.
func (q Question) candidates(ctx context.Context) (typed string, all kinds) {
	before, all := q.Source[:q.Cursor], kinds{}
	if match := lastCommand.FindStringSubmatch(before); match != nil {
		for _, name := range cell.CommandNames() {
			all[name] = "magic"
		}
		return match[1], all
	}
	if match := lastImport.FindStringSubmatch(before); match != nil {
		for path := range q.Packages.known(ctx).Names() {
			all[path] = "module"
		}
		return match[1], all
	}
	typed = lastWord.FindString(before)
	d, ok := newDraft(q.Source, q.Cursor)
	if !ok {
		return typed, nil
	}
	d.before += mark // so that a name stands there, and no keyword or nothing
	c := q.check(ctx, d)
	if len(c.path) < 3 {
		return typed, nil
	}
	id, ok := c.path[0].(*ast.Ident)
	if !ok {
		return typed, nil
	}
	if selector, ok := c.path[1].(*ast.SelectorExpr); ok && selector.Sel == id {
		return typed, c.members(selector.X)
	}
	if fields := c.freeFields(); len(fields) > 0 && (typed == "" || fields.begin(typed)) {
		return typed, fields
	}
	if typed != "" {
		for _, name := range q.Packages.known(ctx).Names() {
			all[name] = "module"
		}
	}
	maps.Copy(all, c.inScope())
	return typed, all
}

func (k kinds) begin(typed string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(k)), func(text string) bool { return strings.HasPrefix(text, typed) })
}

func (k kinds) add(object types.Object) {
	kind := "variable"
	switch object := object.(type) {
	case *types.Func, *types.Builtin:
		kind = "function"
	case *types.TypeName:
		kind = "type"
	case *types.Const:
		kind = "constant"
	case *types.PkgName:
		kind = "module"
	case *types.Var:
		if object.IsField() {
			kind = "field"
		}
	}
	k[object.Name()] = kind
}

func (c *checked) inScope() kinds {
	found := kinds{}
	inner := c.pkg.Scope().Innermost(c.cursor - 1)
	for scope := inner; scope != nil; scope = scope.Parent() {
		for _, name := range scope.Names() {
			if _, object := inner.LookupParent(name, c.cursor-1); object != nil {
				found.add(object)
			}
		}
	}
	return found
}

// members returns what may follow x and a dot.
func (c *checked) members(x ast.Expr) kinds {
	found := kinds{}
	id, _ := x.(*ast.Ident)
	if name, ok := c.info.Uses[id].(*types.PkgName); ok {
		scope := name.Imported().Scope()
		for _, name := range scope.Names() {
			if object := scope.Lookup(name); object.Exported() {
				found.add(object)
			}
		}
		return found
	}
	value, ok := c.info.Types[x]
	if !ok {
		return nil
	}
	for _, name := range memberNames(value.Type, map[types.Type]bool{}) {
		member, _, _ := types.LookupFieldOrMethod(value.Type, value.Addressable(), c.pkg, name)
		if _, field := member.(*types.Var); member != nil && (!field || !value.IsType()) {
			found.add(member)
		}
	}
	return found
}

// memberNames errs on the side of too many: hidden, ambiguous and private ones too.
func memberNames(t types.Type, seen map[types.Type]bool) (names []string) {
	t = pointee(t)
	if seen[t] {
		return nil
	}
	seen[t] = true
	for _, receiver := range []types.Type{t, types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			names = append(names, method.Obj().Name())
		}
	}
	if structure, ok := t.Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			if names = append(names, field.Name()); field.Embedded() {
				names = append(names, memberNames(field.Type(), seen)...)
			}
		}
	}
	return names
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// freeFields returns the fields that a struct's literal has not set, if the
// cursor is where a key can stand.
func (c *checked) freeFields() kinds {
	parent := c.path[1]
	if pair, ok := parent.(*ast.KeyValueExpr); ok && pair.Key == c.path[0] {
		parent = c.path[2]
	}
	literal, ok := parent.(*ast.CompositeLit)
	if !ok || literal.Type == c.path[0] || c.info.TypeOf(literal) == nil {
		return nil
	}
	structure, ok := pointee(c.info.TypeOf(literal)).Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	found := kinds{}
	for field := range structure.Fields() {
		if field.Exported() || field.Pkg() == c.pkg {
			found.add(field)
		}
	}
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			delete(found, types.ExprString(pair.Key))
		}
	}
	return found
}
