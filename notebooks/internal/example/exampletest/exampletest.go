// Package exampletest checks an example against the outputs in its notebook.
package exampletest

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/notebooks/internal/example"
)

// Main is the example's TestMain. It lets the test binary stand in for the
// program, so that no second binary is built.
func Main(m *testing.M, steps []example.Step) {
	example.ServeCell(steps)
	m.Run()
}

// Compare takes the steps in a temporary folder, and fails if one of them
// fails or if a cell puts out something else than the notebook has stored.
func Compare(t *testing.T, notebook string, steps []example.Step) {
	t.Helper()
	cells, err := readCodeCells(notebook)
	if err != nil {
		t.Fatal(err)
	}
	root := t.TempDir()
	dir, err := copyData(root)
	if err != nil {
		t.Fatal(err)
	}
	pipe := filepath.Join(t.TempDir(), "displays")
	player := &example.Player{
		Dir: dir,
		Env: []string{"GONB_PIPE=" + pipe, "GONB_PIPE_BACK=", "GONB_TMP_DIR=" + t.TempDir(),
			"GORACE=atexit_sleep_ms=0 " + os.Getenv("GORACE")},
	}
	if len(steps) > 0 && steps[len(steps)-1].Cell > len(cells) {
		t.Fatal("the example has more cells than the notebook: run nb convert")
	}
	for i, stored := range cells {
		got, err := play(player, steps, i+1, pipe)
		if err != nil {
			t.Fatalf("cell %d: %v", i+1, err)
		}
		if err := stored.compare(got); err != nil {
			t.Errorf("cell %d: %v", i+1, err)
		}
	}
}

// play takes the steps of one cell.
func play(player *example.Player, steps []example.Step, cell int, pipe string) (transcript, error) {
	if err := os.WriteFile(pipe, nil, 0o600); err != nil {
		return transcript{}, err
	}
	var stdout, stderr strings.Builder
	player.Stdout, player.Stderr = &stdout, &stderr
	for _, step := range steps {
		if step.Cell != cell {
			continue
		}
		if err := player.Play(step); err != nil {
			return transcript{}, fmt.Errorf("%w\n%s%s", err, &stdout, &stderr)
		}
	}
	displays, err := readDisplays(pipe)
	return transcript{strings.ReplaceAll(stdout.String(), player.Dir, "."), displays}, err
}

// copyData fills the temporary folder with the files that the example reads, so
// that what it writes touches nothing else. It returns the folder to work in.
func copyData(root string) (string, error) {
	data, err := example.ReadData(".")
	if data == nil {
		return filepath.Join(root, "notebooks"), errors.Join(err, copyProject(root))
	}
	dir := filepath.Join(root, data.Folder)
	errs := []error{os.MkdirAll(dir, 0o755)}
	for _, file := range data.Files {
		to := filepath.Join(root, file)
		errs = append(errs, os.MkdirAll(filepath.Dir(to), 0o755), copyFile(os.DirFS(example.DataFolder), file, to))
	}
	return dir, errors.Join(errs...)
}

// copyProject gives root the project's layout and the files that its notebooks read.
func copyProject(root string) error {
	project := os.DirFS(filepath.Join("..", "..", "..")) // seen from notebooks/examples/NAME
	errs := []error{os.MkdirAll(filepath.Join(root, "figures", "paper"), 0o755)}
	for _, folder := range []string{"notebooks", "figures/data", "docs/example"} {
		errs = append(errs, fs.WalkDir(project, folder, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case errors.Is(err, fs.ErrNotExist):
				return nil
			case err != nil:
				return err
			case entry.IsDir() && (strings.HasPrefix(entry.Name(), ".") || slices.Contains(notData, path)):
				return fs.SkipDir
			case entry.IsDir():
				return os.MkdirAll(filepath.Join(root, path), 0o755)
			case !entry.Type().IsRegular() || strings.HasPrefix(entry.Name(), ".") || filepath.Ext(path) == ".ipynb":
				return nil
			}
			return copyFile(project, path, filepath.Join(root, path))
		}))
	}
	return errors.Join(errs...)
}

// notData are the folders of code, and that of the runs which a reader has made.
var notData = []string{"notebooks/example", "notebooks/examples", "notebooks/internal", "notebooks/show", "notebooks/studies"}

func copyFile(from fs.FS, path, to string) error {
	info, err := fs.Stat(from, path)
	if err != nil {
		return err
	}
	data, err := fs.ReadFile(from, path)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, info.Mode().Perm()|0o600)
}
