// Package trials holds the functions on which verdicts and intervals are
// measured: formulas such as engineers' simulators compute, half of them smooth
// and half with a threshold, clip, jump or corner in 3 to 15% of the space.
//
// [Open] is for tuning. [Sealed] only confirms: whoever tunes a method does not
// read sealed.go or its results by function. All 36 were written first, and a
// seeded shuffle within each kind then dealt them to the two sets.
// [Simulators] adds real programs.
//
// The truths are stored. From the root of the repository, they are recomputed by
//
//	go run ./tools/internal/trials/truths
//
// The amplifier's two came from a separate computation, with Jansen's estimator
// on 1,024 Sobol points and a bootstrap for the standard errors.
package trials

import (
	"slices"

	"example.com/gsa/dgsmal"
)

// Trial is a function with known sensitivities.
type Trial struct {
	Name    string
	Summary string // one line
	Inputs  dgsmal.Inputs
	F       func(x []float64) float64 // safe for concurrent use
	Rough   bool                      // it has a threshold, clip, jump or corner
	Jumps   bool                      // it is not continuous, so its DGSMs are not finite
	// InFeature reports whether x lies in the small region that makes a formula rough. It is nil for the others.
	InFeature func(x []float64) bool
}

// Open returns the nine smooth and nine rough functions that methods may be tuned on.
func Open() []Trial { return slices.Clone(open) }

// Sealed returns nine smooth and nine rough functions that no method is tuned on.
func Sealed() []Trial { return slices.Clone(sealed) }

func smooth(name, summary string, inputs dgsmal.Inputs, f func(x []float64) float64) Trial {
	return Trial{Name: name, Summary: summary, Inputs: inputs, F: f}
}

// kinked returns a continuous trial. Beside its value, f says whether x lies in the feature.
func kinked(name, summary string, inputs dgsmal.Inputs, f func(x []float64) (float64, bool)) Trial {
	return Trial{
		Name: name, Summary: summary, Inputs: inputs, Rough: true,
		F:         func(x []float64) float64 { y, _ := f(x); return y },
		InFeature: func(x []float64) bool { _, inside := f(x); return inside },
	}
}

// jumping is like kinked, for a function that jumps at the feature's edge.
func jumping(name, summary string, inputs dgsmal.Inputs, f func(x []float64) (float64, bool)) Trial {
	t := kinked(name, summary, inputs, f)
	t.Jumps = true
	return t
}

// uniform keeps the lists of inputs short.
var uniform = dgsmal.Uniform

func square(x float64) float64 { return x * x }
