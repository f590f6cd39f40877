// Package workspace makes and recognises a user's own folder of notebooks. That
// is a Go module which has nb as a tool.
package workspace

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Host begins the module path of a new workspace.
const Host = "workspace.local"

// Project is the module of the library and of nb.
const Project = "example.com/gsa"

const tool = Project + "/tools/nb"

// ModuleRoot returns the nearest folder at or above dir that holds a go.mod,
// or "" if there is none. The path dir must be absolute.
func ModuleRoot(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		if isModule(dir) {
			return dir
		}
		if filepath.Dir(dir) == dir {
			return ""
		}
	}
}

func isModule(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "go.mod"))
	return err == nil
}

// toolLine matches the directive, and its entry in a block.
var toolLine = regexp.MustCompile(`(?m)^\s*(tool\s+)?` + regexp.QuoteMeta(tool) + `\s*(//.*)?$`)

// Root returns the workspace that the absolute path dir lies in, or "".
func Root(dir string) string {
	root := ModuleRoot(dir)
	if module, _ := os.ReadFile(filepath.Join(root, "go.mod")); root == "" || !toolLine.Match(module) {
		return ""
	}
	return root
}

// Subfolders returns dir and the folders below it that may hold the user's
// notebooks. Like the go command, it passes over other modules, testdata, and
// names that begin with a dot or an underscore.
func Subfolders(dir string) (folders []string, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		folder, name := filepath.Join(dir, path), entry.Name()
		if path != "." && (strings.ContainsAny(name[:1], "._") || slices.Contains([]string{"testdata", "vendor"}, name) || isModule(folder)) {
			return fs.SkipDir
		}
		folders = append(folders, folder)
		return nil
	})
	return folders, err
}
