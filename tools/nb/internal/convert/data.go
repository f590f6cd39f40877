package convert

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// The list of an example's data files, and the folder of their copies, as the
// package example reads them. The go command does not look into that folder.
const (
	dataList   = "data.json"
	dataFolder = "testdata"
)

const maxData = 256 << 20

type data struct {
	Folder string   `json:"folder"` // that stands for the notebook's
	Files  []string `json:"files"`
}

// dataFiles returns copies of the files that the notebook in dir names, and
// their list, by their paths in the example. They lie as they do around the notebook.
func (f *Folder) dataFiles(dir string, parts []*part) (map[string]content, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	found := map[string]fs.FileInfo{}
	for _, m := range mentions(parts) {
		for _, match := range m.matches(dir) {
			// A word of a sentence names a folder only by chance.
			if err := f.addFiles(found, match, m.wordOf != ""); err != nil {
				return nil, err
			}
		}
	}
	root, total := dir, int64(0)
	for _, file := range slices.Sorted(maps.Keys(found)) {
		if total += found[file].Size(); total > maxData {
			return nil, fmt.Errorf("with %s, the files that the notebook names exceed the %d MiB that an example may hold: name large data by an absolute path", file, maxData>>20)
		}
		for !within(root, file) {
			root = filepath.Dir(root)
		}
	}
	files, list := map[string]content{}, data{Folder: relative(root, dir), Files: []string{}}
	for _, file := range slices.Sorted(maps.Keys(found)) {
		list.Files = append(list.Files, relative(root, file))
		held, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		files[path.Join(dataFolder, relative(root, file))] = content{held, found[file].Mode()&0o100 != 0}
	}
	text, err := json.MarshalIndent(list, "", "  ")
	files[dataList] = content{bytes: append(text, '\n')}
	return files, err
}

var (
	formatVerb = regexp.MustCompile(`%[-+0-9.]*[dsv]`)
	extension  = regexp.MustCompile(`\.\pL\w*$`)
)

// matches returns the paths that m may mean, but no folder around the notebook.
// A pattern, for a shell or for Sprintf, counts if it has a folder or an extension.
func (m mention) matches(dir string) []string {
	if filepath.IsAbs(m.text) || strings.HasPrefix(m.text, "/") {
		return nil
	}
	from := filepath.Join(dir, m.dir)
	if _, err := os.Stat(filepath.Join(from, m.wordOf)); m.wordOf != "" && err == nil {
		return nil // the longer text is a name with spaces
	}
	paths := []string{filepath.Join(from, m.text)}
	pattern := path.Clean(formatVerb.ReplaceAllString(m.text, "*"))
	for ; strings.HasPrefix(pattern, "../"); pattern = pattern[3:] {
		from = filepath.Dir(from)
	}
	folder, _, inFolder := strings.Cut(pattern, "/")
	if strings.ContainsAny(pattern, "*?[") && (extension.MatchString(pattern) || inFolder && !strings.ContainsAny(folder, "*?[")) {
		found, _ := fs.Glob(os.DirFS(from), pattern) // most texts are no pattern at all
		for _, name := range found {
			paths = append(paths, filepath.Join(from, name))
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool { return within(path, dir) })
}

// addFiles notes the file at start, or each in that folder.
func (f *Folder) addFiles(found map[string]fs.FileInfo, start string, onlyFiles bool) error {
	examples, err := filepath.Abs(filepath.Join(f.dir, "examples"))
	if err != nil {
		return err
	}
	add := func(path string) {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && filepath.Ext(path) != ".ipynb" && !within(examples, path) && !isCachedFit(path) {
			found[path] = info
		}
	}
	if info, err := os.Stat(start); err != nil || !info.IsDir() || onlyFiles {
		add(start)
		return nil
	}
	return fs.WalkDir(os.DirFS(start), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && path != "." && strings.HasPrefix(entry.Name(), ".") {
			if entry.IsDir() {
				return fs.SkipDir
			}
		} else if err == nil {
			add(filepath.Join(start, path))
		}
		return err
	})
}

// isCachedFit recognises the file of dgsmal.Options.Cache, which may be deleted or rewritten at any time.
func isCachedFit(path string) bool {
	const mark = "dgsmal fit "
	file, err := os.Open(path)
	if err != nil {
		return false // copying it will say why
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, int64(len(mark))))
	return string(start) == mark
}

// within reports whether the absolute path is dir, or lies below it.
func within(dir, path string) bool {
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}

func relative(dir, path string) string {
	relative, _ := filepath.Rel(dir, path) // the callers know that it lies within
	return filepath.ToSlash(relative)
}

// removeData removes the copies that the example in dir lists, and the list,
// except those to keep. What the example itself has written stays.
func removeData(dir string, keep map[string]content) error {
	var list data
	text, _ := os.ReadFile(filepath.Join(dir, dataList)) // an example need not have one
	if json.Unmarshal(text, &list) != nil {
		return nil
	}
	names := []string{dataList}
	for _, file := range slices.DeleteFunc(list.Files, func(file string) bool { return !filepath.IsLocal(file) }) {
		names = append(names, path.Join(dataFolder, file))
	}
	for _, name := range names {
		if _, ok := keep[name]; ok {
			continue
		}
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
			_ = os.Remove(filepath.Join(dir, folder)) // fails unless it is empty
		}
	}
	return nil
}
