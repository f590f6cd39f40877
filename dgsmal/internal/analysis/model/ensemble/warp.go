package ensemble

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

// warp is the increasing map u ↦ (eᵃᵘ − 1)/(eᵃ − 1) with curvature a. It keeps
// 0 and 1 in place and is the identity at a = 0. It straightens inputs that
// act like 1/x or ln x, and outputs that are products of their inputs' effects.
type warp float64

func (w warp) apply(u float64) float64 {
	if w == 0 {
		return u
	}
	return math.Expm1(float64(w)*u) / math.Expm1(float64(w))
}

// applyAll sets dst to the warp of each u.
func (w warp) applyAll(dst, u []float64) {
	if w == 0 {
		copy(dst, u)
		return
	}
	span := math.Expm1(float64(w))
	if math.Abs(span) < 0.01 { // the vector routine would lose digits
		for k := range dst {
			dst[k] = math.Expm1(float64(w)*u[k]) / span
		}
		return
	}
	vec.Scale(dst, float64(w), u)
	vec.Exp(dst, dst)
	vec.Affine(dst, 1/span, dst, -1/span)
}

// slopesAt sets dst to slopeAt of each t.
func (w warp) slopesAt(dst, t []float64) { vec.Affine(dst, float64(w), t, w.slopeAt(0)) }

// slopeAt returns the derivative at the point that is mapped to t.
func (w warp) slopeAt(t float64) float64 {
	if w == 0 {
		return 1
	}
	return float64(w) * (t + 1/math.Expm1(float64(w)))
}

// invert undoes apply for t in [0, 1].
func (w warp) invert(t float64) float64 {
	if w == 0 {
		return t
	}
	return math.Log1p(t*math.Expm1(float64(w))) / float64(w)
}

// invertAll replaces each t by invert of it.
func (w warp) invertAll(t []float64) {
	if w == 0 {
		return
	}
	span := math.Expm1(float64(w))
	for k, value := range t {
		t[k] = math.Log1p(value*span) / float64(w)
	}
}
