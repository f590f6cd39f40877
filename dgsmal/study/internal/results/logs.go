package results

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"

	"example.com/gsa/dgsmal/internal/read/charset"
)

// These bound the memory spent on a log, however long that is.
const (
	longestLine   = 1 << 20
	window        = 8 << 20
	longestObject = 64 << 20 // which may hold series
)

// A log is a file of a simulator's output, read from its end.
type log struct {
	file *os.File
	size int64
	wide encoding.Encoding // nil unless UTF-16 or UTF-32
	err  error             // why reading it stopped short
}

func openLog(path string) (*log, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	head := make([]byte, charset.Head)
	n, _ := io.ReadFull(file, head)
	l := &log{file: file, wide: charset.Wide(head[:n])}
	l.size, l.err = file.Seek(0, io.SeekEnd)
	return l, nil
}

// parts yields the text in whole lines, last part first. A part has about the given size, or more if a line needs it.
func (l *log) parts(size int64) iter.Seq[string] {
	newline := []byte("\n")
	if l.wide != nil {
		newline, _ = l.wide.NewEncoder().Bytes(newline)
	}
	return func(yield func(string) bool) {
		for end := l.size; end > 0 && l.err == nil; {
			start := max(0, end-size) &^ 3 // on the boundary of a wide character
			data := make([]byte, end-start)
			_, l.err = l.file.ReadAt(data, start)
			if _, after, _ := bytes.Cut(data, newline); start > 0 {
				data = after[len(after)%len(newline):]
			}
			if len(data) == 0 && size >= longestObject {
				l.err = unreadable(fmt.Sprintf("its result has a line longer than %d MiB", longestObject>>20))
			} else if len(data) == 0 {
				size *= 4
			} else if text, _ := charset.Decode(string(data), l.wide); l.err != nil || !yield(text) {
				return
			}
			end -= int64(len(data))
		}
	}
}

// lines yields the lines, last first, without the blanks at their ends. A carriage
// return ends a line too, as it does after a progress bar.
func (l *log) lines(yield func(string) bool) {
	for text := range l.parts(1 << 16) {
		for _, line := range slices.Backward(strings.Split(strings.TrimSuffix(text, "\n"), "\n")) {
			if !yield(strings.TrimRightFunc(line, isBlank)) {
				return
			}
		}
	}
}

// last returns up to n last lines that are not blank.
func (l *log) last(n int) (lines []string) {
	for line := range l.lines {
		if line != "" {
			lines = slices.Insert(lines, 0, line)
		}
		if len(lines) == n {
			break
		}
	}
	return lines
}

// LastLines returns the end of a log for showing on a terminal.
func LastLines(path string, count int) string {
	l, err := openLog(path)
	if err != nil {
		return ""
	}
	defer l.file.Close()
	text := strings.Join(l.last(count), "\n")
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, text[max(0, len(text)-4096):])
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\u200b' }

// inOrder joins lines that were read last first.
func inOrder(lines []string) string {
	lines = slices.Clone(lines)
	slices.Reverse(lines)
	return strings.Join(lines, "\n")
}
