package entropy

import "math"

// A curve's pieces cut each doubling of λ + shift into equal parts, so the
// leading bits of that sum are the index of its piece.
const (
	shift     = 0.25
	doublings = 9
	partBits  = 4
	pieces    = doublings << partBits

	// maxLambda ends the last piece. Beyond it the mass folded over zero, about
	// exp(−λ/2), is far below rounding error.
	maxLambda = shift*(1<<doublings) - shift

	offsetBits = 52 - partBits          // the bits of a float64 that place it within its piece
	firstPiece = (1023 - 2) << partBits // the leading bits of shift = 2⁻²
)

// farFromZero reports whether λ lies beyond the last piece.
func farFromZero(mean, variance float64) bool {
	return mean*mean >= maxLambda*variance
}

// curve is a piecewise polynomial in λ on [0, maxLambda].
type curve [pieces]polynomial

func fitCurve(f func(lambda float64) float64) *curve {
	var c curve
	for i := range c {
		lower, upper := pieceStart(i), pieceStart(i+1)
		c[i] = interpolate(func(t float64) float64 { return f(lower - shift + t) }, upper-lower)
	}
	return &c
}

// pieceStart is the value of λ + shift at which piece i begins.
func pieceStart(i int) float64 {
	return math.Float64frombits(uint64(firstPiece+i) << offsetBits)
}

// at evaluates the curve at λ = μ²/σ², with its partial derivatives in μ and σ².
func (c *curve) at(mean, variance float64) (value, dMean, dVariance float64) {
	precision := 1 / variance
	lambda := mean * mean * precision
	// The limit catches a λ that rounds up to maxLambda, or is NaN.
	i := int(min(math.Float64bits(lambda+shift)>>offsetBits-firstPiece, pieces-1))
	value, slope := c[i].at(lambda + shift - pieceStart(i))
	slope *= precision
	return value, 2 * mean * slope, -lambda * slope
}

// growingCurve is an entropy h(λ) of X²/σ², which grows like ½ log λ.
type growingCurve struct {
	near *curve
	far  polynomial // h(λ) − ½ log λ in powers of 1/λ, beyond maxLambda
}

func fitGrowingCurve(h func(lambda float64) float64) *growingCurve {
	return &growingCurve{
		near: fitCurve(h),
		far:  interpolate(func(u float64) float64 { return h(1/u) + math.Log(u)/2 }, 1/maxLambda),
	}
}

// entropy is log σ² + h(λ), the entropy of X², with its partial derivatives.
func (c *growingCurve) entropy(mean, variance float64) (value, dMean, dVariance float64) {
	if !farFromZero(mean, variance) {
		value, dMean, dVariance = c.near.at(mean, variance)
		return value + log(variance), dMean, dVariance + 1/variance
	}
	inverse := 1 / mean
	u := variance * inverse * inverse
	value, slope := c.far.at(u)
	value += log(math.Abs(mean) * math.Sqrt(variance))
	return value, (1 - 2*u*slope) * inverse, (0.5 + u*slope) / variance
}

// polynomial holds coefficients, lowest power first. It fills one cache line.
type polynomial [8]float64

// at returns the value and the derivative. Estrin's scheme keeps the chain of
// dependent operations short.
func (p *polynomial) at(t float64) (value, slope float64) {
	t2 := t * t
	t4 := t2 * t2
	value = p[0] + p[1]*t + (p[2]+p[3]*t)*t2 + (p[4]+p[5]*t+(p[6]+p[7]*t)*t2)*t4
	slope = p[1] + 2*p[2]*t + (3*p[3]+4*p[4]*t)*t2 + (5*p[5]+6*p[6]*t+7*p[7]*t2)*t4
	return value, slope
}

// interpolate returns the polynomial through f at the Chebyshev points of [0, width].
func interpolate(f func(t float64) float64, width float64) polynomial {
	const n = len(polynomial{})
	var nodes [n]float64
	var p polynomial
	for i := range n {
		nodes[i] = width * (1 - math.Cos(math.Pi*(float64(i)+0.5)/float64(n))) / 2
		p[i] = f(nodes[i])
	}
	// Newton's divided differences, then their expansion in powers of t.
	for order := 1; order < n; order++ {
		for i := n - 1; i >= order; i-- {
			p[i] = (p[i] - p[i-1]) / (nodes[i] - nodes[i-order])
		}
	}
	for order := n - 2; order >= 0; order-- {
		for i := order; i < n-1; i++ {
			p[i] -= nodes[order] * p[i+1]
		}
	}
	return p
}
