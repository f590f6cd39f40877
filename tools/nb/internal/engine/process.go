package engine

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"slices"
	"sync"
	"time"
)

// grace is how long an interrupted process may take to end by itself, as in GoNB.
const grace = 5 * time.Second

// process prepares a command that ends, with its children, when ctx does.
func (s *Session) process(ctx context.Context, dir, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Env = dir, append(slices.Clone(s.env), "PWD="+dir)
	cmd.WaitDelay = grace
	interruptAsGroup(cmd)
	return cmd
}

// lastWords are a program's own account of why it failed. Package show writes them to the file that
// NB_FAILURE names, so that they become the cell's error in place of an exit status.
type lastWords string

func (w lastWords) Error() string { return string(w) }

// runProgram runs a cell's program with the display pipe open. It stops
// one that asks the pipe for what it cannot give, which would wait for ever.
func (s *Session) runProgram(ctx context.Context, binary string, args []string, out Sink) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	cmd, failure := s.process(ctx, s.dir, binary, args...), s.build.path("failure.txt")
	defer os.Remove(failure)
	pipe, err := openDisplayPipe(s.build.dir)
	if err != nil {
		return err
	}
	cmd.Env = append(append(cmd.Env, pipe.env()...), "NB_FAILURE="+failure)
	err = s.run(cmd, pipe, out, stop)
	if words, _ := os.ReadFile(failure); len(words) > 0 {
		return lastWords(s.HidePaths(string(words)))
	}
	return cmp.Or(context.Cause(ctx), err)
}

// run runs cmd, passing on what it prints and what it sends to the display
// pipe, which may be nil. Whatever was printed before a display arrives before it.
// A fault of the pipe is passed to stop.
func (s *Session) run(cmd *exec.Cmd, pipe *displayPipe, out Sink, stop func(error)) error {
	if pipe != nil {
		defer pipe.close()
	}
	serial := &serialSink{sink: out}
	defer serial.close()
	stdout, err := newStream(Stdout, true, serial)
	if err != nil {
		return err
	}
	defer stdout.close()
	stderr, err := newStream(Stderr, s.Live, serial)
	if err != nil {
		return err
	}
	defer stderr.close()
	flush := func() { stdout.flush(); stderr.flush() }
	defer flush()

	cmd.Stdout, cmd.Stderr = stdout.writer, stderr.writer
	if pipe != nil {
		drain := pipe.listen(func(d Display) { flush(); serial.Display(s.storable(d)) }, stop)
		defer drain()
	}
	err = cmd.Run()
	if err != nil && cmd.Process != nil {
		killGroup(cmd)
	}
	return err
}

// serialSink lets several goroutines share a Sink, until it is closed.
type serialSink struct {
	mu   sync.Mutex
	sink Sink
}

func (s *serialSink) Stream(name, text string) { s.do(func() { s.sink.Stream(name, text) }) }
func (s *serialSink) Display(d Display)        { s.do(func() { s.sink.Display(d) }) }
func (s *serialSink) close()                   { s.do(func() { s.sink = nil }) }

func (s *serialSink) do(action func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sink != nil {
		action()
	}
}
