package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/tools/nb/internal/convert"
	"example.com/gsa/tools/nb/internal/notebook"
	"example.com/gsa/tools/nb/internal/workspace"
)

// notebooksFolder returns the workspace that from lies in. Outside one, it finds
// notebooks/ in from or above it, but not beyond the module. The path is
// relative if from is, as messages will show it.
func notebooksFolder(from string) (string, error) {
	start, err := filepath.Abs(from)
	if err != nil {
		return "", err
	}
	seenFrom := func(folder string) (string, error) {
		relative, err := filepath.Rel(start, folder)
		return filepath.Join(from, relative), err
	}
	if root := workspace.Root(start); root != "" {
		return seenFrom(root)
	}
	for dir, last := start, workspace.ModuleRoot(start); ; dir = filepath.Dir(dir) {
		if folder := filepath.Join(dir, "notebooks"); isFolder(folder) {
			return seenFrom(folder)
		}
		if dir == last || dir == filepath.Dir(dir) {
			return "", errors.New("there is no folder notebooks/ here or above: run this inside the project, or in a folder made by nb new")
		}
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func inWorkspace(dir string) bool {
	dir, err := filepath.Abs(dir)
	return err == nil && workspace.Root(dir) != ""
}

// notebookPaths expands the arguments, which are notebooks or folders of them.
// No argument means the whole workspace, or all of notebooks/.
func notebookPaths(args []string, log io.Writer) ([]string, error) {
	if len(args) == 0 {
		folder, err := notebooksFolder(".")
		if err != nil {
			return nil, err
		}
		args = []string{folder}
	}
	var paths []string
	for _, arg := range args {
		found := []string{filepath.Clean(arg)}
		if isFolder(arg) {
			var err error
			if found, err = notebooksIn(arg, log); err != nil {
				return nil, err
			}
			if len(found) == 0 {
				return nil, fmt.Errorf("%s holds no notebook", arg)
			}
		}
		for _, path := range found {
			if !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

// notebooksIn looks into subfolders too in a workspace, where notebooks in
// other languages may lie among ours.
func notebooksIn(folder string, log io.Writer) ([]string, error) {
	if !inWorkspace(folder) {
		return notebookFiles(folder)
	}
	folders, err := workspace.Subfolders(folder)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, folder := range slices.DeleteFunc(folders, convert.IsExample) {
		found, err := notebookFiles(folder)
		if err != nil {
			return nil, err
		}
		for _, path := range found {
			if _, err := notebook.ReadGo(path); errors.Is(err, notebook.ErrNotGo) {
				fmt.Fprintf(log, "%s: passed over, since %v\n", path, err)
			} else {
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

func notebookFiles(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	var paths []string
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && filepath.Ext(name) == ".ipynb" && !strings.HasPrefix(name, ".") {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths, err
}

// failedCount sums up a verb that has reported each notebook's error already.
func failedCount(failed, all int) error {
	if failed == 0 {
		return nil
	}
	return fmt.Errorf("%d of %d notebooks failed", failed, all)
}
