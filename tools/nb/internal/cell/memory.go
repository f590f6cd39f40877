package cell

import (
	"cmp"
	"go/token"
	"slices"
)

// Memory holds the declarations that earlier cells have left. Its methods
// return a new Memory, so that a cell that does not compile leaves no trace.
type Memory []*Decl

// A Program is what one cell builds.
type Program struct {
	Cell  *Cell
	Decls Memory // in the order in which GoNB writes them
	Main  *Decl  // nil if the cell has none
}

// Add parses the cell's Go, and lets its declarations replace remembered ones.
func (m Memory) Add(c *Cell) (*Program, error) {
	decls, err := c.declarations()
	if err != nil {
		return nil, err
	}
	p := &Program{Cell: c, Decls: slices.Clone(m)}
	for _, d := range decls {
		if d.Kind == token.FUNC && d.Key == "main" {
			p.Main = d
			continue
		}
		for _, old := range p.Decls {
			if err := collision(old, d); err != nil {
				return nil, err
			}
		}
		p.Decls = append(slices.DeleteFunc(p.Decls, d.replaces), d)
	}
	slices.SortFunc(p.Decls, func(a, b *Decl) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Key, b.Key))
	})
	return p, nil
}

func (d *Decl) replaces(old *Decl) bool {
	if d.Kind == token.VAR && old.Kind == token.VAR && slices.ContainsFunc(d.Names, old.declares) {
		return true
	}
	return d.Kind == old.Kind && d.Key == old.Key
}

func (d *Decl) declares(name string) bool { return slices.Contains(d.Names, name) }

// collision refuses two declarations that GoNB would mistake for one.
func collision(old, d *Decl) error {
	if d.Kind == token.IMPORT && d.replaces(old) && d.Path != old.Path {
		if d.Key == "_" {
			return d.Errorf("GoNB keeps only one blank import, and would drop %q", old.Path)
		}
		if d.Names[0] != old.Names[0] {
			return d.Errorf("GoNB would drop %q for %q, since both end in %s: give one a name", old.Path, d.Path, d.Key)
		}
	}
	if d.vagueKey != "" && d.vagueKey == old.vagueKey && d.Key != old.Key {
		return d.Errorf("GoNB confuses two %s, and would drop %s: use another name", d.vagueKey, old.Key)
	}
	return nil
}

// Remove forgets the declarations with the given key, as %rm does, and reports
// whether there were any. A block of constants goes with its first name.
func (m Memory) Remove(key string) (Memory, bool) {
	kept := slices.DeleteFunc(slices.Clone(m), func(d *Decl) bool {
		return d.Key == key || (d.Kind == token.VAR && d.declares(key))
	})
	return kept, len(kept) < len(m) || slices.ContainsFunc(m, func(d *Decl) bool {
		return d.Kind == token.CONST && d.declares(key)
	})
}
