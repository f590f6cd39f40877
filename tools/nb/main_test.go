package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(text), 0o644))
}

func editFile(t *testing.T, path, old, replacement string) {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	if !strings.Contains(string(data), old) {
		t.Fatalf("%s lacks %q", path, old)
	}
	writeFile(t, path, strings.ReplaceAll(string(data), old, replacement))
}

// writeNotebook tags a cell as volatile if it mentions time.Now.
func writeNotebook(t *testing.T, path string, sources ...string) {
	t.Helper()
	var cells []map[string]any
	for _, source := range sources {
		cell := map[string]any{"cell_type": "code", "source": source}
		if strings.Contains(source, "time.Now") {
			cell["metadata"] = map[string]any{"tags": []string{"volatile"}}
		}
		cells = append(cells, cell)
	}
	data, err := json.Marshal(map[string]any{"nbformat": 4, "cells": cells})
	check(t, err)
	writeFile(t, path, string(data))
}

// enterProject moves into a small project with our support for examples.
func enterProject(t *testing.T) {
	root := t.TempDir()
	check(t, os.CopyFS(filepath.Join(root, "notebooks", "internal"), os.DirFS("../../notebooks/internal")))
	t.Chdir(root)
	writeFile(t, "go.mod", "module example.com/gsa\n\ngo 1.26.0\n")
}

// nb runs a command line, and checks its exit status and a part of what it says.
func nb(t *testing.T, line string, status int, says string) {
	t.Helper()
	var out strings.Builder
	got := execute(t.Context(), strings.Fields(line), &out, &out)
	if got != status || !strings.Contains(filepath.ToSlash(out.String()), says) {
		t.Fatalf("nb %s: got status %d and\n%s\nwant %d and %q", line, got, &out, status, says)
	}
}

func goCommand(t *testing.T, line string, passes bool, says string) {
	t.Helper()
	out, err := exec.Command("go", strings.Fields(line)...).CombinedOutput()
	if (err == nil) != passes || !strings.Contains(string(out), says) {
		t.Fatalf("go %s: got %v and\n%s\nwant %q", line, err, out, says)
	}
}

func TestFromNotebookToTestedProgram(t *testing.T) {
	enterProject(t)
	writeFile(t, "lib/lib.go", "package lib\n\nfunc Slope() float64 { return 2.5 }\n")
	writeFile(t, "figures/data/recompute/main.go", `package main
import "os"
func main() { os.WriteFile("figures/data/table.csv", []byte("from the data"), 0o644) }`)
	writeNotebook(t, "notebooks/my tour.ipynb",
		"!*rm -f go.work && go work init . \"$GONB_DIR/..\"\n%noautoget",
		`import "example.com/gsa/lib"
import tpl "text/template"

const unit = "m"

type Rod struct{ L float64 }

func (r Rod) String() string { return fmt.Sprint(r.L, unit) }

var steps = []int{1}
var example = flag.Int("n", 1, "")

func init() { fmt.Println("first init") }
func tag()  { tpl.Must(tpl.New("").Parse("{{.}}\n")).Execute(os.Stdout, "<a>") }

%% -n=3
steps[0]++
tag()
data, _ := os.ReadFile("../figures/data/table.csv")
fmt.Println(Rod{lib.Slope()}, steps, *example, min(1, 2), string(data))
os.WriteFile("../figures/paper/figure.svg", nil, 0o644)`,
		`import tpl "html/template"

const unit = "cm"

func init()            { fmt.Println("second init") }
func min(a, b int) int { return -1 }

%env MODE fast
%%
unit2 := "a local"
tag()
fmt.Println(Rod{1}, unit, unit2, steps, *example, min(1, 2), os.Getenv("MODE"))
os.Exit(0)`,
		"%%writefile note.txt\n`quoted`",
		"%rm init\n!cat note.txt; rm note.txt\n%%\nfmt.Println(time.Now())",
	)
	nb(t, "run --full", 0, "ran in")
	nb(t, "check", 1, "notebooks/examples/my-tour/main.go is missing")
	nb(t, "convert", 0, "wrote notebooks/examples/my-tour")
	nb(t, "check", 0, "")

	check(t, os.Mkdir("figures/paper", 0o755))
	goCommand(t, "test ./notebooks/examples/...", true, "ok")
	if _, err := os.Stat("figures/paper/figure.svg"); err == nil {
		t.Error("the example's test wrote into the project")
	}
	goCommand(t, "run ./notebooks/examples/my-tour", true,
		"first init\n<a>\n2.5m [2] 3 1 from the data\nsecond init\n&lt;a&gt;\n1cm cm a local [1] 1 -1 fast\n`quoted`\n")
	_, err := os.Stat("figures/paper/figure.svg")
	check(t, err)

	editFile(t, "lib/lib.go", "2.5", "2.7")
	goCommand(t, "test ./notebooks/examples/...", false, `cell 2: got "2.7" where the notebook has "2.5"`)
	editFile(t, "notebooks/my tour.ipynb", "Rod{1}", "Rod{2}")
	nb(t, "check", 1, "main.go is stale")
}

func TestCheckAndConvertKeepTheExamplesInStep(t *testing.T) {
	enterProject(t)
	writeNotebook(t, "notebooks/a.ipynb", "%cd nowhere", "%%writefile reached")
	nb(t, "run", 1, `notebooks/a.ipynb: cell 1, line 1: there is no folder "nowhere"`)
	nb(t, "run --allow-errors", 0, "ran in")
	_, err := os.Stat("notebooks/reached")
	check(t, err)
	nb(t, "check", 1, "cell 1 holds an error")

	writeNotebook(t, "notebooks/a.ipynb", "const a = 1")
	writeNotebook(t, "elsewhere/b.ipynb", "const b = 1")
	nb(t, "convert notebooks/a.ipynb elsewhere", 0, "wrote notebooks/examples/b")
	editFile(t, "notebooks/examples/a/main.go", "\n", "\r\n")
	nb(t, "check", 0, "")

	check(t, os.Rename("notebooks/a.ipynb", "notebooks/c.ipynb"))
	nb(t, "check", 1, "notebooks/examples/a: its notebook has gone")
	nb(t, "convert", 0, "notebooks/examples/a: removed")
	t.Chdir("notebooks")
	nb(t, "check", 0, "")

	writeFile(t, "examples/c/main.go", "package main // by hand\n")
	nb(t, "convert c.ipynb", 1, "was not written by nb convert")
	writeNotebook(t, "c!.ipynb", "const c = 1")
	nb(t, "convert", 1, "would both become")
}

func TestWrongInput(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "go.mod", "module m\n")
	writeFile(t, "python.ipynb", `{"nbformat": 4, "cells": [], "metadata": {"kernelspec": {"language": "python"}}}`)
	nb(t, "run", 1, "no folder notebooks/")
	nb(t, "run python.ipynb missing.ipynb", 1, "python.ipynb: the notebook is in python, not in Go")
	nb(t, "rum", 2, "Did you mean this?")
	for _, line := range []string{"run --jobs 0", "run --timeout soon", "check a.ipynb", "lab --port 70000"} {
		nb(t, line, 2, "--help")
	}
}
