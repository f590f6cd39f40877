// Package model is the first room: the runs give a posterior, from which functions are drawn.
//
// It says what a model must do, and prepares each output's runs for one. Only its
// subpackage ensemble knows what a kernel or a ridge is.
package model

import (
	"context"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
)

// Data are the runs of one output, or of one principal component of a series.
type Data struct {
	X [][]float64 // on the unit cube
	Y []float64   // scaled to run from 0 to 1
	// Noise is the stated standard deviation of Y's noise; 0 means unknown.
	Noise     float64
	Marginals []law.Marginal
}

// Effort says what a fit is for, and so how much work it deserves. A model may ignore it.
type Effort int

// The efforts, least first.
const (
	Rough    Effort = iota // to score runs by looking ahead
	Sketch                 // for a quick answer
	Minor                  // for the answer on a small component of a series
	Thorough               // for the answer
)

// A Job is one fit to be made. The result may depend on the seed, but not on the workers.
type Job struct {
	Data
	Effort  Effort
	Seed    uint64
	Workers int
}

// A Family is a kind of model: all that a new one has to implement, with [Fit].
type Family interface {
	Fit(ctx context.Context, job Job) (Fit, error)
}

// A Fit is a posterior. Its values are in the units of Data.Y.
type Fit interface {
	// Posterior returns the functions that a seed draws. [draw.Plain] makes one from ordinary functions.
	Posterior(seed uint64) draw.Posterior
	// LeaveOut predicts each run from the others, less its twins, which may be nil.
	LeaveOut(twins [][]int) (means, sds []float64)
	// Noise returns the standard deviation of the noise, or 0 if the runs are taken as exact.
	Noise() float64
}
