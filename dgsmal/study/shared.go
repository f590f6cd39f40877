package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/task"
)

// A sharedFile is a file that the command names outside the evaluation's folder,
// as it was when the evaluation began. A mesh stays that way. A file that the
// simulator writes does not, and may carry one evaluation's values into another.
type sharedFile struct {
	Name     string // from the folder where the command was typed
	Path     string
	Size     int64
	Modified int64
	Tail     string // the checksum of its last bytes, if it may be added to as a log is
}

// An attempt is what is noted as one begins, for whichever process sees it end.
type attempt struct {
	Dir     string
	Crowded bool // others may run beside it
	Shared  []sharedFile
	Stale   string // added afterwards: one of those that it was expected to write, and did not
}

func (a attempt) encode() []byte {
	data, _ := json.Marshal(a) // it has nothing that JSON lacks
	return data
}

func keptAttempt(t task.Task) (a attempt) {
	_ = json.Unmarshal(t.KeptNote(), &a) // the first release kept none
	return a
}

// stamp describes a file, or those that a folder held when it was first seen.
// Whoever gives an absolute path or a folder means to share it, so a log may grow there.
func (p *plan) stamp(name string) (files []sharedFile) {
	if _, listed := p.listings[name]; !listed {
		p.listings[name] = p.list(name)
	}
	for _, member := range p.listings[name] {
		f := sharedFile{Name: member, Path: p.absolute(member)}
		if info, err := freshStat(f.Path); err == nil {
			if f.Size, f.Modified = info.Size(), info.ModTime().UnixNano(); filepath.IsAbs(name) || member != name {
				f.Tail = tailChecksum(f.Path, f.Size)
			}
			files = append(files, f)
		}
	}
	return files
}

// list passes over the study, and over what tools keep for themselves.
func (p *plan) list(name string) (members []string) {
	const mostEntries = 1000
	if info, err := os.Stat(p.absolute(name)); err != nil || !info.IsDir() {
		return []string{name}
	}
	seen := 0
	_ = fs.WalkDir(os.DirFS(p.absolute(name)), ".", func(path string, entry fs.DirEntry, err error) error {
		member := strings.TrimRight(name, `/`+string(filepath.Separator)) + string(filepath.Separator) + filepath.FromSlash(path)
		switch seen++; {
		case seen > mostEntries:
			return fs.SkipAll
		case err != nil || path == ".":
		case strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__" || sameFile(p.absolute(member), p.study):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case !entry.IsDir():
			members = append(members, member)
		}
		return nil
	})
	return members
}

// freshStat describes a regular file. It opens it, which makes NFS ask the server.
func freshStat(path string) (fs.FileInfo, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, fs.ErrNotExist
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return file.Stat()
}

func tailChecksum(path string, end int64) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	tail := make([]byte, min(end, 1024))
	n, _ := file.ReadAt(tail, end-int64(len(tail)))
	return checksum(tail[:n])
}

// shares reports whether an evaluation of x would still share the file.
func (p *plan) shares(f sharedFile, x []float64) bool {
	_, shared := p.arguments(x, "")
	return slices.ContainsFunc(shared, func(g sharedFile) bool { return g.Name == f.Name || g.Path == f.Path })
}

// hasChanged compares a shared file with its stamp.
func (p *plan) hasChanged(f sharedFile) bool {
	if !exists(f.Path) { // the project may have been moved
		f.Path = p.absolute(f.Name)
	}
	info, err := freshStat(f.Path)
	switch {
	case err != nil:
		return true
	case f.Tail != "" && info.Size() > f.Size:
		return tailChecksum(f.Path, f.Size) != f.Tail
	case f.Tail != "" && info.Size() == 0 && f.Size == 0:
		return false
	}
	return info.Size() != f.Size || info.ModTime().UnixNano() != f.Modified
}

// vet decides whether what an attempt gave is its own. It says why the attempt
// is void, or returns an error that leaves it for the user to judge.
func (c *campaign) vet(e *evaluation, outcome task.Outcome) (void string, doubt error) {
	t := c.task(e)
	a := keptAttempt(t)
	if outcome.Ending == task.Failed && a.Dir != "" && !exists(filepath.Dir(a.Dir)) {
		return "it failed after its folder had been moved", nil
	}
	for _, f := range a.Shared {
		changed := c.plan.hasChanged(f)
		// One at a time, evaluations may share a file as long as each writes it anew.
		if !changed && outcome.Ending == task.Succeeded && c.writes[f.Name] > 1 && !c.vouched {
			a.Stale = f.Name
			doubt = fmt.Errorf("%w: evaluation %d did not write %s as the others did, and may have read their values", ErrSharedFile, e.id, f.Name)
			return "", errors.Join(doubt, t.KeepNote(a.encode()))
		}
		switch suspect := changed && (a.Crowded || c.jobs > 1) || a.Stale == f.Name; {
		case suspect && !c.plan.shares(f, e.x):
			void = "it shared " + f.Name + " with others"
		case suspect && !c.vouched:
			return "", fmt.Errorf("%w: %s changed while evaluations used it, so one may have read another's values", ErrSharedFile, f.Name)
		case changed:
			if c.writes[f.Name]++; c.writes[f.Name] == 1 {
				c.warnf("%s", sharingWarning(f.Name))
			}
		}
	}
	return void, nil
}

func sharingWarning(name string) string {
	return name + " changed during an evaluation, and all evaluations share it; if the simulator writes it, delete it or make it the result file, so that each has its own"
}
