package cell

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A Catalog holds the packages that a cell can name without importing them.
type Catalog struct{ standard, workspace []*listed }

// NewCatalog lists the standard library, and the module or workspace at dir.
func NewCatalog(ctx context.Context, dir string) (*Catalog, error) {
	standard, err := standardLibrary()
	if err != nil {
		return nil, err
	}
	workspace, err := workspacePackages(ctx, dir)
	return &Catalog{standard, workspace}, err
}

// Names returns each package's name by its import path.
func (c *Catalog) Names() map[string]string {
	names := map[string]string{}
	for _, p := range slices.Concat(c.standard, c.workspace) {
		if p.name != "main" {
			names[p.path] = p.name
		}
	}
	return names
}

// Infer returns the path that [Program.Imports] finds for a name with these
// selectors, or "" if there is none.
func (c *Catalog) Infer(name string, selectors []string) string {
	if found := cmp.Or(choose(c.standard, name, selectors), choose(c.workspace, name, selectors)); found != nil {
		return found.path
	}
	return ""
}

// A listed package is one that the go command knows.
type listed struct {
	path, name, dir string
	files           []string
}

var standardLibrary = sync.OnceValues(func() ([]*listed, error) {
	return list(context.Background(), string(filepath.Separator), "-find", "std")
})

// workspacePackages lists those of the module or workspace at dir, and all that they import.
func workspacePackages(ctx context.Context, dir string) ([]*listed, error) {
	packages, _ := list(ctx, dir, "-deps", "work") // none, where there is no module
	return packages, ctx.Err()
}

var notForImport = regexp.MustCompile(`(^|/)(internal|vendor)(/|$)`)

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
