package engine

import (
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"strings"
)

// A Display is a message on GoNB's display pipe.
type Display struct {
	Data      map[string]any // content by MIME type
	Metadata  map[string]any
	DisplayID string // if not empty, later displays with this id replace this one
}

// commValue is how a program asks whether its displays have arrived, and how
// it is told.
type commValue struct {
	Address string
	Request bool
	Value   any
}

// gonbTypes begins the names on the wire of GoNB's own messages.
const gonbTypes = "github.com/janpfeifer/gonb/gonbui/protocol."

func init() {
	gob.RegisterName(gonbTypes+"CommValue", commValue{})
	gob.Register(map[string]any{})
	gob.Register(map[string]int{})
	gob.Register([]any{})
	gob.Register(map[string]float64{}) // these two are a widget's values
	gob.Register(map[string]string{})
}

var errNeedsGoNB = errors.New("this cell uses widgets or an input prompt, which need the GoNB kernel: see docs/notebooks.md")

// readDisplays passes on each display until the pipe ends, and answers requests
// to sync. After a message that it cannot decode it only empties the pipe.
func readDisplays(pipe io.Reader, back io.Writer, show func(Display), complain func(error)) {
	decoder, encoder := gob.NewDecoder(pipe), gob.NewEncoder(back)
	for {
		var d Display
		if err := decoder.Decode(&d); err != nil {
			switch {
			case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
				return
			case strings.Contains(err.Error(), gonbTypes): // gob names a type that it does not know
				complain(errNeedsGoNB)
			default:
				complain(fmt.Errorf("a display was unreadable: %w", err))
			}
			_, _ = io.Copy(io.Discard, pipe)
			return
		}
		if request, ok := d.Data["gonb/comm_value"].(commValue); ok && request.Address == "#gonbui/sync" {
			// An error means that the program has gone, and waits for nothing.
			_ = encoder.Encode(commValue{Address: "#gonbui/sync_ack", Value: request.Value})
		} else if err := d.validate(); err != nil {
			complain(err)
		} else {
			show(d)
		}
	}
}

// validate refuses what a notebook cannot hold.
func (d Display) validate() error {
	for mime, content := range d.Data {
		if strings.HasPrefix(mime, "gonb/") {
			return errNeedsGoNB
		}
		switch content.(type) {
		case string, []byte:
		default:
			if !strings.HasSuffix(mime, "json") {
				return fmt.Errorf("%s must be a string or bytes, not %T", mime, content)
			}
			if _, err := json.Marshal(content); err != nil {
				return err
			}
		}
	}
	_, err := json.Marshal(d.Metadata)
	return err
}

// storable returns the display as a notebook holds it: with both maps, and
// without this machine's paths.
func (s *Session) storable(d Display) Display {
	out := Display{Data: map[string]any{}, Metadata: map[string]any{}, DisplayID: d.DisplayID}
	maps.Copy(out.Metadata, d.Metadata)
	for mime, content := range d.Data {
		if text, ok := content.(string); ok && strings.HasPrefix(mime, "text/") {
			content = s.paths.hide(text)
		}
		out.Data[mime] = content
	}
	return out
}
