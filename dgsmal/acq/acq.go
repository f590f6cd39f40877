// Package acq scores candidate points by what evaluating them would teach about a
// function's slopes, and finds the best one.
//
// An acquisition is a choice of three things: a quantity (the slope, its absolute value or
// its square), a score (its variance, the reduction in its variance, or the information
// gained about it) and a scope (at the candidate, or averaged over nodes). [List] and
// [Lookup] give those of Belakaria et al., "Active Learning for Derivative-Based Global
// Sensitivity Analysis with Gaussian Processes" (NeurIPS 2024).
//
// To make another, write a [Score], or derive one from an [Uncertainty] with [Level] or
// [Reduction], and give it a scope with [Local] or [Global]. Its gradient then comes from
// the same chain rule as the others, and [Maximize] can search it.
package acq

import (
	"cmp"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
)

// An Acquisition scores candidate points; higher is better. It may hold working memory,
// so each goroutine needs its own clone. Those of this package allocate nothing once they
// have been used.
type Acquisition interface {
	// Value returns the score at x. Unless grad is nil, it sets grad to the gradient there.
	Value(grad, x []float64) float64
	// Values sets dst[c] to the score at points[c], usually faster than Value would.
	Values(dst []float64, points [][]float64)
	// Clone returns the same acquisition with working memory of its own.
	Clone() Acquisition
}

// A Builder makes an acquisition for a process. It panics if the settings' slices do not
// fit the process's number of inputs.
type Builder func(g *gp.GP, s Settings) Acquisition

// Settings is what an acquisition needs to know besides the process.
// The zero value scores in the process's own units.
type Settings struct {
	// InputScales holds, for each input, how many of the user's units make one of the
	// process's: the input's range, if it was scaled to the unit cube. Nil means ones.
	InputScales []float64
	// OutputScale is the same for the output: its standard deviation, if it was
	// standardised. Zero means 1.
	OutputScale float64
	// Noise is the variance of the noise on the next observation, in the process's units.
	// Zero means 1e-9 times the sample variance of the process's observations.
	Noise float64
	// Nodes are the points that global acquisitions average over.
	// None means a fixed set of 100 Sobol points in the unit cube.
	Nodes [][]float64
}

const (
	defaultNoiseShare = 1e-9 // of Var y; the authors take it of max y, which can be negative
	defaultNodes      = 100
)

func (s Settings) noise(g *gp.GP) float64 {
	if s.Noise != 0 || g.Len() < 2 {
		return s.Noise
	}
	_, y := g.Data()
	return defaultNoiseShare * stat.Variance(y, nil)
}

func (s Settings) outputScale() float64 { return cmp.Or(s.OutputScale, 1) }

// slopeScales returns the factors that put each slope in the user's units.
func (s Settings) slopeScales(dim int) []float64 {
	if s.InputScales != nil && len(s.InputScales) != dim {
		panic("acq: InputScales must have one entry per input")
	}
	scales := make([]float64, dim)
	for i := range scales {
		scales[i] = s.outputScale()
		if s.InputScales != nil {
			scales[i] /= s.InputScales[i]
		}
	}
	return scales
}

func (s Settings) nodes(dim int) [][]float64 {
	if len(s.Nodes) > 0 {
		return s.Nodes
	}
	nodes := newPoints(defaultNodes, dim)
	fillSobol(nodes, dim, rand.New(rand.NewPCG(0, 0)))
	return nodes
}

func newPoints(count, dim int) [][]float64 {
	points, flat := make([][]float64, count), make([]float64, count*dim)
	for c := range points {
		points[c] = flat[c*dim : (c+1)*dim : (c+1)*dim]
	}
	return points
}

func fillSobol(points [][]float64, dim int, rng *rand.Rand) {
	sequence := sobol.New(dim, rng)
	for _, x := range points {
		sequence.Next(x)
	}
}
