package ensemble

import (
	"math"
	"math/rand/v2"

	"example.com/gsa/dgsmal/internal/vec"
)

// chain moves one setting of the hyperparameters by Metropolis steps. A move of
// one input recomputes only that input's factor, so it costs one Cholesky factor.
type chain struct {
	likelihood
	h             hyper
	logLikelihood float64
	power         float64 // the likelihood's exponent while annealing
	rng           *rand.Rand
	logarithm     warp // the output's straightening
	spareTargets  targets

	products, trial, rest gram
	distance, values      []float64
	// Each active input's factor over the pairs of runs, and room for a trial of all of them.
	kept, trialKept [][]float64

	// For moves of the last ridge.
	before  vec.Matrix // the kernel without it
	columns vec.Matrix // what it adds
	broods  []brood    // the ridges that may take its place
	solved  vec.Matrix // L⁻¹ times a brood's columns
	spare   factored
	scratch []float64
}

func newChain(data *Data) *chain {
	n := len(data.Y)
	c := &chain{
		likelihood: newLikelihood(data), logarithm: data.outputStraightening(),
		distance: packed(n), values: packed(n), scratch: make([]float64, termScratch*n),
	}
	c.kept, c.trialKept = make([][]float64, data.dim()), make([][]float64, data.dim())
	for g := range maxTerms {
		c.products[g], c.trial[g], c.rest[g] = packed(n), packed(n), packed(n)
	}
	return c
}

// load starts the chain at h, on a sample of the runs.
func (c *chain) load(h hyper, s *sample) {
	c.h, c.sample = h.clone(), s
	c.targets.set(s, h.output.warp(c.logarithm))
	c.multiplyAll(&c.products, c.kept)
	if c.rescore(); math.IsInf(c.logLikelihood, -1) { // further rows can take the factor from a setting that fits exactly
		c.h.noisy, c.h.logNoise = true, c.data.noisePrior().mean
		c.rescore()
	}
}

// rescore computes the likelihood afresh, with all ridges in the kernel.
func (c *chain) rescore() {
	c.setBase(c.h.ridges)
	if c.logLikelihood = math.Inf(-1); c.factorize(&c.h, &c.products) {
		c.logLikelihood = c.finish(&c.h, nil, math.Inf(-1))
	}
}

func (c *chain) refreshFactors() {
	for i, in := range c.h.inputs {
		c.factors[i] = in.factor()
	}
}

// multiplyAll builds every term's product afresh.
func (c *chain) multiplyAll(dst *gram, values [][]float64) {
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
		if values[i] == nil {
			values[i] = packed(len(c.data.Y))
		}
		c.factors[i].values(values[i][:m], c.distance)
		for g := range dst {
			if in.terms.has(g) {
				vec.Mul(dst[g][:m], dst[g], values[i])
			}
		}
	}
}

// accept decides on the move that led to c.h, whose products are given.
func (c *chain) accept(products *gram) bool {
	return c.factorize(&c.h, products) && c.acceptFactored()
}

// acceptFactored decides on a move whose kernel has been factored.
func (c *chain) acceptFactored() bool {
	return c.accepts(func(floor float64) float64 { return c.finish(&c.h, nil, floor) }, 0)
}

// accepts decides on a move with the given log likelihood. logOdds is what the prior and the proposal say for it.
func (c *chain) accepts(score func(floor float64) float64, logOdds float64) bool {
	floor := c.floor(c.logLikelihood, logOdds)
	logLikelihood := score(floor)
	if !(logLikelihood > floor) {
		return false
	}
	c.logLikelihood = logLikelihood
	return true
}

// floor draws the log likelihood that a move must exceed.
func (c *chain) floor(current, logOdds float64) float64 {
	return current - (c.rng.ExpFloat64()+logOdds)/c.power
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
	c.sweepRidges()
}

func (c *chain) sweepInput(i int) {
	h, rng, m := &c.h, c.rng, c.pairs()
	in, straightening := &h.inputs[i], c.data.straightening(i)
	terms := h.drawTerms(i, rng)
	if in.terms == 0 { // the likelihood does not see an inert input's other values
		if h.redraw(i, straightening, rng); terms == 0 {
			return
		}
		c.factors[i] = in.factor()
	}
	if c.distances(c.distance, i, in.warp); in.terms == 0 {
		if c.kept[i] == nil {
			c.kept[i] = packed(len(c.data.Y))
		}
		c.factors[i].values(c.kept[i][:m], c.distance)
	}
	for g := range c.rest {
		if in.terms.has(g) {
			vec.Div(c.rest[g][:m], c.products[g], c.kept[i])
		} else if terms.has(g) {
			copy(c.rest[g][:m], c.products[g])
		}
	}

	next := *in
	next.terms = terms
	c.tryInput(i, next)
	if in.terms == 0 {
		return
	}
	next = *in
	next.logitWeight = h.weightPrior().step(in.logitWeight, rng)
	if c.tryInput(i, next); in.levels > 0 {
		in.logLength = h.lengthPrior().draw(rng)
		return
	}
	next = *in
	next.logLength = h.lengthPrior().step(in.logLength, rng)
	c.tryInput(i, next)
	next = *in
	next.shape = h.drawShape(i, rng)
	c.tryInput(i, next)
	next = *in
	next.warp = inputWarpPrior.step(in.warp, straightening, rng)
	c.tryInput(i, next) // last, since it leaves c.distance changed
}

// tryInput proposes a new value for one of input i's hyperparameters; c.rest holds the products without it, of the terms that it is or would be in.
func (c *chain) tryInput(i int, next inputHyper) {
	previous, previousFactor, m := c.h.inputs[i], c.factors[i], c.pairs()
	if next == previous {
		return
	}
	c.h.inputs[i], c.factors[i] = next, next.factor()
	if next.warp != previous.warp {
		c.distances(c.distance, i, next.warp)
	}
	values := c.values
	switch f := c.factors[i]; {
	case next.terms != previous.terms:
		values = c.kept[i]
	case f.Weight != previousFactor.Weight && f.Weight < 100*previousFactor.Weight: // a larger step would magnify rounding
		ratio := f.Weight / previousFactor.Weight
		vec.Affine(values[:m], ratio, c.kept[i], 1-ratio)
	default:
		c.factors[i].values(values[:m], c.distance)
	}
	products := c.products
	for g := range products {
		if next.terms.has(g) {
			products[g] = c.trial[g]
			vec.Mul(products[g][:m], c.rest[g], values)
		} else if previous.terms.has(g) {
			products[g] = c.rest[g]
		}
	}
	if !c.accept(&products) {
		c.h.inputs[i], c.factors[i] = previous, previousFactor
		return
	}
	for g := range products {
		if next.terms.has(g) {
			c.products[g], c.trial[g] = c.trial[g], c.products[g]
		} else if previous.terms.has(g) {
			c.products[g], c.rest[g] = c.rest[g], c.products[g]
		}
	}
	if next.terms == previous.terms {
		c.kept[i], c.values = c.values, c.kept[i]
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
	c.multiplyAll(&c.trial, c.trialKept)
	if c.accept(&c.trial) {
		c.products, c.trial, c.kept, c.trialKept = c.trial, c.products, c.trialKept, c.kept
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

// moveOutputWarp leaves the kernel as it is, so one factor serves all its tries.
func (c *chain) moveOutputWarp() {
	const tries = 5
	if !c.factorize(&c.h, &c.products) {
		return
	}
	output := &c.h.output
	for range tries {
		previous := *output
		if c.rng.IntN(3) == 0 {
			*output = drawOutputHyper(c.rng)
		} else { // exact runs pin the warp down to a few digits
			output.score = normal{0, 1}.stepBy(output.score, math.Exp(-5*c.rng.Float64()), c.rng)
		}
		if output.warp(c.logarithm) == c.targets.Warp {
			continue
		}
		c.targets, c.spareTargets = c.spareTargets, c.targets
		c.targets.set(c.sample, output.warp(c.logarithm))
		if c.whiten(); !c.acceptFactored() {
			*output, c.targets, c.spareTargets = previous, c.spareTargets, c.targets
		}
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
