//go:build !unix

package engine

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// Without process groups, only the process itself is ended.
func interruptAsGroup(*exec.Cmd) {}
func killGroup(*exec.Cmd)        {}

// Without FIFOs, the displayPipe is a file that is read when the program has
// ended, and there is no way back.
type displayPipe struct{ file *os.File }

func openDisplayPipe(dir string) (*displayPipe, error) {
	file, err := os.Create(filepath.Join(dir, "display.pipe"))
	return &displayPipe{file}, err
}

func (p *displayPipe) env() []string { return []string{"GONB_PIPE=" + p.file.Name()} }

func (p *displayPipe) listen(show func(Display), complain func(error)) (drain func()) {
	return func() { readDisplays(p.file, io.Discard, show, complain) }
}

func (p *displayPipe) close() { p.file.Close() }
