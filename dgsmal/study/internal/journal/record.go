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
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/curve"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/layout"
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
	EventResult      = "result"      // ID, Y with Steps or Curves or else Failure, and X if it is new or differs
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
	Y        []*float64    `json:"y,omitempty"`      // null where there is no value
	Steps    []byte        `json:"steps,omitempty"`  // of all series; see packSteps
	Curves   []storedCurve `json:"curves,omitempty"` // in their place, in a study with an axis
	Failure  string        `json:"failure,omitempty"`
}

// ResultRecord holds those of the values that fit the settings or, if there are none, the failure.
func (set Settings) ResultRecord(id int, values layout.Values, failure string) Record {
	r := Record{Event: EventResult, ID: id}
	if values = set.Fit(values); len(values) == 0 {
		r.Failure = failure
		return r
	}
	r.Y = make([]*float64, len(set.Outputs))
	for i, name := range set.Outputs {
		if v, ok := values[name]; ok {
			r.Y[i] = &v.Y[0]
		}
	}
	if set.Axis == "" {
		r.Steps = packSteps(set.Layout().Join(values)[len(r.Y):])
		return r
	}
	for _, name := range set.Layout().SeriesNames() {
		if v, ok := values[name]; ok {
			r.Curves = append(r.Curves, storedCurve{name, packSteps(v.Times), packSteps(v.Y)})
		}
	}
	return r
}

// values returns those of a result, or says why they do not fit the settings.
func (r Record) values(set Settings) (layout.Values, error) {
	if len(r.Y)+len(r.Steps)+len(r.Curves) == 0 {
		return nil, nil
	}
	l := set.Layout()
	if set.Axis != "" {
		l.Series = nil
	}
	if len(r.Y) != len(l.Outputs) {
		return nil, fmt.Errorf("there are %d values for %d outputs", len(r.Y), len(l.Outputs))
	}
	if steps := l.Width() - len(r.Y); len(r.Steps) != 8*steps {
		return nil, fmt.Errorf("there are %d bytes for %d steps", len(r.Steps), steps)
	}
	var y []float64
	for _, v := range r.Y {
		y = append(y, *cmp.Or(v, new(math.NaN())))
	}
	values := l.Split(unpackSteps(y, r.Steps))
	for _, stored := range r.Curves {
		c, err := curve.New(unpackSteps(nil, stored.Times), unpackSteps(nil, stored.Values))
		if err != nil {
			return nil, fmt.Errorf("the curve %q %w", stored.Name, err)
		} else if set.Axis == "" || !slices.Contains(set.Layout().SeriesNames(), stored.Name) {
			return nil, fmt.Errorf("there is no series %q with an axis", stored.Name)
		}
		values[stored.Name] = layout.Value{Y: c.Values, Series: true, Axis: set.Axis, Times: c.Times}
	}
	return values, nil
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
