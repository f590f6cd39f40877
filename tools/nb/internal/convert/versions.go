package convert

import (
	"fmt"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/tools/nb/internal/cell"
)

// A version is a declaration with one meaning. When a cell redefines a name,
// the new text is a new version, and so is all that uses it from then on.
type version struct {
	decl  *cell.Decl
	scope *scope
	names map[string]string // the program's name for each name that it declares
	cell  int               // where it stands in the program
	again bool              // whether the same text stands there already
}

// versions gives each meaning of each name a name of its own in the program.
type versions struct {
	all       []*version
	byMeaning map[string]*version
	taken     map[string]bool // package-level names of the program
	words     map[string]bool // every word in the notebook's code
}

var identifier = regexp.MustCompile(`[\pL_][\pL\d_]*`)

func newVersions(code string, scopes []*scope) *versions {
	v := &versions{byMeaning: map[string]*version{}, taken: map[string]bool{"main": true, "init": true}, words: map[string]bool{}}
	for _, word := range identifier.FindAllString(code, -1) {
		v.words[word] = true
	}
	// A cell that means Go's own min must not find the min of a later cell.
	for _, s := range scopes {
		for _, d := range append(slices.Clone(s.program.Decls), s.program.Main) {
			if d == nil {
				continue
			}
			for _, ref := range d.Refs {
				if !ref.MayBeKey && s.lookup(ref) == nil && types.Universe.Lookup(ref.Name) != nil {
					v.taken[ref.Name] = true
				}
			}
		}
	}
	return v
}

// claim returns name if it is free, and else the first free one of name2,
// name3 and so on that the notebook has nowhere.
func (v *versions) claim(name string) string {
	free, stem := name, name
	if last := name[len(name)-1]; '0' <= last && last <= '9' {
		stem += "_"
	}
	for n := 2; v.taken[free] || (free != name && v.words[free]); n++ {
		free = stem + strconv.Itoa(n)
	}
	v.taken[free] = true
	return free
}

// need makes sure that the program holds all that d uses, with the meaning that
// it has in the scope, and d itself unless it is the cell's main.
func (v *versions) need(s *scope, d *cell.Decl) {
	for _, d := range s.reach(d) {
		if d == s.program.Main || v.find(s, d) != nil {
			continue
		}
		added := &version{decl: d, scope: s, names: map[string]string{}, cell: d.Cell, again: v.hasText(d)}
		if added.again {
			added.cell = s.program.Cell.Number
		}
		for _, name := range d.Names {
			if name == "init" {
				added.names[name] = v.claim("initialise")
			} else {
				added.names[name] = v.claim(name)
			}
		}
		v.all = append(v.all, added)
		v.byMeaning[s.meaning(d)] = added
	}
}

func (v *versions) find(s *scope, d *cell.Decl) *version { return v.byMeaning[s.meaning(d)] }

func (v *versions) hasText(d *cell.Decl) bool {
	return slices.ContainsFunc(v.all, func(old *version) bool { return identity(old.decl) == identity(d) })
}

// text returns d with the program's names, and the imports that it needs.
// The name main becomes the given one.
func (v *versions) text(s *scope, d *cell.Decl, main string) (text string, imports []*version, err error) {
	names := map[string]string{"main": main}
	own := *d
	own.Refs = nil
	for _, ref := range d.Refs {
		target := s.lookup(ref)
		if target == nil {
			if token.IsExported(ref.Selector) && types.Universe.Lookup(ref.Name) == nil {
				return "", nil, d.Errorf("undefined: %s", ref.Name)
			}
			if ref.Name == "main" && d == s.program.Main && !ref.MayBeKey {
				own.Refs = append(own.Refs, ref)
			}
			continue
		}
		used := v.find(s, target)
		if names[ref.Name] = used.names[ref.Name]; names[ref.Name] != ref.Name {
			if err := checkRenaming(s, d, ref); err != nil {
				return "", nil, err
			}
		}
		own.Refs = append(own.Refs, ref)
		if target.Kind == token.IMPORT {
			imports = append(imports, used)
		}
	}
	return cell.StripDirectives(own.Rename(names)), imports, nil
}

var printsTypeNames = regexp.MustCompile(`%T|%#v|\breflect\.`)

// checkRenaming refuses a new name where it would change what the program means.
func checkRenaming(s *scope, d *cell.Decl, ref cell.Ref) error {
	target, why := s.lookup(ref), ""
	switch {
	case ref.MayBeKey:
		why = "it may name a field here"
	case target.Kind == token.TYPE && ref.Embedded:
		why = "it names an embedded field here"
	case target.Kind == token.TYPE && d == target && slices.ContainsFunc(append(slices.Clone(s.program.Decls), s.program.Main),
		func(d *cell.Decl) bool { return d != nil && printsTypeNames.MatchString(d.Text) }):
		why = "the notebook looks at the names of types"
	case target.Kind == token.VAR && d == target && strings.Contains(d.Text, "flag."):
		why = "its flag would be defined twice"
	default:
		return nil
	}
	return d.Errorf("%s is redefined and needs a second name in one program, but %s: give the new one another name", ref.Name, why)
}

// comment returns what stands above the version in the program.
func (v *version) comment() string {
	if !v.again {
		for old, name := range v.names {
			if rest, ok := strings.CutPrefix(v.decl.Comment, "// "+old+" "); ok {
				return "// " + name + " " + rest
			}
		}
		return v.decl.Comment
	}
	return fmt.Sprintf("// As in cell %d, with what has been redefined since.\n", v.decl.Cell)
}
