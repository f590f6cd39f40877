package convert

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/tools/nb/internal/notebook"
)

// A Folder is a project's folder of notebooks, with examples/ inside it.
type Folder struct {
	dir     string
	runtime string // the import path of the package example
}

// Open returns the folder of notebooks at dir.
func Open(ctx context.Context, dir string) (*Folder, error) {
	cmd := exec.CommandContext(ctx, "go", "list", "-find", "-buildvcs=false", "./internal/example")
	cmd.Dir = dir
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("examples need the package in %s, which go list does not find: %w", filepath.Join(dir, "internal", "example"), err)
	}
	return &Folder{dir, strings.TrimSpace(string(out))}, nil
}

var notInImportPath = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// ExampleDir returns the folder of a notebook's example, under a name that the
// go command accepts and does not pass over.
func (f *Folder) ExampleDir(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	name = strings.Trim(notInImportPath.ReplaceAllString(name, "-"), "-_")
	if slices.Contains([]string{"", "testdata", "vendor"}, name) {
		name = strings.TrimSuffix("notebook-"+name, "-")
	}
	return filepath.Join(f.dir, "examples", name)
}

// files returns the files of a notebook's example, by name. They depend on the
// cells and not on the outputs, which the test reads from the notebook itself.
// A notebook from elsewhere is copied into the example for that.
func (f *Folder) files(ctx context.Context, path string) (map[string][]byte, error) {
	n, err := notebook.ReadGo(path)
	if err != nil {
		return nil, err
	}
	var code strings.Builder
	for _, c := range n.Cells {
		for _, o := range c.Outputs {
			if o.Type == notebook.Error {
				summary, _, _ := strings.Cut(o.ErrorValue, "\n")
				return nil, fmt.Errorf("cell %d holds an error (%s): mend it and run nb run", c.Number, summary)
			}
		}
		if c.Runs() {
			code.WriteString(string(c.Source) + "\n")
		}
	}
	parts, err := read(ctx, n, f.dir)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	stored := "../../" + filepath.Base(path)
	if !sameFile(filepath.Dir(path), f.dir) {
		stored = filepath.Base(path)
		if files[stored], err = n.Bytes(); err != nil {
			return nil, err
		}
	}
	files["main.go"], files["main_test.go"], err = write(parts, code.String(), f.runtime, stored)
	return files, err
}

func sameFile(a, b string) bool {
	aInfo, aErr := os.Stat(a)
	bInfo, bErr := os.Stat(b)
	return aErr == nil && bErr == nil && os.SameFile(aInfo, bInfo)
}

// Convert writes a notebook's example. It overwrites only what it has written.
func (f *Folder) Convert(ctx context.Context, path string) error {
	files, err := f.files(ctx, path)
	if err != nil {
		return err
	}
	dir := f.ExampleDir(path)
	for _, name := range goFiles {
		if old, err := readText(filepath.Join(dir, name)); err == nil && len(old) > 0 && !bytes.HasPrefix(old, []byte(header)) {
			return fmt.Errorf("%s was not written by nb convert: move it away", filepath.Join(dir, name))
		}
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

var goFiles = []string{"main.go", "main_test.go"}

// Check reports a stored error, or an example that is not what Convert would write.
func (f *Folder) Check(ctx context.Context, path string) error {
	files, err := f.files(ctx, path)
	if err != nil {
		return err
	}
	for _, name := range goFiles {
		file := filepath.Join(f.ExampleDir(path), name)
		if old, err := readText(file); err != nil {
			return fmt.Errorf("%s is missing: run nb convert", file)
		} else if !bytes.Equal(old, files[name]) {
			return fmt.Errorf("%s is stale: run nb convert", file)
		}
	}
	return nil
}

// readText undoes the line ends that Git gives a checkout on Windows.
func readText(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), err
}

// Others returns the generated examples that belong to none of the notebooks:
// the copies of notebooks that some of them hold, and the folders of the rest,
// whose notebook has gone.
func (f *Folder) Others(paths []string) (copies, orphans []string) {
	owned := map[string]bool{}
	for _, path := range paths {
		owned[f.ExampleDir(path)] = true
	}
	examples, _ := os.ReadDir(filepath.Join(f.dir, "examples")) // there may be none yet
	for _, example := range examples {
		dir := filepath.Join(f.dir, "examples", example.Name())
		if main, _ := readText(filepath.Join(dir, "main.go")); owned[dir] || !bytes.HasPrefix(main, []byte(header)) {
			continue
		}
		entries, _ := os.ReadDir(dir)
		if i := slices.IndexFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) == ".ipynb" }); i >= 0 {
			copies = append(copies, filepath.Join(dir, entries[i].Name()))
		} else {
			orphans = append(orphans, dir)
		}
	}
	return copies, orphans
}

// Remove deletes an example's generated files, and its folder if that empties it.
func Remove(dir string) error {
	for _, name := range goFiles {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	_ = os.Remove(dir) // fails if the user keeps something else there
	return nil
}

// Clash reports two notebooks whose examples would share a folder, also on a
// file system that ignores case.
func (f *Folder) Clash(paths []string) error {
	owners := map[string][]string{}
	for _, path := range paths {
		dir := strings.ToLower(f.ExampleDir(path))
		if !slices.ContainsFunc(owners[dir], func(other string) bool { return other == path || sameFile(other, path) }) {
			owners[dir] = append(owners[dir], path)
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(owners)) {
		if both := owners[dir]; len(both) > 1 {
			return fmt.Errorf("%s and %s would both become %s: rename one", both[0], both[1], f.ExampleDir(both[0]))
		}
	}
	return nil
}
