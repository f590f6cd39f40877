package deck

import (
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/system/durable"
)

// A SharedFile is a file that the command names outside the evaluation's folder,
// as it was when the evaluation began. A mesh stays that way. A file that the
// simulator writes does not, and may carry one evaluation's values into another.
type SharedFile struct {
	Name     string // from the folder where the command was typed
	Path     string
	Size     int64
	Modified int64
	Tail     string // the checksum of its last bytes, if it may be added to as a log is
	Absent   bool   // there was no such file yet, or none to watch in the folder
}

// A listing holds what to add to a shared path for each of its files.
type listing struct {
	members []string
	owners  []int // the evaluations under way as a folder was listed, until they end
}

// stamp describes the file at path, or those that a folder held when it was first
// seen with any. Whoever gives a folder, or a path that leads out of the current
// one, means to share it, so a log may grow there.
func (p *Plan) stamp(name, path string) (files []SharedFile) {
	name = strings.TrimRightFunc(name, func(r rune) bool { return r == '/' || r == filepath.Separator })
	l := p.listings[name]
	if l.members == nil {
		if l.members = p.list(path); l.members != nil && l.members[0] != "" {
			l.owners = slices.Clone(p.underWay)
		}
		p.listings[name] = l
	}
	if len(l.owners) > 0 { // each may yet rewrite or remove a file of its own
		l.members = nil
	}
	for _, member := range l.members {
		f := SharedFile{Name: name + member, Path: path + member}
		if info, err := durable.FreshStat(f.Path); err == nil {
			if f.Size, f.Modified = info.Size(), info.ModTime().UnixNano(); !filepath.IsLocal(name) || member != "" {
				f.Tail = tailChecksum(f.Path, f.Size)
			}
			files = append(files, f)
		}
	}
	if files == nil {
		return []SharedFile{{Name: name, Path: path, Absent: true}}
	}
	return files
}

// Hold notes that an evaluation is under way.
func (p *Plan) Hold(id int) { p.underWay = append(p.underWay, id) }

// Release notes that an evaluation is no longer under way.
func (p *Plan) Release(id int) {
	ended := func(other int) bool { return other == id }
	p.underWay = slices.DeleteFunc(p.underWay, ended)
	for name, l := range p.listings {
		p.listings[name] = listing{l.members, slices.DeleteFunc(l.owners, ended)}
	}
}

// HasFiles reports whether path is a regular file, or a folder with one.
func (p *Plan) HasFiles(path string) bool {
	return slices.ContainsFunc(p.list(path), func(member string) bool {
		_, err := durable.FreshStat(path + member)
		return err == nil
	})
}

// list returns the members of a listing. It passes over the study, and over what
// tools keep for themselves.
func (p *Plan) list(root string) (members []string) {
	const mostEntries = 1000
	if info, err := os.Stat(root); err != nil {
		return nil
	} else if !info.IsDir() {
		return []string{""}
	}
	seen := 0
	_ = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		member := string(filepath.Separator) + filepath.FromSlash(path)
		switch seen++; {
		case seen > mostEntries:
			return fs.SkipAll
		case err != nil || path == ".":
		case strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__" || sameFile(root+member, p.Study):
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

func tailChecksum(path string, end int64) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	tail := make([]byte, min(end, 1024))
	n, _ := file.ReadAt(tail, end-int64(len(tail)))
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE(tail[:n]))
}

// Shares reports whether an evaluation of x would still share the file.
func (p *Plan) Shares(f SharedFile, x []float64) bool {
	_, shared := p.arguments(x, "")
	return slices.ContainsFunc(shared, func(g SharedFile) bool { return g.Name == f.Name || g.Path == f.Path })
}

// HasChanged compares a shared file with its stamp.
func (p *Plan) HasChanged(f SharedFile) bool {
	if f.Absent { // nothing tells a new log from a new result, until a later evaluation writes it
		return false
	}
	if !exists(f.Path) { // the project may have been moved
		f.Path = p.Absolute(f.Name)
	}
	info, err := durable.FreshStat(f.Path)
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

// SharingWarning is for a shared file that has changed.
func SharingWarning(name string) string {
	return name + " changed during an evaluation, and all evaluations share it; if the simulator writes it, delete it or make it the result file, so that each has its own"
}
