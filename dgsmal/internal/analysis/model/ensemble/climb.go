package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// Exact runs pin a ridge down to many digits in many directions at once, which a random walk reaches only slowly. So while
// the evidence is let in, ridges also climb by Gauss–Newton steps on what the rest of the model leaves. A climb is kept only
// if it gains more than its free numbers would by chance. The last stages have none, and sample the posterior itself.

// climbRidge lets one ridge climb.
func (c *chain) climbRidge() {
	ridges := c.h.ridges
	if len(ridges) == 0 || math.IsInf(c.logLikelihood, -1) {
		return
	}
	k, last := c.rng.IntN(len(ridges)), len(ridges)-1
	ridges[k], ridges[last] = ridges[last], ridges[k]
	if before := ridges[last]; c.factorizeBefore(last) {
		gain := c.power * (c.climb(3) - c.logLikelihood)
		if !(gain > float64(len(before.freeNumbers()))+c.armCost()*float64(ridges[last].Count-before.Count)) {
			ridges[last] = before
		}
	}
	c.rescore()
}

// armCost is about the log of the prior odds against an arm on a given input, with a given weight.
func (c *chain) armCost() float64 { return 1 + math.Log(float64(c.v.Rows)) }

// whitenColumns returns L⁻¹ times columns, at the exact runs.
func (c *chain) whitenColumns(columns vec.Matrix) vec.Matrix {
	c.solved.Resize(c.rows, columns.Cols)
	copy(c.solved.Data, columns.Data)
	vec.SolveLower(c.chol, c.solved)
	return c.solved.View(0, 0, c.exact, columns.Cols)
}

// freeNumbers returns those that move a ridge smoothly.
func (r *ridge) freeNumbers() []*float64 {
	if r.Profile >= product || r.Profile == step && r.Sharp {
		return nil
	}
	numbers := []*float64{&r.Edge}
	if !r.Sharp || r.Profile > step || r.Front == band {
		numbers = append(numbers, &r.LogWidth)
	}
	for k := range r.Count {
		if r.contours() != box && r.Count > 1 {
			numbers = append(numbers, &r.Arms[k].Weight)
		}
		if r.contours() != plane {
			numbers = append(numbers, &r.Arms[k].Bend)
		}
	}
	for k := range r.activeLeaks() {
		numbers = append(numbers, &r.Leaks[k].Weight)
	}
	return numbers
}

// climb moves the last ridge uphill by up to so many steps, and returns its log likelihood. The factor must leave it out.
func (c *chain) climb(steps int) float64 {
	r, score := c.last(), c.scoreLast(math.Inf(-1))
	if r.freeNumbers() == nil || c.exact < 2 {
		return score
	}
	for range steps {
		before, was := *r, score
		for _, grow := range []bool{true, false} {
			from, change := c.newtonStep(before, grow)
			if change == nil {
				continue
			}
			for _, share := range []float64{1, 0.3} {
				kept := *r
				*r = from
				for k, number := range r.freeNumbers() {
					*number += share * change[k]
				}
				cost := c.armCost() * float64(r.Count-kept.Count) / c.power
				if next := c.scoreLast(math.Inf(-1)); next > score+cost {
					score = next
					break
				}
				*r = kept
			}
			if score > was {
				break
			}
		}
		if score < was+0.5 {
			break
		}
	}
	return score
}

// newtonStep returns the change in a ridge's free numbers that best explains the residuals, were its effect linear in them.
// With grow, the ridge first gets an arm of no weight on the input that promises most.
func (c *chain) newtonStep(r ridge, grow bool) (ridge, []float64) {
	const nudge = 1e-4
	var columns [][]float64
	r.columns(c.v, c.scratch, func(_ int, _ float64, column []float64) { columns = append(columns, slices.Clone(column)) })
	amplitudes, residuals := c.regress(columns)
	if amplitudes == nil {
		return r, nil
	}
	t, k := newTerm(r, c.v, c.scratch), -1
	t.add(c.v, c.scratch, func([]float64) float64 { k++; return amplitudes[k] })
	terms, base := []term{t}, make([]float64, c.rows)
	addTerms(base, terms, c.v, c.scratch)
	// A step as long as the priors are wide costs as much as one run's misfit.
	scale := 1 / (nudge * math.Sqrt(vec.Dot(residuals, residuals)/float64(c.exact)+1e-300))
	slope := func(number *float64) []float64 {
		moved, at := make([]float64, c.rows), *number
		*number += nudge
		addTerms(moved, terms, c.v, c.scratch)
		*number = at
		vec.Axpy(moved, -1, base)
		vec.Scale(moved, scale, moved)
		return moved
	}
	if grow && !c.addArm(&terms[0].ridge, slope(&terms[0].Edge), residuals) {
		return r, nil
	}
	for _, number := range terms[0].freeNumbers() {
		columns = append(columns, slope(number))
	}
	weights, _ := c.regress(columns)
	if weights == nil {
		return r, nil
	}
	change := weights[len(amplitudes):]
	vec.Scale(change, scale*nudge, change)
	return terms[0].ridge, change
}

// addArm is given the ridge's slope in its edge. Times an input's v, that is its slope in a new arm's weight.
func (c *chain) addArm(r *ridge, slope, residuals []float64) bool {
	if r.Count == min(maxArms, c.v.Rows) || r.contours() == box {
		return false
	}
	candidates := vec.NewMatrix(c.rows, c.v.Rows)
	for p, value := range slope {
		for i := range c.v.Rows {
			candidates.Row(p)[i] = value * c.v.Row(i)[p]
		}
	}
	solved := c.whitenColumns(candidates)
	gains, norms := make([]float64, c.v.Rows), make([]float64, c.v.Rows)
	vec.AddMulTransVec(gains, 1, solved, residuals)
	vec.ColumnDots(norms, &solved, &solved)
	for i, pull := range gains {
		if gains[i] = pull * pull / (norms[i] + 1); r.armOf(i) >= 0 {
			gains[i] = -1
		}
	}
	r.Arms[r.Count], r.Count = arm{Input: floats.MaxIdx(gains)}, r.Count+1
	return true
}

// regress returns the posterior mean of standard normal weights on the columns, and the whitened residuals; or nil.
func (c *chain) regress(columns [][]float64) (weights, residuals []float64) {
	solved, gram := c.whitenColumns(gp.Columns(columns)), vec.NewMatrix(len(columns), len(columns))
	vec.AddTransMatMul(gram, solved, solved)
	for k := range columns {
		gram.Row(k)[k] = gram.Row(k)[k]*(1+1e-10) + 1
	}
	if !vec.Cholesky(gram) {
		return nil, nil
	}
	weights, residuals = make([]float64, len(columns)), make([]float64, c.exact)
	vec.AddMulTransVec(weights, 1, solved, c.whitened[:c.exact])
	vec.SolveLowerVec(gram, weights)
	vec.SolveLowerTransVec(gram, weights)
	vec.MulVec(residuals, solved, weights)
	vec.Axpy(residuals, -1, c.whitened[:c.exact])
	return weights, residuals
}
