package acq

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

// A search asks for the reduction at each slope of each node over a thousand times, and only
// the share t of the variance that is removed differs. So the reduction divided by t is
// tabulated as a polynomial on each eighth of t below ½. It is analytic
// up to t = 1, which makes the table good to about ten digits. Larger shares are rare, and
// are computed directly.
const (
	pieces     = 4
	pieceWidth = 1.0 / 8
	terms      = 8
)

// meanReduction is Global(Reduction(u)), for a smooth u.
func meanReduction(u Uncertainty) func(nodeSlopes) criterion {
	return func(s nodeSlopes) criterion {
		n := len(s.means)
		r := &reductions{
			nodeSlopes: s, u: u, before: make([]float64, n), scales: make([]float64, n),
			first: vec.NewMatrix(terms, n), firstSlopes: vec.NewMatrix(terms, n),
			later: make([]polynomial, (pieces-1)*n), ready: make([]bool, (pieces-1)*n),
			positions: make([]float64, n), capped: make([]float64, n), ratios: make([]float64, n),
		}
		var p polynomial
		for at, variance := range s.variances {
			r.before[at], _, _ = u(s.means[at], variance)
			r.scales[at] = 1 / (pieceWidth * variance)
			r.fit(&p, at, 0)
			for power, c := range p {
				index := (terms-1-power)*n + at
				r.first.Data[index], r.firstSlopes.Data[index] = c, 2*s.weight*r.scales[at]*float64(power+1)*c
			}
		}
		return r.mean
	}
}

// reductions tabulates each slope's reduction divided by its position, t/pieceWidth.
type reductions struct {
	nodeSlopes
	u              Uncertainty
	before, scales []float64 // a scale turns a drop into a position

	// Nearly all shares lie in the first piece, so that is laid out for vector code, with a
	// column for each slope. firstSlopes gives the criterion's derivative in h, divided by h.
	first, firstSlopes vec.Matrix
	later              []polynomial // fitted on first use; piece k is at (k−1)·len(means) + at
	ready              []bool

	positions, capped, ratios []float64
	samples                   [terms]float64
}

func (r *reductions) mean(partials, shifts []float64) float64 {
	vec.Mul(r.positions, shifts, shifts)
	vec.Mul(r.positions, r.positions, r.scales)
	vec.Min(r.capped, r.positions, 1)
	vec.Polynomials(r.ratios, &r.first, r.capped)
	sum := vec.Dot(r.capped, r.ratios)
	if partials != nil {
		vec.Polynomials(partials, &r.firstSlopes, r.capped)
		vec.Mul(partials, partials, shifts)
	}
	for at := nextOverOne(r.positions, 0); at < len(shifts); at = nextOverOne(r.positions, at+1) {
		value, dDrop := r.large(at, shifts[at])
		sum += value - r.ratios[at]
		if partials != nil {
			partials[at] = 2 * r.weight * shifts[at] * dDrop
		}
	}
	return r.weight * sum
}

// nextOverOne returns the first index from at on whose value exceeds 1, or len(values).
// Inlined beside calls, its loop would keep its counter in memory.
//
//go:noinline
func nextOverOne(values []float64, at int) int {
	for at < len(values) && !(values[at] > 1) {
		at++
	}
	return at
}

// large returns the reduction for a share beyond the first piece, and its derivative in the drop.
func (r *reductions) large(at int, h float64) (value, dDrop float64) {
	position := r.positions[at]
	if position >= pieces {
		return r.direct(at, boundedDrop(h, r.variances[at]))
	}
	piece := int(position)
	p, v := r.piece(at, piece), position-float64(piece)
	ratio := p.value(v)
	return position * ratio, r.scales[at] * (ratio + position*p.slope(v))
}

func (r *reductions) direct(at int, drop float64) (value, dDrop float64) {
	after, _, dVariance := r.u(r.means[at], r.variances[at]-drop)
	return r.before[at] - after, dVariance
}

// piece returns a slope's polynomial for a piece after the first.
func (r *reductions) piece(at, piece int) *polynomial {
	index := (piece-1)*len(r.means) + at
	if !r.ready[index] {
		r.fit(&r.later[index], at, piece)
		r.ready[index] = true
	}
	return &r.later[index]
}

func (r *reductions) fit(p *polynomial, at, piece int) {
	for j, v := range chebyshevPoints {
		position := float64(piece) + v
		value, _ := r.direct(at, position*pieceWidth*r.variances[at])
		r.samples[j] = value / position
	}
	clear(p[:])
	vec.AddMulTransVec(p[:], 1, lagrangeBasis, r.samples[:])
}

// A polynomial is in the position within a piece, from 0 to 1, lowest power first.
type polynomial [terms]float64

func (p *polynomial) value(v float64) float64 {
	w := v * v
	return p[0] + w*(p[2]+w*(p[4]+w*p[6])) + v*(p[1]+w*(p[3]+w*(p[5]+w*p[7])))
}

func (p *polynomial) slope(v float64) float64 {
	w := v * v
	return p[1] + w*(3*p[3]+w*(5*p[5]+w*7*p[7])) + v*(2*p[2]+w*(4*p[4]+w*6*p[6]))
}

// Row j of lagrangeBasis is the polynomial that is 1 at chebyshevPoints[j] and 0 at the others.
var chebyshevPoints, lagrangeBasis = interpolation()

func interpolation() (points [terms]float64, basis vec.Matrix) {
	for j := range points {
		points[j] = (1 + math.Cos(math.Pi*(float64(j)+0.5)/terms)) / 2
	}
	basis = vec.NewMatrix(terms, terms)
	for j, one := range points {
		p := basis.Row(j)
		p[0] = 1
		for _, root := range points {
			if root == one {
				continue
			}
			lower := 0.0 // multiply by (v − root)/(one − root)
			for power, c := range p {
				p[power], lower = (lower-root*c)/(one-root), c
			}
		}
	}
	return points, basis
}
