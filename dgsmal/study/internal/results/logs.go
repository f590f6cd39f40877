package results

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	wide "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// These bound the memory spent on a log, however long that is.
const (
	longestLine   = 1 << 20
	longestObject = 64 << 20 // which may hold series
)

var terminalCode = regexp.MustCompile(`\x1b(\[[0-9;?]*[ -/]*[@-~]|\([A-Z])`)

// A log is a file of a simulator's output, read from its end.
type log struct {
	file *os.File
	size int64
	wide encoding.Encoding // nil unless UTF-16 or UTF-32
}

func openLog(path string) (*log, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	head := make([]byte, 4)
	n, _ := io.ReadFull(file, head)
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return &log{file, size, EncodingOf(head[:n])}, nil
}

// before returns up to about size bytes that precede the offset end, as text, and
// the offset at which they start.
func (l *log) before(end, size int64) (text string, start int64, err error) {
	start = max(0, end-size) &^ 3 // on the boundary of a wide character
	data := make([]byte, end-start)
	if _, err := l.file.ReadAt(data, start); err != nil {
		return "", 0, err
	}
	if l.wide != nil {
		data, _ = l.wide.NewDecoder().Bytes(data) // it marks what it cannot read
	}
	return terminalCode.ReplaceAllString(string(data), ""), start, nil
}

// lastLine returns the last line of the file that is not blank, or "". A carriage
// return ends a line too, as it does after a progress bar.
func lastLine(path string) (string, error) {
	l, err := openLog(path)
	if err != nil {
		return "", err
	}
	defer l.file.Close()
	for end, size := l.size, int64(4096); end > 0; {
		text, start, err := l.before(end, size)
		if err != nil {
			return "", err
		}
		trimmed := strings.TrimRightFunc(text, isBlank)
		switch at := strings.LastIndexAny(trimmed, "\r\n"); {
		case trimmed == "":
			end = start
		case at >= 0 || start == 0:
			return strings.TrimFunc(asUTF8(trimmed[at+1:]), isBlank), nil
		case size >= longestObject || size >= longestLine && !strings.HasSuffix(trimmed, "}"):
			return "", unreadable(fmt.Sprintf("its last line is longer than %d MiB", size>>20))
		default:
			size *= 4
		}
	}
	return "", nil
}

// lastObject returns the object of several lines with which the file ends, or "".
func lastObject(path string) string {
	l, err := openLog(path)
	if err != nil {
		return ""
	}
	defer l.file.Close()
	text, start, _ := l.before(l.size, longestLine)
	for size := int64(longestLine); start > 0 && size < longestObject && !strings.Contains(text, "\n{"); {
		size *= 4
		text, start, _ = l.before(l.size, size)
	}
	if start == 0 {
		text = "\n" + strings.TrimLeftFunc(text, isBlank)
	}
	// Without indentation, an inner object also begins a line.
	for end, tries := len(text), 0; tries < 8; tries++ {
		if end = strings.LastIndex(text[:end], "\n{"); end < 0 {
			break
		}
		object := strings.TrimFunc(asUTF8(text[end:]), isBlank)
		if _, _, err := parseLine(object, nil); err == nil {
			return object
		}
	}
	return ""
}

// Patterns are matched in windows, from the end of a log. The windows overlap
// by longestLine, so a match up to that long is always seen whole.
const window = 8 << 20

// windows yields the file's text in whole lines that end in "\n", last part first.
func (l *log) windows(yield func(string, error) bool) {
	for end := l.size; ; {
		text, start, err := l.lines(end, window)
		if !yield(text, err) || err != nil || start == 0 {
			return
		}
		end = start + longestLine
	}
}

// whole returns all of the file's text, for a series that may be spread over it.
func (l *log) whole() (string, error) {
	if l.size > longestObject {
		return "", unreadable(fmt.Sprintf("its result is longer than %d MiB, which is the limit for a series", longestObject>>20))
	}
	text, _, err := l.lines(l.size, l.size)
	return text, err
}

// lines is like before, but gives whole lines in UTF-8.
func (l *log) lines(end, size int64) (text string, start int64, err error) {
	text, start, err = l.before(end, size)
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	if start > 0 {
		_, text, _ = strings.Cut(text, "\n")
	}
	if end < l.size {
		text = text[:strings.LastIndexByte(text, '\n')+1]
	}
	var lines strings.Builder
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		lines.WriteString(asUTF8(line))
	}
	return lines.String(), start, err
}

// LastLines returns the end of a log for showing on a terminal.
func LastLines(path string, count int) string {
	l, err := openLog(path)
	if err != nil {
		return ""
	}
	defer l.file.Close()
	text, _, _ := l.before(l.size, 4096)
	lines := strings.FieldsFunc(asUTF8(text), func(r rune) bool { return r == '\n' || r == '\r' })
	text = strings.Join(lines[max(0, len(lines)-count):], "\n")
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, strings.TrimRightFunc(text, isBlank))
}

// asUTF8 takes text that is not UTF-8 for Windows-1252.
func asUTF8(text string) string {
	if !utf8.ValidString(text) {
		text, _ = charmap.Windows1252.NewDecoder().String(text)
	}
	return text
}

func isBlank(r rune) bool {
	return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\ufeff' || r == '\u200b'
}

// EncodingOf recognises UTF-16 and UTF-32 by a byte-order mark or by the zero
// bytes of leading ASCII. It returns nil for anything else. The mark is kept as
// a character.
func EncodingOf(data []byte) encoding.Encoding {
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
		return wide.UTF16(wide.LittleEndian, wide.IgnoreBOM)
	case strings.HasPrefix(head, "\xfe\xff") || zeros == "0101":
		return wide.UTF16(wide.BigEndian, wide.IgnoreBOM)
	}
	return nil
}
