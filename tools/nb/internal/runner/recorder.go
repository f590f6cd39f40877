package runner

import (
	"fmt"
	"strings"

	"example.com/gsa/tools/nb/internal/engine"
	"example.com/gsa/tools/nb/internal/notebook"
)

// The most that one cell may print, and the most that it may show.
const (
	maxPrinted  = 4 << 20
	maxDisplays = 10_000
)

// A recorder stores what a cell puts out. It joins neighbouring pieces of a
// stream, since where they were cut is an accident of timing.
type recorder struct {
	cell      *notebook.Cell
	displays  map[string]*notebook.Output // by id, over the whole notebook
	hidePaths func(string) string
	stop      func(error) // ends the cell
	overflow  error

	stream  string
	text    strings.Builder
	printed int
}

func (r *recorder) Stream(name, text string) {
	if r.printed += len(text); r.printed > maxPrinted {
		r.fail(fmt.Errorf("stopped after printing %d MiB", maxPrinted>>20))
		return
	}
	if name != r.stream {
		r.endStream()
	}
	r.stream = name
	r.text.WriteString(text)
}

func (r *recorder) endStream() {
	if r.text.Len() > 0 {
		text := notebook.Text(r.hidePaths(r.text.String()))
		r.cell.Outputs = append(r.cell.Outputs, &notebook.Output{Type: notebook.Stream, Name: r.stream, Text: text})
		r.text.Reset()
	}
}

func (r *recorder) Display(d engine.Display) {
	output := r.displays[d.DisplayID]
	if output == nil {
		if len(r.cell.Outputs) >= maxDisplays {
			r.fail(fmt.Errorf("stopped after %d displays", maxDisplays))
			return
		}
		r.endStream()
		output = &notebook.Output{Type: notebook.Display}
		r.cell.Outputs = append(r.cell.Outputs, output)
	}
	if d.DisplayID != "" {
		r.displays[d.DisplayID] = output
	}
	output.Data, output.Metadata = d.Data, d.Metadata
}

func (r *recorder) fail(err error) {
	r.overflow = err
	r.stop(err)
}
