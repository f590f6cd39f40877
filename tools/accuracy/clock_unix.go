//go:build linux || darwin

package main

import "golang.org/x/sys/unix"

// threadSeconds leaves out other studies, and the garbage collector's own threads.
func threadSeconds() float64 {
	var spent unix.Timespec
	if unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &spent) != nil {
		return 0
	}
	return float64(spent.Nano()) / 1e9
}
