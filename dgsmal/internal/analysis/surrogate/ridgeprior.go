package surrogate

import (
	"math"
	"math/rand/v2"
)

// The prior of the ridges.
const (
	maxRidges     = 4
	ridgeOdds     = 0.4 // of one more ridge
	armOdds       = 0.7 // of one more arm
	leaksPerInput = 0.08
	sharpChance   = 0.6
	maxLogSize    = 3.5 // beyond it rounding spoils the likelihood
)

var (
	profileChances   = []float64{hinge: 0.3, onset: 0.1, step: 0.28, bump: 0.07, wave: 0.1, product: 0.08, line: 0.07}
	frontChances     = []float64{plane: 0.4, curved: 0.35, box: 0.25}
	weightingChances = []float64{free: 0.75, even: 0.15, summed: 0.1}
	tiltChances      = []float64{level: 0.2, alongArms: 0.4, alongAll: 0.4}

	tiltPrior  = normal{-1, 0.8}
	edgePrior  = normal{0.7, 0.75}
	widthPrior = normal{-1, 0.6}
	sizePrior  = normal{-0.3, 1.4}
	leakPrior  = normal{0, 0.2}
	armPrior   = normal{0, 1} // of each weight and bend
)

// pick draws an index with the given chances.
func pick(chances []float64, rng *rand.Rand) int {
	u := rng.Float64()
	for k, chance := range chances {
		if u -= chance; u < 0 {
			return k
		}
	}
	return 0
}

// draw makes r a draw from the prior, for d inputs.
func (r *ridge) draw(d int, rng *rand.Rand) {
	r.profile, r.front = profile(pick(profileChances, rng)), front(pick(frontChances, rng))
	r.weighting, r.sharp = weighting(pick(weightingChances, rng)), rng.Float64() < sharpChance
	r.edge, r.logWidth, r.logSize = edgePrior.draw(rng), widthPrior.draw(rng), sizePrior.draw(rng)
	r.tilt, r.logTilt = tilt(pick(tiltChances, rng)), tiltPrior.draw(rng)
	count := 0
	for count == 0 || count > min(d, maxArms) {
		for count = 1; rng.Float64() < armOdds; {
			count++
		}
	}
	for r.count = 0; r.count < count; r.count++ {
		r.arms[r.count] = r.drawArm(d, rng)
	}
	for r.leakCount = 0; rng.Float64() < leakOdds(d); r.leakCount++ {
		if r.leakCount == maxLeaks { // start again, which cuts the distribution off
			r.leakCount = -1
			continue
		}
		r.leaks[r.leakCount] = drawLeak(d, rng)
	}
}

// leakOdds are those of one more leak.
func leakOdds(d int) float64 { return 1 - 1/(1+leaksPerInput*float64(d)) }

func drawLeak(d int, rng *rand.Rand) leak { return leak{rng.IntN(d), leakPrior.draw(rng)} }

// nudgeLeaks adds, drops, redraws or moves a leak, and reports whether it has.
func (r *ridge) nudgeLeaks(d int, size float64, rng *rand.Rand) bool {
	move := rng.IntN(6)
	if move < 2 {
		if r.leakCount == maxLeaks || rng.Float64() > leakOdds(d) {
			return false
		}
		r.leaks[r.leakCount] = drawLeak(d, rng)
		r.leakCount++
		return true
	}
	if r.leakCount == 0 {
		return false
	}
	switch l := &r.leaks[rng.IntN(r.leakCount)]; move {
	case 2:
		*l = drawLeak(d, rng)
	case 3:
		l.weight = leakPrior.stepBy(l.weight, math.Sqrt(size), rng)
	default:
		r.leakCount--
		*l = r.leaks[r.leakCount]
	}
	return true
}

// drawArm draws an arm on an input that has none.
func (r *ridge) drawArm(d int, rng *rand.Rand) arm {
	for {
		if input := rng.IntN(d); r.armOf(input) < 0 {
			return arm{input, armPrior.draw(rng), armPrior.draw(rng)}
		}
	}
}

// nudge changes one part of the ridge, by a move that keeps the prior, and
// reports whether it has. Exact runs pin a ridge down to many digits, so steps
// range from the prior's width down to finest times that.
func (r *ridge) nudge(d int, rng *rand.Rand) bool {
	size := math.Exp(math.Log(finest) * rng.Float64())
	a := &r.arms[rng.IntN(r.count)]
	switch move := rng.IntN(25); {
	case move >= 20:
		return r.nudgeLeaks(d, size, rng)
	case move < 2:
		r.edge = edgePrior.stepBy(r.edge, size, rng)
	case move < 4:
		a.weight = armPrior.stepBy(a.weight, size, rng)
	case move < 7:
		r.edge = edgePrior.stepBy(r.edge, size/2, rng)
		for k := range r.count {
			r.arms[k].weight = armPrior.stepBy(r.arms[k].weight, size/2, rng)
		}
	case move < 8:
		a.bend = armPrior.stepBy(a.bend, size, rng)
	case move < 9:
		r.logWidth = widthPrior.stepBy(r.logWidth, size, rng)
	case move < 10:
		r.logTilt = tiltPrior.step(r.logTilt, rng)
	case move < 11:
		r.logSize = sizePrior.step(r.logSize, rng)
	case move < 14:
		return r.restyle(rng)
	case move < 16:
		if r.count == d {
			return false
		}
		*a = r.drawArm(d, rng)
	case rng.IntN(2) == 0:
		if r.count == 1 {
			return false
		}
		r.count--
		*a = r.arms[r.count]
	default:
		if r.count == min(d, maxArms) || rng.Float64() > armOdds {
			return false
		}
		// Order counts in a product, so this must undo a removal from any place.
		r.arms[r.count] = r.drawArm(d, rng)
		r.count++
		place := rng.IntN(r.count)
		r.arms[place], r.arms[r.count-1] = r.arms[r.count-1], r.arms[place]
	}
	return true
}

// restyle draws one of the ridge's discrete choices again, and reports whether it has changed.
func (r *ridge) restyle(rng *rand.Rand) bool {
	previous := *r
	switch rng.IntN(5) {
	case 0:
		r.profile = profile(pick(profileChances, rng))
	case 1:
		r.front = front(pick(frontChances, rng))
	case 2:
		r.weighting = weighting(pick(weightingChances, rng))
	case 3:
		r.tilt = tilt(pick(tiltChances, rng))
	default:
		r.sharp = rng.Float64() < sharpChance
	}
	return *r != previous
}
