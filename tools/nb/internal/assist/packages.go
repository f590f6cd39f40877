package assist

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"

	"example.com/gsa/tools/nb/internal/cell"
)

// Packages loads the types of what cells import, from the compiler's own
// output. It keeps what it has loaded, and so sees no later edit.
type Packages struct {
	dir      string
	env      []string
	files    *token.FileSet
	importer types.Importer
	built    map[string]builtPackage // by import path
	catalog  *cell.Catalog
}

// A builtPackage is what go list says of one.
type builtPackage struct {
	ImportPath, Name, Dir, Export string
	GoFiles                       []string
}

// NewPackages finds packages as the go command does in dir, but never fetches one.
func NewPackages(dir string, env []string) *Packages {
	p := &Packages{dir: dir, env: slices.Concat(env, []string{"GOPROXY=off", "GOWORK=", "PWD=" + dir}),
		files: token.NewFileSet(), built: map[string]builtPackage{}}
	p.importer = importer.ForCompiler(p.files, "gc", func(path string) (io.ReadCloser, error) {
		if p.built[path].Export == "" {
			return nil, fmt.Errorf("%s is missing or does not compile", path)
		}
		return os.Open(p.built[path].Export)
	})
	return p
}

// build compiles the packages that are new, unless Go's cache has them. One
// that fails is left out, and the type checker does without it.
func (p *Packages) build(ctx context.Context, paths []string) {
	paths = slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return p.built[path].Export != "" })
	if len(paths) == 0 {
		return
	}
	cmd := exec.CommandContext(ctx, "go", append([]string{"list", "-e", "-export", "-buildvcs=false", "-mod=readonly",
		"-json=ImportPath,Name,Dir,Export,GoFiles", "--"}, paths...)...)
	cmd.Dir, cmd.Env = p.dir, p.env
	out, _ := cmd.Output()
	for decoder := json.NewDecoder(bytes.NewReader(out)); ; {
		var built builtPackage
		if decoder.Decode(&built) != nil {
			return
		}
		p.built[built.ImportPath] = built
	}
}

// known returns the packages that need no import, or none if they cannot be listed.
func (p *Packages) known(ctx context.Context) *cell.Catalog {
	if p.catalog == nil {
		catalog, err := cell.NewCatalog(ctx, p.dir)
		if err != nil {
			return &cell.Catalog{}
		}
		p.catalog = catalog
	}
	return p.catalog
}
