//go:build !linux && !darwin

package main

// threadSeconds is not measured here.
func threadSeconds() float64 { return 0 }
