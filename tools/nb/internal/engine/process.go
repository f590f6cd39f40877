package engine

import (
	"context"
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

// runProgram runs a cell's program with the display pipe open.
func (s *Session) runProgram(ctx context.Context, cmd *exec.Cmd, out Sink) error {
	pipe, err := openDisplayPipe(s.build.dir)
	if err != nil {
		return err
	}
	cmd.Env = append(cmd.Env, pipe.env()...)
	if err := s.run(cmd, pipe, out); err != nil {
		return err
	}
	return context.Cause(ctx)
}

// run runs cmd, passing on what it prints and what it sends to the display
// pipe, which may be nil. Whatever was printed before a display arrives before it.
func (s *Session) run(cmd *exec.Cmd, pipe *displayPipe, out Sink) error {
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
		drain := pipe.listen(func(d Display) { flush(); serial.Display(s.storable(d)) },
			func(err error) { serial.Stream(Stderr, "display pipe: "+err.Error()+"\n") })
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
