package convert

import (
	"go/token"
	"iter"
	"slices"
	"strings"

	"example.com/gsa/tools/nb/internal/cell"
)

// A scope says what each name means while one cell runs.
type scope struct {
	program *cell.Program
	byName  map[string]*cell.Decl
	methods map[string][]*cell.Decl // by the name of their type
}

func newScope(p *cell.Program, imports []*cell.Decl) *scope {
	s := &scope{program: p, byName: map[string]*cell.Decl{}, methods: map[string][]*cell.Decl{}}
	for _, d := range slices.Concat(p.Decls, imports) {
		if d.Kind == token.IMPORT && !slices.Contains(imports, d) {
			continue
		}
		for _, name := range d.Names {
			s.byName[name] = d
		}
		if d.Receiver != "" {
			s.methods[d.Receiver] = append(s.methods[d.Receiver], d)
		}
	}
	return s
}

// lookup returns what a reference means, or nil if that is nothing of the
// notebook's. A key in a literal can be a field, or else only a value.
func (s *scope) lookup(ref cell.Ref) *cell.Decl {
	d := s.byName[ref.Name]
	if d != nil && ref.MayBeKey && d.Kind != token.CONST && d.Kind != token.VAR {
		return nil
	}
	return d
}

// reach returns d and all that it uses, directly or not. A type uses its methods.
func (s *scope) reach(d *cell.Decl) []*cell.Decl {
	reached := []*cell.Decl{d}
	add := func(d *cell.Decl) {
		if d != nil && !slices.Contains(reached, d) {
			reached = append(reached, d)
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, ref := range reached[i].Refs {
			add(s.lookup(ref))
		}
		if reached[i].Kind == token.TYPE {
			for _, method := range s.methods[reached[i].Key] {
				add(method)
			}
		}
	}
	return reached
}

// meaning is equal for two declarations that are the same text, and use the same texts.
func (s *scope) meaning(d *cell.Decl) string {
	var texts []string
	for _, used := range s.reach(d) {
		texts = append(texts, identity(used))
	}
	slices.Sort(texts[1:])
	return strings.Join(texts, "\x00")
}

func identity(d *cell.Decl) string {
	if d.Kind == token.IMPORT {
		return d.Names[0] + " " + d.Path
	}
	return cell.StripDirectives(d.Text)
}

// inits returns the functions that run before the cell's main, in order.
func (s *scope) inits() []*cell.Decl {
	return slices.DeleteFunc(slices.Clone(s.program.Decls), func(d *cell.Decl) bool { return !d.IsInit() })
}

// checkInitialiser refuses a variable whose initialiser has an effect. In the
// notebook that would happen from its own cell on, in the order of the names;
// in one program it would happen in every cell, and in another order.
func (s *scope) checkInitialiser(v *cell.Decl) error {
	if v.Kind != token.VAR || !strings.Contains(v.Text, "(") {
		return nil
	}
	for d, ref := range s.initialiserRefs(v) {
		if effect := s.effect(v, d, ref); effect != "" {
			return v.Errorf("initialising %s %s, which one program cannot repeat cell by cell: make %s a function",
				v.Key, effect, v.Key)
		}
	}
	return nil
}

// initialiserRefs yields each reference that initialising v may follow, with
// the declaration that holds it.
func (s *scope) initialiserRefs(v *cell.Decl) iter.Seq2[*cell.Decl, cell.Ref] {
	return func(yield func(*cell.Decl, cell.Ref) bool) {
		for _, d := range s.reach(v) {
			if d.Receiver != "" && !s.callsMethod(v, d) {
				continue
			}
			for _, ref := range d.Refs {
				if !yield(d, ref) {
					return
				}
			}
		}
	}
}

// callsMethod reports whether anything that v uses mentions the method.
func (s *scope) callsMethod(v, method *cell.Decl) bool {
	call := "." + strings.TrimPrefix(method.Key, method.Receiver+"~") + "("
	return slices.ContainsFunc(s.reach(v), func(d *cell.Decl) bool { return strings.Contains(d.Text, call) })
}

// effect describes what ref, in d, does while v is initialised, if it matters.
func (s *scope) effect(v, d *cell.Decl, ref cell.Ref) string {
	if ref.Deferred && d.Kind == token.VAR {
		return ""
	}
	target := s.lookup(ref)
	switch {
	case target == nil:
		if ref.Name == "print" || ref.Name == "println" {
			return "prints"
		}
	case target.Kind == token.VAR && ref.Assigned:
		return "changes " + ref.Name
	case readsOrFails(target.Path, ref.Selector): // see isLate
	case target.Path == "fmt" && strings.HasPrefix(ref.Selector, "Print"),
		target.Path == "os" && ref.Selector == "Stdout",
		strings.HasSuffix(target.Path, "/notebooks/show"):
		return "prints"
	case target.Path == "os" && !slices.Contains([]string{"Exit", "Stderr", "Getenv", "Args"}, ref.Selector):
		return "calls os." + ref.Selector
	case strings.HasPrefix(target.Path, "math/rand") && ref.Selector == "New" && d != v && d.Kind == token.VAR:
		return "draws from " + d.Key
	}
	return ""
}
