package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"
)

// maxTerms is the number of product kernels that the model may add up.
const maxTerms = 3

// termSet says which terms an input belongs to, one bit each. An input in none is inert.
type termSet uint

func (s termSet) has(term int) bool { return s>>term&1 == 1 }

// inputHyper holds the hyperparameters of one input.
type inputHyper struct {
	terms       termSet
	shape       shape
	logLength   float64
	logitWeight float64
	warp        warp
	levels      int // of a choice, for which only terms and weight count
}

func (h inputHyper) factor() factor {
	weight := maxWeight / (1 + math.Exp(-h.logitWeight))
	if h.levels > 0 {
		return factor{gaussian, 0.12 / float64(h.levels-1), weight, h.levels}
	}
	return factor{Shape: h.shape, Length: math.Exp(h.logLength), Weight: weight}
}

// hyper is one setting of all hyperparameters but the overall variance, which is integrated out.
type hyper struct {
	inputs      []inputHyper
	lengthLevel float64 // the prior mean of every logLength
	weightLevel float64 // the prior mean of every logitWeight
	logShares   [maxTerms]float64
	output      outputHyper
	noisy       bool
	logNoise    float64 // of the noise's variance over the signal's
	ridges      []ridge

	// The random numbers that draw the overall variance, and each run's latent value on a plateau.
	varianceScore float64
	quantiles     []float64
}

func (h hyper) clone() hyper {
	h.inputs, h.ridges, h.quantiles = slices.Clone(h.inputs), slices.Clone(h.ridges), slices.Clone(h.quantiles)
	return h
}

// noise returns the noise's variance over the signal's.
func (h *hyper) noise() float64 {
	if !h.noisy {
		return 0
	}
	return math.Exp(h.logNoise)
}

// relativeVariance returns the prior variance of the GP and the ridges together, over the GP's.
func (h *hyper) relativeVariance() float64 {
	total := 1.0
	for k := range h.ridges {
		total += math.Exp(2 * h.ridges[k].LogSize)
	}
	return total
}

// normal is a prior for one real hyperparameter.
type normal struct{ mean, sd float64 }

func (p normal) draw(rng *rand.Rand) float64 { return p.mean + p.sd*rng.NormFloat64() }

// step moves x by a random part of the prior's width. Like every proposal
// here it leaves the prior unchanged (it is a Crank–Nicolson step), so a move
// is accepted on the likelihood alone.
func (p normal) step(x float64, rng *rand.Rand) float64 {
	return p.stepBy(x, math.Exp(-2.3*rng.Float64()), rng) // from 0.1 to 1
}

func (p normal) stepBy(x, size float64, rng *rand.Rand) float64 {
	return p.mean + math.Sqrt(1-size*size)*(x-p.mean) + size*p.sd*rng.NormFloat64()
}

// given returns the posterior of a level from n values with that mean, the given sd and this sum.
func (p normal) given(n int, sum, sd float64) normal {
	precision := 1/(p.sd*p.sd) + float64(n)/(sd*sd)
	return normal{(p.mean/(p.sd*p.sd) + sum/(sd*sd)) / precision, 1 / math.Sqrt(precision)}
}

// The prior, for inputs on the unit cube and a standardised output.
var (
	lengthLevelPrior = normal{0.1, 1}
	weightLevelPrior = normal{0, 2}
	sharePrior       = normal{0, 2}
	noisePrior       = normal{-6, 3}
	inputWarpPrior   = warpPrior{0.25, normal{0, 1}}
)

const (
	lengthSpread, weightSpread = 0.6, 2 // of each input about the levels
	maxOutputWarp              = 5      // a sharper one turns small errors at the steep end into huge ones
	noisyChance                = 0.15
	maxReach                   = 0.3 // see outputScale
	// An input copies its shape and its terms from another input, except with
	// a chance of novelty/(novelty + d − 1): a Chinese restaurant process.
	shapeNovelty, termsNovelty    = 0.5, 2
	inertChance, secondTermChance = 0.15, 0.1 // of a novel input
	// The overall variance is inverse gamma.
	varianceShape, varianceScale = 1, 1
)

// outputHyper says how the output is warped.
type outputHyper struct {
	kind  int // straight, bent, or near the logarithm if the output spans decades
	score float64
}

const (
	straight = iota
	bent
	logarithmic
)

func drawOutputHyper(rng *rand.Rand) outputHyper {
	return outputHyper{pick([]float64{straight: 0.25, bent: 0.5, logarithmic: 0.25}, rng), rng.NormFloat64()}
}

func (o outputHyper) warp(logarithm warp) warp {
	switch {
	case o.kind == bent:
		return warp(min(max(1.5*o.score, -maxOutputWarp), maxOutputWarp))
	case o.kind == logarithmic && logarithm != 0:
		return logarithm + warp(o.score)
	}
	return 0
}

// warpPrior leaves a scale straight, or with some chance bends it.
type warpPrior struct {
	chance    float64
	curvature normal
}

// draw draws a warp. Where straightening is not 0, half of the unbent draws
// are that warp, which undoes a logarithmic scale.
func (p warpPrior) draw(straightening warp, rng *rand.Rand) warp {
	switch {
	case rng.Float64() < p.chance:
		return warp(p.curvature.draw(rng))
	case rng.IntN(2) == 0:
		return straightening
	}
	return 0
}

func (p warpPrior) step(w, straightening warp, rng *rand.Rand) warp {
	switch {
	case rng.IntN(2) == 0:
		return p.draw(straightening, rng)
	case w == 0 || w == straightening:
		return w
	}
	return warp(p.curvature.step(float64(w), rng))
}

func (h *hyper) lengthPrior() normal { return normal{h.lengthLevel, lengthSpread} }
func (h *hyper) weightPrior() normal { return normal{h.weightLevel, weightSpread} }

// example returns an input other than i for it to copy from, or nil if it is to be novel.
func (h *hyper) example(i int, novelty float64, rng *rand.Rand) *inputHyper {
	others := len(h.inputs) - 1
	j := int(rng.Float64() * (float64(others) + novelty))
	if j >= others {
		return nil
	}
	if j >= i {
		j++
	}
	return &h.inputs[j]
}

func (h *hyper) drawShape(i int, rng *rand.Rand) shape {
	if other := h.example(i, shapeNovelty, rng); other != nil {
		return other.shape
	}
	return shape(rng.IntN(int(shapes)))
}

func (h *hyper) drawTerms(i int, rng *rand.Rand) termSet {
	if other := h.example(i, termsNovelty, rng); other != nil {
		return other.terms
	}
	if rng.Float64() < inertChance {
		return 0
	}
	terms := termSet(1) << rng.IntN(maxTerms)
	if rng.Float64() < secondTermChance {
		terms |= 1 << rng.IntN(maxTerms)
	}
	return terms
}

// redraw draws all of input i's hyperparameters but its terms, given the other inputs.
func (h *hyper) redraw(i int, straightening warp, rng *rand.Rand) {
	in := &h.inputs[i]
	in.shape = h.drawShape(i, rng)
	in.logLength = h.lengthPrior().draw(rng)
	in.logitWeight = h.weightPrior().draw(rng)
	if in.levels == 0 {
		in.warp = inputWarpPrior.draw(straightening, rng)
	}
}

// redrawLevels draws the two levels given the active inputs' values. Those of
// an inert input are drawn afresh before any use.
func (h *hyper) redrawLevels(rng *rand.Rand) {
	var lengths, weights float64
	active := 0
	for _, in := range h.inputs {
		if in.terms != 0 {
			active, lengths, weights = active+1, lengths+in.logLength, weights+in.logitWeight
		}
	}
	h.lengthLevel = lengthLevelPrior.given(active, lengths, lengthSpread).draw(rng)
	h.weightLevel = weightLevelPrior.given(active, weights, weightSpread).draw(rng)
}

// drawQuantile draws from the open interval (0, 1).
func drawQuantile(rng *rand.Rand) float64 { return (float64(rng.Uint32()) + 0.5) / (1 << 32) }

func drawHyper(data *Data, rng *rand.Rand) hyper {
	h := hyper{
		lengthLevel: lengthLevelPrior.draw(rng),
		weightLevel: weightLevelPrior.draw(rng),
		output:      drawOutputHyper(rng),
		noisy:       data.Noise > 0 || rng.Float64() < noisyChance,
		logNoise:    data.noisePrior().draw(rng),
	}
	for g := range h.logShares {
		h.logShares[g] = sharePrior.draw(rng)
	}
	for i := range data.dim() {
		h.inputs = append(h.inputs, inputHyper{levels: data.Marginals[i].NominalLevels()})
		h.inputs[i].terms = h.drawTerms(i, rng)
		h.redraw(i, data.straightening(i), rng)
	}
	for len(h.ridges) < maxRidges && rng.Float64() < ridgeOdds {
		h.ridges = append(h.ridges, ridge{})
		h.ridges[len(h.ridges)-1].draw(len(data.standards()), rng)
	}
	h.varianceScore = rng.NormFloat64()
	for range data.Y {
		h.quantiles = append(h.quantiles, drawQuantile(rng))
	}
	return h
}
