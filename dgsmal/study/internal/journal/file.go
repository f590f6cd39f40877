package journal

import (
	"example.com/gsa/dgsmal/internal/read/charset"

	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"time"

	"example.com/gsa/dgsmal/internal/system/durable"
)

// A file holds the records, of which the first size bytes are sound.
type file struct {
	path    string
	format  int
	records int
	size    int64
	open    bool   // the sound part lacks its final newline
	torn    []byte // what follows it: a write that a crash cut short
	end     []byte // the file's last bytes, as they were read or written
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
	f.end = ending(data)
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
	if charset.Wide(data) != nil {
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
	if err := f.checkEnd(); err != nil {
		return err
	}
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
	f.format, f.open, f.torn, f.end = format, false, nil, ending(data)
	return nil
}

// ending is long enough to hold a record's checksum, and shorter than any record.
func ending(data []byte) []byte { return bytes.Clone(data[max(len(data)-32, 0):]) }

// checkEnd notices what another process has written. The lock should prevent that,
// but some file systems, such as Lustre with localflock, keep it within one machine.
func (f *file) checkEnd() error {
	in, err := os.Open(f.path) // which makes a network file system look afresh
	if errors.Is(err, fs.ErrNotExist) && f.records == 0 {
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot add to the journal: %w", err)
	}
	defer in.Close()
	end := make([]byte, len(f.end)+1)
	n, err := in.ReadAt(end, f.size+int64(len(f.torn)-len(f.end)))
	if err != nil && !errors.Is(err, io.EOF) {
		return fmt.Errorf("cannot add to the journal: %w", err)
	}
	if !bytes.Equal(end[:n], f.end) {
		return fmt.Errorf("%s has been changed by another process, as can happen where locks hold only within one machine. "+
			"Nothing was overwritten; repeat the command, which also collects any evaluations under way", f.path)
	}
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
		if err := os.Truncate(f.path, f.size); err != nil {
			return err
		}
		f.torn, f.end = nil, nil
	}
	// Even a writer that slips past checkEnd then loses nothing.
	out, err := os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	defer out.Close()
	_, err = out.Write(data)
	if err = cmp.Or(err, out.Sync()); err != nil {
		_ = os.Truncate(f.path, f.size) // or else the next reader finds a torn line
	}
	return err
}

func (f *file) tornPath() string { return fmt.Sprintf("%s.torn-%d", f.path, f.records+1) }
