package cell

import (
	"context"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// Imports returns the written imports that the program uses, and infers the
// missing ones: from the standard library, or else from the packages of the
// module or workspace at dir and those that they import. That is the useful
// part of what goimports does, without its scan of the module cache, whose
// result differs between machines and which may reach for the network.
//
// A name that nothing explains is left for the compiler to report.
func (p *Program) Imports(ctx context.Context, dir string) ([]*Decl, error) {
	wanted := p.qualifiers()
	var imports, unused []*Decl
	for _, d := range p.Decls {
		if d.Kind != token.IMPORT {
			continue
		}
		if name := d.Names[0]; name == "_" || name == "." || wanted[name] != nil {
			imports = append(imports, d)
		} else if !d.Aliased {
			unused = append(unused, d)
		}
	}
	for _, d := range imports {
		delete(wanted, d.Names[0])
	}
	// A package may be named otherwise than its path suggests.
	oddlyNamed := func() ([]*listed, error) {
		paths := pathsOutsideStandard(unused)
		if len(paths) == 0 {
			return nil, nil
		}
		packages, _ := list(ctx, dir, append([]string{"-find", "--"}, paths...)...)
		return packages, ctx.Err()
	}
	workspace := func() ([]*listed, error) { return workspacePackages(ctx, dir) }
	for _, source := range []func() ([]*listed, error){standardLibrary, oddlyNamed, workspace} {
		if len(wanted) == 0 {
			break
		}
		packages, err := source()
		if err != nil {
			return nil, err
		}
		for _, name := range slices.Sorted(maps.Keys(wanted)) {
			if found := choose(packages, name, wanted[name]); found != nil {
				imports = append(imports, &Decl{Kind: token.IMPORT, Key: name, Names: []string{name},
					Path: found.path, Cell: p.Cell.Number, Line: 1})
				delete(wanted, name)
			}
		}
	}
	return imports, nil
}

// qualifiers maps each undeclared X in an expression X.S to its selectors.
func (p *Program) qualifiers() map[string][]string {
	wanted := map[string][]string{}
	code := p.code()
	for _, d := range code {
		for _, ref := range d.Refs {
			if token.IsExported(ref.Selector) {
				wanted[ref.Name] = append(wanted[ref.Name], ref.Selector)
			}
		}
	}
	for _, d := range code {
		for _, name := range d.Names {
			delete(wanted, name)
		}
	}
	return wanted
}

// IsStandard reports whether an import path looks like the standard library's.
func IsStandard(importPath string) bool {
	first, _, _ := strings.Cut(importPath, "/")
	return !strings.Contains(first, ".")
}

func pathsOutsideStandard(imports []*Decl) []string {
	var paths []string
	for _, d := range imports {
		if !IsStandard(d.Path) {
			paths = append(paths, d.Path)
		}
	}
	return paths
}

var (
	majorVersion = regexp.MustCompile(`/v\d+$`)
	leadingName  = regexp.MustCompile(`^[\pL\d_]*`)
)

// UsualName returns the name that a package at this path has by convention.
func UsualName(importPath string) string {
	last := path.Base(majorVersion.ReplaceAllString(importPath, ""))
	return leadingName.FindString(strings.TrimPrefix(last, "go-"))
}
