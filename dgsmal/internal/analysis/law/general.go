package law

import "math"

// Distribution is a continuous distribution, as gonum has them.
type Distribution interface {
	Quantile(p float64) float64
	CDF(x float64) float64
	LogProb(x float64) float64
}

// Cut returns the distribution of origin + scale·X, cut off outside [lower, upper], which may be infinite.
// X lies within support. If logarithmic, models see ln X.
func Cut(d Distribution, support [2]float64, origin, scale, lower, upper float64, logarithmic bool) Marginal {
	a, b := max((lower-origin)/scale, support[0]), min((upper-origin)/scale, support[1])
	below, upTo := 0.0, 1.0
	if a > support[0] {
		below = d.CDF(a)
	}
	if b < support[1] {
		upTo = d.CDF(b)
	}
	if !(a < b && upTo-below > 1e-9) {
		return Marginal{quantile: func(float64) float64 { return math.NaN() }}
	}
	at := func(p float64) float64 { return min(max(d.Quantile(min(below+p*(upTo-below), 1-1e-15)), a), b) }
	from, to := at(tail), at(1-tail)
	m := Marginal{origin: origin, log: from > 0 && logarithmic}
	coordinate, value := func(x float64) float64 { return x }, func(t float64) float64 { return t }
	if m.log {
		coordinate, value = func(x float64) float64 { return math.Log(max(x, 1e-300)) }, math.Exp
	}
	// A bound far out in the tail counts as an open end.
	slack := (coordinate(to) - coordinate(from)) / 5
	if coordinate(from)-coordinate(a) < slack {
		from = a
	}
	if coordinate(b)-coordinate(to) < slack {
		to = b
	}
	start, width := coordinate(from), coordinate(to)-coordinate(from)
	m.lower, m.upper = scale*from, scale*to
	m.quantile = func(p float64) float64 { return (coordinate(at(p)) - start) / width }
	if whole := m.quantile; max(-whole(1e-14), whole(1-1e-14)) > mostRanges {
		m.trimmed, m.quantile = true, func(p float64) float64 { return min(max(whole(p), 0), 1) }
	}
	m.poincare = func() float64 {
		first, last := m.quantile(1e-12), m.quantile(1-1e-12)
		h := (last - first) / poincareCells
		chance := func(u float64) float64 { return d.CDF(min(max(value(start+u*width), a), b)) }
		return poincareConstant(first, last, func(u float64) float64 {
			t := start + u*width
			density := d.LogProb(value(t))
			if m.log {
				density += t
			}
			// At a pole, as a beta of small shapes has, an end cell holds far more than its middle shows.
			switch {
			case u < first+0.75*h && from == a:
				return max(density, math.Log((chance(first+h)-below)/(h*width)))
			case u > last-0.75*h && to == b:
				return max(density, math.Log((upTo-chance(last-h))/(h*width)))
			}
			return density
		})
	}
	return m
}
