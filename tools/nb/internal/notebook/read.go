package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxSize is the size of the largest notebook, in bytes.
const MaxSize = 64 << 20

var errTooLarge = fmt.Errorf("a notebook may hold at most %d MiB", MaxSize>>20)

// Read parses the notebook at path. Its errors leave the path to the caller.
func Read(path string) (*Notebook, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxSize+1))
	if err != nil {
		return nil, withoutPath(err)
	}
	return Parse(data)
}

// ErrNotGo marks the error for a notebook in another language.
var ErrNotGo = errors.New("not in Go")

// ReadGo is Read for a notebook that must be in Go.
func ReadGo(path string) (*Notebook, error) {
	n, err := Read(path)
	if err == nil && n.language() != "" && n.language() != "go" {
		return nil, fmt.Errorf("the notebook is in %s, %w", n.language(), ErrNotGo)
	}
	return n, err
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Parse reads a notebook in nbformat 4.0 to 4.5, and gives every cell an id.
func Parse(data []byte) (*Notebook, error) {
	if len(data) > MaxSize {
		return nil, errTooLarge
	}
	data, err := toUTF8(data)
	if err != nil {
		return nil, err
	}
	var file struct {
		Cells    []*Cell        `json:"cells"`
		Metadata map[string]any `json:"metadata"`
		Major    int            `json:"nbformat"`
		Minor    int            `json:"nbformat_minor"`
	}
	if err := decode(data, &file); err != nil {
		return nil, fmt.Errorf("not a notebook: %w", err)
	}
	switch {
	case file.Major == 0:
		return nil, errors.New(`not a notebook: it has no "nbformat"`)
	case file.Major != 4 || file.Minor > 5:
		return nil, fmt.Errorf("nbformat %d.%d is not supported, only 4.0 to 4.5", file.Major, file.Minor)
	case file.Cells == nil:
		return nil, errors.New(`not a notebook: it has no "cells"`)
	}
	n := &Notebook{Cells: file.Cells, Metadata: orEmpty(file.Metadata)}
	code := 0
	for i, c := range n.Cells {
		if err := c.validate(); err != nil {
			return nil, fmt.Errorf(`entry %d of "cells": %w`, i+1, err)
		}
		if c.Type == Code {
			code++
			c.Number = code
		}
	}
	n.assignIDs()
	return n, nil
}

func (c *Cell) validate() error {
	if c == nil {
		return errors.New("null is not a cell")
	}
	if !slices.Contains([]string{Code, Markdown, Raw}, c.Type) {
		return fmt.Errorf("unknown cell type %q", c.Type)
	}
	for _, o := range c.Outputs {
		if o == nil || !slices.Contains([]string{Stream, Display, Result, Error}, o.Type) {
			return errors.New("an output has no known type")
		}
	}
	return nil
}

// toUTF8 follows a byte-order mark. It refuses other encodings, whose letters
// the JSON decoder would silently replace.
func toUTF8(data []byte) ([]byte, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, err
	}
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, fmt.Errorf("line %d is not UTF-8 text: save the notebook as UTF-8", number)
		}
	}
	return data, nil
}

// decode keeps numbers as they are spelled and says on which line a fault is.
func decode(data []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err := decoder.Decode(into)
	lineAt := func(offset int64) int {
		return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n"))
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		if bytes.Contains(data, []byte("\n<<<<<<< ")) {
			return fmt.Errorf("line %d: it holds an unresolved merge conflict", lineAt(syntax.Offset))
		}
		return fmt.Errorf("line %d: %w", lineAt(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: unexpected %s", lineAt(wrong.Offset), wrong.Value)
	}
	switch {
	case errors.Is(err, io.EOF):
		return errors.New("the file is empty")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the file is cut short")
	case err == nil && len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0:
		return fmt.Errorf("line %d: text follows the closing brace", lineAt(decoder.InputOffset()))
	}
	return err
}
