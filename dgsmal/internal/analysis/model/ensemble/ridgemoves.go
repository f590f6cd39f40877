package ensemble

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

const (
	ridgeMoves = 30   // for each ridge in a sweep
	finest     = 0.01 // the least step, as a share of the prior's width
)

// setBase makes the ridges part of the kernel.
func (c *chain) setBase(ridges []ridge) {
	fill(c.base[:c.pairs()], offsetVariance)
	for k := range ridges {
		ridges[k].columns(c.v, c.scratch, func(_ int, _ float64, column []float64) {
			base := c.base
			for p, value := range column {
				vec.Axpy(base[:p+1], value, column)
				base = base[p+1:]
			}
		})
	}
}

// factorizeBefore factors the kernel with only the first so many ridges.
func (c *chain) factorizeBefore(count int) bool {
	c.setBase(c.h.ridges[:count])
	c.assemble(&c.h, &c.products)
	c.before.Resize(c.rows, c.rows)
	copy(c.before.Data, c.chol.Data)
	return c.decompose()
}

func (c *chain) last() *ridge { return &c.h.ridges[len(c.h.ridges)-1] }

// scoreLevel is finish with the last ridge, less its tilts. The factor must leave
// that ridge out. It costs one triangular solve.
func (c *chain) scoreLevel(floor float64) float64 {
	if c.last().LogSize > maxLogSize {
		return math.Inf(-1)
	}
	_, column, _ := c.last().scaled(c.v, c.scratch)
	vec.SolveLowerVec(c.chol, column)
	return c.finish(&c.h, column, floor)
}

// scoreLast is scoreLevel with the tilts, which cost a factor of their own.
func (c *chain) scoreLast(floor float64) float64 {
	r := c.last()
	if r.Tilt == level || r.LogSize > maxLogSize {
		return c.scoreLevel(floor)
	}
	count := r.columnCount(c.v.Rows)
	lowRank := c.exact == c.rows && 2*count < c.rows
	if lowRank {
		c.columns.Resize(c.rows, count)
	} else {
		c.columns.Resize(count, c.rows)
	}
	k := 0
	r.columns(c.v, c.scratch, func(_ int, _ float64, column []float64) {
		if lowRank {
			for p, value := range column {
				c.columns.Data[p*count+k] = value
			}
		} else {
			copy(c.columns.Row(k), column)
		}
		k++
	})
	if lowRank {
		return c.finishWith(&c.h, c.columns)
	}
	c.factored, c.spare = c.spare, c.factored
	c.chol.Resize(c.rows, c.rows)
	copy(c.chol.Data, c.before.Data)
	vec.AddTransMatMul(c.chol, c.columns, c.columns)
	score := math.Inf(-1)
	if c.decompose() {
		score = c.finish(&c.h, nil, floor)
	}
	c.factored, c.spare = c.spare, c.factored
	return score
}

// sweepRidges moves each ridge, adds or drops one, and moves the latent values.
func (c *chain) sweepRidges() {
	ridges := c.h.ridges
	c.rng.Shuffle(len(ridges), func(a, b int) { ridges[a], ridges[b] = ridges[b], ridges[a] })
	for range ridges {
		last := len(ridges) - 1
		first := ridges[0] // each takes its turn as the last
		copy(ridges, ridges[1:])
		ridges[last] = first
		if c.factorizeBefore(last) {
			for range ridgeMoves {
				c.nudgeLast()
			}
		}
	}
	c.birthAndDeath()
	c.rescore()
	c.moveLatents()
}

func (c *chain) nudgeLast() {
	r := c.last()
	previous := *r
	if r.nudge(c.v.Rows, c.rng) && !c.accepts(c.scoreLast, 0) {
		*r = previous
	}
}

// moveLatents draws the overall variance and some of the latent values again. The whole kernel must be factored.
func (c *chain) moveLatents() {
	const moves, changed = 6, 4
	h := &c.h
	if c.exact == c.rows {
		h.varianceScore = c.rng.NormFloat64()
		return
	}
	previous := slices.Clone(h.quantiles)
	for k := 0; k < moves && !math.IsInf(c.logLikelihood, -1); k++ {
		score := h.varianceScore
		if k%2 == 0 {
			h.varianceScore = normal{0, 1}.step(score, c.rng)
		}
		for range changed {
			h.quantiles[c.order[c.exact+c.rng.IntN(c.rows-c.exact)]] = drawQuantile(c.rng)
		}
		if c.acceptFactored() {
			copy(previous, h.quantiles)
		} else {
			h.varianceScore = score
			copy(h.quantiles, previous)
		}
	}
}

// drawState draws what the likelihood integrates out: the latent values, and then
// the ridges' amplitudes by Matheron's rule. The chain must hold all runs.
func (c *chain) drawState() (state, bool) {
	if c.rescore(); math.IsInf(c.logLikelihood, -1) {
		return state{}, false
	}
	s, z := state{Variance: c.variance, Residuals: make([]float64, c.rows)}, slices.Clone(c.targets.z)
	for p := c.exact; p < c.rows; p++ {
		z[p] = vec.Dot(c.chol.Row(p)[:p+1], c.whitened)
	}
	if len(c.h.ridges) > 0 {
		if s.Terms = c.drawTerms(z, math.Sqrt(s.Variance)); s.Terms == nil {
			return state{}, false
		}
		explained := make([]float64, c.rows)
		addTerms(explained, s.Terms, c.v, c.scratch)
		vec.Axpy(z, -1, explained)
	}
	for row, p := range c.order {
		s.Residuals[p] = z[row]
	}
	return s, true
}

// drawTerms draws everything from the prior, and then corrects the terms by their part of what that misses of z.
func (c *chain) drawTerms(z []float64, sd float64) (terms []term) {
	if !c.factorizeBefore(0) {
		return nil
	}
	miss, white := slices.Clone(z), make([]float64, c.rows)
	for p := range miss {
		white[p] = sd * c.rng.NormFloat64()
		miss[p] -= vec.Dot(c.chol.Row(p)[:p+1], white)
	}
	for _, r := range c.h.ridges {
		t := newTerm(r, c.v, c.scratch)
		t.add(c.v, c.scratch, func(column []float64) float64 {
			weight := sd * c.rng.NormFloat64()
			vec.Axpy(miss, -weight, column)
			return weight
		})
		terms = append(terms, t)
	}
	c.rescore()
	vec.SolveLowerVec(c.chol, miss)
	vec.SolveLowerTransVec(c.chol, miss)
	for k := range terms {
		terms[k].add(c.v, c.scratch, func(column []float64) float64 { return vec.Dot(column, miss) })
	}
	return terms
}
