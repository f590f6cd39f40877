package deck

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/internal/words"
)

// A word is an argument. It was typed in one folder and is used in another, so
// one that names a file must be made to mean the same there. But nothing tells
// the name of a folder from a word such as "fast". Such a word stays as typed,
// and what it may name is copied: that serves either meaning, and a simulator
// that writes there harms nobody.
type word struct {
	form
	asTyped bool
}

// What is larger than this is surely data, and is shared.
const (
	mostCopiedFiles = 1000
	mostCopiedBytes = 16 << 20
)

func (p *Plan) readWords(names lexicon) error {
	for i, arg := range p.Args[1:] {
		f, err := names.parse(arg)
		if err != nil {
			return err
		}
		p.words = append(p.words, word{f, f.fields == nil && p.keepTyped(i+1)})
	}
	p.noteFolders()
	return nil
}

// noteFolders warns of arguments such as "--run-dir=.", in which the simulator
// would find an unfilled template, or leave its result.
func (p *Plan) noteFolders() {
	var passed []string
	for i, w := range p.words {
		flag, path := splitFlag(p.Args[i+1])
		folder := p.Absolute(path)
		if w.asTyped || w.fields != nil || path == "" || sameFile(folder, p.Study) {
			continue
		}
		what := ""
		switch {
		case (p.templates != nil || p.result != "") && sameFile(folder, p.Folder):
			what = "the folder where the command was typed"
		case slices.ContainsFunc(p.templates, func(t *template) bool { return sameFile(folder, filepath.Dir(t.path)) }):
			what = "the folder of an unfilled template"
		}
		if text := fmt.Sprintf("`%s` is passed as `%s`, %s", flag+path, flag+folder, what); what != "" && !slices.Contains(passed, text) {
			passed = append(passed, text)
		}
	}
	if passed != nil {
		p.notes = append(p.notes, words.Few(passed, "; ")+". Filled templates and the result file are in each evaluation's own folder; "+
			"to mean that one, put the command in sh -c '...' and write . there")
	}
}

// splitFlag parts "--flag=" from what may be a path.
func splitFlag(arg string) (flag, value string) {
	if at := strings.IndexByte(arg, '='); at > 0 && arg[0] == '-' {
		return arg[:at+1], arg[at+1:]
	}
	return "", arg
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// keepTyped reports whether argument i stays as it is, and arranges for it to
// mean what it did by hand.
func (p *Plan) keepTyped(i int) bool {
	_, name := splitFlag(p.Args[i])
	isPython := func(arg string) bool { return strings.HasPrefix(filepath.Base(arg), "python") }
	if p.Args[i-1] == "-m" && slices.ContainsFunc(p.Args[:i], isPython) {
		// Python looks for a module, and for all that it imports, in the current folder.
		path := slices.DeleteFunc([]string{p.Folder, os.Getenv("PYTHONPATH")}, func(s string) bool { return s == "" })
		p.env = append(p.env, "PYTHONPATH="+strings.Join(path, string(filepath.ListSeparator)))
		return true
	}
	info, err := os.Stat(p.Absolute(name))
	if err != nil || name != filepath.Base(name) || !filepath.IsLocal(name) || name == "." || p.templateAt(name) != nil || p.isOwn(name) {
		return false
	}
	// A script may look for files beside itself, and "sh solve" shows no other sign of being one.
	isScript := info.Mode()&0o111 != 0 || i == 1 && p.Args[0] == filepath.Base(p.Args[0])
	if !isNumber(name) && !info.IsDir() && (strings.Contains(name, ".") || isScript) {
		return false
	}
	if slices.ContainsFunc(p.copies, func(f task.File) bool { return f.Name == name }) {
		return true
	}
	files, err := p.readTree(name)
	if err != nil || !isNumber(name) && !info.IsDir() && bytes.HasPrefix(files[0].Data, []byte("#!")) {
		return isNumber(name)
	}
	p.copies = append(p.copies, files...)
	for _, file := range files {
		for _, t := range p.templates {
			if sameFile(p.Absolute(file.Name), t.path) {
				t.places = append(t.places, file.Name)
			}
		}
	}
	if !isNumber(name) {
		p.notes = append(p.notes, fmt.Sprintf("%q is passed as typed, and each evaluation gets its own copy of what has that name here; write ./%[1]s to pass the original", name))
	}
	return true
}

// readTree reads a file, or a folder with all that it holds, if that is small and plain.
func (p *Plan) readTree(name string) (files []task.File, err error) {
	room := int64(mostCopiedBytes)
	err = fs.WalkDir(os.DirFS(p.Folder), name, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		path = filepath.FromSlash(path)
		info, err := os.Stat(p.Absolute(path))
		if err != nil {
			return err
		}
		file := task.File{Name: path, Mode: info.Mode()&(fs.ModeDir|fs.ModePerm) | 0o200}
		switch room -= info.Size(); {
		case room < 0 || len(files) == mostCopiedFiles || !entry.IsDir() && !info.Mode().IsRegular() || sameFile(p.Absolute(path), p.Study):
			return errors.ErrUnsupported
		case path == p.result: // left by a try by hand, it could pass for the evaluation's own
			return nil
		case !entry.IsDir():
			file.Data, err = os.ReadFile(p.Absolute(path))
		}
		files = append(files, file)
		return err
	})
	return files, err
}

// templateAt returns the template at a path, or nil.
func (p *Plan) templateAt(path string) *template {
	for _, t := range p.templates {
		if sameFile(p.Absolute(path), p.Absolute(t.path)) {
			return t
		}
	}
	return nil
}

// isOwn reports whether a path names something that each evaluation has for itself.
func (p *Plan) isOwn(path string) bool {
	path = filepath.Clean(path)
	return path == p.result || slices.ContainsFunc(p.templates, func(t *template) bool { return t.name() == path })
}

// arguments returns the command line for the point x in the working folder dir,
// and the files outside that folder which it names.
func (p *Plan) arguments(x []float64, dir string) (args []string, shared []SharedFile) {
	args = []string{p.program}
	if t := p.templateAt(p.Args[0]); t != nil {
		args[0] = filepath.Join(dir, t.name())
	}
	shorter := map[int]string{}
	for _, w := range p.words {
		arg := w.fill(p.inputs, x)
		flag, path := splitFlag(arg)
		switch t := p.templateAt(path); {
		case w.asTyped || path == "" || w.fields != nil && isNumber(path) || p.isLevel(w, x, arg, path): // a value, even if some file is named like it
		case t != nil:
			if arg = flag + filepath.Join(dir, t.name()); len(arg) > longestDeckPath {
				shorter[len(args)] = flag + t.name()
			}
		// The study did not exist when the command was first typed.
		case p.isOwn(path) || sameFile(p.Absolute(path), p.Study):
		case exists(p.Absolute(path)):
			arg, shared = flag+p.Absolute(path), append(shared, p.stamp(path, p.Absolute(path))...)
		// All evaluations would make the same file.
		case w.fields == nil && filepath.IsAbs(path):
			shared = append(shared, p.stamp(path, path)...)
		case w.fields == nil && !filepath.IsLocal(path):
			shared = append(shared, p.stamp(path, filepath.Join(dir, path))...)
		}
		args = append(args, arg)
	}
	if len(shorter) > 0 && shared == nil && p.runsNoScript() {
		for i, arg := range shorter {
			args[i] = arg
		}
	}
	if p.appends() {
		for i, v := range x {
			args = append(args, fieldFormat{}.writeInput(p.inputs[i], v))
		}
	}
	return args, shared
}

// Solvers from the days of punched cards refuse a longer path, or cut it short.
const longestDeckPath = 72

// runsNoScript reports whether the program is compiled, and no word as typed can be
// code for it. A script needs its deck's whole path, as it may change its folder.
func (p *Plan) runsNoScript() bool {
	if p.env != nil || p.copies != nil || strings.Contains(strings.Join(p.Args[1:], ""), " ") {
		return false
	}
	file, err := os.Open(p.program)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, 64)
	n, _ := file.Read(start)
	return bytes.IndexByte(start[:n], 0) >= 0
}

// isLevel reports whether one of the texts is just the level that the word's placeholder gives at x.
func (p *Plan) isLevel(w word, x []float64, texts ...string) bool {
	if len(w.fields) != 1 {
		return false
	}
	f := w.fields[0]
	in := p.inputs[f.input]
	return in.Dist == dgsmal.DistChoice && slices.Contains(texts, f.format.writeInput(in, x[f.input]))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
