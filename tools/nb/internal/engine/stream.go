package engine

import (
	"bytes"
	"crypto/rand"
	"os"
	"strings"
	"unicode/utf8"
)

// mark is what flush sends down a pipe. Its first byte occurs in no text.
var mark = []byte("\xff" + rand.Text())

// maxHeld bounds the text that a stream holds back.
const maxHeld = 1 << 20

// A stream reads a process's stdout or stderr. It keeps a writing end of the
// pipe, so that flush can put a mark behind all that the process has written.
type stream struct {
	name           string
	live           bool // pass text on at once, not only at a flush
	reader, writer *os.File
	flushed        chan struct{}
	out            Sink
}

func newStream(name string, live bool, out Sink) (*stream, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	s := &stream{name: name, live: live, reader: reader, writer: writer, flushed: make(chan struct{}, 1), out: out}
	go s.read()
	return s, nil
}

// read ends when the last writer has gone, which may be a background process
// that outlives its cell.
func (s *stream) read() {
	defer close(s.flushed)
	defer s.reader.Close()
	var held []byte
	chunk := make([]byte, 32<<10)
	for {
		n, err := s.reader.Read(chunk)
		if err != nil {
			return
		}
		held = append(held, chunk[:n]...)
		for {
			before, after, found := bytes.Cut(held, mark)
			if !found {
				break
			}
			s.emit(before)
			held = after
			s.flushed <- struct{}{}
		}
		if s.live || len(held) > maxHeld {
			ready := complete(held)
			s.emit(held[:ready])
			held = held[ready:]
		}
	}
}

// complete returns the length of data without an unfinished mark or character
// at its end.
func complete(data []byte) int {
	if i := bytes.LastIndexByte(data, mark[0]); i >= 0 && bytes.HasPrefix(mark, data[i:]) {
		return i
	}
	for i := max(0, len(data)-utf8.UTFMax); i < len(data); i++ {
		if !utf8.FullRune(data[i:]) {
			return i
		}
	}
	return len(data)
}

func (s *stream) emit(text []byte) {
	if len(text) > 0 {
		s.out.Stream(s.name, strings.ToValidUTF8(string(text), "\ufffd"))
	}
}

// flush returns when all that has been written so far has been passed on.
func (s *stream) flush() {
	if _, err := s.writer.Write(mark); err == nil {
		<-s.flushed
	}
}

func (s *stream) close() { s.writer.Close() }
