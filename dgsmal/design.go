package dgsmal

import (
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/design"
)

// leadIn is the number of space-filling runs before the corners: a simulator
// that fails at its limits must not fail in all of its first runs.
const leadIn = 5

// fewInputs is the number of inputs up to which a study's runs lie dense, and
// all inputs often matter. Corners then wait until one seems negligible.
const fewInputs = 4

// planCorners gives the default method its runs near the corners.
func (l *Learner) planCorners() {
	if !l.looksForTrouble() {
		return
	}
	l.corners = design.Corners(len(l.space.free), l.rng(forDesign, 2))
	design.DealLevels(l.corners, l.space.choices(), l.rng(forDesign, 3))
	if l.opts.Init == 0 {
		l.protocol.Initial = max(l.protocol.Initial, leadIn+len(l.openingCorners()))
	}
}

func (l *Learner) openingCorners() [][]float64 {
	if len(l.space.free) <= fewInputs {
		return nil
	}
	return l.corners
}

// looksForTrouble reports whether some runs serve the verdict rather than the
// measures. Any acquisition but the default is asked for by name, and left pure.
func (l *Learner) looksForTrouble() bool { return !l.protocol.Literal && l.acquisition.Name == auto }

// designPoint returns a point of the opening design, as probabilities.
func (l *Learner) designPoint(index int) []float64 {
	switch corners, place := l.openingCorners(), index-leadIn; {
	case place < 0:
	case place < len(corners):
		return corners[place]
	default:
		index -= len(corners)
	}
	return l.design.At(nil, index)
}

// place takes a point of a design to the inputs' distribution.
func (l *Learner) place(probabilities []float64) []float64 {
	return clamp(l.space.Place(probabilities))
}

// missedCorner returns a corner that no run has come near, as when a study starts from old runs, or nil.
func (l *Learner) missedCorner() []float64 {
	if l.opts.Init > 0 || l.repeated() {
		return nil
	}
	for _, corner := range l.corners {
		target := l.place(corner)
		reaches := func(u []float64) bool {
			for j, p := range corner {
				m := l.space.Marginals[j]
				if !m.Unordered() && (p < 0.5 && u[j] > max(m.Quantile(0.25), target[j])+1e-6 || p > 0.5 && u[j] < min(m.Quantile(0.75), target[j])-1e-6) {
					return false
				}
			}
			return true
		}
		if !slices.ContainsFunc(l.taken(), reaches) {
			return target
		}
	}
	return nil
}

// repeated reports whether one of the last runs was made before. Points may be
// rounded on their way to the simulator; one that it cannot reach must not be asked for again and again.
func (l *Learner) repeated() bool {
	for p := max(len(l.runs)-25, 0); p < len(l.runs); p++ {
		if slices.ContainsFunc(l.runs[:p], func(r run) bool { return slices.Equal(r.u, l.runs[p].u) }) {
			return true
		}
	}
	return false
}
