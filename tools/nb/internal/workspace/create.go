package workspace

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// Starter is the notebook that a new workspace has.
const Starter = "start.ipynb"

//go:embed starter
var starter embed.FS

// Create makes a workspace in dir, which may hold the user's files already. It
// writes nothing if that would replace one of them.
func Create(ctx context.Context, dir string) error {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	clone, err := findClone(ctx)
	if err != nil {
		return err
	}
	if root := Root(absolute); root != "" {
		return fmt.Errorf("%s is a workspace already, and notebooks work in all its subfolders", root)
	}
	files, err := contents(ctx, clone, filepath.Base(absolute))
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil && name == ".gitignore" {
			delete(files, name)
		} else if err == nil {
			return fmt.Errorf("%s exists already: move it away, or choose another folder", filepath.Join(dir, name))
		}
	}
	if err := os.MkdirAll(filepath.Join(dir, "imports"), 0o777); err != nil {
		return err
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// findClone looks where the go command finds the project from here, and then
// where this program was built.
func findClone(ctx context.Context) (string, error) {
	_, source, _, _ := runtime.Caller(0)
	for _, dir := range []string{".", filepath.Dir(source)} {
		out, err := goCommand(ctx, dir, "list", "-m", "-f={{.Dir}}", Project)
		if clone := strings.TrimSpace(string(out)); err == nil && clone != "" {
			return clone, nil
		} else if errors.Is(err, exec.ErrNotFound) {
			return "", err
		}
	}
	return "", errors.New("a workspace points to a clone of " + Project + ": run nb new inside one")
}

var notInModulePath = regexp.MustCompile(`[^a-z0-9]+`)

// contents returns a workspace's files by name. Its go.mod and go.sum are the
// clone's, so it builds with the same versions and needs no network.
func contents(ctx context.Context, clone, folderName string) (map[string][]byte, error) {
	name := cmp.Or(strings.Trim(notInModulePath.ReplaceAllString(strings.ToLower(folderName), "-"), "-"), "notebooks")
	files, errs := map[string][]byte{}, make([]error, 6)
	files["go.mod"], errs[0] = goCommand(ctx, clone, "mod", "edit", "-print", "-module="+Host+"/"+name+"-notebooks",
		"-require="+Project+"@v0.0.0", "-replace="+Project+"="+clone, "-tool="+tool)
	files["go.sum"], errs[1] = os.ReadFile(filepath.Join(clone, "go.sum"))
	files["heatsink_runs.csv"], errs[2] = os.ReadFile(filepath.Join(clone, "notebooks", "heatsink_runs.csv"))
	files[Starter], errs[3] = starter.ReadFile("starter/" + Starter)
	files[".gitignore"], errs[4] = starter.ReadFile("starter/gitignore")
	files[filepath.Join("imports", "imports.go")], errs[5] = starter.ReadFile("starter/imports.go.txt")
	return files, errors.Join(errs...)
}

func goCommand(ctx context.Context, dir string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	var complaints bytes.Buffer
	cmd.Dir, cmd.Stderr = dir, &complaints
	cmd.Env = append(cmd.Environ(), "GOPROXY=off")
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w: %s", args[0], err, bytes.TrimSpace(complaints.Bytes()))
	}
	return out, nil
}
