package model

import (
	"context"
	"math/rand/v2"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/law"
)

// What follows is optional. Each comment says what happens to a model without it.

// A Refiner is a Family that learns from more runs than it can be fitted on. Any other leaves those unused, with a warning.
type Refiner interface {
	// Refine returns the fit of the job that has also seen all the runs.
	Refine(ctx context.Context, fit Fit, job Job, all Data) (Fit, error)
}

// A Restorer is a Family whose fits marshal to JSON. Any other's are never cached.
type Restorer interface {
	Restore(stored []byte, data Data) (Fit, error)
}

// A Portable is a Fit that a report's script can predict from. Any other gets no sliders.
type Portable interface {
	// Portable returns, ready for JSON, at most so many batches of the draws that a seed gives.
	Portable(seed uint64, batches int) any
}

// A LookAhead is a Fit that can say in closed form what a run would teach. Any other cannot serve the paper's acquisitions.
type LookAhead interface {
	Score(goal Goal, rng *rand.Rand) (acq.Acquisition, error)
}

// Goal says how to score a further run.
type Goal struct {
	Law   law.Law
	Build acq.Builder
	Taken [][]float64 // points that count as seen, with the values that the model predicts
	// OutputScale is the output's range in the user's units, or 0 if Build's best point does not depend on it.
	OutputScale float64
}

// Disputed reports whether a Fit says, by a method of that name, that its independent attempts did not agree.
func Disputed(fit Fit) bool {
	sampled, ok := fit.(interface{ Disputed() bool })
	return ok && sampled.Disputed()
}

// Jumps reports whether a Fit says, by a method of that name, that the output may well jump.
func Jumps(fit Fit) bool {
	finder, ok := fit.(interface{ Jumps() bool })
	return ok && finder.Jumps()
}
