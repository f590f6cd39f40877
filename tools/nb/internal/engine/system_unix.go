//go:build unix

package engine

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"
)

func interruptAsGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGINT) }
}

func killGroup(cmd *exec.Cmd) {
	_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // fails if none is left
}

// A displayPipe is a pair of FIFOs, one for displays and one for answers.
type displayPipe struct {
	reader *os.File
	keeper *os.File // a writer that keeps the reader from an early end of file
	back   *os.File
}

func openDisplayPipe(dir string) (*displayPipe, error) {
	p := &displayPipe{}
	var keeperErr, backErr, readerErr error
	p.keeper, keeperErr = makeFIFO(filepath.Join(dir, "display.pipe"))
	p.back, backErr = makeFIFO(filepath.Join(dir, "answer.pipe"))
	if keeperErr == nil {
		p.reader, readerErr = os.Open(p.keeper.Name())
	}
	if err := errors.Join(keeperErr, backErr, readerErr); err != nil {
		p.close()
		return nil, err
	}
	return p, nil
}

// makeFIFO opens a new FIFO in both directions, which waits for nobody.
func makeFIFO(path string) (*os.File, error) {
	_ = os.Remove(path) // Mkfifo complains if it is still there
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		return nil, os.NewSyscallError("mkfifo", err)
	}
	return os.OpenFile(path, os.O_RDWR, 0)
}

func (p *displayPipe) env() []string {
	return []string{"GONB_PIPE=" + p.keeper.Name(), "GONB_PIPE_BACK=" + p.back.Name()}
}

// listen starts reading displays. Once the program has ended, drain waits for
// the last of them, but not for a child that still holds the pipe.
func (p *displayPipe) listen(show func(Display), complain func(error)) (drain func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		readDisplays(p.reader, p.back, show, complain)
	}()
	return func() {
		p.keeper.Close()
		select {
		case <-done:
		case <-time.After(2 * grace):
		}
	}
}

func (p *displayPipe) close() {
	for _, file := range []*os.File{p.reader, p.keeper, p.back} {
		file.Close()
	}
}
