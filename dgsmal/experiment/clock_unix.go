//go:build linux || darwin

package experiment

import "golang.org/x/sys/unix"

// threadSeconds is the CPU time of the calling thread, which other work on the
// machine hardly affects.
func threadSeconds() float64 {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // fails only for a clock that the system lacks
	return float64(now.Nano()) / 1e9
}
