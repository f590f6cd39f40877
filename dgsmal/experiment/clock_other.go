//go:build !linux && !darwin

package experiment

import "time"

var epoch = time.Now()

// threadSeconds is elapsed time, as the thread's CPU time is missing or too coarse here.
func threadSeconds() float64 { return time.Since(epoch).Seconds() }
