package deck

import (
	"example.com/gsa/dgsmal/internal/read/charset"

	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/system/task"
)

const largestTemplate = 256 << 20

// A template is an input deck with placeholders. Filling it leaves every other
// byte as it was: the simulator reads the encoding that the user saved.
type template struct {
	form
	path     string
	places   []string // of its copies in an evaluation's folder; the first is its own name
	mode     os.FileMode
	text     string            // the bytes themselves, unless encoding is set
	encoding encoding.Encoding // UTF-16 or UTF-32, or nil
}

// readTemplates also notes them in the command, whatever their order.
func (p *Plan) readTemplates(paths []string, names lexicon) error {
	for _, path := range paths {
		if path == "" || slices.ContainsFunc(p.templates, func(t *template) bool { return t.name() == filepath.Base(path) && sameFile(t.path, path) }) {
			continue
		}
		t, err := readTemplate(path, names)
		if err != nil {
			return err
		}
		for _, other := range p.templates {
			if strings.EqualFold(other.name(), t.name()) { // as some file systems have it
				return fmt.Errorf("the templates %s and %s would have one name in an evaluation's folder; rename one", other.path, path)
			}
		}
		if t.name() == p.result {
			return fmt.Errorf("the template %s cannot be the result file too", path)
		}
		p.templates = append(p.templates, t)
	}
	slices.SortFunc(p.templates, func(a, b *template) int { return strings.Compare(a.name(), b.name()) })
	var all, digests []string
	for _, t := range p.templates {
		p.Digest = digest(t.text)
		all, digests = append(all, t.path), append(digests, t.name(), p.Digest)
	}
	if p.Template = strings.Join(all, ", "); len(all) > 1 {
		p.Digest = digest(strings.Join(digests, "\n"))
	}
	return nil
}

func readTemplate(path string, names lexicon) (*template, error) {
	info, err := os.Stat(path)
	switch name := filepath.Base(path); {
	case err != nil:
		return nil, fmt.Errorf("cannot read the template: %w", err)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("the template %s is not a file", path)
	case info.Size() > largestTemplate:
		return nil, fmt.Errorf("the template %s is larger than %d MiB; move what does not change into a file of its own", path, largestTemplate>>20)
	case name == task.Stdout || name == task.Stderr:
		return nil, fmt.Errorf("the template %s has the name of a log; rename it", path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the template: %w", err)
	}
	t := &template{path: path, places: []string{filepath.Base(path)}, mode: info.Mode().Perm() | 0o200, text: string(data)}
	// A binary file can look like wide text, but does not survive the round trip.
	if wide := charset.Wide(data); wide != nil {
		text, _ := wide.NewDecoder().Bytes(data)
		if again, _ := wide.NewEncoder().Bytes(text); bytes.Equal(again, data) {
			t.text, t.encoding = string(text), wide
		}
	}
	if t.form, err = names.parse(t.text); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for i := range t.fields {
		t.fields[i].format.wideText = t.encoding != nil
	}
	return t, nil
}

func (t *template) name() string { return t.places[0] }

// digest ignores line endings, which version control may change.
func digest(text string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.ReplaceAll(text, "\r\n", "\n"))))
}

func (t *template) fill(inputs dgsmal.Inputs, x []float64) (copies []task.File) {
	data := []byte(t.form.fill(inputs, x))
	if t.encoding != nil {
		data, _ = t.encoding.NewEncoder().Bytes(data) // readTemplate has tried it
	}
	for _, place := range t.places {
		copies = append(copies, task.File{Name: place, Data: data, Mode: t.mode})
	}
	return copies
}
