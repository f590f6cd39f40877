package main

import (
	"math"
	"os"
	"syscall"
)

// cpuSeconds is the CPU time of the whole process, garbage collection included.
func cpuSeconds() float64 {
	var created, exited, kernel, user syscall.Filetime
	self, _ := syscall.GetCurrentProcess() // a constant
	_ = syscall.GetProcessTimes(self, &created, &exited, &kernel, &user)
	ticks := func(t syscall.Filetime) float64 { return float64(t.HighDateTime)*(1<<32) + float64(t.LowDateTime) }
	return (ticks(kernel) + ticks(user)) / 1e7
}

// peakMegabytes is not known on Windows.
func peakMegabytes(*os.ProcessState) float64 { return math.NaN() }
