package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/tools/nb/internal/cell"
	"example.com/gsa/tools/nb/internal/workspace"
)

var (
	undefinedName  = regexp.MustCompile(`(?m): undefined: ([\pL\d_]+)$`)
	missingPackage = regexp.MustCompile(`package (\S+) is not in std|"(\S+)" is relative|(?:module providing|module provides) package ([^\s:;]+)`)
)

// withHints adds a line to the compiler's error for each fault whose cause is certain.
func (s *Session) withHints(ctx context.Context, p *cell.Program, err error) error {
	var hints []string
	for _, match := range undefinedName.FindAllStringSubmatch(err.Error(), -1) {
		hints = append(hints, s.nameHint(ctx, p, match[1]))
	}
	for _, wanted := range missingPackages(err) {
		hints = append(hints, s.importHint(ctx, wanted))
	}
	for k, hint := range hints {
		if hint != "" && !slices.Contains(hints[:k], hint) {
			err = fmt.Errorf("%w\nhint: %s", err, hint)
		}
	}
	return err
}

// noteLocals remembers which cell's values a later one may look for in vain.
func (s *Session) noteLocals(p *cell.Program) {
	for name, lasts := range p.Locals() {
		if lasts {
			s.locals[name] = p.Cell.Number
		}
	}
}

func (s *Session) nameHint(ctx context.Context, p *cell.Program, name string) string {
	if _, own := p.Locals()[name]; own { // it is only out of scope
		return ""
	}
	if label := s.locals[name]; label != 0 {
		return fmt.Sprintf("%s was declared below %%%% in cell %d, and nothing there outlives its cell: compute it again, or declare a func or var above %%%%",
			name, s.numbers[label])
	}
	for _, source := range goFiles(s.dir) {
		file, err := parser.ParseFile(token.NewFileSet(), source, nil, 0)
		if err != nil || file.Name.Name != "main" || file.Scope.Lookup(name) == nil { //nolint:staticcheck // It needs no types.
			continue
		}
		hint := fmt.Sprintf("%s is in %s, which cells do not see: move it into a cell", name, filepath.Base(source))
		if m := s.enclosingModule(ctx); m.root != "" {
			hint += fmt.Sprintf(", or export it from a package in a subfolder and import %q", m.importPath(filepath.Join(s.dir, "FOLDER")))
		}
		return hint
	}
	return ""
}

func (s *Session) importHint(ctx context.Context, wanted string) string {
	m := s.enclosingModule(ctx)
	switch {
	case m.root == "" && within(wanted, workspace.Project):
		return "this notebook is in no folder that knows the library: in its clone, run go run ./tools/nb new FOLDER"
	case m.provides(wanted) && !s.isSetUp():
		return "first run a cell with these two lines, which let the others import the module around the notebook:\n!*" + anyDepthLine + "\n%noautoget"
	}
	first, _, _ := strings.Cut(wanted, "/")
	// Nobody publishes under these, so the path is a guess at one of the user's folders.
	if cell.IsStandard(wanted) || first == "." || first == ".." || first == workspace.Host {
		for rest := wanted; rest != "" && m.root != ""; _, rest, _ = strings.Cut(rest, "/") {
			for _, base := range []string{s.dir, m.root} {
				dir := filepath.Join(base, rest)
				if right := m.importPath(dir); len(goFiles(dir)) > 0 && workspace.ModuleRoot(dir) == m.root && right != wanted {
					return fmt.Sprintf("import your folder %s as %q", filepath.Base(dir), right)
				}
			}
		}
		return ""
	}
	// In a module that is there already, the path is more likely misspelt.
	if s.autoGet || m.provides(wanted) {
		return ""
	}
	shell := "!*"
	if s.isSetUp() && m.root != "" {
		shell = "!"
	}
	return fmt.Sprintf("to fetch its module, run %sgo get %s in a cell", shell, wanted)
}

// isSetUp reports whether a go.work joins the build folder to other modules.
func (s *Session) isSetUp() bool {
	_, err := os.Stat(s.build.path("go.work"))
	return err == nil
}

// missesOwnPackage reports whether the compiler lacks a package of the library or of the module around the
// notebook. Neither is to be fetched.
func (s *Session) missesOwnPackage(ctx context.Context, err error) bool {
	if module, _ := os.ReadFile(s.build.path("go.mod")); strings.Contains(string(module), "replace") {
		return false // a cell has said where to find it
	}
	own := s.enclosingModule(ctx).Module.Path
	return slices.ContainsFunc(missingPackages(err), func(wanted string) bool { return within(wanted, own) || within(wanted, workspace.Project) })
}

func missingPackages(err error) (paths []string) {
	for _, match := range missingPackage.FindAllStringSubmatch(err.Error(), -1) {
		paths = append(paths, strings.Join(match[1:], ""))
	}
	return paths
}

func within(importPath, module string) bool { return strings.HasPrefix(importPath+"/", module+"/") }

// goFiles returns those of a folder, without its tests.
func goFiles(dir string) (files []string) {
	entries, _ := os.ReadDir(dir) // what cannot be read gives no hint
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			files = append(files, filepath.Join(dir, name))
		}
	}
	return files
}

// A module is a go.mod, as go mod edit prints it.
type module struct {
	Module  named
	Require []named
	root    string
}

type named struct{ Path string }

// enclosingModule has no root if the current folder is in none.
func (s *Session) enclosingModule(ctx context.Context) module {
	m := module{root: workspace.ModuleRoot(s.dir)}
	out, err := s.process(ctx, s.dir, "go", "mod", "edit", "-json").Output()
	if err != nil || json.Unmarshal(out, &m) != nil {
		return module{}
	}
	return m
}

func (m module) provides(importPath string) bool {
	return slices.ContainsFunc(append(m.Require, m.Module), func(n named) bool { return within(importPath, n.Path) })
}

func (m module) importPath(dir string) string {
	relative, _ := filepath.Rel(m.root, dir) // both are absolute
	return path.Join(m.Module.Path, filepath.ToSlash(relative))
}
