package supervisor

import (
	"errors"
	"sync/atomic"
	"syscall"
)

// A process is the running program, which prints straight into its logs.
type process struct {
	pid    int
	handle syscall.Handle
	ended  chan struct{}
	how    string // once it has ended
	number int
	cut    atomic.Bool // never set
}

func start(o Order) (*process, error) {
	null, err := syscall.Open("NUL", syscall.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	files := []uintptr{uintptr(null), uintptr(syscall.Stdout), uintptr(syscall.Stderr)}
	pid, handle, err := syscall.StartProcess(o.Args[0], o.Args, &syscall.ProcAttr{Dir: o.Dir, Env: syscall.Environ(), Files: files})
	if err != nil {
		return nil, err
	}
	p := &process{pid: pid, handle: syscall.Handle(handle), ended: make(chan struct{})}
	go func() {
		var status uint32
		if _, err := syscall.WaitForSingleObject(p.handle, syscall.INFINITE); err != nil || syscall.GetExitCodeProcess(p.handle, &status) != nil {
			syscall.Exit(1)
		}
		p.how, p.number = Exited, int(status)
		close(p.ended)
	}()
	return p, nil
}

func (p *process) over() bool { return closed(p.ended) }

func (*process) drain() {}

// terminate kills the program and all its descendants.
func (p *process) terminate() {
	root, _ := syscall.Getenv("SystemRoot")
	attr := &syscall.ProcAttr{Env: syscall.Environ(), Files: make([]uintptr, 3)}
	args := []string{root + `\System32\taskkill.exe`, "/T", "/F", "/PID", decimal(int64(p.pid))}
	if _, killer, err := syscall.StartProcess(args[0], args, attr); err == nil {
		_, _ = syscall.WaitForSingleObject(syscall.Handle(killer), syscall.INFINITE)
	}
	_ = syscall.TerminateProcess(p.handle, 1)
	<-p.ended
}

func awaitAnchor() <-chan struct{} { return nil }

func find(path string) error {
	name, err := syscall.UTF16PtrFromString(path)
	if err == nil {
		_, err = syscall.GetFileAttributes(name)
	}
	return err
}

func lacksRoom(err error) bool {
	const handleDiskFull, diskFull syscall.Errno = 39, 112
	return errors.Is(err, handleDiskFull) || errors.Is(err, diskFull)
}
