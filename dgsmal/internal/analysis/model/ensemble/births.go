package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

const (
	broodSize   = 48 // the new ridges that one triangular solve serves
	broodsTried = 2  // by each particle in a sweep
	sharing     = 4  // the particles that try a brood, on average
)

// A brood is some draws from the ridges' prior. A ridge that suits the runs is a rare draw,
// and costs more to evaluate than to score, so the particles of a population share them.
type brood struct {
	ridges  [broodSize]ridge
	columns vec.Matrix // each ridge at the runs, scaled and centred
}

func (b *brood) draw(s *sample, scratch []float64, rng *rand.Rand) {
	b.columns.Resize(s.rows, broodSize)
	for k := range b.ridges {
		r := &b.ridges[k]
		r.draw(s.v.Rows, rng)
		_, column, _ := r.scaled(s.v, scratch)
		for p, value := range column {
			b.columns.Data[p*broodSize+k] = value
		}
	}
}

// birthAndDeath lets one place, the last ridge's or the next, be filled, refilled and emptied.
func (c *chain) birthAndDeath() {
	place := len(c.h.ridges) - c.rng.IntN(2)
	if place < 0 || place == maxRidges || !c.factorizeBefore(place) {
		return
	}
	c.h.ridges = slices.Grow(c.h.ridges, 1)
	asLevel := c.logLikelihood
	if len(c.h.ridges) > place {
		asLevel = c.scoreLevel(math.Inf(-1))
	}
	for _, k := range c.rng.Perm(len(c.broods))[:broodsTried] {
		asLevel = c.tryBrood(&c.broods[k], place, asLevel)
	}
}

// tryBrood offers each of a brood's ridges the place. Most are hopeless, so each must first pass as if it were level
// (delayed acceptance, after Christen and Fox). It takes and returns the present setting's likelihood in that form.
func (c *chain) tryBrood(b *brood, place int, asLevel float64) float64 {
	const deathChance = 0.3 // of a move of a filled place
	h, birthOdds, column := &c.h, math.Log(ridgeOdds*deathChance), c.column[:c.rows]
	empty, filled := h.ridges[:place], h.ridges[:place+1]
	c.solved.Resize(c.rows, broodSize)
	copy(c.solved.Data, b.columns.Data)
	vec.SolveLower(c.chol, c.solved)
	for k := range b.ridges {
		was, logOdds := h.ridges, 0.0
		if len(was) > place && c.rng.Float64() < deathChance {
			h.ridges = empty
			floor := c.floor(asLevel, -birthOdds)
			if score := c.finish(h, nil, floor); score > floor && score > c.floor(c.logLikelihood, c.power*(asLevel-score)) {
				c.logLikelihood, asLevel = score, score
			} else {
				h.ridges = was
			}
			continue
		}
		if b.ridges[k].LogSize > maxLogSize {
			continue
		}
		if len(was) == place {
			logOdds = birthOdds
		}
		for p := range column {
			column[p] = c.solved.Data[p*broodSize+k]
		}
		// Of the ridge itself, the screen needs only its size.
		r, floor := &filled[place], c.floor(asLevel, logOdds)
		size := r.LogSize
		h.ridges, r.LogSize = filled, b.ridges[k].LogSize
		screened := c.finish(h, column, floor)
		if r.LogSize = size; screened > floor {
			previous := *r
			if *r = b.ridges[k]; c.accepts(c.scoreLast, c.power*(asLevel-screened)) {
				asLevel = screened
				continue
			}
			*r = previous
		}
		h.ridges = was
	}
	return asLevel
}
