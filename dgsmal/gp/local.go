package gp

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

// Moments describes several normal quantities before an observation, and what it would
// teach about each. The slices are of one length.
type Moments struct {
	Mean, Variance []float64

	// Drop is the fall in each variance, Cov[quantity, y]²/Var[y]. It does not depend on
	// the value y that is observed, and is less than Variance.
	Drop []float64
}

// Local is the look-ahead at a candidate: the moments of f and of its slopes there, and
// what observing f there would teach about them. The quantities are numbered with f as 0
// and ∂f/∂x_i as 1+i.
//
// A Local holds working memory, so each goroutine needs its own. What a method returns is
// the caller's to change, and is valid until the next call.
type Local struct {
	gp         *GP
	noise      float64
	quantities int

	// The state of the last At, for Pullback. Matrices have n columns.
	x, covariance []float64
	precision     float64 // 1/Var[y]
	rows, dRows   Matrix  // k(x, data) and its d slopes
	used, dUsed   Matrix  // their first rows, one for each quantity
	whitened      Matrix  // used · L⁻ᵀ

	// dWhitened has one more column, for the means; see GP.backward.
	dWhitened, dWhitenedAndMean Matrix
	dOwn, dShared               []float64

	moments                 []float64
	columns, cross, scratch Matrix
}

// Local returns the local look-ahead for an observation whose noise has the given variance.
func (g *GP) Local(noise float64) *Local { return g.local(noise, 1+g.Dim()) }

// LocalValue is [GP.Local] for f alone, which is 1+d times cheaper.
func (g *GP) LocalValue(noise float64) *Local { return g.local(noise, 1) }

func (g *GP) local(noise float64, quantities int) *Local {
	d, n := g.Dim(), g.Len()
	l := &Local{
		gp: g, noise: max(noise, resolution*g.prior[0]), quantities: quantities,
		x: make([]float64, d), covariance: make([]float64, quantities),
		rows: vec.NewMatrix(1+d, n), dRows: vec.NewMatrix(1+d, n),
		whitened: vec.NewMatrix(quantities, n), dWhitenedAndMean: vec.NewMatrix(quantities, n+1),
		dOwn: make([]float64, quantities), dShared: make([]float64, quantities),
	}
	l.used, l.dUsed = l.rows.View(0, 0, quantities, n), l.dRows.View(0, 0, quantities, n)
	l.dWhitened = l.dWhitenedAndMean.View(0, 0, quantities, n)
	return l
}

// Noise returns the observation's noise variance: the one asked for, or 1e-14 of the
// kernel's variance if that is more, as rounding would swamp anything less.
func (l *Local) Noise() float64 { return l.noise }

// At returns the moments at x.
func (l *Local) At(x []float64) Moments {
	g := l.gp
	checkPoint(x, g.Dim())
	g.invert()
	copy(l.x, x)
	g.kernel.Rows(l.rows, x, g.points, &l.scratch)
	vec.MatMulUpper(&l.whitened, &l.used, &g.inverseT)

	means, variances, drops := l.resize(1)
	vec.MulVec(means, l.used, g.weights)
	vec.MulVec(l.covariance, l.whitened, l.whitened.Data)
	vec.RowNorms(variances, &l.whitened)
	value := g.remaining(0, variances[0])
	l.precision = 1 / (value + l.noise)
	share := l.maxShare(value)
	means[0] += g.mean
	variances[0], drops[0], l.covariance[0] = value, value*(value*l.precision), value
	for q := 1; q < l.quantities; q++ {
		l.covariance[q] = -l.covariance[q] // a stationary prior leaves f and its slope independent
		variances[q] = g.remaining(q, variances[q])
		drops[q] = drop(l.covariance[q], l.precision, share*variances[q])
	}
	return Moments{means, variances, drops}
}

// remaining returns the posterior variance of quantity q, given how much the data explain.
// Beside a data point the two nearly cancel, so the result is kept above rounding error.
func (g *GP) remaining(q int, explained float64) float64 {
	return atLeast(g.prior[q]-explained, g.floor(q))
}

func (g *GP) floor(q int) float64 {
	const tiny = 1e-100 // for a slope that the kernel holds at zero
	return resolution*g.prior[q] + tiny*g.prior[0]
}

// atLeast is faster than the built-in max.
func atLeast(v, floor float64) float64 {
	if v < floor {
		return floor
	}
	return v
}

// maxShare returns the largest share of any variance that the observation can remove, by
// the Cauchy–Schwarz inequality, allowing for the rounding error in the variance of f.
func (l *Local) maxShare(valueVariance float64) float64 {
	v := valueVariance + resolution*l.gp.prior[0]
	return v / (v + l.noise)
}

// drop returns covariance²/Var[y], within a bound that only rounding can break.
func drop(covariance, precision, bound float64) float64 {
	fall := covariance * (covariance * precision)
	if fall > bound {
		return bound
	}
	return fall
}

// Pullback is the chain rule. Given the partial derivatives of a score in the moments that
// At last returned, it sets grad to the score's gradient in that point, in O(n²d).
func (l *Local) Pullback(grad []float64, partials Moments) {
	g := l.gp
	checkPoint(grad, g.Dim())
	// With w_q the whitened rows: Variance_q = prior − w_q·w_q and covariance_q = −w_q·w_0.
	// The derivative in w_q is dOwn_q w_q + dShared_q w_0, and w_0 also takes Σ dShared_q w_q.
	gain := l.covariance[0] * l.precision
	dVariance := partials.Variance[0] + partials.Drop[0]*gain*(2-gain)
	for q := 1; q < l.quantities; q++ {
		gain = l.covariance[q] * l.precision
		dVariance -= partials.Drop[q] * gain * gain
		l.dOwn[q], l.dShared[q] = -2*partials.Variance[q], -2*partials.Drop[q]*gain
	}
	l.dOwn[0] = -2 * dVariance
	for q, dMean := range partials.Mean[:l.quantities] {
		l.dWhitened.Data[q*l.dWhitened.Stride+g.Len()] = dMean
	}
	vec.CombineRows(&l.dWhitened, l.dOwn, &l.whitened, l.dShared, l.whitened.Data)
	vec.AddMulTransVec(l.dWhitened.Data, 1, l.whitened, l.dShared)
	vec.MatMulLower(&l.dUsed, &l.dWhitenedAndMean, &g.backward)
	clear(grad)
	g.kernel.Pullback(grad, l.x, g.points, l.rows, l.dRows, &l.scratch)
}

// BlockSize returns the number of points that Block handles fastest.
func (l *Local) BlockSize() int { return blockWidth(l.quantities*l.gp.Len(), secondCache) }

// Block returns the moments at m points, several times faster than At would. Quantity q
// at point c has the index q·m + c.
func (l *Local) Block(points [][]float64) Moments {
	g, width := l.gp, len(points)
	setColumns(&l.columns, g.Dim(), points)
	means, variances, drops := l.resize(width)
	cross := g.crossCovariance(&l.cross, l.quantities, l.columns, &l.scratch)
	clear(means)
	vec.AddMulTransVec(means, -1, cross, g.weights)
	vec.SolveLower(g.factor, cross)

	// At first, variances holds what the data explain and drops the covariances.
	vec.ColumnDots(variances, &cross, &cross)
	values, precisions, shares := variances[:width], drops[:width], l.columns.Data[:width] // the columns are done with
	for c, explained := range values {
		values[c] = g.remaining(0, explained)
		means[c], precisions[c], shares[c] = g.mean-means[c], 1/(values[c]+l.noise), l.maxShare(values[c])
	}
	first := cross.View(0, 0, g.Len(), width)
	for q := 1; q < l.quantities; q++ {
		slope, variance, fall := cross.View(0, q*width, g.Len(), width), variances[q*width:][:width], drops[q*width:][:width]
		vec.ColumnDots(fall, &slope, &first)
		prior, floor := g.prior[q], g.floor(q)
		for c, share := range shares {
			v := atLeast(prior-variance[c], floor)
			variance[c], fall[c] = v, drop(fall[c], precisions[c], share*v)
		}
	}
	vec.Mul(precisions, precisions, values)
	vec.Mul(precisions, precisions, values)
	return Moments{means, variances, drops}
}

// crossCovariance returns a row for each observation, holding its prior covariance with
// f at every column and then, negated, with each further quantity at every column.
func (g *GP) crossCovariance(memory *Matrix, quantities int, columns Matrix, scratch *Matrix) Matrix {
	const padding = 8 // rows a power of two apart would fight for the same lines of the cache
	memory.Resize(g.Len(), quantities*columns.Cols+padding)
	for p, x := range g.x {
		g.kernel.Rows(reshape(memory.Data[p*memory.Stride:], quantities, columns.Cols), x, columns, scratch)
	}
	return memory.View(0, 0, g.Len(), quantities*columns.Cols)
}

func (l *Local) resize(points int) (means, variances, drops []float64) {
	size := l.quantities * points
	if len(l.moments) < 3*size {
		l.moments = make([]float64, 3*size)
	}
	return l.moments[:size:size], l.moments[size : 2*size : 2*size], l.moments[2*size : 3*size : 3*size]
}

// predictiveSD returns sd[y] at a point with the whitened kernel row given.
func (g *GP) predictiveSD(whitened []float64, noise float64) float64 {
	return math.Sqrt(g.remaining(0, vec.Dot(whitened, whitened)) + noise)
}
