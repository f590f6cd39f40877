// Package supervisor turns a second copy of the running program into the watcher
// of one task, so that nothing else needs to be installed.
//
// It takes that copy over before any package that imports os is initialised, so
// the user's own initialisation is not repeated. Go initialises first whichever
// ready package has the lowest import path. This one sorts before os, and is
// ready no later as long as it imports only what os does.
//
// A supervisor starts in the task's state folder and uses relative paths, which
// outlast the renaming of a parent folder. Its standard input is the locked file
// that holds its [Order], and its standard output and error are the program's logs.
// It handles no signal: one that ends it leaves the task without a verdict.
package supervisor

import (
	"errors"
	"syscall"
	"time"
)

// Variable is set in a supervisor's environment, and in no other.
const Variable = "GSA_SUPERVISOR"

// Name differs from the command's, so that killing the command by name spares
// the evaluations under way.
const Name = "gsa-supervisor"

// The files in a task's state folder.
const (
	OrderFile  = "lock"       // the order; locked for as long as the supervisor lives
	GroupFile  = "leader"     // the program's process group
	StopFile   = "stop"       // asks the supervisor to stop the program
	EndingFile = "ending"     // a line with one of the words below, a number, and the size of the standard output
	DraftFile  = "ending.new" // made beforehand, to keep room for that line; its removal stops the program too
)

// The ways in which a program ends.
const (
	Exited    = "exit"      // with this status
	Signalled = "signal"    // by this signal
	TimedOut  = "timeout"   // and was ended
	DiskFull  = "full"      // what it wrote may be incomplete
	Unstarted = "unstarted" // for this errno
)

// Grace is the time between asking a program to end and killing it.
const Grace = 2 * time.Second

const pollInterval = 100 * time.Millisecond

// Order says what a supervisor is to do.
type Order struct {
	Args     []string // the program and its arguments
	Dir      string   // its working folder
	Result   string   // a file in Dir that must be on the disk before the ending is; may be empty
	Timeout  time.Duration
	Tethered bool // the supervisor has inherited an anchor's pipes
}

// Encode returns the order as a supervisor reads it.
func (o Order) Encode() (data []byte) {
	tethered := ""
	if o.Tethered {
		tethered = "tethered"
	}
	for _, field := range append([]string{o.Dir, o.Result, o.Timeout.String(), tethered}, o.Args...) {
		data = append(append(data, field...), 0)
	}
	return data
}

func readOrder() (o Order, ok bool) {
	var fields []string
	var field []byte
	for buffer := make([]byte, 1<<16); ; {
		n, _ := syscall.Read(syscall.Stdin, buffer)
		if n <= 0 {
			break
		}
		for _, b := range buffer[:n] {
			if field = append(field, b); b == 0 {
				fields, field = append(fields, string(field[:len(field)-1])), nil
			}
		}
	}
	if len(fields) < 5 {
		return o, false
	}
	timeout, err := time.ParseDuration(fields[2])
	return Order{Dir: fields[0], Result: fields[1], Timeout: timeout, Tethered: fields[3] != "", Args: fields[4:]}, err == nil
}

func init() {
	if _, wanted := syscall.Getenv(Variable); !wanted {
		return
	}
	_ = syscall.Unsetenv(Variable)
	nameProcess()
	if o, ok := readOrder(); !ok || o.supervise() != nil {
		syscall.Exit(1)
	}
	syscall.Exit(0)
}

// supervise runs the program until it ends, overruns or is asked to stop.
func (o Order) supervise() error {
	var abandoned <-chan struct{}
	if o.Tethered {
		abandoned = awaitAnchor()
	}
	began := time.Now()
	p, err := start(o)
	if err != nil {
		errno, _ := errors.AsType[syscall.Errno](err)
		return record(Unstarted, int(errno))
	}
	for poll := time.Tick(pollInterval); !p.over(); {
		select {
		case <-p.ended:
			continue
		case <-poll:
		}
		// What the program prints once it is told to end is no result, even if it exits with 0.
		switch {
		case p.over():
		case p.cut.Load() || diskIsFull(o.Dir):
			p.terminate()
			return record(DiskFull, 0)
		case o.Timeout > 0 && time.Since(began) > o.Timeout:
			p.terminate()
			return record(TimedOut, 0)
		case closed(abandoned) || find(StopFile) == nil || errors.Is(find(DraftFile), syscall.ENOENT):
			p.terminate()
			return nil
		}
	}
	// Whoever signals every process may reach the program first. It may then exit
	// with 0, or leave a wrapper to do so, a moment before our own turn comes.
	// A signal to the program alone, which traps it and exits with 0, cannot be seen.
	settled := time.After(min(max(time.Since(began)/10, 50*time.Millisecond), time.Second))
	if p.drain(); p.cut.Load() || !hasRoom(o.Dir) || !o.syncOutput() {
		return record(DiskFull, 0)
	}
	<-settled
	return record(p.how, p.number)
}

func closed(c <-chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}
