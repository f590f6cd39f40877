package acq

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

// A search asks for the reduction at each slope of each node over a thousand times, and only
// the share t of the variance that is removed differs. So the reduction divided by t is
// tabulated, on first use, as a polynomial on each eighth of t below ½. It is analytic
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
			nodeSlopes: s, u: u, before: make([]float64, n), precisions: make([]float64, n),
			table: make([][terms]float64, pieces*n), ready: make([]bool, pieces*n),
		}
		for at, variance := range s.variances {
			r.before[at], _, _ = u(s.means[at], variance)
			r.precisions[at] = 1 / variance
		}
		return r.mean
	}
}

type reductions struct {
	nodeSlopes
	u                  Uncertainty
	before, precisions []float64

	// Polynomials in the position within a piece, from −½ to ½, lowest power first.
	// Piece k of slope at has the index k·len(means) + at.
	table   [][terms]float64
	ready   []bool
	samples [terms]float64
}

func (r *reductions) mean(partials, shifts []float64) float64 {
	sum := 0.0
	for at, h := range shifts {
		dShare := h * r.precisions[at] // half the derivative of t in h
		t := h * dShare
		if !(t < pieces*pieceWidth) {
			value, dDrop := r.direct(at, boundedDrop(h, r.variances[at]))
			sum += value
			if partials != nil {
				partials[at] = 2 * r.weight * h * dDrop
			}
			continue
		}
		piece := int(t / pieceWidth)
		index := piece*len(shifts) + at
		if !r.ready[index] {
			r.tabulate(index, at, piece)
		}
		p, v := &r.table[index], t/pieceWidth-float64(piece)-0.5
		v2 := v * v
		ratio := p[0] + p[1]*v + (p[2]+p[3]*v)*v2 + (p[4]+p[5]*v+(p[6]+p[7]*v)*v2)*(v2*v2)
		sum += t * ratio
		if partials != nil {
			slope := p[1] + 2*p[2]*v + v2*(3*p[3]+4*p[4]*v+v2*(5*p[5]+6*p[6]*v+7*p[7]*v2))
			partials[at] = 2 * r.weight * dShare * (ratio + t/pieceWidth*slope)
		}
	}
	return r.weight * sum
}

func (r *reductions) direct(at int, drop float64) (value, dDrop float64) {
	after, _, dVariance := r.u(r.means[at], r.variances[at]-drop)
	return r.before[at] - after, dVariance
}

func (r *reductions) tabulate(index, at, piece int) {
	for j, v := range chebyshevPoints {
		t := (float64(piece) + 0.5 + v) * pieceWidth
		value, _ := r.direct(at, t*r.variances[at])
		r.samples[j] = value / t
	}
	vec.AddMulTransVec(r.table[index][:], 1, lagrangeBasis, r.samples[:])
	r.ready[index] = true
}

// Row j of lagrangeBasis is the polynomial that is 1 at chebyshevPoints[j] and 0 at the others.
var chebyshevPoints, lagrangeBasis = interpolation()

func interpolation() (points [terms]float64, basis vec.Matrix) {
	for j := range points {
		points[j] = math.Cos(math.Pi*(float64(j)+0.5)/terms) / 2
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
