package cell

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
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
	workspace := func() ([]*listed, error) {
		packages, _ := list(ctx, dir, "-deps", "work") // none, where there is no module
		return packages, ctx.Err()
	}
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
	notForImport = regexp.MustCompile(`(^|/)(internal|vendor)(/|$)`)
)

// UsualName returns the name that a package at this path has by convention.
func UsualName(importPath string) string {
	last := path.Base(majorVersion.ReplaceAllString(importPath, ""))
	return leadingName.FindString(strings.TrimPrefix(last, "go-"))
}

// A listed package is one that the go command knows.
type listed struct {
	path, name, dir string
	files           []string
}

var standardLibrary = sync.OnceValues(func() ([]*listed, error) {
	return list(context.Background(), string(filepath.Separator), "-find", "std")
})

func list(ctx context.Context, dir string, args ...string) ([]*listed, error) {
	const format = "-f={{.ImportPath}}\t{{.Name}}\t{{.Dir}}\t{{join .GoFiles \"\\t\"}}"
	cmd := exec.CommandContext(ctx, "go", append([]string{"list", "-e", "-buildvcs=false", "-mod=readonly", format}, args...)...)
	var complaints bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &complaints
	cmd.Env = append(cmd.Environ(), "GOPROXY=off", "GOWORK=")
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w: %s", err, bytes.TrimSpace(complaints.Bytes()))
	}
	var packages []*listed
	for line := range strings.Lines(string(out)) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if len(fields) > 3 && !notForImport.MatchString(fields[0]) {
			packages = append(packages, &listed{fields[0], fields[1], fields[2], fields[3:]})
		}
	}
	return packages, nil
}

// lastResorts give way to a package of the same name that serves as well.
var lastResorts = []string{"math/rand", "html/template"}

// choose returns the package of that name which exports all the selectors. If
// none does it returns the likeliest, so that the compiler names the selector.
func choose(packages []*listed, name string, selectors []string) *listed {
	named := slices.DeleteFunc(slices.Clone(packages), func(p *listed) bool { return p.name != name })
	if len(named) == 0 {
		return nil
	}
	slices.SortFunc(named, func(a, b *listed) int {
		return cmp.Or(slices.Index(lastResorts, a.path)-slices.Index(lastResorts, b.path), cmp.Compare(a.path, b.path))
	})
	for _, p := range named {
		if len(named) == 1 || p.exports(selectors) {
			return p
		}
	}
	return named[0]
}

func (p *listed) exports(selectors []string) bool {
	declared := map[string]bool{}
	for _, name := range p.files {
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(p.dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			continue
		}
		ast.Inspect(file, func(node ast.Node) bool {
			switch node := node.(type) {
			case *ast.File, *ast.GenDecl:
				return true
			case *ast.FuncDecl:
				declared[node.Name.Name] = declared[node.Name.Name] || node.Recv == nil
			case *ast.TypeSpec:
				declared[node.Name.Name] = true
			case *ast.ValueSpec:
				for _, id := range node.Names {
					declared[id.Name] = true
				}
			}
			return false
		})
	}
	return !slices.ContainsFunc(selectors, func(s string) bool { return !declared[s] })
}
