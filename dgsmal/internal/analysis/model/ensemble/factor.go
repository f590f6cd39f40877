package ensemble

import (
	"math"
	"math/rand/v2"

	"example.com/gsa/dgsmal/internal/vec"
)

// shape is the smoothness of a correlation function κ(r/ℓ) of one input. All
// are scaled so that κ″(0) = −1: changing shape keeps the size of the slopes.
type shape uint8

const (
	gaussian shape = iota // exp(−r²/2)
	matern52              // (1 + s + s²/3) exp(−s), s = √3 r
	matern32              // (1 + r) exp(−r); it allows kinks
	shapes
)

const sqrt3 = 1.7320508075688772

// maxWeight keeps factors positive, so that products can be divided by them.
const maxWeight = 1 - 1e-9

// factor is one input's part of the kernel, 1 − weight + weight·κ(r/length).
// With weight 1 the input interacts fully with the others in its term; with a
// small weight it is nearly additive.
type factor struct {
	Shape          shape
	Length, Weight float64
	Levels         int // of a choice, whose length is so short that no two levels are more alike than others
}

// values sets dst to the factor at the distances r ≥ 0.
func (f factor) values(dst, r []float64) {
	w := f.Weight
	switch f.Shape {
	case gaussian:
		vec.Gaussian(dst, r, 0.5/(f.Length*f.Length), 1-w, w)
	case matern52:
		vec.PolyExp(dst, r, sqrt3/f.Length, 1-w, w, w, w/3)
	default:
		vec.PolyExp(dst, r, 1/f.Length, 1-w, w, w, 0)
	}
}

// slopeRatios sets dst to the factor's derivative over the signed distance, at the distances r ≥ 0.
func (f factor) slopeRatios(dst, r []float64) {
	c := -f.slopeVariance()
	switch f.Shape {
	case gaussian:
		vec.Gaussian(dst, r, 0.5/(f.Length*f.Length), 0, c)
	case matern52:
		vec.PolyExp(dst, r, sqrt3/f.Length, 0, c, c, 0)
	default:
		vec.PolyExp(dst, r, 1/f.Length, 0, c, 0, 0)
	}
}

// curvatures sets dst to the factor's second derivative at the distances r ≥ 0.
func (f factor) curvatures(dst, r []float64) {
	c := -f.slopeVariance()
	switch f.Shape {
	case gaussian:
		vec.Mul(dst, r, r)
		vec.PolyExp(dst, dst, 0.5/(f.Length*f.Length), 0, c, -2*c, 0)
	case matern52:
		vec.PolyExp(dst, r, sqrt3/f.Length, 0, c, c, -c)
	default:
		vec.PolyExp(dst, r, 1/f.Length, 0, c, -c, 0)
	}
}

func (f factor) slopeVariance() float64 { return f.Weight / (f.Length * f.Length) }

// flatness is roughly the factor's mean over two random points of [0, 1]: the
// share of its variance that is a constant.
func (f factor) flatness() float64 {
	if f.Levels > 0 {
		return 1 - f.Weight*(1-1/float64(f.Levels))
	}
	return 1 - f.Weight/(1+12*f.Length*f.Length)
}

// roughness is slopeVariance, or for a choice its like over one step between levels.
func (f factor) roughness() float64 {
	if f.Levels > 0 {
		return 12 * f.Weight
	}
	return f.slopeVariance()
}

// degrees returns the degrees of freedom of the Student t that is the shape's
// spectrum, scaled to variance 1; 0 stands for the normal.
func (s shape) degrees() int { return [shapes]int{gaussian: 0, matern52: 5, matern32: 3}[s] }

// drawFrequency draws from the spectrum of κ.
func (s shape) drawFrequency(rng *rand.Rand) float64 {
	nu := s.degrees()
	if nu == 0 {
		return rng.NormFloat64()
	}
	chi2 := 0.0
	for range nu {
		z := rng.NormFloat64()
		chi2 += z * z
	}
	return rng.NormFloat64() * math.Sqrt(float64(nu-2)/chi2)
}

// spectrum returns the density that drawFrequency draws from.
func (s shape) spectrum(omega float64) float64 {
	switch s {
	case gaussian:
		return math.Exp(-omega*omega/2) / math.Sqrt(2*math.Pi)
	case matern52:
		q := 1 + omega*omega/3
		return 8 / (3 * math.Pi * sqrt3 * q * q * q)
	default:
		q := 1 + omega*omega
		return 2 / (math.Pi * q * q)
	}
}
