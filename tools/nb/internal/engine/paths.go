package engine

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"example.com/gsa/tools/nb/internal/workspace"
)

// A pathHider replaces this machine's folders by names that hold anywhere.
type pathHider struct {
	names   map[string]string
	pattern *regexp.Regexp // a known folder, with what stands before it and the rest of its last word
}

var goFolders = sync.OnceValues(func() (map[string]string, error) {
	out, err := exec.Command("go", "env", "-json", "GOROOT", "GOMODCACHE", "GOCACHE").Output()
	if err != nil {
		return nil, fmt.Errorf("go env: %w", err)
	}
	var folders map[string]string
	err = json.Unmarshal(out, &folders)
	return folders, err
})

func newPathHider(notebookDir, buildDir string) (*pathHider, error) {
	folders, err := goFolders()
	if err != nil {
		return nil, err
	}
	h := &pathHider{names: map[string]string{}}
	if home, err := os.UserHomeDir(); err == nil {
		h.add(home, "~")
	}
	for name, dir := range folders {
		h.add(dir, "$"+name)
	}
	if root := workspace.ModuleRoot(notebookDir); root != "" {
		relative, _ := filepath.Rel(notebookDir, root) // both are absolute
		h.add(root, filepath.ToSlash(relative))
	}
	h.add(notebookDir, ".")
	h.add(buildDir, "$GONB_TMP_DIR")
	dirs := slices.SortedFunc(maps.Keys(h.names), func(a, b string) int { return len(b) - len(a) })
	for i, dir := range dirs {
		dirs[i] = regexp.QuoteMeta(dir)
	}
	h.pattern = regexp.MustCompile(`(^|[^\pL\d_.<])(` + strings.Join(dirs, "|") + `)((?:\.?[\pL\d_-])*)`)
	return h, nil
}

func (h *pathHider) add(dir, name string) {
	if !filepath.IsAbs(dir) || filepath.Dir(dir) == dir {
		return
	}
	h.names[dir], h.names[filepath.ToSlash(dir)] = name, name
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		h.names[target] = name
	}
}

func (h *pathHider) hide(text string) string {
	if !slices.ContainsFunc(slices.Collect(maps.Keys(h.names)), func(dir string) bool { return strings.Contains(text, dir) }) {
		return text // much quicker than the pattern, on a megabyte of script
	}
	return h.pattern.ReplaceAllStringFunc(text, func(match string) string {
		parts := h.pattern.FindStringSubmatch(match)
		if parts[3] != "" { // another folder, whose name only starts the same
			return match
		}
		return parts[1] + h.names[parts[2]]
	})
}
