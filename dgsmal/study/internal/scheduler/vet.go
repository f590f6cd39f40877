package scheduler

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// ErrSharedFile is wrapped in the error for evaluations that may have read each other's values.
var ErrSharedFile = errors.New("the evaluations share a file")

// An attempt is what is noted as one begins, for whichever process sees it end.
type attempt struct {
	Dir     string
	Crowded bool // others may run beside it
	Shared  []deck.SharedFile
	Sources map[string]string // the digests of the program and its files
	Stale   string            // added afterwards: one of those through which it may have got another's values
}

func (a attempt) encode() []byte {
	data, _ := json.Marshal(a) // it has nothing that JSON lacks
	return data
}

func keptAttempt(t task.Task) (a attempt) {
	_ = json.Unmarshal(t.KeptNote(), &a) // the first release kept none
	return a
}

// vet decides whether what an attempt gave is its own. It says why the attempt
// is void, or returns an error that leaves it for the user to judge.
func (c *campaign) vet(e *journal.Evaluation, outcome task.Outcome) (void string, doubt error) {
	t := c.task(e)
	a := keptAttempt(t)
	if outcome.Ending == task.Failed && a.Dir != "" && !exists(filepath.Dir(a.Dir)) {
		return "it failed after its folder had been moved", nil
	}
	for _, f := range a.Shared {
		changed := c.Plan.HasChanged(f) || f.Size == 0 && c.isRewritten(f)
		// One at a time, evaluations may share a file as long as each writes it anew.
		if !changed && outcome.Ending == task.Succeeded && c.writes[f.Name] > 1 && !c.Vouched {
			a.Stale = f.Name
			doubt = fmt.Errorf("%w: evaluation %d did not write %s as the others did, and may have read their values", ErrSharedFile, e.ID, f.Name)
			return "", errors.Join(doubt, t.KeepNote(a.encode()))
		}
		switch suspect := changed && (a.Crowded || c.jobs > 1) || a.Stale == f.Name; {
		case suspect && (!c.Plan.Shares(f, e.X) || a.Crowded && c.jobs == 1 && !c.Vouched):
			void = "it shared " + f.Name + " with others"
		case suspect && !c.Vouched:
			doubt = fmt.Errorf("%w: %s changed while evaluations used it, so one may have read another's values", ErrSharedFile, f.Name)
			c.rewritten, a.Stale = append(c.rewritten, f.Name), f.Name
			return "", errors.Join(doubt, t.KeepNote(a.encode()), c.retract())
		case changed:
			if c.writes[f.Name]++; c.writes[f.Name] == 1 {
				c.Warnf("%s", deck.SharingWarning(f.Name))
			}
		case f.Absent && a.Crowded && !c.Vouched && !slices.Contains(c.presumedLogs, f.Name) && c.Plan.HasFiles(f.Path):
			c.presumedLogs = append(c.presumedLogs, f.Name)
			c.Warnf("%s has been written by evaluations that run side by side, and is taken for a log; if they read it too, their values may be mixed up", f.Name)
		}
	}
	return void, nil
}

// isRewritten reports whether some evaluation has shown that the file, or one in
// the folder, is no log.
func (c *campaign) isRewritten(f deck.SharedFile) bool {
	return slices.ContainsFunc(c.rewritten, func(name string) bool {
		return name == f.Name || strings.HasPrefix(name, f.Name+string(filepath.Separator))
	})
}

// retract takes back the results of evaluations that ran side by side before a
// rewritten file had anything to be watched, and queues them for the next run.
func (c *campaign) retract() error {
	unwatched := func(f deck.SharedFile) bool { return f.Size == 0 && c.isRewritten(f) }
	tainted := c.Where(func(e *journal.Evaluation) bool {
		if e.Tries == 0 || e.Stage != journal.Finished {
			return false
		}
		a := keptAttempt(c.task(e))
		return a.Crowded && slices.ContainsFunc(a.Shared, unwatched)
	})
	if len(tainted) == 0 {
		return nil
	}
	var records []journal.Record
	for _, e := range tainted {
		records = append(records, c.Settings.ResultRecord(e.ID, nil, "shared a file"))
	}
	c.Warnf("%s: taken back, for having shared %s", journal.Name(tainted), c.rewritten[len(c.rewritten)-1])
	return c.Commit(append(records, journal.Retries(tainted)...)...)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
