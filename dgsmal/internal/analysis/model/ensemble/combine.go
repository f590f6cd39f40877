package ensemble

import (
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/model"
)

// globalNodes is the number of nodes that the paper's global acquisitions average over.
const globalNodes = 100

// Score implements [model.LookAhead].
func (e Ensemble) Score(goal model.Goal, rng *rand.Rand) (acq.Acquisition, error) {
	return e.score(goal, acq.Settings{}, rng)
}

// score is given the scales that the goal's Build is to work in.
func (e Ensemble) score(goal model.Goal, units acq.Settings, rng *rand.Rand) (acq.Acquisition, error) {
	e, err := e.Believing(goal.Taken)
	if err != nil {
		return nil, err
	}
	units.Nodes = goal.Law.Points(globalNodes, rng)
	return e.Build(goal.Build, units), nil
}

// Build returns the sum over the members of one of the acquisitions for a
// single GP. The look-ahead's noise is raised to a noisy member's own.
func (e Ensemble) Build(build acq.Builder, settings acq.Settings) acq.Acquisition {
	parts := make([]acq.Acquisition, len(e))
	for k := range e {
		m, own := &e[k], settings
		if m.Noise > 0 {
			own.Noise = m.gp.Noise()
		}
		own.Nodes = m.warpAll(settings.Nodes)
		parts[k] = m.onUnitCube(build(m.gp, own))
	}
	return model.Sum(parts)
}

// onUnitCube takes an acquisition on the member's warped inputs to the unit cube.
func (m *member) onUnitCube(a acq.Acquisition) acq.Acquisition {
	if !slices.ContainsFunc(m.Warps, func(w warp) bool { return w != 0 }) {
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
		u.points = append(u.points, make([]float64, len(points[0])))
	}
	for c, point := range points {
		for from, d := 0, len(u.Warps); from < len(point); from += d { // a pair holds two points
			u.warpPoint(u.points[c][from:from+d], point[from:from+d])
		}
	}
	return u.points[:len(points)]
}

func (u *unwarped) Value(grad, x []float64) float64 {
	t := u.warp(x)[0]
	value := u.inner.Value(grad, t)
	for i := range grad {
		grad[i] *= u.Warps[i%len(u.Warps)].slopeAt(t[i])
	}
	return value
}

func (u *unwarped) Values(dst []float64, points [][]float64) { u.inner.Values(dst, u.warp(points...)) }

func (u *unwarped) Clone() acq.Acquisition {
	return &unwarped{member: u.member, inner: u.inner.Clone()}
}
