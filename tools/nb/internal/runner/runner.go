// Package runner executes a notebook in place, without Jupyter.
package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"example.com/gsa/tools/nb/internal/engine"
	"example.com/gsa/tools/nb/internal/notebook"
)

// Options say how a notebook is run.
type Options struct {
	AllowErrors bool          // store a cell's error and go on
	Timeout     time.Duration // the limit for building and running one cell
}

// Run executes every cell and stores the outputs in the file. It returns the
// cells' errors that it was allowed to store. After any other error the file
// is as it was.
func Run(ctx context.Context, path string, options Options) (allowed []error, err error) {
	before, statErr := os.Stat(path)
	n, err := notebook.ReadGo(path)
	if err != nil {
		return nil, err
	}
	if statErr != nil {
		return nil, statErr
	}
	if allowed, err = execute(ctx, n, filepath.Dir(path), options); err != nil {
		return nil, err
	}
	if after, err := os.Stat(path); err != nil || !after.ModTime().Equal(before.ModTime()) || after.Size() != before.Size() {
		return nil, errors.New("the file changed during the run, and is left as it is")
	}
	nameKernel(n)
	return allowed, n.Replace(path)
}

func execute(ctx context.Context, n *notebook.Notebook, dir string, options Options) (allowed []error, err error) {
	session, err := engine.New(dir)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	displays := map[string]*notebook.Output{}
	for _, c := range n.Cells {
		c.Outputs, c.ExecutionCount = nil, nil
		delete(c.Metadata, "execution") // other tools' timestamps
		if !c.Runs() {
			continue
		}
		c.ExecutionCount = &c.Number
		err := executeCell(ctx, session, c, displays, options.Timeout)
		if ctx.Err() != nil {
			return nil, fmt.Errorf("cell %d: interrupted; the file is as it was", c.Number)
		}
		if err == nil {
			continue
		}
		failure := describe(n, c, err)
		if !options.AllowErrors {
			return nil, failure
		}
		allowed = append(allowed, failure)
		c.Outputs = append(c.Outputs, &notebook.Output{Type: notebook.Error, ErrorName: "ERROR",
			ErrorValue: err.Error(), Traceback: strings.Split(err.Error(), "\n")})
	}
	return allowed, nil
}

func executeCell(ctx context.Context, session *engine.Session, c *notebook.Cell,
	displays map[string]*notebook.Output, limit time.Duration,
) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	timer := time.AfterFunc(limit, func() { stop(fmt.Errorf("stopped at the time limit of %v (see --timeout)", limit)) })
	defer timer.Stop()
	out := &recorder{cell: c, displays: displays, hidePaths: session.HidePaths, stop: stop}
	err := session.Execute(ctx, c.Number, string(c.Source), out)
	out.endStream()
	if err == nil {
		err = out.overflow
	}
	return err
}

var position = regexp.MustCompile(`cell (\d+), line (\d+)`)

// describe says where a cell failed, with the end of what it printed and the
// first line that the message points to.
func describe(n *notebook.Notebook, c *notebook.Cell, err error) error {
	message := err.Error()
	if !strings.HasPrefix(message, fmt.Sprintf("cell %d,", c.Number)) {
		message = fmt.Sprintf("cell %d: %s", c.Number, message)
	}
	var printed strings.Builder
	for _, o := range c.Outputs {
		printed.WriteString(string(o.Text))
	}
	if text := strings.TrimSpace(printed.String()); text != "" {
		const most = 4000
		if len(text) > most {
			text = "…" + strings.ToValidUTF8(text[len(text)-most:], "")
		}
		message += "\n" + text
	}
	if at := position.FindStringSubmatch(message); at != nil {
		line, _ := strconv.Atoi(at[2])
		for _, c := range n.Cells {
			if lines := strings.Split(string(c.Source), "\n"); strconv.Itoa(c.Number) == at[1] && 0 < line && line <= len(lines) {
				message += fmt.Sprintf("\n%5d | %s", line, lines[line-1])
			}
		}
	}
	return errors.New(message)
}

// nameKernel makes the notebook open with GoNB, unless it names another kernel.
// It adds no version of Go, which would differ from one author to the next.
func nameKernel(n *notebook.Notebook) {
	if spec, _ := n.Metadata["kernelspec"].(map[string]any); spec["name"] == nil || spec["name"] == "gonb" {
		n.Metadata["kernelspec"] = map[string]any{"name": "gonb", "display_name": "Go (gonb)", "language": "go"}
	}
	if n.Metadata["language_info"] == nil {
		n.Metadata["language_info"] = map[string]any{"name": "go", "mimetype": "text/x-go", "file_extension": ".go"}
	}
}
