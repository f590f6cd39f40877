package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A rough GP can explain a front as wiggles, and then leaves no trace of it for a new ridge to find. So while the evidence is let
// in, a scout makes a particle's GP smooth and noisy, seeks the ridge that best explains the residuals, and lets the rest settle again.

// scout moves the chain to what it finds, if that is likelier by more than its ridges' prior odds against.
func (c *chain) scout() {
	const settling = 6
	start, power, least := c.h.clone(), c.power, c.logLikelihood-c.ridgeCost()
	c.load(start.smoothed(c.data, c.rng), c.sample)
	found := c.factorizeBefore(len(c.h.ridges))
	if found {
		c.seekRidge()
		c.rescore()
		for range settling {
			c.moveNoise()
			c.moveNoise()
			c.sweep()
		}
	}
	if c.power = power; !found || !(c.logLikelihood-c.ridgeCost() > least) {
		c.load(start, c.sample)
	}
}

// smoothed returns a setting whose GP can follow only trends. Half of the time it loses its ridges, and likewise its output's warp.
func (h hyper) smoothed(data *Data, rng *rand.Rand) hyper {
	const logLength = 0.7
	h = h.clone()
	if rng.IntN(2) == 0 || len(h.ridges) == maxRidges {
		h.ridges = nil
	}
	if rng.IntN(2) == 0 {
		h.output = outputHyper{}
	}
	h.lengthLevel = max(h.lengthLevel, logLength)
	for i := range h.inputs {
		in := &h.inputs[i]
		in.logLength, in.logitWeight = max(in.logLength, logLength), min(in.logitWeight, 0)
	}
	if data.Noise == 0 {
		h.noisy, h.logNoise = true, -2.5
	}
	return h
}

// seekRidge adds what a survey finds, once that has been nudged. The factor must hold all the others.
func (c *chain) seekRidge() {
	const nudges = 100
	// A plane is the one to beat.
	best := ridge{Profile: line, Count: 1, Arms: [maxArms]arm{{Weight: 1}}, Tilt: alongAll, LogSize: 1}
	c.h.ridges = append(c.h.ridges, best)
	most := c.scoreLast(math.Inf(-1)) - c.armCost()
	for _, guess := range c.guesses() {
		r := c.last()
		*r = guess
		c.logLikelihood, c.power = c.scoreLast(math.Inf(-1)), 2 // which is greedier than the posterior
		for range nudges {
			c.nudgeLast()
		}
		c.power = 1
		if score := c.climb(2) - r.frontCost(c.armCost(), c.rows); score > most && c.parts(r) {
			best, most = *r, score
		}
	}
	*c.last() = best
}

// guesses returns the ridge that a survey finds, if any. A band may also be the crest of a bump.
func (c *chain) guesses() []ridge {
	if c.exact < 2 {
		return nil
	}
	found, ok := c.survey()
	if !ok {
		return nil
	}
	if found.Front != band {
		return []ridge{found}
	}
	smooth := found
	smooth.Profile, smooth.Front, smooth.Edge, smooth.LogWidth = bump, curved, found.Edge-edgeMean, found.LogWidth+math.Log(0.6*bandWidth)
	return []ridge{found, smooth}
}

// parts reports whether a ridge has runs on both sides of its edge. If not, they say nothing of that edge.
func (c *chain) parts(r *ridge) bool {
	s := c.scratch[:c.rows]
	r.distances(s, c.v)
	return slices.Min(s) < 0 && slices.Max(s) > 0
}

// ridgeCost is about the log of the prior odds against the chain's ridges.
func (c *chain) ridgeCost() (cost float64) {
	for _, r := range c.h.ridges {
		cost += 2 + r.frontCost(c.armCost(), c.rows)
	}
	return cost
}

// frontCost is about the log of the prior odds against a ridge's arms, and against each edge's falling in a given gap between n runs. A
// band, an island and a bump have two edges. Uncharged, they would be drawn around any few odd runs, and explain those by the wrong inputs.
func (r *ridge) frontCost(armCost float64, n int) float64 {
	edges := 1.0
	if !r.hasEdge() {
		edges = 0
	} else if r.Front >= band || r.Profile == bump {
		edges = 2
	}
	return armCost*float64(r.Count) + edges*math.Log(float64(n))
}
