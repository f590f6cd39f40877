package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// enterWorkspace moves into a folder that nb new has made, and cuts the network.
func enterWorkspace(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	t.Chdir(t.TempDir())
	writeFile(t, "Pump (2)/.gitignore", "mine")
	t.Chdir("Pump (2)")
	nb(t, "new .", 0, "start.ipynb")
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	check(t, err)
	return string(data)
}

func wantIn(t *testing.T, path, want string) {
	t.Helper()
	if got := readFile(t, path); !strings.Contains(got, want) {
		t.Errorf("%q is not in %s:\n%s", want, path, got)
	}
}

func TestTheStarterNotebookRunsAndConverts(t *testing.T) {
	if testing.Short() {
		t.Skip("builds programs of its own")
	}
	enterWorkspace(t)
	nb(t, "run", 0, "start.ipynb: ran in")
	wantIn(t, "start.ipynb", "image/png")
	nb(t, "convert", 0, "wrote examples/start, with copies of the files that it names (1)")
	check(t, os.Remove("fit.cache"))
	nb(t, "check", 0, "")
	check(t, os.Remove("heatsink_runs.csv"))
	goCommand(t, "test -vet=off ./examples/...", true, "ok")
	goCommand(t, "list -deps tool ./imports", true, "example.com/gsa/tools/nb")
}

func TestTheVerbsWorkInSubfoldersOfAWorkspace(t *testing.T) {
	enterWorkspace(t)
	check(t, os.Remove("start.ipynb"))
	writeFile(t, "data/load.txt", "12 kN")
	writeFile(t, "a/python.ipynb", `{"nbformat": 4, "cells": [], "metadata": {"kernelspec": {"language": "python"}}}`)
	writeFile(t, "a/.ipynb_checkpoints/broken.ipynb", "")
	writeFile(t, "units/units.go", "package units\n\nconst Name = \"SI\"\n")
	writeNotebook(t, "a/b/deep.ipynb", `import "workspace.local/pump-2-notebooks/units"
var load, _ = os.ReadFile("../../data/load.txt")
%%
fmt.Println(string(load), units.Name)
os.WriteFile("note.txt", []byte("written"), 0o644)`, `var note, _ = os.ReadFile("note" + ".txt")
%%
fmt.Println(string(note))`)

	t.Chdir("a")
	nb(t, "run", 0, "python.ipynb: passed over")
	check(t, os.Remove("b/note.txt"))
	nb(t, "convert", 0, "wrote ../examples/a-b-deep")
	nb(t, "check", 0, "")
	nb(t, "run --full", 1, "a workspace has none")
	t.Chdir("..")
	editFile(t, "data/load.txt", "12", "13")
	goCommand(t, "test -vet=off ./examples/...", true, "ok")
	goCommand(t, "run ./examples/a-b-deep", true, "12 kN SI\nwritten\n")
	nb(t, "check", 1, "load.txt is stale")

	check(t, os.Remove("a/b/deep.ipynb"))
	nb(t, "convert", 0, "examples/a-b-deep: removed")
	if _, err := os.Stat("examples/a-b-deep/testdata/data"); err == nil {
		t.Error("the copies outlive their example")
	}
	wantIn(t, "examples/a-b-deep/testdata/a/b/note.txt", "written")
}

func TestNewReplacesNothing(t *testing.T) {
	enterWorkspace(t)
	wantIn(t, ".gitignore", "mine")
	nb(t, "new below", 1, "is a workspace already")
	t.Chdir("..")
	writeFile(t, "taken/start.ipynb", "mine")
	nb(t, "new taken", 1, "taken/start.ipynb exists already")
	if entries, _ := os.ReadDir("taken"); len(entries) != 1 || readFile(t, "taken/start.ipynb") != "mine" {
		t.Errorf("the folder now holds %v", entries)
	}
	nb(t, "new", 2, "--help")
	nb(t, "lab missing", 1, "nb new makes one")
}

func TestWhatLabServesAndShowsFirst(t *testing.T) {
	enterWorkspace(t)
	mine, err := filepath.Abs(".")
	check(t, err)
	project, plain := t.TempDir(), t.TempDir()
	for _, name := range []string{"go.mod", "README.md", "notebooks/README.md", "docs/a.md"} {
		writeFile(t, filepath.Join(project, name), "")
	}
	writeFile(t, "sub/a.csv", "")
	for _, c := range []struct {
		from        string
		args        []string
		root, first string
	}{
		{project, nil, project, "notebooks/README.md"},
		{filepath.Join(project, "docs"), nil, project, "notebooks/README.md"},
		{plain, []string{project}, project, "notebooks/README.md"},
		{project, []string{mine}, mine, "start.ipynb"},
		{filepath.Join(mine, "sub"), nil, mine, "sub"},
		{project, []string{plain}, plain, "."},
	} {
		t.Chdir(c.from)
		if root, first, err := labFolder(c.args); root != c.root || first != c.first || err != nil {
			t.Errorf("%+v: got %s, %s and %v", c, root, first, err)
		}
	}
}
