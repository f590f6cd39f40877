package study

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"example.com/gsa/dgsmal/internal/task"
)

const largestTemplate = 256 << 20

// A template is an input deck with placeholders. Filling it leaves every other
// byte as it was: the simulator reads the encoding that the user saved.
type template struct {
	name     string
	mode     os.FileMode
	text     string            // the bytes themselves, unless encoding is set
	encoding encoding.Encoding // UTF-16 or UTF-32, or nil
}

func readTemplate(path string) (*template, error) {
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
	t := &template{name: filepath.Base(path), mode: info.Mode().Perm() | 0o200, text: string(data)}
	// A binary file can look like wide text, but does not survive the round trip.
	if wide := encodingOf(data); wide != nil {
		text, _ := wide.NewDecoder().Bytes(data)
		if again, _ := wide.NewEncoder().Bytes(text); bytes.Equal(again, data) {
			t.text, t.encoding = string(text), wide
		}
	}
	return t, nil
}

// digest ignores line endings, which version control may change.
func (t *template) digest() string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.ReplaceAll(t.text, "\r\n", "\n"))))
}

func (t *template) fill(names []string, x []float64) *task.File {
	data := []byte(filler(names, x).Replace(t.text))
	if t.encoding != nil {
		data, _ = t.encoding.NewEncoder().Bytes(data) // readTemplate has tried it
	}
	return &task.File{Name: t.name, Data: data, Mode: t.mode}
}

// filler replaces each input's placeholder, and no other braces, by its value.
func filler(names []string, x []float64) *strings.Replacer {
	var pairs []string
	for i, name := range names {
		pairs = append(pairs, "{"+name+"}", formatValue(x[i]))
	}
	for i, name := range names { // an exact name goes before another's variant
		for _, spelling := range spellings(name) {
			pairs = append(pairs, spelling, formatValue(x[i]))
		}
	}
	return strings.NewReplacer(pairs...)
}

// spellings returns the bytes that an editor may save for an input's placeholder.
func spellings(name string) []string {
	placeholder := "{" + name + "}"
	all := []string{placeholder, norm.NFC.String(placeholder), norm.NFD.String(placeholder)}
	if legacy, err := charmap.Windows1252.NewEncoder().String(all[1]); err == nil {
		all = append(all, legacy)
	}
	return slices.Compact(all)
}

// formatValue gives the fewest digits that read back as v, with an exponent only
// where plain digits would be unwieldy.
func formatValue(v float64) string {
	if size := math.Abs(v); size == 0 || size >= 1e-5 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'e', -1, 64)
}

// encodingOf recognises UTF-16 and UTF-32 by a byte-order mark or by the zero
// bytes of leading ASCII. It returns nil for anything else. The mark is kept as
// a character.
func encodingOf(data []byte) encoding.Encoding {
	head := string(data[:min(len(data), 4)])
	zeros := ""
	for _, b := range []byte(head) {
		zeros += strconv.Itoa(int(min(b, 1)))
	}
	switch {
	case head == "\xff\xfe\x00\x00" || zeros == "1000":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head == "\x00\x00\xfe\xff" || zeros == "0001":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(head, "\xff\xfe") || zeros == "1010":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(head, "\xfe\xff") || zeros == "0101":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
