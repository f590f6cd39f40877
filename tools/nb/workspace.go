package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// notebooksFolder finds notebooks/ in the current folder or one above it, but
// not beyond the module. The path is relative, as messages will show it.
func notebooksFolder() (string, error) {
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for dir := here; ; dir = filepath.Dir(dir) {
		if folder := filepath.Join(dir, "notebooks"); isFolder(folder) {
			return filepath.Rel(here, folder)
		}
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil || dir == filepath.Dir(dir) {
			return "", errors.New("there is no folder notebooks/ here or above: run this inside the project")
		}
	}
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// notebookPaths expands the arguments, which are notebooks or folders of them.
// No argument means all of notebooks/.
func notebookPaths(args []string) ([]string, error) {
	if len(args) == 0 {
		folder, err := notebooksFolder()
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
			if found, err = notebooksIn(arg); err != nil {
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

func notebooksIn(folder string) ([]string, error) {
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
