//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// cpuSeconds is the CPU time of the whole process, garbage collection included.
func cpuSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for bad arguments
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

func peakMegabytes(state *os.ProcessState) float64 {
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" { // bytes, where others give kilobytes
		return peak / 1e6
	}
	return peak / 1e3
}
