package journal

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/internal/words"
)

// What a study's folder holds.
const (
	FileName   = "journal.jsonl"
	RunsName   = "runs"   // a working folder for each evaluation
	StateName  = ".state" // how each evaluation ended, before the journal knows
	lockName   = ".lock"
	holderName = ".holder"
)

// ErrNoStudy is wrapped in the error for a folder without a journal.
var ErrNoStudy = errors.New("there is no study")

// A Journal is a study's history, and the folder in which that is kept.
type Journal struct {
	*History
	Dir     string
	Version int // rises whenever the history changes

	warn      func(message string)
	check     func(Settings) error
	file      file
	lock      *os.File // nil if the study is only being read
	unwritten []Record // in the history, and waiting for a reason to write
	unsaid    []string // warnings that wait for those
}

// New returns the journal of a folder, not yet loaded. check vets new settings.
func New(dir string, warn func(message string), check func(Settings) error) *Journal {
	return &Journal{History: &History{}, Dir: dir, warn: warn, check: check, file: file{path: filepath.Join(dir, FileName)}}
}

// Path is that of the journal's file.
func (j *Journal) Path() string { return j.file.path }

// Torn reports whether the file ends in a line that a crash cut short.
func (j *Journal) Torn() bool { return j.file.torn != nil }

// FolderOf returns an evaluation's working folder.
func (j *Journal) FolderOf(e *Evaluation) string { return filepath.Join(j.Dir, RunsName, e.Folder()) }

// Load reads the history.
func (j *Journal) Load() error {
	data, err := durable.ReadFile(j.file.path)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w in %s", ErrNoStudy, j.Dir)
	}
	if err != nil {
		return err
	}
	return j.replay(data)
}

func (j *Journal) replay(data []byte) error {
	defer j.align()
	return j.file.replay(data, j.apply)
}

// Declare stages the first record, in a folder that has no journal.
func (j *Journal) Declare(inputs dgsmal.Inputs) error {
	if entries, _ := os.ReadDir(filepath.Join(j.Dir, RunsName)); len(entries) > 0 {
		return fmt.Errorf("%s has a folder %q but no journal; restore %s or choose another folder", j.Dir, RunsName, FileName)
	}
	// Removing all that a folder shows leaves the first of these behind.
	if err := cmp.Or(os.RemoveAll(filepath.Join(j.Dir, StateName)), os.RemoveAll(j.notesPath())); err != nil {
		return err
	}
	return j.Stage(Record{Event: eventStudy, Format: plainFormat, Inputs: slices.Clone(inputs)})
}

// Remember stages the settings, if they are new and can be used. A journal that is only
// being read takes on what they ask, and keeps it to itself.
func (j *Journal) Remember(next Settings) error {
	if next = next.Stored(); reflect.DeepEqual(next, j.Settings.Stored()) {
		return nil
	}
	if err := j.check(next); err != nil {
		return err
	}
	if j.lock == nil {
		if j.Settings.Questions = next.Questions; reflect.DeepEqual(next, j.Settings.Stored()) {
			return nil
		}
	}
	return j.Stage(Record{Event: eventSettings, Settings: &next})
}

// Stage applies records to the history, and leaves them for Commit or Transact to write.
func (j *Journal) Stage(records ...Record) error {
	if j.lock == nil {
		return fmt.Errorf("%s is not open for changes", j.Dir)
	}
	for _, r := range records {
		if err := j.apply(r); err != nil {
			return err
		}
		j.unwritten = append(j.unwritten, r)
		j.Version++
	}
	return nil
}

// Commit applies the records and writes them after any that were staged.
func (j *Journal) Commit(records ...Record) error {
	return j.Transact(func() error { return j.Stage(records...) })
}

// Transact writes what change stages. If either fails, the change is undone.
func (j *Journal) Transact(change func() error) error {
	before, staged, held := j.clone(), len(j.unwritten), len(j.unsaid)
	torn, tornPath := j.Torn(), j.file.tornPath()
	err := change()
	if err == nil && len(j.unwritten) > 0 {
		if err = j.CheckPlace(); err == nil {
			err = j.file.append(j.unwritten)
		}
	}
	if err != nil {
		j.History, j.unwritten, j.unsaid = before, j.unwritten[:staged], j.unsaid[:held]
		j.Version++
		return err
	}
	if j.unaligned {
		j.align()
		j.Version++
	}
	if torn && !j.Torn() {
		j.Warnf("the journal's last line was cut short by a crash; it has been moved to %s", tornPath)
	}
	for _, message := range j.unsaid {
		j.warn(message)
	}
	j.unwritten, j.unsaid = nil, nil
	return nil
}

// Warnf tells the user of something doubtful.
func (j *Journal) Warnf(format string, args ...any) { j.warn(fmt.Sprintf(format, args...)) }

// WarnOnceWritten holds a warning about what is staged until that takes effect.
func (j *Journal) WarnOnceWritten(message string) { j.unsaid = append(j.unsaid, message) }

// OtherOutputs is the error for outputs that are not the study's.
func (j *Journal) OtherOutputs(names []string) error {
	return fmt.Errorf("the outputs of %s are %s, not %s", j.Dir, words.Few(j.Settings.Layout().Names(), ", "), words.Few(names, ", "))
}
