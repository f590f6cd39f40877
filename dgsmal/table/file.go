package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A file is the content of a user's file, with the name to call it by.
type file struct {
	name, data string
}

// load reads a file, or standard input if path is "-".
func load(path string) (f file, err error) {
	f.name = "standard input"
	in := os.Stdin
	if path != "-" {
		f.name = path
		if in, err = os.Open(path); err != nil {
			return f, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		}
		defer in.Close()
	}
	if f.data, err = readAll(in); err != nil {
		return f, fmt.Errorf("%s: %w", f.name, cmp.Or(errors.Unwrap(err), err))
	}
	return f, nil
}

// readAll reads up to the limit. A pipe does not tell its size, so its content
// is kept in pieces: a buffer that doubles would take four times the limit.
func readAll(in *os.File) (string, error) {
	tooLarge := fmt.Errorf("larger than %d MiB, which is the limit", maxBytes>>20)
	if info, err := in.Stat(); err == nil && info.Size() > maxBytes {
		return "", tooLarge
	}
	var pieces []string
	buffer := make([]byte, 1<<16)
	for size := 0; size <= maxBytes; {
		n, err := io.ReadFull(in, buffer)
		pieces, size = append(pieces, string(buffer[:n])), size+n
		if err != nil && size <= maxBytes {
			if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
				err = nil
			}
			return strings.Join(pieces, ""), err
		}
	}
	return "", tooLarge
}

// foreignFormats are files that people take for tables, by their first bytes.
var foreignFormats = []struct{ magic, what string }{
	{"\xd0\xcf\x11\xe0", "an old .xls or a password-protected workbook"},
	{"\x1f\x8b", "a gzip archive"},
	{"\x93NUMPY", "a NumPy array"},
	{"\x89HDF", "an HDF5 file"},
	{"MATLAB 5.0 MAT", "a MATLAB file"},
	{"PAR1\x15", "a Parquet file"},
	{"%PDF-", "a PDF document"},
	{`{\rtf`, "a rich-text document"},
}

var (
	markupStart = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table[\s>])`)
	colourCode  = regexp.MustCompile(`\x1b\[[\d;]*[mK]`)
	jsonStart   = regexp.MustCompile(`^\s*(\[\s*)?(\{\s*"[^"\n]*"\s*:|\[\s*\[)`)
)

// sheets cuts a file into cells: one sheet for text; for a workbook, the named
// worksheet or else every visible one. A row of data holds at least the given
// count of numbers.
func (f file) sheets(worksheet string, numbers int) (sheets []*sheet, err error) {
	if strings.HasPrefix(f.data, "PK\x03\x04") {
		sheets, err = readWorkbook(f, worksheet)
	} else {
		sheets = make([]*sheet, 1)
		sheets[0], err = readText(f, worksheet, numbers)
	}
	for i := 0; i < len(sheets) && err == nil; i++ {
		sheets[i], err = splitPastedLines(sheets[i], numbers)
	}
	return sheets, err
}

func readText(f file, worksheet string, numbers int) (*sheet, error) {
	src := &source{name: f.name}
	refuse := func(what string) error { return src.errorf("this is %s; save the table as .xlsx or CSV", what) }
	for _, format := range foreignFormats {
		if strings.HasPrefix(f.data, format.magic) {
			return nil, refuse(format.what)
		}
	}
	text := decode(src, f.data)
	switch start := text[:min(len(text), 1024)]; {
	case strings.Contains(start, "\x00"):
		return nil, refuse("not a text file")
	case markupStart.MatchString(start):
		return nil, refuse("HTML or XML")
	case jsonStart.MatchString(start):
		return nil, refuse("JSON")
	case worksheet != "":
		return nil, src.errorf("this is not a workbook, so it has no sheet %q", worksheet)
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return nil, src.errorAt(1+strings.Count(text[:at], "\n"), "zero bytes: the file is damaged, or joins text in two encodings")
	}
	return splitText(src, text, numbers)
}

// decode returns text as UTF-8 with "\n" line ends and without byte-order marks
// or a terminal's colours.
func decode(src *source, text string) string {
	if wide := wideEncoding(text); wide != nil {
		if decoded, err := wide.NewDecoder().String(text); err == nil {
			text = decoded
		}
	}
	for _, swap := range [][2]string{{"\ufeff", ""}, {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}} {
		text = strings.ReplaceAll(text, swap[0], swap[1])
	}
	if !utf8.ValidString(text) {
		text = decodeLegacy(src, text)
	}
	if strings.Contains(text, "\x1b") {
		text = colourCode.ReplaceAllString(text, "")
	}
	return strings.TrimRight(text, "\x1a") // the end-of-file mark of DOS
}

// wideEncoding recognises UTF-16 and UTF-32, and returns nil for others.
func wideEncoding(data string) encoding.Encoding {
	// Without a mark, UTF-16 shows in the zero byte beside each digit.
	var zeros [2]int
	head := []byte(data[:min(len(data), 1024)])
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return strings.HasPrefix(data, mark) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), zeros[1] > len(head)/4+zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), zeros[0] > len(head)/4+zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// unlikelyWestern matches what other code pages look like as Windows-1252.
var unlikelyWestern = regexp.MustCompile(`[^\x00-\x7f]{3}|\x{fffd}`)

// decodeLegacy reads as Windows-1252 what is not UTF-8, line by line, since a
// file that two programs have written to may hold both.
func decodeLegacy(src *source, text string) string {
	var out strings.Builder
	var doubtful []int
	number := 0
	for line := range strings.Lines(text) {
		number++
		if !utf8.ValidString(line) {
			var mixed bool
			if line, mixed = decodeLine(line); mixed || unlikelyWestern.MatchString(line) {
				doubtful = append(doubtful, number)
			}
		}
		out.WriteString(line)
	}
	src.warnAt(doubtful, "not UTF-8, so read as Windows-1252; if names look wrong, save the file as UTF-8")
	return out.String()
}

// decodeLine keeps a line's UTF-8 if there is more of that than of stray bytes.
func decodeLine(line string) (decoded string, mixed bool) {
	valid := strings.ToValidUTF8(line, "")
	mixed = len(valid)-utf8.RuneCountInString(valid) >= len(line)-len(valid)
	var out strings.Builder
	for line != "" {
		r, size := utf8.DecodeRuneInString(line)
		if size == 1 || !mixed {
			r, size = charmap.Windows1252.DecodeByte(line[0]), 1
		}
		out.WriteRune(r)
		line = line[size:]
	}
	return out.String(), mixed
}
