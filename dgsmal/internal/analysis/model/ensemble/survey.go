package ensemble

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// A survey seeks the step or hinge that best explains what the rest of the model leaves. Few draws from the prior enclose just the
// right runs, so it draws fronts around a run that is badly missed, and puts each one's edge where it does best.
type survey struct {
	residuals
	v       vec.Matrix // of the same runs
	armCost float64
	rng     *rand.Rand
	s       []float64 // scratch
}

// A clue is a front around one run, its anchor.
type clue struct {
	ridge
	anchor int
	cut
	score float64 // the gain in log likelihood, less the front's cost
}

// A band is thin, and so the hardest to hit.
var clueChances = []float64{plane: 0.2, curved: 0.25, box: 0.1, band: 0.33, round: 0.12}

// survey needs a factor that leaves the new ridge out. It returns false if no front parts the runs.
func (c *chain) survey() (ridge, bool) {
	s := survey{residuals: c.residuals(), v: c.v.View(0, 0, c.v.Rows, c.exact), armCost: c.armCost(), rng: c.rng, s: make([]float64, c.exact)}
	clues, misses := make([]clue, 16), s.misses()
	for k := range clues {
		clues[k] = s.start(pick(misses, s.rng))
	}
	// The better half go on, for half as long again.
	best := clues[0]
	for moves := 15; len(clues) > 0; moves, clues = moves*3/2, clues[:len(clues)/2] {
		for k := range clues {
			for range moves {
				if s.move(&clues[k]); clues[k].score > best.score {
					best = clues[k]
				}
			}
		}
		slices.SortStableFunc(clues, func(a, b clue) int { return cmp.Compare(b.score, a.score) })
	}
	s.placeEdge(&best)
	return best.ridge, best.explained > 0
}

func (s survey) start(anchor int) clue {
	c := clue{anchor: anchor}
	c.draw(s.v.Rows, s.rng)
	c.Profile, c.Front, c.Count = step, front(pick(clueChances, s.rng)), min(c.Count, 3)
	c.Sharp, c.LeakCount, c.Tilt, c.LogSize = true, 0, level, 0.5
	for k := range c.Count {
		s.faceAnchor(&c, &c.Arms[k])
	}
	s.rate(&c)
	return c
}

// move swaps, adds or drops an arm, or shakes them all. It keeps a change that loses little.
func (s survey) move(c *clue) {
	next, d := *c, s.v.Rows
	switch a, move := &next.Arms[s.rng.IntN(next.Count)], s.rng.IntN(10); {
	case move < 2 && next.Count < d:
		*a = next.drawArm(d, s.rng)
		s.faceAnchor(&next, a)
	case move < 4 && next.Count < min(d, maxArms):
		next.Arms[next.Count] = next.drawArm(d, s.rng)
		s.faceAnchor(&next, &next.Arms[next.Count])
		next.Count++
	case move < 5 && next.Count > 1:
		next.Count--
		*a = next.Arms[next.Count]
	default:
		size := math.Exp(-1.5*s.rng.Float64()) / 2
		for k, a := range next.Arms[:next.Count] {
			next.Arms[k].Weight, next.Arms[k].Bend = a.Weight+size*s.rng.NormFloat64(), armPrior.stepBy(a.Bend, size, s.rng)
		}
	}
	if s.rate(&next); next.score > c.score-s.rng.ExpFloat64()/2 {
		*c = next
	}
}

// faceAnchor turns a new arm so that the anchor lies far past the front. A band holds it in any direction.
func (s survey) faceAnchor(c *clue, a *arm) {
	switch at := s.v.Row(a.Input)[c.anchor]; c.Front {
	case plane, curved:
		a.Weight = math.Copysign(1+0.3*a.Weight, at)
	case box:
		a.Weight, a.Bend = math.Copysign(1, at), 2*(math.Abs(at)-1)
	case round:
		a.Weight, a.Bend = 1+0.3*a.Weight, at
	case band:
	}
}

// rate finds a clue's best cut. A band is first moved to pass near the anchor.
func (s survey) rate(c *clue) {
	if c.Front == band {
		c.planeDistances(s.s[:1], s.v.View(0, c.anchor, s.v.Rows, 1))
		c.Edge += s.s[0] + edgeMean + 0.1*s.rng.NormFloat64()
	}
	c.armDistances(s.s, s.v)
	c.cut = s.bestCut(s.s)
	c.Profile = c.shape
	c.score = -float64(len(s.s))/2*math.Log(max(1-c.explained, 1e-6)) - c.frontCost(s.armCost, len(s.s))
}

// placeEdge grows or shrinks a clue's region, by bisection, until its edge lies midway through the cut.
func (s survey) placeEdge(c *clue) {
	size, growth := &c.Edge, -1.0
	if c.Front == band {
		size, growth = &c.LogWidth, 1
	}
	*size = 0
	for step := 3.0; step > 1e-4; step /= 2 {
		c.armDistances(s.s, s.v)
		*size -= growth * math.Copysign(step, s.s[c.inner]+s.s[c.outer])
	}
}
