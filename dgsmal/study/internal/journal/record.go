package journal

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"regexp"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/study/internal/deck"
)

// The events that a journal records.
const (
	eventStudy       = "study"       // Format, Inputs
	eventSettings    = "settings"    // Settings
	EventCommand     = "command"     // Command
	EventAsk         = "ask"         // ID, X: handed to the user
	EventStart       = "start"       // ID, and X if it is new or differs: handed to the simulator
	EventInterrupted = "interrupted" // ID: stopped before its end
	EventRetry       = "retry"       // ID: its failure is set aside
	EventResult      = "result"      // ID, Y and Steps or Failure, and X if it is new or differs
)

// A Record is one line of the journal.
type Record struct {
	N     int    `json:"n"` // counts records from 1, which shows up a lost line
	Time  string `json:"time"`
	Event string `json:"event"`

	Format   int           `json:"format,omitempty"`
	Inputs   dgsmal.Inputs `json:"inputs,omitempty"`
	Settings *Settings     `json:"settings,omitempty"`
	Command  *deck.Command `json:"command,omitempty"`
	ID       int           `json:"id,omitempty"`
	X        []float64     `json:"x,omitempty"`
	Y        []*float64    `json:"y,omitempty"`     // null where there is no value
	Steps    []byte        `json:"steps,omitempty"` // of all series; see packSteps
	Failure  string        `json:"failure,omitempty"`
}

func (set Settings) ResultRecord(id int, y []float64, failure string) Record {
	r := Record{Event: EventResult, ID: id}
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

func (r Record) outputs() []float64 {
	var y []float64
	for _, v := range r.Y {
		y = append(y, *cmp.Or(v, new(math.NaN())))
	}
	return unpackSteps(y, r.Steps)
}

// encode returns the record as a line of JSON whose last member, "crc", is the
// CRC-32 of the bytes before its comma.
func (r Record) encode() ([]byte, error) {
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
func decodeRecord(line []byte) (r Record, err error) {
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
