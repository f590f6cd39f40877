package main

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"example.com/gsa/tools/nb/internal/engine"
	"example.com/gsa/tools/nb/internal/notebook"
)

// A reader keeps the pictures that cells show.
type reader struct{ pictures []string }

func (*reader) Stream(_, _ string) {}

func (r *reader) Display(d engine.Display) {
	if png, ok := d.Data["image/png"].([]byte); ok {
		r.pictures = append(r.pictures, string(png))
	}
}

// courseFolder has the files that the project's notebooks read, so that what they write touches nothing else.
func courseFolder(t *testing.T) string {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("it runs whole notebooks, with their shell lines")
	}
	root := t.TempDir()
	check(t, os.CopyFS(filepath.Join(root, "docs/example"), os.DirFS("../../docs/example")))
	writeFile(t, filepath.Join(root, "notebooks/heatsink_runs.csv"), readFile(t, "../../notebooks/heatsink_runs.csv"))
	return filepath.Join(root, "notebooks")
}

// read runs a notebook's first cells in a new kernel, after some edits, which may break its claims.
// Of a cell that lacks the pattern it takes only the declarations.
func read(t *testing.T, dir, name, pattern string, cells int, edits ...string) *reader {
	project, err := filepath.Abs("../..")
	check(t, err)
	n, err := notebook.ReadGo(filepath.Join(project, "notebooks", name+".ipynb"))
	check(t, err)
	session, err := engine.New(dir)
	check(t, err)
	defer session.Close()
	r, edit := &reader{}, strings.NewReplacer(append(edits, "$GONB_DIR/..", project)...)
	for _, c := range n.Cells {
		source := string(c.Source)
		if !regexp.MustCompile(pattern).MatchString(source) {
			source, _, _ = strings.Cut(source, "%%\n")
		}
		if !c.Runs() || c.Number > cells || source == "" {
			continue
		}
		if err := session.Execute(t.Context(), c.Number, edit.Replace(source), r); err != nil && !strings.Contains(err.Error(), "claim does not hold") {
			t.Fatalf("%s, cell %d: %v", name, c.Number, err)
		}
	}
	return r
}

func TestEveryPictureFollowsAnEdit(t *testing.T) {
	dir := courseFolder(t)
	for _, c := range []struct {
		name            string
		cells, pictures int
		edits           [][]string
	}{
		{"02_dgsms_and_slopes", 3, 2, [][]string{{"math.Sin(2*math.Pi*x)", "math.Sin(3*math.Pi*x)"}}},
		{"03_acquisitions", 9, 4, [][]string{{"0.04, 0.2,", "0.04, 0.1,"}, {"12*x-4", "9*x-4"}}},
		{"04_entropy", 5, 5, [][]string{{"mean = 1.0", "mean = 1.5"}}},
		{"09_beyond_the_paper", 2, 1, [][]string{{"0.04, 0.2,", "0.04, 0.1,"}}},
	} {
		before := read(t, dir, c.name, `show\.(Figure|Chart)`, c.cells).pictures
		for _, edit := range c.edits {
			// A claim stands behind its cell's pictures, so one that fails costs none of them.
			after := read(t, dir, c.name, `show\.(Figure|Chart)`, c.cells, edit...).pictures
			if len(before) != c.pictures || len(after) != c.pictures {
				t.Fatalf("%s has %d pictures, and %d after the edit %q; want %d", c.name, len(before), len(after), edit, c.pictures)
			}
			for k := range before {
				if before[k] == after[k] {
					t.Errorf("picture %d of %s is the same after the edit %q", k+1, c.name, edit)
				}
			}
		}
	}
}

func TestStudiesOutlastTheKernel(t *testing.T) {
	dir := courseFolder(t)
	for name, study := range map[string]string{"10_your_own_simulator": "heatsink", "13_exploring_a_table": "slow-heatsink"} {
		var journals []string
		for range 2 {
			read(t, dir, name, `study\.`, 99, "Budget: 30", "Budget: 9", "Budget: 20", "Budget: 9", "time.Second / 2", "0")
			journals = append(journals, readFile(t, filepath.Join(dir, "studies", study, "journal.jsonl")))
		}
		if !strings.HasPrefix(journals[1], journals[0]) || strings.Count(journals[1], `"event":"result"`) != 9 {
			t.Errorf("%s: one kernel left\n%s\nand the next\n%s", name, journals[0], journals[1])
		}
	}
}
