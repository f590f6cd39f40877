// Package notebook reads and writes Jupyter notebooks in nbformat 4.
package notebook

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// The types of cell.
const (
	Code     = "code"
	Markdown = "markdown"
	Raw      = "raw"
)

// The types of output.
const (
	Stream  = "stream"
	Display = "display_data"
	Result  = "execute_result"
	Error   = "error"
)

// A Notebook is a list of cells and what Jupyter needs to run them.
type Notebook struct {
	Cells    []*Cell
	Metadata map[string]any
}

// A Cell is prose, or code with its stored outputs.
type Cell struct {
	Type           string         `json:"cell_type"`
	ID             string         `json:"id"`
	Metadata       map[string]any `json:"metadata"`
	Source         Text           `json:"source"`
	Attachments    map[string]any `json:"attachments"`
	ExecutionCount *int           `json:"execution_count"`
	Outputs        []*Output      `json:"outputs"`

	// Number counts the code cells from 1, and is 0 for the others.
	Number int `json:"-"`
}

// An Output is one thing that a cell printed, showed or raised.
// Its type says which other fields apply.
type Output struct {
	Type           string         `json:"output_type"`
	Name           string         `json:"name"`
	Text           Text           `json:"text"`
	Data           map[string]any `json:"data"`
	Metadata       map[string]any `json:"metadata"`
	ExecutionCount *int           `json:"execution_count"`
	ErrorName      string         `json:"ename"`
	ErrorValue     string         `json:"evalue"`
	Traceback      []string       `json:"traceback"`
}

// Text is a string that a file may hold whole or as a list of lines.
type Text string

// UnmarshalJSON accepts both forms.
func (t *Text) UnmarshalJSON(data []byte) error {
	var lines []string
	if json.Unmarshal(data, &lines) == nil {
		*t = Text(strings.Join(lines, ""))
		return nil
	}
	if json.Unmarshal(data, (*string)(t)) != nil {
		return errors.New("a source or text must be a string or a list of strings")
	}
	return nil
}

// Runs reports whether the cell holds code that a run of the notebook executes.
func (c *Cell) Runs() bool {
	tags, _ := c.Metadata["tags"].([]any)
	return c.Type == Code && strings.TrimSpace(string(c.Source)) != "" &&
		!slices.Contains(tags, any("skip-execution"))
}

// language returns the notebook's programming language in lower case, or ""
// if it does not say.
func (n *Notebook) language() string {
	spec, _ := n.Metadata["kernelspec"].(map[string]any)
	language, _ := spec["language"].(string)
	if language == "" {
		info, _ := n.Metadata["language_info"].(map[string]any)
		language, _ = info["name"].(string)
	}
	return strings.ToLower(language)
}

var validID = regexp.MustCompile(`^[a-zA-Z0-9_-]{1,64}$`)

// assignIDs keeps every valid id and derives the missing or repeated ones from
// the cell's text, so that the same file always gets the same ids.
func (n *Notebook) assignIDs() {
	taken := map[string]bool{}
	var lacking []*Cell
	for _, c := range n.Cells {
		if !validID.MatchString(c.ID) || taken[c.ID] {
			lacking = append(lacking, c)
		}
		taken[c.ID] = true
	}
	tries := map[Text]int{}
	for _, c := range lacking {
		for c.ID = ""; c.ID == "" || taken[c.ID]; tries[c.Source]++ {
			sum := sha256.Sum256(fmt.Append(nil, tries[c.Source], c.Source))
			c.ID = fmt.Sprintf("%x", sum[:4])
		}
		taken[c.ID] = true
	}
}
