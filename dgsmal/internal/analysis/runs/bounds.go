package runs

import (
	"math"
	"slices"
)

// Bounds are values that an output shows that it cannot pass. They are infinite where there are none.
type Bounds struct {
	Inside, Anywhere [2]float64 // the least and the most, in the unit cube and beyond it
}

// At returns the least and the most at a point.
func (l Bounds) At(u []float64) [2]float64 {
	if slices.ContainsFunc(u, func(v float64) bool { return v < 0 || v > 1 }) {
		return l.Anywhere
	}
	return l.Inside
}

// BoundsOf looks for the natural bounds, 0, 1 and 100, that an output comes up against and never passes.
//
// The sign is that two runs meet it exactly, or that runs pile up there: five or more, and three times their share, within
// a twentieth of the range. That speaks only for the cube, where y = x too stays above 0, unless it is met off the cube's faces.
func BoundsOf(o Output, all []Run) Bounds {
	none := [2]float64{math.Inf(-1), math.Inf(1)}
	l, usable := Bounds{none, none}, Where(all, o.Usable)
	least, most, varies := math.Inf(1), math.Inf(-1), make([]bool, o.Steps)
	for _, r := range usable {
		for step, y := range o.Of(r) {
			least, most, varies[step] = min(least, y), max(most, y), varies[step] || y != o.Of(usable[0])[step]
		}
	}
	for _, bound := range []float64{0, 1, 100} {
		if least < bound && bound < most || bound > 0 && (least < 0 || most > bound) {
			continue
		}
		var near, met, metWithin int
		for _, r := range usable {
			gap := math.Inf(1)
			for step, y := range o.Of(r) {
				if varies[step] { // an initial value is no sign of a bound
					gap = min(gap, math.Abs(y-bound))
				}
			}
			if gap <= (most-least)/20 {
				near++
			}
			if gap == 0 {
				if met++; !slices.ContainsFunc(r.U, func(v float64) bool { return v <= 0 || v >= 1 }) {
					metWithin++
				}
			}
		}
		side := 0
		if bound >= most {
			side = 1
		}
		if (near >= 5 && 20*near >= 3*len(usable) || met >= 2) && math.IsInf(l.Inside[side], 0) {
			if l.Inside[side] = bound; metWithin >= 2 {
				l.Anywhere[side] = bound
			}
		}
	}
	return l
}
