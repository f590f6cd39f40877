package assist

import (
	"context"
	"go/parser"
	"go/types"

	"example.com/gsa/tools/nb/internal/cell"
)

// Initialisers returns the package-level variables of a whole program with
// their types, in the order in which Go initialises them.
func (p *Packages) Initialisers(ctx context.Context, program *cell.Program, imports []*cell.Decl) ([]*types.Initializer, error) {
	var paths []string
	for _, d := range imports {
		paths = append(paths, d.Path)
	}
	p.build(ctx, paths)
	file, err := parser.ParseFile(p.files, "", program.Source(imports), parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	_, info, err := p.check(file)
	return info.InitOrder, err
}
