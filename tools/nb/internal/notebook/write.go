package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

type object = map[string]any

// Bytes returns the notebook as nbformat 4.5, laid out as Jupyter saves it:
// keys sorted, one space of indent, and text as lists of lines.
func (n *Notebook) Bytes() ([]byte, error) {
	cells := make([]object, len(n.Cells))
	for i, c := range n.Cells {
		cells[i] = c.object()
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(object{"cells": cells, "metadata": orEmpty(n.Metadata), "nbformat": 4, "nbformat_minor": 5})
	if out.Len() > MaxSize {
		return nil, errTooLarge
	}
	return out.Bytes(), err
}

func (c *Cell) object() object {
	fields := object{"cell_type": c.Type, "id": c.ID, "metadata": orEmpty(c.Metadata), "source": lines(string(c.Source))}
	if c.Type != Code {
		if c.Attachments != nil {
			fields["attachments"] = c.Attachments
		}
		return fields
	}
	outputs := make([]object, len(c.Outputs))
	for i, o := range c.Outputs {
		outputs[i] = o.object()
	}
	fields["execution_count"], fields["outputs"] = c.ExecutionCount, outputs
	return fields
}

func (o *Output) object() object {
	switch o.Type {
	case Stream:
		return object{"output_type": o.Type, "name": o.Name, "text": lines(string(o.Text))}
	case Error:
		return object{"output_type": o.Type, "ename": o.ErrorName, "evalue": o.ErrorValue,
			"traceback": append([]string{}, o.Traceback...)}
	}
	data := object{}
	for mime, content := range o.Data {
		data[mime] = content
		if text, ok := content.(string); ok && isText(mime) {
			data[mime] = lines(text)
		}
	}
	fields := object{"output_type": o.Type, "data": data, "metadata": orEmpty(o.Metadata)}
	if o.Type == Result {
		fields["execution_count"] = o.ExecutionCount
	}
	return fields
}

func isText(mime string) bool {
	return strings.HasPrefix(mime, "text/") || mime == "image/svg+xml" || mime == "application/javascript"
}

func lines(text string) []string {
	return slices.AppendSeq([]string{}, strings.Lines(text))
}

func orEmpty(m object) object {
	if m == nil {
		return object{}
	}
	return m
}

// Replace writes the notebook over the file at path in one step, so that a
// crash leaves either the old file or the new. It follows a symbolic link and
// keeps the permissions.
func (n *Notebook) Replace(path string) error {
	data, err := n.Bytes()
	if err != nil {
		return err
	}
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, data) {
		return nil
	}
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return withoutPath(err)
	}
	info, err := os.Stat(path)
	if err != nil {
		return withoutPath(err)
	}
	file, err := os.CreateTemp(filepath.Dir(path), ".nb-*")
	if err != nil {
		return withoutPath(err)
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := errors.Join(err, file.Chmod(info.Mode().Perm()), file.Sync(), file.Close()); err != nil {
		return withoutPath(err)
	}
	return os.Rename(file.Name(), path)
}
