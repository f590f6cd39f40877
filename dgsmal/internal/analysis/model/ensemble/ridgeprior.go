package ensemble

import (
	"math"
	"math/rand/v2"
)

// The prior of the ridges.
const (
	maxRidges     = 4
	ridgeOdds     = 0.4 // of one more ridge
	leaksPerInput = 0.08
	sharpChance   = 0.6
	maxLogSize    = 3.5 // beyond it rounding spoils the likelihood
)

var (
	profileChances = []float64{hinge: 0.4, step: 0.28, bump: 0.07, wave: 0.1, product: 0.08, line: 0.07}
	frontChances   = []float64{plane: 0.3, curved: 0.32, box: 0.12, band: 0.11, round: 0.15}
	tiltChances    = []float64{level: 0.36, alongArms: 0.32, alongAll: 0.32}

	tiltPrior  = normal{-0.8, 0.8}
	edgePrior  = normal{edgeMean, 0.75}
	widthPrior = normal{-0.8, 0.6}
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
	r.Profile, r.Front = profile(pick(profileChances, rng)), front(pick(frontChances, rng))
	r.Sharp = rng.Float64() < sharpChance
	r.Edge, r.LogWidth, r.LogSize = edgePrior.draw(rng), widthPrior.draw(rng), sizePrior.draw(rng)
	r.Tilt, r.LogTilt = tilt(pick(tiltChances, rng)), tiltPrior.draw(rng)
	count := 0
	for count == 0 || count > min(d, maxArms) {
		for count = 1; rng.Float64() < moreArms(count); {
			count++
		}
	}
	for r.Count = 0; r.Count < count; r.Count++ {
		r.Arms[r.Count] = r.drawArm(d, rng)
	}
	for r.LeakCount = 0; rng.Float64() < leakOdds(d); r.LeakCount++ {
		if r.LeakCount == maxLeaks { // start again, which cuts the distribution off
			r.LeakCount = -1
			continue
		}
		r.Leaks[r.LeakCount] = drawLeak(d, rng)
	}
}

// leakOdds are those of one more leak.
func leakOdds(d int) float64 { return 1 - 1/(1+leaksPerInput*float64(d)) }

func drawLeak(d int, rng *rand.Rand) leak { return leak{rng.IntN(d), leakPrior.draw(rng)} }

// nudgeLeaks adds, drops, redraws or moves a leak, and reports whether it has.
func (r *ridge) nudgeLeaks(d int, size float64, rng *rand.Rand) bool {
	move := rng.IntN(6)
	if move < 2 {
		if r.LeakCount == maxLeaks || rng.Float64() > leakOdds(d) {
			return false
		}
		r.Leaks[r.LeakCount] = drawLeak(d, rng)
		r.LeakCount++
		return true
	}
	if r.LeakCount == 0 {
		return false
	}
	switch l := &r.Leaks[rng.IntN(r.LeakCount)]; move {
	case 2:
		*l = drawLeak(d, rng)
	case 3:
		l.Weight = leakPrior.stepBy(l.Weight, math.Sqrt(size), rng)
	default:
		r.LeakCount--
		*l = r.Leaks[r.LeakCount]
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
	a := &r.Arms[rng.IntN(r.Count)]
	switch move := rng.IntN(25); {
	case move >= 20:
		return r.nudgeLeaks(d, size, rng)
	case move < 2:
		r.Edge = edgePrior.stepBy(r.Edge, size, rng)
	case move < 4:
		a.Weight = armPrior.stepBy(a.Weight, size, rng)
	case move < 7:
		r.Edge = edgePrior.stepBy(r.Edge, size/2, rng)
		for k := range r.Count {
			r.Arms[k].Weight = armPrior.stepBy(r.Arms[k].Weight, size/2, rng)
		}
	case move < 8:
		a.Bend = armPrior.stepBy(a.Bend, size, rng)
	case move < 9:
		r.LogWidth = widthPrior.stepBy(r.LogWidth, size, rng)
	case move < 10:
		r.LogTilt = tiltPrior.step(r.LogTilt, rng)
	case move < 11:
		r.LogSize = sizePrior.step(r.LogSize, rng)
	case move < 14:
		return r.restyle(rng)
	case move < 16:
		if r.Count == d {
			return false
		}
		*a = r.drawArm(d, rng)
	case rng.IntN(2) == 0:
		if r.Count == 1 {
			return false
		}
		r.Count--
		*a = r.Arms[r.Count]
	default:
		if r.Count == min(d, maxArms) || rng.Float64() > armOdds(r.Count) {
			return false
		}
		// Order counts in a product, so this must undo a removal from any place.
		r.Arms[r.Count] = r.drawArm(d, rng)
		r.Count++
		place := rng.IntN(r.Count)
		r.Arms[place], r.Arms[r.Count-1] = r.Arms[r.Count-1], r.Arms[place]
	}
	return true
}

// restyle draws one of the ridge's discrete choices again, and reports whether it has changed.
func (r *ridge) restyle(rng *rand.Rand) bool {
	previous := *r
	switch rng.IntN(4) {
	case 0:
		r.Profile = profile(pick(profileChances, rng))
	case 1:
		r.Front = front(pick(frontChances, rng))
	case 2:
		r.Tilt = tilt(pick(tiltChances, rng))
	default:
		r.Sharp = rng.Float64() < sharpChance
	}
	return *r != previous
}

// moreArms returns the chance that a ridge with so many arms has a further one. Many fronts lie along one input's axis.
func moreArms(count int) float64 {
	if count == 1 {
		return 0.5
	}
	return 0.7
}

// armOdds are those of one more arm.
func armOdds(count int) float64 {
	return moreArms(count) * (1 - moreArms(count+1)) / (1 - moreArms(count))
}
