package surrogate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/internal/vec"
)

// chain moves one setting of the hyperparameters by Metropolis steps. A move of
// one input recomputes only that input's factor, so it costs one Cholesky factor.
type chain struct {
	likelihood
	h             hyper
	logLikelihood float64
	variance      inverseGamma
	power         float64 // the likelihood's exponent while annealing
	rng           *rand.Rand
	logarithm     warp // the output's straightening

	products, trial, rest gram
	distance, values      []float64
}

func newChain(data *Data) *chain {
	n := len(data.Y)
	packed := func() []float64 { return make([]float64, n*(n+1)/2) }
	c := &chain{logarithm: data.outputStraightening(), distance: packed(), values: packed()}
	c.likelihood = likelihood{
		data: data, targets: newTargets(data.Y), factors: make([]factor, data.dim()),
		sum: packed(), solved: make([]float64, n), column: make([]float64, n),
	}
	for g := range maxTerms {
		c.products[g], c.trial[g], c.rest[g] = packed(), packed(), packed()
	}
	return c
}

// load starts the chain at h, on the first rows of the data.
func (c *chain) load(h hyper, rows int) {
	c.h, c.rows = h.clone(), rows
	c.targets.set(rows, h.outputWarp)
	c.multiplyAll(&c.products)
	c.logLikelihood, c.variance = c.score(&c.h, &c.products)
}

func (c *chain) refreshFactors() {
	for i, in := range c.h.inputs {
		c.factors[i] = in.factor()
	}
}

// multiplyAll builds every term's product afresh.
func (c *chain) multiplyAll(dst *gram) {
	m := c.pairs()
	for g := range dst {
		fill(dst[g][:m], 1)
	}
	c.refreshFactors()
	for i, in := range c.h.inputs {
		if in.terms == 0 {
			continue
		}
		c.distances(c.distance, i, in.warp)
		c.factors[i].values(c.values[:m], c.distance)
		for g := range dst {
			if in.terms.has(g) {
				vec.Mul(dst[g][:m], dst[g], c.values)
			}
		}
	}
}

// accept decides on the move that led to c.h, whose products are given.
func (c *chain) accept(products *gram) bool {
	logLikelihood, variance := c.score(&c.h, products)
	if !(c.power*(logLikelihood-c.logLikelihood) > -c.rng.ExpFloat64()) {
		return false
	}
	c.logLikelihood, c.variance = logLikelihood, variance
	return true
}

// sweep tries to move every hyperparameter.
func (c *chain) sweep() {
	for i := range c.h.inputs {
		c.sweepInput(i)
	}
	c.h.redrawLevels(c.rng)
	c.moveTogether()
	c.moveShares()
	c.moveOutputWarp()
	c.moveNoise()
}

func (c *chain) sweepInput(i int) {
	h, rng, m := &c.h, c.rng, c.pairs()
	in, straightening := &h.inputs[i], c.data.straightening(i)
	if in.terms == 0 { // the likelihood does not see an inert input's other values
		h.redraw(i, straightening, rng)
		c.factors[i] = in.factor()
	}
	c.distances(c.distance, i, in.warp)
	c.factors[i].values(c.values[:m], c.distance)
	for g := range c.rest {
		if in.terms.has(g) {
			vec.Div(c.rest[g][:m], c.products[g], c.values)
		} else {
			copy(c.rest[g][:m], c.products[g])
		}
	}

	next := *in
	next.terms = h.drawTerms(i, rng)
	c.tryInput(i, next)
	if in.terms == 0 {
		return
	}
	next = *in
	next.logLength = h.lengthPrior().step(in.logLength, rng)
	c.tryInput(i, next)
	next = *in
	next.logitWeight = h.weightPrior().step(in.logitWeight, rng)
	c.tryInput(i, next)
	next = *in
	next.shape = h.drawShape(i, rng)
	c.tryInput(i, next)
	next = *in
	next.warp = inputWarpPrior.step(in.warp, straightening, rng)
	c.tryInput(i, next) // last, since it leaves c.distance changed
}

// tryInput proposes new values for input i; c.rest holds the products without it.
func (c *chain) tryInput(i int, next inputHyper) {
	previous, previousFactor, m := c.h.inputs[i], c.factors[i], c.pairs()
	if next == previous {
		return
	}
	c.h.inputs[i], c.factors[i] = next, next.factor()
	if next.warp != previous.warp {
		c.distances(c.distance, i, next.warp)
	}
	c.factors[i].values(c.values[:m], c.distance)
	products := c.rest
	for g := range products {
		if next.terms.has(g) {
			products[g] = c.trial[g]
			vec.Mul(products[g][:m], c.rest[g], c.values)
		}
	}
	if !c.accept(&products) {
		c.h.inputs[i], c.factors[i] = previous, previousFactor
		return
	}
	for g := range products {
		copy(c.products[g][:m], products[g])
	}
}

// moveTogether changes all inputs at once, which single moves do only slowly.
func (c *chain) moveTogether() {
	previous := c.h.clone()
	h := &c.h
	var relabel shape
	switch c.rng.IntN(3) {
	case 0:
		h.lengthLevel = lengthLevelPrior.step(h.lengthLevel, c.rng)
	case 1:
		h.weightLevel = weightLevelPrior.step(h.weightLevel, c.rng)
	default:
		relabel = shape(1 + c.rng.IntN(int(shapes)-1))
	}
	for i := range h.inputs {
		in := &h.inputs[i]
		in.logLength += h.lengthLevel - previous.lengthLevel
		in.logitWeight += h.weightLevel - previous.weightLevel
		in.shape = (in.shape + relabel) % shapes
	}
	c.multiplyAll(&c.trial)
	if c.accept(&c.trial) {
		c.products, c.trial = c.trial, c.products
		return
	}
	c.h = previous
	c.refreshFactors()
}

func (c *chain) moveShares() {
	previous := c.h.logShares
	for g := range previous {
		c.h.logShares[g] = sharePrior.step(previous[g], c.rng)
	}
	if !c.accept(&c.products) {
		c.h.logShares = previous
	}
}

func (c *chain) moveOutputWarp() {
	previous, next := c.h.outputWarp, outputWarpPrior.step(c.h.outputWarp, c.logarithm, c.rng)
	if next == previous || next != c.logarithm && math.Abs(float64(next)) > maxOutputWarp {
		return
	}
	c.h.outputWarp = next
	c.targets.set(c.rows, next)
	if !c.accept(&c.products) {
		c.h.outputWarp = previous
		c.targets.set(c.rows, previous)
	}
}

func (c *chain) moveNoise() {
	h, prior := &c.h, c.data.noisePrior()
	wasNoisy, previous := h.noisy, h.logNoise
	switch {
	case c.data.Noise > 0 || h.noisy && c.rng.IntN(2) == 0:
		h.logNoise = prior.step(previous, c.rng)
	case h.noisy || c.rng.IntN(2) == 0:
		h.noisy, h.logNoise = c.rng.Float64() < noisyChance, prior.draw(c.rng)
	}
	if (wasNoisy || h.noisy) && !c.accept(&c.products) {
		h.noisy, h.logNoise = wasNoisy, previous
	}
}

// drawVariance draws the overall variance, given the chain's state.
func (c *chain) drawVariance() float64 {
	if c.variance.shape == 0 {
		return c.variance.scale
	}
	return distuv.InverseGamma{Alpha: c.variance.shape, Beta: c.variance.scale, Src: c.rng}.Rand()
}
