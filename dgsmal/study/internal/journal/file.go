package journal

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"time"

	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/study/internal/results"
)

// A file holds the records, of which the first size bytes are sound.
type file struct {
	path    string
	format  int
	records int
	size    int64
	open    bool   // the sound part lacks its final newline
	torn    []byte // what follows it: a write that a crash cut short
}

// replay passes each record in data to apply.
func (f *file) replay(data []byte, apply func(Record) error) error {
	if err := checkFormat(data); err != nil {
		return fmt.Errorf("%s %w", f.path, err)
	}
	number := 0
	// After a power cut, a file can end in zeros where a write was under way.
	for raw := range bytes.Lines(bytes.TrimRight(data, "\x00")) {
		number++
		if line := trimLine(raw); len(line) > 0 {
			if f.records > 0 && isTorn(raw, data[f.size+int64(len(raw)):]) {
				break
			}
			if err := f.replayLine(line, apply); err != nil {
				return fmt.Errorf("%s:%d is damaged: %w. Nothing was changed; restore the journal from a copy, or correct the line and delete its \"crc\"", f.path, number, err)
			}
		}
		f.size += int64(len(raw))
		f.open = raw[len(raw)-1] != '\n'
	}
	if f.records == 0 {
		return fmt.Errorf("%s is damaged: it is empty. Restore it from a copy", f.path)
	}
	if rest := data[f.size:]; len(rest) > 0 {
		f.torn = rest
	}
	return nil
}

func (f *file) replayLine(line []byte, apply func(Record) error) error {
	r, err := decodeRecord(line)
	if err != nil {
		return err
	}
	if f.records++; r.N != f.records {
		return fmt.Errorf("record %d stands where record %d should", r.N, f.records)
	}
	f.format = max(f.format, r.Format)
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
func (f *file) append(records []Record) error {
	format := f.format
	for _, r := range records {
		format = max(format, r.leastFormat())
	}
	if f.records > 0 && format > f.format {
		if err := f.raiseFormat(format); err != nil {
			return fmt.Errorf("cannot add to the journal: %w", err)
		}
	}
	var data []byte
	if f.open {
		data = append(data, '\n')
	}
	for i, r := range records {
		r.N, r.Time = f.records+i+1, time.Now().UTC().Format(time.RFC3339)
		if r.Event == eventStudy {
			r.Format = format
		}
		line, err := r.encode()
		if err != nil {
			return err
		}
		data = append(data, line...)
	}
	if err := f.write(data); err != nil {
		return fmt.Errorf("cannot add to the journal: %w", err)
	}
	f.records += len(records)
	f.size += int64(len(data))
	f.format, f.open, f.torn = format, false, nil
	return nil
}

func (f *file) write(data []byte) error {
	if f.records == 0 {
		return durable.WriteFile(f.path, data) // so the first line is never torn
	}
	if f.torn != nil {
		if err := durable.WriteFile(f.tornPath(), f.torn); err != nil {
			return err
		}
	}
	out, err := os.OpenFile(f.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer out.Close()
	if f.torn != nil {
		if err := out.Truncate(f.size); err != nil {
			return err
		}
	}
	_, err = out.WriteAt(data, f.size)
	if err = cmp.Or(err, out.Sync()); err != nil {
		_ = out.Truncate(f.size) // or else the next reader finds a torn line
	}
	return err
}

func (f *file) tornPath() string { return fmt.Sprintf("%s.torn-%d", f.path, f.records+1) }
