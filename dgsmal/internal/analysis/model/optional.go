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
	// Totals returns rough total Sobol indices, for independent inputs.
	Totals(rng *rand.Rand) []float64
}

// Goal says how to score a further run.
type Goal struct {
	Law   law.Law
	Build acq.Builder // nil means the acquisition that aims at the DGSMs
	Taken [][]float64 // points that count as seen, with the values that the model predicts
	// OutputScale is the output's range in the user's units, or 0 if Build's best point does not depend on it.
	OutputScale float64
}

// Fronts holds the chances, by a Fit's own account, that the output has a front of some kind.
type Fronts struct {
	Jumps, Kinks float64 // a sharp step, and a sharp bend, in an input whose values lie dense
	Hinges       float64 // a threshold beyond which the output changes gradually, in any inputs
}

// FrontsOf returns those of a Fit that has a method Fronts. Any other is taken as smooth.
func FrontsOf(fit Fit) Fronts {
	if finder, ok := fit.(interface{ Fronts() Fronts }); ok {
		return finder.Fronts()
	}
	return Fronts{}
}
