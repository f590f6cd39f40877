package study

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"regexp"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/results"
)

// The events that a journal records.
const (
	eventStudy       = "study"       // Format, Inputs
	eventSettings    = "settings"    // Settings
	eventCommand     = "command"     // Command
	eventAsk         = "ask"         // ID, X: handed to the user
	eventStart       = "start"       // ID, and X if it is new or differs: handed to the simulator
	eventInterrupted = "interrupted" // ID: stopped before its end
	eventRetry       = "retry"       // ID: its failure is set aside
	eventResult      = "result"      // ID, Y and Steps or Failure, and X if it is new or differs
)

// A record is one line of the journal.
type record struct {
	N     int    `json:"n"` // counts records from 1, which shows up a lost line
	Time  string `json:"time"`
	Event string `json:"event"`

	Format   int           `json:"format,omitempty"`
	Inputs   dgsmal.Inputs `json:"inputs,omitempty"`
	Settings *settings     `json:"settings,omitempty"`
	Command  *deck.Command `json:"command,omitempty"`
	ID       int           `json:"id,omitempty"`
	X        []float64     `json:"x,omitempty"`
	Y        []*float64    `json:"y,omitempty"`     // null where there is no value
	Steps    []byte        `json:"steps,omitempty"` // of all series; see packSteps
	Failure  string        `json:"failure,omitempty"`
}

func (set settings) resultRecord(id int, y []float64, failure string) record {
	r := record{Event: eventResult, ID: id}
	if !runvalues.AnyPresent(y) {
		r.Failure = failure
		return r
	}
	r.Y, r.Steps = make([]*float64, len(set.Outputs)), packSteps(y[len(set.Outputs):])
	for i, v := range y[:len(r.Y)] {
		if runvalues.Present(v) {
			r.Y[i] = &v
		}
	}
	return r
}

func (r record) outputs() []float64 {
	var y []float64
	for _, v := range r.Y {
		y = append(y, *cmp.Or(v, new(math.NaN())))
	}
	return unpackSteps(y, r.Steps)
}

// encode returns the record as a line of JSON whose last member, "crc", is the
// CRC-32 of the bytes before its comma.
func (r record) encode() ([]byte, error) {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(r); err != nil {
		return nil, err
	}
	body := bytes.TrimSuffix(line.Bytes(), []byte("}\n"))
	return fmt.Appendf(body, `,"crc":"%s"}`+"\n", checksum(body)), nil
}

func checksum(body []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(body)) }

var checksumMember = regexp.MustCompile(`^,"crc":"([0-9a-f]{8})"}$`)

// decodeRecord reads a line. One without a checksum is taken on trust, so that
// a person can mend a journal.
func decodeRecord(line []byte) (r record, err error) {
	if at := bytes.LastIndex(line, []byte(`,"crc":`)); at >= 0 {
		if m := checksumMember.FindSubmatch(line[at:]); m == nil || string(m[1]) != checksum(line[:at]) {
			return r, errors.New("the checksum does not match")
		}
		line = append(line[:at:at], '}')
	}
	if !json.Valid(line) {
		return r, errors.New("the line is not a record")
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	return r, decoder.Decode(&r)
}

// A journal is the file of records, of which the first size bytes are sound.
type journal struct {
	path    string
	format  int
	records int
	size    int64
	open    bool   // the sound part lacks its final newline
	torn    []byte // what follows it: a write that a crash cut short
}

// replay passes each record in data to apply.
func (j *journal) replay(data []byte, apply func(record) error) error {
	if err := checkFormat(data); err != nil {
		return fmt.Errorf("%s %w", j.path, err)
	}
	number := 0
	// After a power cut, a file can end in zeros where a write was under way.
	for raw := range bytes.Lines(bytes.TrimRight(data, "\x00")) {
		number++
		if line := trimLine(raw); len(line) > 0 {
			if j.records > 0 && isTorn(raw, data[j.size+int64(len(raw)):]) {
				break
			}
			if err := j.replayLine(line, apply); err != nil {
				return fmt.Errorf("%s:%d is damaged: %w. Nothing was changed; restore the journal from a copy, or correct the line and delete its \"crc\"", j.path, number, err)
			}
		}
		j.size += int64(len(raw))
		j.open = raw[len(raw)-1] != '\n'
	}
	if j.records == 0 {
		return fmt.Errorf("%s is damaged: it is empty. Restore it from a copy", j.path)
	}
	if rest := data[j.size:]; len(rest) > 0 {
		j.torn = rest
	}
	return nil
}

func (j *journal) replayLine(line []byte, apply func(record) error) error {
	r, err := decodeRecord(line)
	if err != nil {
		return err
	}
	if j.records++; r.N != j.records {
		return fmt.Errorf("record %d stands where record %d should", r.N, j.records)
	}
	j.format = max(j.format, r.Format)
	return apply(r)
}

// trimLine removes what an editor may have added.
func trimLine(line []byte) []byte {
	return bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\ufeff")))
}

var wholeRecordEnd = regexp.MustCompile(`"crc":"[0-9a-f]{8}"}`)

// isTorn reports whether a line is the last and was never written to its end.
// Such a line has no newline, unless an editor added one or zeros fill a gap.
func isTorn(raw, following []byte) bool {
	line := trimLine(raw)
	if len(bytes.Trim(following, " \t\r\n\x00")) > 0 || json.Valid(line) || wholeRecordEnd.Match(line) {
		return false
	}
	err := json.NewDecoder(bytes.NewReader(line)).Decode(new(any))
	return errors.Is(err, io.ErrUnexpectedEOF) || raw[len(raw)-1] != '\n' || bytes.IndexByte(line, 0) >= 0
}

// checkFormat looks at the first record before anything in it is relied on.
func checkFormat(data []byte) error {
	if results.EncodingOf(data) != nil {
		return errors.New("has been saved as UTF-16 or UTF-32; save it as UTF-8 again")
	}
	var head struct{ Format int }
	first, _, _ := bytes.Cut(trimLine(data), []byte("\n"))
	if json.Unmarshal(first, &head) == nil && head.Format > newestFormat {
		return fmt.Errorf("has format %d and this version reads up to %d; install a newer one", head.Format, newestFormat)
	}
	return nil
}

// append adds the records and returns once they are on the disk. If it fails,
// the journal is as it was.
func (j *journal) append(records []record) error {
	format := j.format
	for _, r := range records {
		format = max(format, r.leastFormat())
	}
	if j.records > 0 && format > j.format {
		if err := j.raiseFormat(format); err != nil {
			return fmt.Errorf("cannot add to the journal: %w", err)
		}
	}
	var data []byte
	if j.open {
		data = append(data, '\n')
	}
	for i, r := range records {
		r.N, r.Time = j.records+i+1, time.Now().UTC().Format(time.RFC3339)
		if r.Event == eventStudy {
			r.Format = format
		}
		line, err := r.encode()
		if err != nil {
			return err
		}
		data = append(data, line...)
	}
	if err := j.write(data); err != nil {
		return fmt.Errorf("cannot add to the journal: %w", err)
	}
	j.records += len(records)
	j.size += int64(len(data))
	j.format, j.open, j.torn = format, false, nil
	return nil
}

func (j *journal) write(data []byte) error {
	if j.records == 0 {
		return durable.WriteFile(j.path, data) // so the first line is never torn
	}
	if j.torn != nil {
		if err := durable.WriteFile(j.tornPath(), j.torn); err != nil {
			return err
		}
	}
	f, err := os.OpenFile(j.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer f.Close()
	if j.torn != nil {
		if err := f.Truncate(j.size); err != nil {
			return err
		}
	}
	_, err = f.WriteAt(data, j.size)
	if err = cmp.Or(err, f.Sync()); err != nil {
		_ = f.Truncate(j.size) // or else the next reader finds a torn line
	}
	return err
}

func (j *journal) tornPath() string { return fmt.Sprintf("%s.torn-%d", j.path, j.records+1) }
