package exampletest

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A transcript is what a cell printed on stdout and what it showed.
type transcript struct {
	printed  string
	displays []map[string]any // content by MIME type
}

// String lists each display by its MIME types and the text among them.
func (t transcript) String() string {
	var out strings.Builder
	out.WriteString(t.printed)
	for _, data := range t.displays {
		fmt.Fprintf(&out, "\n[%s]\n%s\n%s", strings.Join(slices.Sorted(maps.Keys(data)), " "),
			join(data["text/markdown"]), join(data["text/plain"]))
	}
	return out.String()
}

// join returns a notebook's text, which is a string or a list of them.
func join(text any) string {
	if lines, ok := text.([]any); ok {
		return fmt.Sprint(lines...)
	}
	whole, _ := text.(string)
	return whole
}

// readDisplays decodes what a cell sent to the display pipe, here a plain file.
func readDisplays(pipe string) ([]map[string]any, error) {
	data, err := os.ReadFile(pipe)
	if err != nil {
		return nil, err
	}
	var displays []map[string]any
	places := map[string]int{}
	for decoder := gob.NewDecoder(bytes.NewReader(data)); ; {
		var message struct {
			Data      map[string]any
			DisplayID string
		}
		if err := decoder.Decode(&message); errors.Is(err, io.EOF) {
			return displays, nil
		} else if err != nil {
			return nil, fmt.Errorf("reading the displays: %w", err)
		}
		if place, ok := places[message.DisplayID]; ok && message.DisplayID != "" {
			displays[place] = message.Data
			continue
		}
		places[message.DisplayID] = len(displays)
		displays = append(displays, message.Data)
	}
}

// A storedCell is the part of a notebook's cell that a test needs.
type storedCell struct {
	Type     string `json:"cell_type"`
	Source   any
	Metadata struct{ Tags []string }
	Outputs  []struct {
		Type string `json:"output_type"`
		Name string
		Text any
		Data map[string]any
	}
}

func readCodeCells(path string) ([]storedCell, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var notebook struct{ Cells []storedCell }
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &notebook); err != nil {
		return nil, fmt.Errorf("%s is not as nb run writes it: %w", path, err)
	}
	return slices.DeleteFunc(notebook.Cells, func(c storedCell) bool { return c.Type != "code" }), nil
}

var (
	// The tests of such a cell run beside this one, and not as a step.
	testCommand = regexp.MustCompile(`(?m)^(//gonb:)?%\s*test\b`)
	// What GoNB answers to commands, in a notebook that was saved from it.
	acknowledgements = regexp.MustCompile(`\A((Set: \S+=".*"|\. removed .*|\* State reset: .*|Changed directory to ".*")\n)+`)
)

// compare reports how got differs from the stored outputs, as far as the cell's
// tags ask for that.
func (c storedCell) compare(got transcript) error {
	if slices.Contains(c.Metadata.Tags, "volatile") || slices.Contains(c.Metadata.Tags, "skip-execution") ||
		testCommand.MatchString(join(c.Source)) {
		return nil
	}
	within := defaultTolerance
	for _, tag := range c.Metadata.Tags {
		if value, ok := strings.CutPrefix(tag, "tolerance="); ok {
			share, err := strconv.ParseFloat(value, 64)
			if err != nil || !(0 <= share && share < 1) {
				return fmt.Errorf("the tag %q needs a number from 0 to below 1, as in tolerance=0.2", tag)
			}
			within = tolerance{relative: share, integers: true}
		}
	}
	var want transcript
	for _, output := range c.Outputs {
		switch {
		case output.Type == "error":
			return errors.New("the notebook holds an error here")
		case output.Name == "stdout":
			want.printed += join(output.Text)
		case output.Data != nil:
			want.displays = append(want.displays, output.Data)
		}
	}
	want.printed = acknowledgements.ReplaceAllString(want.printed, "")
	got.printed = acknowledgements.ReplaceAllString(got.printed, "")
	if err := within.compare(got.String(), want.String()); err != nil {
		return fmt.Errorf("%w\n--- the example puts out\n%s\n--- the notebook holds\n%s", err, got, want)
	}
	return nil
}
