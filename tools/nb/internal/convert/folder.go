package convert

import (
	"bytes"
	"cmp"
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

// A Folder is a project's folder of notebooks, or a workspace, with examples/ inside it.
type Folder struct {
	dir       string
	runtime   string // the import path of the package example
	workspace bool
}

// Open returns the project's folder of notebooks at dir.
func Open(ctx context.Context, dir string) (*Folder, error) {
	return open(ctx, &Folder{dir: dir}, "./internal/example")
}

// OpenWorkspace returns the workspace at dir, whose subfolders count too.
func OpenWorkspace(ctx context.Context, dir string) (*Folder, error) {
	return open(ctx, &Folder{dir: dir, workspace: true}, "example.com/gsa/notebooks/example")
}

func open(ctx context.Context, f *Folder, runtime string) (*Folder, error) {
	cmd := exec.CommandContext(ctx, "go", "list", "-find", "-buildvcs=false", runtime)
	var complaints bytes.Buffer
	cmd.Dir, cmd.Stderr = f.dir, &complaints
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("examples need the package %s, which go list does not find from %s: %w: %s",
			runtime, f.dir, err, bytes.TrimSpace(complaints.Bytes()))
	}
	f.runtime = strings.TrimSpace(string(out))
	return f, nil
}

// inside returns a notebook's path from the folder, with slashes, or "" for a
// notebook from elsewhere.
func (f *Folder) inside(path string) string {
	name := filepath.Base(path)
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil || IsExample(dir) {
		return ""
	}
	for ; !sameFile(dir, f.dir); dir = filepath.Dir(dir) {
		if !f.workspace || dir == filepath.Dir(dir) {
			return ""
		}
		name = filepath.Base(dir) + "/" + name
	}
	return name
}

// IsExample reports whether Convert has written the folder.
func IsExample(dir string) bool {
	main, _ := readText(filepath.Join(dir, "main.go"))
	return bytes.HasPrefix(main, []byte(header))
}

var notInImportPath = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// ExampleDir returns the folder of a notebook's example, under a name that the
// go command accepts and does not pass over.
func (f *Folder) ExampleDir(path string) string {
	name := strings.TrimSuffix(cmp.Or(f.inside(path), filepath.Base(path)), filepath.Ext(path))
	name = strings.Trim(notInImportPath.ReplaceAllString(name, "-"), "-_")
	if slices.Contains([]string{"", "testdata", "vendor"}, name) {
		name = strings.TrimSuffix("notebook-"+name, "-")
	}
	return filepath.Join(f.dir, "examples", name)
}

// files returns the files of a notebook's example, by name. They depend on the
// cells and not on the outputs, which the test reads from the notebook itself.
// A notebook from elsewhere is copied into the example for that. Data files are
// copied too, unless the notebook is the project's own.
func (f *Folder) files(ctx context.Context, path string) (map[string]content, error) {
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
	files := map[string]content{}
	if (f.workspace || f.inside(path) == "") && !IsExample(filepath.Dir(path)) {
		if files, err = f.dataFiles(filepath.Dir(path), parts); err != nil {
			return nil, err
		}
	}
	stored := "../../" + f.inside(path)
	if f.inside(path) == "" {
		stored = filepath.Base(path)
		text, err := n.Bytes()
		if err != nil {
			return nil, err
		}
		files[stored] = content{bytes: text}
	}
	main, test, err := write(parts, code.String(), f.runtime, stored)
	files["main.go"], files["main_test.go"] = content{bytes: main}, content{bytes: test}
	return files, err
}

func sameFile(a, b string) bool {
	aInfo, aErr := os.Stat(a)
	bInfo, bErr := os.Stat(b)
	return aErr == nil && bErr == nil && os.SameFile(aInfo, bInfo)
}

// Convert writes a notebook's example, and returns how many data files went with
// it. It overwrites only what it has written.
func (f *Folder) Convert(ctx context.Context, path string) (copied int, err error) {
	files, err := f.files(ctx, path)
	if err != nil {
		return 0, err
	}
	dir := f.ExampleDir(path)
	for _, name := range goFiles {
		if old, err := readText(filepath.Join(dir, name)); err == nil && len(old) > 0 && !bytes.HasPrefix(old, []byte(header)) {
			return 0, fmt.Errorf("%s was not written by nb convert: move it away", filepath.Join(dir, name))
		}
	}
	if !IsExample(filepath.Dir(path)) { // a notebook's copy has no other data than its example's
		if err := removeData(dir, files); err != nil {
			return 0, err
		}
	}
	for name, content := range files {
		if err := content.write(filepath.Join(dir, name)); err != nil {
			return 0, err
		}
		if strings.HasPrefix(name, dataFolder+"/") {
			copied++
		}
	}
	return copied, nil
}

// A content is what a file of an example holds.
type content struct {
	bytes      []byte
	executable bool
}

func (c content) write(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if err := os.WriteFile(path, c.bytes, 0o644); err != nil || !c.executable {
		return err
	}
	return os.Chmod(path, 0o755)
}

var goFiles = []string{"main.go", "main_test.go"}

// Check reports a stored error, or an example that is not what Convert would write.
func (f *Folder) Check(ctx context.Context, path string) error {
	files, err := f.files(ctx, path)
	if err != nil {
		return err
	}
	delete(files, filepath.Base(path)) // a copy is checked against itself
	for _, name := range slices.Concat(goFiles, slices.Sorted(maps.Keys(files))) {
		file := filepath.Join(f.ExampleDir(path), name)
		if old, err := readText(file); err != nil {
			return fmt.Errorf("%s is missing: run nb convert", file)
		} else if !bytes.Equal(old, unixLines(files[name].bytes)) {
			return fmt.Errorf("%s is stale: run nb convert", file)
		}
	}
	return nil
}

func readText(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	return unixLines(data), err
}

// unixLines undoes the line ends that Git gives a checkout on Windows.
func unixLines(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")) }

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
		if owned[dir] || !IsExample(dir) {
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
	if err := removeData(dir, nil); err != nil {
		return err
	}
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
