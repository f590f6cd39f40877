//go:build unix

package supervisor

import (
	"errors"
	"sync/atomic"
	"syscall"
	"time"
)

// A process is the running program. It prints into a pipe that is copied to the
// log, since few programs notice that a write has failed.
type process struct {
	pid    int
	ended  chan struct{}
	how    string // once it has ended
	number int

	pipe   int
	copied chan struct{} // closed when the pipe has been read for the last time
	giveUp atomic.Bool   // asks for that, though the pipe is still open
	cut    atomic.Bool   // the log lacks some of the output
}

// start starts the program as the leader of a process group.
func start(o Order) (*process, error) {
	var pipe [2]int
	null, err := syscall.Open("/dev/null", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err == nil {
		err = syscall.Pipe(pipe[:])
	}
	if err != nil {
		return nil, err
	}
	syscall.CloseOnExec(pipe[0])
	syscall.CloseOnExec(pipe[1])
	_ = syscall.SetNonblock(pipe[0], true)
	sys := &syscall.SysProcAttr{Setpgid: true}
	endWithParent(sys)
	files := []uintptr{uintptr(null), uintptr(pipe[1]), uintptr(syscall.Stderr)}
	pid, err := syscall.ForkExec(o.Args[0], o.Args, &syscall.ProcAttr{Dir: o.Dir, Env: syscall.Environ(), Files: files, Sys: sys})
	_ = syscall.Close(pipe[1])
	if err != nil {
		return nil, err
	}
	_ = write(GroupFile, []byte(decimal(int64(pid))), false)
	p := &process{pid: pid, pipe: pipe[0], ended: make(chan struct{}), copied: make(chan struct{})}
	go p.wait()
	go p.copy()
	return p, nil
}

func (p *process) over() bool { return closed(p.ended) }

func (p *process) wait() {
	var status syscall.WaitStatus
	for err := error(syscall.EINTR); err != nil; _, err = syscall.Wait4(p.pid, &status, 0, nil) {
		if !errors.Is(err, syscall.EINTR) {
			syscall.Exit(1)
		}
	}
	p.how, p.number = Exited, status.ExitStatus()
	if status.Signaled() {
		p.how, p.number = Signalled, int(status.Signal())
	}
	close(p.ended)
}

// copy goes on until every writer has closed the pipe or, once it is asked to
// give up, until it has taken all that the pipe then held.
func (p *process) copy() {
	const largestPipe = 1 << 20
	defer close(p.copied)
	buffer, ended, pause := make([]byte, 1<<16), p.ended, time.Duration(0)
	for late := 0; late <= largestPipe; {
		last := p.giveUp.Load()
		n, err := syscall.Read(p.pipe, buffer)
		switch {
		case n > 0:
			if writeAll(func(data []byte) (int, error) { return syscall.Write(syscall.Stdout, data) }, buffer[:n]) != nil {
				p.cut.Store(true)
			}
			if pause = 0; last {
				late += n
			}
		case err == nil || last && !errors.Is(err, syscall.EINTR):
			return
		default:
			select {
			case <-ended:
				ended, pause = nil, 0
			case <-time.After(pause):
				pause = min(2*pause+10*time.Microsecond, pollInterval/2)
			}
		}
	}
}

// drain waits for the rest of the output, which a tee may still be passing on.
// What the program has left running for longer goes on printing, into the
// standard error's log.
func (p *process) drain() {
	select {
	case <-p.copied:
	case <-time.After(time.Second):
		p.giveUp.Store(true)
		<-p.copied
		_ = syscall.SetNonblock(p.pipe, false)
		files := []uintptr{uintptr(p.pipe), uintptr(syscall.Stderr), uintptr(syscall.Stderr)}
		_, _ = syscall.ForkExec("/bin/sh", []string{"sh", "-c", "exec cat"}, &syscall.ProcAttr{Env: syscall.Environ(), Files: files})
	}
}

// terminate asks the whole process group to end, and then makes it.
func (p *process) terminate() {
	_ = syscall.Kill(-p.pid, syscall.SIGTERM)
	for deadline := time.Now().Add(Grace); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if p.over() && closed(p.copied) { // descendants inherit the pipe
			break
		}
	}
	_ = syscall.Kill(-p.pid, syscall.SIGKILL)
	<-p.ended
}

// awaitAnchor returns a channel that is closed a while after the anchor is
// killed. A program that is about to finish may, so as not to be paid for twice.
func awaitAnchor() <-chan struct{} {
	const fromAnchor, toAnchor = 3, 4
	syscall.CloseOnExec(fromAnchor)
	syscall.CloseOnExec(toAnchor)
	gone := make(chan struct{})
	go func() {
		for err := error(syscall.EINTR); errors.Is(err, syscall.EINTR); {
			_, err = syscall.Read(fromAnchor, make([]byte, 1))
		}
		time.Sleep(Grace)
		close(gone)
	}()
	return gone
}

func find(path string) error { return syscall.Access(path, 0) }

func lacksRoom(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}
