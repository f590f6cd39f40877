package population

import (
	"fmt"
	"math"
	"slices"
)

// hinge adds a term that grows from the edge of a small region.
func hinge(b *builder) term {
	base, depth := b.baseAndRegion()
	return b.disturb(base, b.apply("max($, 0)", func(v float64) float64 { return max(v, 0) }, depth))
}

// jump takes another level in a small region.
func jump(b *builder) term {
	base, depth := b.baseAndRegion()
	return b.disturb(base, b.apply("1 if $ > 0, else 0", func(v float64) float64 {
		if v > 0 {
			return 1
		}
		return 0
	}, depth))
}

// clip holds the output at a limit that other inputs set.
func clip(b *builder) term { return b.seldom(b.between(0.2, 0.6)) }

// rival has a second mode of failure, which varies more than the usual one but seldom governs.
func rival(b *builder) term { return b.seldom(b.between(2, 4)) }

// weakestLink is the least or the greatest of several terms, which all govern often.
func weakestLink(b *builder) term {
	terms := b.parts(b.factors, 2+b.IntN(3))
	for k, t := range terms {
		terms[k] = b.sum([]term{t}, []float64{b.between(0.9, 1.1) / b.median(t)})
	}
	return b.extreme(b.sign(), terms...)
}

// hide picks one to four factors for a feature. Most of those then act nowhere else.
func (b *builder) hide() (own, hidden []term) {
	hidden, own = b.some(b.factors, pick(b.Rand, 1, 2, 2, 2, 2, 3, 3, 3, 4)), slices.Clone(b.factors)
	for _, t := range hidden {
		if len(own) > 2 && b.Float64() < 0.7 {
			own = slices.DeleteFunc(own, func(u term) bool { return u == t })
		}
	}
	return own, hidden
}

// baseAndRegion returns a smooth term, and one that is positive in a small region.
func (b *builder) baseAndRegion() (base, depth term) {
	own, hidden := b.hide()
	base = b.compose(own)
	half := len(hidden) / 2
	switch u := b.Float64(); {
	case u < 0.15: // a band
		depth = b.nearness(b.mix(hidden))
	case u < 0.3 && half > 0: // an island
		depth = b.sum([]term{b.nearness(b.mix(hidden[:half])), b.nearness(b.mix(hidden[half:]))}, []float64{1, b.logBetween(0.4, 2.5)})
	case u < 0.5 && half > 0: // a corner
		depth = b.extreme(-1, b.mix(hidden[:half]), b.mix(hidden[half:]))
	default: // beyond one front
		depth = b.mix(hidden)
	}
	return base, b.region(depth)
}

func (b *builder) nearness(z term) term {
	middle := b.between(-1, 1)
	return b.apply(fmt.Sprintf("-($ - %g)^2", middle), func(z float64) float64 { return -square(z - middle) }, z)
}

func (b *builder) edge(depth term) float64 {
	return tidy(quantile(b.sample(depth), 1-b.between(0.04, 0.135)))
}

// region shifts a term so that it is positive in a small part of the space.
func (b *builder) region(depth term) term {
	edge := b.edge(depth)
	b.feature = b.apply(fmt.Sprintf("$ - %g", edge), func(v float64) float64 { return v - edge }, depth)
	return b.feature
}

// disturb adds an effect to the base, or scales the base by it. The effect has 20 to 80% of the variance.
func (b *builder) disturb(base, effect term) term {
	if b.Float64() < 0.4 {
		effect = b.times(base, effect)
	}
	return b.plus(base, effect, b.sign()*b.logBetween(0.5, 2))
}

// seldom returns the least or the greatest of two terms. The second varies by
// a multiple of the first's relative spread, and governs in a small part of the space.
func (b *builder) seldom(multiple float64) term {
	own, hidden := b.hide()
	usual := b.compose(own)
	other := b.apply("exp($)", math.Exp, b.sum([]term{b.mix(hidden)}, []float64{min(multiple*b.sd(b.log(usual)), 0.7)}))
	side := pick(b.Rand, -1.0, -1, 1)
	edge := b.edge(b.sum([]term{b.log(other), b.log(usual)}, []float64{side, -side}))
	other = b.sum([]term{other}, []float64{math.Exp(-side * edge)})
	b.feature = b.sum([]term{other, usual}, []float64{side, -side})
	return b.extreme(side, usual, other)
}
