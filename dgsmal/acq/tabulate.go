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
			nodeSlopes: s, u: u, before: make([]float64, n), precisions: make([]float64, n),
			table: make([]polynomial, pieces*n), ready: make([]bool, pieces*n), rest: make([]int, n),
		}
		for at, variance := range s.variances {
			r.before[at], _, _ = u(s.means[at], variance)
			r.precisions[at] = 1 / variance
			r.piece(at, 0)
		}
		return r.mean
	}
}

type reductions struct {
	nodeSlopes
	u                  Uncertainty
	before, precisions []float64

	table   []polynomial // piece k of slope at has the index k·len(means) + at
	ready   []bool
	samples [terms]float64
	rest    []int
}

func (r *reductions) mean(partials, shifts []float64) float64 {
	sum, rest := r.sumFirstPieces(partials, shifts)
	for _, at := range rest {
		value, dDrop := r.large(at, shifts[at])
		sum += value
		if partials != nil {
			partials[at] = 2 * r.weight * shifts[at] * dDrop
		}
	}
	return r.weight * sum
}

// sumFirstPieces handles the slopes whose share is in the first piece, which is most of them,
// in a loop without calls. It returns the indices of the others.
func (r *reductions) sumFirstPieces(partials, shifts []float64) (sum float64, rest []int) {
	precisions, table := r.precisions[:len(shifts)], r.table[:len(shifts)]
	rest, count := r.rest, 0
	for at, h := range shifts {
		t := h * h * precisions[at]
		if !(t < pieceWidth) {
			rest[count] = at
			count++
			continue
		}
		p, v := &table[at], t/pieceWidth-0.5
		ratio := p.value(v)
		sum += t * ratio
		if partials != nil {
			partials[at] = 2 * r.weight * h * precisions[at] * (ratio + t/pieceWidth*p.slope(v))
		}
	}
	return sum, rest[:count]
}

// large returns the reduction for a share beyond the first piece, and its derivative in the drop.
func (r *reductions) large(at int, h float64) (value, dDrop float64) {
	t := h * h * r.precisions[at]
	if !(t < pieces*pieceWidth) {
		return r.direct(at, boundedDrop(h, r.variances[at]))
	}
	piece := int(t / pieceWidth)
	p, v := r.piece(at, piece), t/pieceWidth-float64(piece)-0.5
	ratio := p.value(v)
	return t * ratio, r.precisions[at] * (ratio + t/pieceWidth*p.slope(v))
}

func (r *reductions) direct(at int, drop float64) (value, dDrop float64) {
	after, _, dVariance := r.u(r.means[at], r.variances[at]-drop)
	return r.before[at] - after, dVariance
}

// piece returns a slope's polynomial, which it fits on first use.
func (r *reductions) piece(at, piece int) *polynomial {
	index := piece*len(r.means) + at
	if !r.ready[index] {
		for j, v := range chebyshevPoints {
			t := (float64(piece) + 0.5 + v) * pieceWidth
			value, _ := r.direct(at, t*r.variances[at])
			r.samples[j] = value / t
		}
		vec.AddMulTransVec(r.table[index][:], 1, lagrangeBasis, r.samples[:])
		r.ready[index] = true
	}
	return &r.table[index]
}

// A polynomial is in the position within a piece, from −½ to ½, lowest power first.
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
