package lbfgsb

import "math"

const (
	sufficientGain = 1e-4 // Armijo's constant
	flatEnough     = 0.9  // Wolfe's constant
	growth         = 4    // of a step that is too short
	maxTrials      = 40
)

// sample is the objective and its derivative at step t along the projected direction.
type sample struct{ t, value, slope float64 }

// search looks along the projected direction for a point that meets the weak Wolfe conditions.
// If it moved, that point, or the lowest with a sufficient gain, is in w.best, and clipped
// tells whether a bound bent the step. It does not pursue gains that are negligible.
func (w *Workspace) search(p *problem, negligible float64) (moved, clipped bool) {
	origin := sample{0, w.current.value, w.dropBlocked(p)}
	if !(origin.slope < 0 && origin.slope > math.Inf(-1)) {
		return false, false
	}
	low, high := origin, sample{t: math.Inf(1)}
	t := 1.0
	for trial := 0; trial < maxTrials && w.evaluationsLeft > 0; trial++ {
		predicted, bent := w.step(p, t)
		if predicted >= 0 && !moved && bent {
			t /= growth // the projection has turned the step uphill
			continue
		}
		finite := w.evaluate(p.f, &w.trial)
		at := sample{t, w.trial.value, w.trialSlope(p)}
		if finite && at.value < low.value && at.value <= origin.value+sufficientGain*predicted {
			w.best, w.trial = w.trial, w.best
			moved, clipped, low = true, bent, at
			if at.slope >= flatEnough*origin.slope {
				break
			}
		} else {
			high = at
			if (t-low.t)*-low.slope <= negligible || (moved && high.t <= 1.5*low.t) {
				break
			}
		}
		t = nextStep(low, high)
	}
	return moved, clipped
}

// dropBlocked removes from the direction whatever leaves the box at once, and returns the slope
// along the rest.
func (w *Workspace) dropBlocked(p *problem) (slope float64) {
	for i, d := range w.direction {
		if x := w.current.x[i]; (x <= p.lower[i] && d < 0) || (x >= p.upper[i] && d > 0) {
			w.direction[i] = 0
			continue
		}
		slope += d * w.current.grad[i]
	}
	return slope
}

// step places the trial point. It returns the change that the gradient predicts, and whether
// a bound bent the step.
func (w *Workspace) step(p *problem, t float64) (predicted float64, bent bool) {
	for i, x := range w.current.x {
		free := x + t*w.direction[i]
		boxed := clamp(free, p.lower[i], p.upper[i])
		bent = bent || boxed != free
		w.trial.x[i] = boxed
		predicted += (boxed - x) * w.current.grad[i]
	}
	return predicted, bent
}

// trialSlope is the derivative along the projected direction at the trial point.
func (w *Workspace) trialSlope(p *problem) (slope float64) {
	for i, x := range w.trial.x {
		if x > p.lower[i] && x < p.upper[i] {
			slope += w.direction[i] * w.trial.grad[i]
		}
	}
	return slope
}

// nextStep picks a step between one that is too short and one that is too long: the minimum of
// the cubic through both, kept away from the ends.
func nextStep(low, high sample) float64 {
	if math.IsInf(high.t, 1) {
		return growth * low.t
	}
	width := high.t - low.t
	// In units of the fall that the low end predicts, so that no scale overflows.
	unit := -1 / (low.slope * width)
	rise, slope := (high.value-low.value)*unit, high.slope*width*unit
	a, b := slope-1-2*rise, 3*rise+2-slope // the cubic is a u³ + b u² − u
	u := 1 / (b + math.Sqrt(b*b+3*a))
	if !(u > 0) {
		u = 0.25
	}
	return low.t + width*clamp(u, 0.02, 0.7)
}
