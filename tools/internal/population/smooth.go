package population

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A shape builds a whole formula, and returns its output.
type shape struct {
	name  string
	build func(*builder) term
}

// A shape that is listed twice is twice as common.
var shapes = map[Class][]shape{
	Everyday: {
		{"plain", plain}, {"plain", plain}, {"plain", plain}, {"margin", margin},
		{"s-curve", sCurve}, {"ridge", ridge}, {"interactions", interactions}, {"soft-limit", softLimit},
	},
	Thresholds: {
		{"hinge", hinge}, {"hinge", hinge}, {"jump", jump}, {"jump", jump}, {"jump", jump},
		{"clip", clip}, {"rival", rival}, {"weakest-link", weakestLink},
	},
}

func plain(b *builder) term { return b.compose(b.factors) }

// margin is a capacity less a demand, and so takes both signs.
func margin(b *builder) term {
	return b.sum(b.parts(b.factors, 2), []float64{1, -b.between(0.5, 1)})
}

// sCurve switches from one level to another along one mix of several inputs.
func sCurve(b *builder) term {
	steepness, middle := b.between(1.2, 3), b.between(-0.8, 0.8)
	floor := b.between(0.02, 0.5)
	return b.times(b.compose(b.factors[1:]), b.apply(fmt.Sprintf("%g + 1 / (1 + exp(%g * (%g - $)))", floor, steepness, middle),
		func(z float64) float64 { return floor + 1/(1+math.Exp(steepness*(middle-z))) }, b.mix(b.some(b.factors, 2+b.IntN(4)))))
}

// ridge has a resonance where a mix of inputs takes one value.
func ridge(b *builder) term {
	base := plain(b)
	height, middle, width := tidy(b.between(2, 5)*b.sd(b.log(base))), b.between(-1, 1), b.between(0.25, 0.7)
	return b.times(base, b.apply(fmt.Sprintf("1 + %g / (1 + (($ - %g) / %g)^2)", height, middle, width),
		func(z float64) float64 { return 1 + height/(1+square((z-middle)/width)) }, b.mix(b.some(b.factors, 2+b.IntN(2)))))
}

// interactions adds many small products of two inputs, which hold 10 to 30% of the variance.
func interactions(b *builder) term {
	base := plain(b)
	var scores, pairs []term
	for _, factor := range b.factors[:min(len(b.factors), 4+b.IntN(4))] {
		z := b.standard(factor)
		for _, other := range scores {
			pairs = append(pairs, b.times(z, other))
		}
		scores = append(scores, z)
	}
	weights := make([]float64, len(pairs))
	for k := range weights {
		weights[k] = b.NormFloat64()
	}
	return b.plus(base, b.sum(pairs, weights), b.between(0.33, 0.65))
}

// softLimit is close to the least or the greatest of several terms, with its corners rounded.
func softLimit(b *builder) term {
	return b.norm(b.parts(b.factors, 2+b.IntN(2)), b.sign()*b.between(4, 8))
}

// compose returns a positive, smooth term of all the factors.
func (b *builder) compose(factors []term) (t term) {
	switch u := b.Float64(); {
	case len(factors) <= 2+b.IntN(3):
		powers := make([]float64, len(factors))
		for k := range powers {
			powers[k] = b.sign() * pick(b.Rand, 0.5, 0.8, 1, 1, 1, 1, 1.5, 2)
		}
		t = b.product(factors, powers)
	case u < 0.4:
		t = b.product(b.parts(factors, 2), []float64{1, pick(b.Rand, 1, 1, -1, -1, 0.5)})
	default: // in series, in parallel, or at right angles
		t = b.norm(b.parts(factors, 2+b.IntN(2)), pick(b.Rand, 1.0, 1, 1, -1, 2))
	}
	if b.Float64() < 0.25 {
		bend := pick(b.Rand, bends...)
		t = b.apply(bend.text, bend.f, b.sum([]term{t}, []float64{b.logBetween(0.5, 2) / b.median(t)}))
	}
	return t
}

// bends are saturations, decays and optima. Each is positive, and curved near 1.
var bends = []struct {
	text string
	f    func(float64) float64
}{
	{"1 - exp(-$)", func(t float64) float64 { return -math.Expm1(-t) }},
	{"tanh($)", math.Tanh},
	{"$^2 / (1 + $^2)", func(t float64) float64 { return t * t / (1 + t*t) }},
	{"ln(1 + $^2)", func(t float64) float64 { return math.Log1p(t * t) }},
	{"0.05 + exp(-$)", func(t float64) float64 { return 0.05 + math.Exp(-t) }},
	{"0.05 + exp(-2 / $)", func(t float64) float64 { return 0.05 + math.Exp(-2/t) }},
	{"0.05 + $^2 * exp(-$)", func(t float64) float64 { return 0.05 + t*t*math.Exp(-t) }},
}

// parts deals the factors out to n terms. Half of those also get one of another's, as a length enters several terms.
func (b *builder) parts(factors []term, n int) []term {
	n = min(n, len(factors))
	hands := make([][]term, n)
	for k, place := range b.Perm(len(factors)) {
		hands[k%n] = append(hands[k%n], factors[place])
	}
	terms := make([]term, n)
	for k, hand := range hands {
		if shared := b.some(factors, 1)[0]; b.Float64() < 0.5 && !slices.Contains(hand, shared) && len(hand)+1 < len(factors) {
			hand = append(hand, shared)
		}
		terms[k] = b.compose(hand)
	}
	return terms
}

// norm returns (Σ (wt)^p)^(1/p), with weights that make the terms alike in size.
func (b *builder) norm(terms []term, p float64) term {
	weights := make([]float64, len(terms))
	for k, t := range terms {
		if p != 1 {
			terms[k] = b.product([]term{t}, []float64{p})
		}
		weights[k] = b.logBetween(0.4, 1) / b.median(terms[k])
	}
	if p == 1 {
		return b.sum(terms, weights)
	}
	return b.product([]term{b.sum(terms, weights)}, []float64{tidy(1 / p)})
}

// some picks up to n factors from the first few.
func (b *builder) some(factors []term, n int) (chosen []term) {
	for _, place := range b.Perm(min(len(factors), n+3))[:min(n, len(factors))] {
		chosen = append(chosen, factors[place])
	}
	return chosen
}

// mix returns a standard score of a dimensionless group, such as a Reynolds number, in which each factor has a say.
func (b *builder) mix(factors []term) term {
	powers := make([]float64, len(factors))
	for k, t := range factors {
		powers[k] = tidy(b.sign() * b.between(0.1, 0.25) / b.sd(b.log(t)))
	}
	return b.standard(b.product(factors, powers))
}

func (b *builder) times(s, t term) term {
	return b.add(s.name+" * "+t.name, func(v []float64) float64 { return v[s.at] * v[t.at] }, s, t)
}

// plus adds extra to base, scaled to a multiple of the base's standard deviation.
func (b *builder) plus(base, extra term, multiple float64) term {
	return b.sum([]term{base, extra}, []float64{1, multiple * b.sd(base) / b.sd(extra)})
}

// extreme returns the greatest of the terms, or for a negative side the least.
func (b *builder) extreme(side float64, terms ...term) term {
	var names []string
	for _, t := range terms {
		names = append(names, t.name)
	}
	return b.add(map[float64]string{-1: "min(", 1: "max("}[side]+strings.Join(names, ", ")+")", func(v []float64) float64 {
		best := math.Inf(-1)
		for k := range terms {
			best = max(best, side*v[terms[k].at])
		}
		return side * best
	}, terms...)
}

func (b *builder) median(t term) float64 { return quantile(b.sample(t), 0.5) }
