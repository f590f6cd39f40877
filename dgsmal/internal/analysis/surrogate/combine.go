package surrogate

import (
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/vec"
)

// Build returns the sum over the members of one of the acquisitions for a
// single GP. The look-ahead's noise is raised to a noisy member's own.
func (e Ensemble) Build(build acq.Builder, settings acq.Settings) acq.Acquisition {
	parts := make([]acq.Acquisition, len(e))
	for k := range e {
		m, own := &e[k], settings
		if m.noise > 0 {
			own.Noise = m.gp.Noise()
		}
		own.Nodes = m.warpAll(settings.Nodes)
		parts[k] = m.onUnitCube(build(m.gp, own))
	}
	return Sum(parts)
}

// Sum returns the sum of acquisitions, with a weight for each unless there are none.
func Sum(parts []acq.Acquisition, weights ...float64) acq.Acquisition {
	if len(parts) == 1 {
		return parts[0]
	}
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(parts))
	}
	return &sum{parts: parts, weights: weights}
}

type sum struct {
	parts            []acq.Acquisition
	weights, scratch []float64
}

func (s *sum) room(n int) []float64 {
	s.scratch = slices.Grow(s.scratch[:0], n)
	return s.scratch[:n]
}

func (s *sum) Value(grad, x []float64) float64 {
	var own []float64
	if grad != nil {
		own = s.room(len(grad))
	}
	clear(grad)
	total := 0.0
	for k, part := range s.parts {
		total += s.weights[k] * part.Value(own, x)
		vec.Axpy(grad, s.weights[k], own)
	}
	return total
}

func (s *sum) Values(dst []float64, points [][]float64) {
	dst, own := dst[:len(points)], s.room(len(points))
	clear(dst)
	for k, part := range s.parts {
		part.Values(own, points)
		vec.Axpy(dst, s.weights[k], own)
	}
}

func (s *sum) Clone() acq.Acquisition {
	parts := make([]acq.Acquisition, len(s.parts))
	for k, part := range s.parts {
		parts[k] = part.Clone()
	}
	return &sum{parts: parts, weights: s.weights}
}

// onUnitCube takes an acquisition on the member's warped inputs to the unit cube.
func (m *member) onUnitCube(a acq.Acquisition) acq.Acquisition {
	if !slices.ContainsFunc(m.warps, func(w warp) bool { return w != 0 }) {
		return a
	}
	return &unwarped{member: m, inner: a}
}

type unwarped struct {
	*member
	inner  acq.Acquisition
	points [][]float64 // scratch
}

func (u *unwarped) warp(points ...[]float64) [][]float64 {
	for len(u.points) < len(points) {
		u.points = append(u.points, make([]float64, len(u.warps)))
	}
	for c, point := range points {
		u.warpPoint(u.points[c], point)
	}
	return u.points[:len(points)]
}

func (u *unwarped) Value(grad, x []float64) float64 {
	t := u.warp(x)[0]
	value := u.inner.Value(grad, t)
	for i := range grad {
		grad[i] *= u.warps[i].slopeAt(t[i])
	}
	return value
}

func (u *unwarped) Values(dst []float64, points [][]float64) { u.inner.Values(dst, u.warp(points...)) }

func (u *unwarped) Clone() acq.Acquisition {
	return &unwarped{member: u.member, inner: u.inner.Clone()}
}
