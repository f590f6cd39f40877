package acq

import (
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// Global returns the acquisition that sums a score over the slopes at each of the m nodes
// of the settings, and averages over those. A value and gradient cost O(n² + ndm).
func Global(score Score) Builder {
	return overNodes(func(s nodeSlopes) criterion {
		return func(partials, shifts []float64) float64 {
			sum := 0.0
			for at, h := range shifts {
				value, _, _, dDrop := score(s.means[at], s.variances[at], boundedDrop(h, s.variances[at]))
				sum += value
				if partials != nil {
					partials[at] = 2 * s.weight * h * dDrop
				}
			}
			return s.weight * sum
		}
	})
}

// boundedDrop returns h², kept below the variance, which only rounding lets it reach.
func boundedDrop(h, variance float64) float64 {
	drop, bound := h*h, (1-minRemaining)*variance
	if drop > bound {
		return bound
	}
	return drop
}

// minRemaining is the least share of a slope's variance that an observation may leave.
const minRemaining = 1e-14

// nodeSlopes is the posterior of the slopes at the nodes, in the user's units and laid out
// as in [gp.Global].
type nodeSlopes struct {
	dim, nodes       int
	weight           float64 // of each node
	means, variances []float64
}

// A criterion scores a candidate from its shifts, in the user's units. Unless partials is
// nil, it sets that to the derivatives in the shifts. It may hold working memory.
type criterion func(partials, shifts []float64) float64

func overNodes(newCriterion func(nodeSlopes) criterion) Builder {
	return func(g *gp.GP, s Settings) Acquisition {
		nodes := s.nodes(g.Dim())
		a := &global{
			lookAhead: g.Global(gp.Columns(nodes), s.noise(g)),
			scales:    s.slopeScales(g.Dim()), newCriterion: newCriterion,
		}
		means, variances := a.lookAhead.Slopes()
		a.slopes = nodeSlopes{
			dim: g.Dim(), nodes: len(nodes), weight: 1 / float64(len(nodes)),
			means: slices.Clone(means), variances: slices.Clone(variances),
		}
		a.rescale(a.slopes.means, means)
		a.rescale(a.slopes.variances, variances)
		a.rescale(a.slopes.variances, a.slopes.variances)
		a.allocate()
		return a
	}
}

type global struct {
	scales       []float64
	slopes       nodeSlopes
	newCriterion func(nodeSlopes) criterion

	lookAhead        *gp.Global
	criterion        criterion
	shifts, partials []float64
}

func (a *global) allocate() {
	a.criterion = a.newCriterion(a.slopes)
	a.shifts, a.partials = make([]float64, len(a.slopes.means)), make([]float64, len(a.slopes.means))
}

func (a *global) Clone() Acquisition {
	clone := *a
	clone.lookAhead = a.lookAhead.Clone()
	clone.allocate()
	return &clone
}

// rescale sets dst to src with each input's part multiplied by that slope's scale.
func (a *global) rescale(dst, src []float64) {
	m := a.slopes.nodes
	for i, scale := range a.scales {
		vec.Scale(dst[i*m:(i+1)*m], scale, src[i*m:])
	}
}

func (a *global) Value(grad, x []float64) float64 {
	a.rescale(a.shifts, a.lookAhead.At(x))
	if grad == nil {
		return a.criterion(nil, a.shifts)
	}
	value := a.criterion(a.partials, a.shifts)
	a.rescale(a.partials, a.partials)
	a.lookAhead.Pullback(grad, a.partials)
	return value
}

func (a *global) Values(dst []float64, points [][]float64) {
	for block := range slices.Chunk(points, a.lookAhead.BlockSize()) {
		shifts := a.lookAhead.Block(block)
		for c := range block {
			a.rescale(a.shifts, shifts.Row(c))
			dst[c] = a.criterion(nil, a.shifts)
		}
		dst = dst[len(block):]
	}
}
