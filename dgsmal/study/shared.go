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

	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/internal/system/task"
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
	Absent   bool   // there was no such file yet, or none to watch in the folder
}

// An attempt is what is noted as one begins, for whichever process sees it end.
type attempt struct {
	Dir     string
	Crowded bool // others may run beside it
	Shared  []sharedFile
	Stale   string // added afterwards: one of those through which it may have got another's values
}

func (a attempt) encode() []byte {
	data, _ := json.Marshal(a) // it has nothing that JSON lacks
	return data
}

func keptAttempt(t task.Task) (a attempt) {
	_ = json.Unmarshal(t.KeptNote(), &a) // the first release kept none
	return a
}

// A listing holds what to add to a shared path for each of its files.
type listing struct {
	members []string
	owners  []int // the evaluations under way as a folder was listed, until they end
}

// stamp describes the file at path, or those that a folder held when it was first
// seen with any. Whoever gives a folder, or a path that leads out of the current
// one, means to share it, so a log may grow there.
func (p *plan) stamp(name, path string) (files []sharedFile) {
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
		f := sharedFile{Name: name + member, Path: path + member}
		if info, err := durable.FreshStat(f.Path); err == nil {
			if f.Size, f.Modified = info.Size(), info.ModTime().UnixNano(); !filepath.IsLocal(name) || member != "" {
				f.Tail = tailChecksum(f.Path, f.Size)
			}
			files = append(files, f)
		}
	}
	if files == nil {
		return []sharedFile{{Name: name, Path: path, Absent: true}}
	}
	return files
}

// release notes that an evaluation is no longer under way.
func (p *plan) release(id int) {
	ended := func(other int) bool { return other == id }
	p.underWay = slices.DeleteFunc(p.underWay, ended)
	for name, l := range p.listings {
		p.listings[name] = listing{l.members, slices.DeleteFunc(l.owners, ended)}
	}
}

// hasFiles reports whether path is a regular file, or a folder with one.
func (p *plan) hasFiles(path string) bool {
	return slices.ContainsFunc(p.list(path), func(member string) bool {
		_, err := durable.FreshStat(path + member)
		return err == nil
	})
}

// list returns the members of a listing. It passes over the study, and over what
// tools keep for themselves.
func (p *plan) list(root string) (members []string) {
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
		case strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__pycache__" || sameFile(root+member, p.study):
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
	return checksum(tail[:n])
}

// shares reports whether an evaluation of x would still share the file.
func (p *plan) shares(f sharedFile, x []float64) bool {
	_, shared := p.arguments(x, "")
	return slices.ContainsFunc(shared, func(g sharedFile) bool { return g.Name == f.Name || g.Path == f.Path })
}

// hasChanged compares a shared file with its stamp.
func (p *plan) hasChanged(f sharedFile) bool {
	if f.Absent { // nothing tells a new log from a new result, until a later evaluation writes it
		return false
	}
	if !exists(f.Path) { // the project may have been moved
		f.Path = p.absolute(f.Name)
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

// vet decides whether what an attempt gave is its own. It says why the attempt
// is void, or returns an error that leaves it for the user to judge.
func (c *campaign) vet(e *evaluation, outcome task.Outcome) (void string, doubt error) {
	t := c.task(e)
	a := keptAttempt(t)
	if outcome.Ending == task.Failed && a.Dir != "" && !exists(filepath.Dir(a.Dir)) {
		return "it failed after its folder had been moved", nil
	}
	for _, f := range a.Shared {
		changed := c.plan.hasChanged(f) || f.Size == 0 && c.isRewritten(f)
		// One at a time, evaluations may share a file as long as each writes it anew.
		if !changed && outcome.Ending == task.Succeeded && c.writes[f.Name] > 1 && !c.vouched {
			a.Stale = f.Name
			doubt = fmt.Errorf("%w: evaluation %d did not write %s as the others did, and may have read their values", ErrSharedFile, e.id, f.Name)
			return "", errors.Join(doubt, t.KeepNote(a.encode()))
		}
		switch suspect := changed && (a.Crowded || c.jobs > 1) || a.Stale == f.Name; {
		case suspect && (!c.plan.shares(f, e.x) || a.Crowded && c.jobs == 1 && !c.vouched):
			void = "it shared " + f.Name + " with others"
		case suspect && !c.vouched:
			doubt = fmt.Errorf("%w: %s changed while evaluations used it, so one may have read another's values", ErrSharedFile, f.Name)
			c.rewritten, a.Stale = append(c.rewritten, f.Name), f.Name
			return "", errors.Join(doubt, t.KeepNote(a.encode()), c.retract())
		case changed:
			if c.writes[f.Name]++; c.writes[f.Name] == 1 {
				c.warnf("%s", sharingWarning(f.Name))
			}
		case f.Absent && a.Crowded && !c.vouched && !slices.Contains(c.presumedLogs, f.Name) && c.plan.hasFiles(f.Path):
			c.presumedLogs = append(c.presumedLogs, f.Name)
			c.warnf("%s has been written by evaluations that run side by side, and is taken for a log; if they read it too, their values may be mixed up", f.Name)
		}
	}
	return void, nil
}

// isRewritten reports whether some evaluation has shown that the file, or one in
// the folder, is no log.
func (c *campaign) isRewritten(f sharedFile) bool {
	return slices.ContainsFunc(c.rewritten, func(name string) bool {
		return name == f.Name || strings.HasPrefix(name, f.Name+string(filepath.Separator))
	})
}

// retract takes back the results of evaluations that ran side by side before a
// rewritten file had anything to be watched, and queues them for the next run.
func (c *campaign) retract() error {
	unwatched := func(f sharedFile) bool { return f.Size == 0 && c.isRewritten(f) }
	tainted := c.where(func(e *evaluation) bool {
		if e.tries == 0 || e.stage != finished {
			return false
		}
		a := keptAttempt(c.task(e))
		return a.Crowded && slices.ContainsFunc(a.Shared, unwatched)
	})
	if len(tainted) == 0 {
		return nil
	}
	var records []record
	for _, e := range tainted {
		records = append(records, c.settings.resultRecord(e.id, nil, "shared a file"))
	}
	c.warnf("%s: taken back, for having shared %s", name(tainted), c.rewritten[len(c.rewritten)-1])
	return c.commit(append(records, retries(tainted)...)...)
}

func sharingWarning(name string) string {
	return name + " changed during an evaluation, and all evaluations share it; if the simulator writes it, delete it or make it the result file, so that each has its own"
}
