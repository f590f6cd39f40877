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

	// The state of the last At, for Pullback. Matrices have 1+d rows and n columns.
	x, covariance []float64
	total         float64 // Var[y]
	rows          Matrix  // k(x, data) and its slopes
	whitened      Matrix  // rows · L⁻ᵀ
	dWhitened     Matrix
	dRows         Matrix

	moments                 Matrix // Mean, Variance and Drop, a row each
	columns, cross, scratch Matrix
}

// Local returns the local look-ahead for an observation whose noise has the given variance.
func (g *GP) Local(noise float64) *Local { return g.local(noise, 1+g.Dim()) }

// LocalValue is [GP.Local] for f alone, which is 1+d times cheaper.
func (g *GP) LocalValue(noise float64) *Local { return g.local(noise, 1) }

func (g *GP) local(noise float64, quantities int) *Local {
	d, n := g.Dim(), g.Len()
	return &Local{
		gp: g, noise: max(noise, resolution*g.prior[0]), quantities: quantities,
		x: make([]float64, d), covariance: make([]float64, quantities),
		rows: vec.NewMatrix(1+d, n), dRows: vec.NewMatrix(1+d, n),
		whitened: vec.NewMatrix(quantities, n), dWhitened: vec.NewMatrix(quantities, n),
	}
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
	rows := l.rows.View(0, 0, l.quantities, g.Len())
	clear(l.whitened.Data)
	vec.AddMatMul(l.whitened, 1, rows, g.inverseT)

	m := l.resize(1)
	vec.MulVec(m.Mean, rows, g.weights)
	m.Mean[0] += g.mean
	vec.MulVec(l.covariance, l.whitened, l.whitened.Row(0))
	value := g.remaining(0, l.covariance[0])
	l.total = value + l.noise
	precision, share := 1/l.total, l.maxShare(value)
	m.Variance[0], m.Drop[0], l.covariance[0] = value, value*(value*precision), value
	for q := 1; q < l.quantities; q++ {
		row := l.whitened.Row(q)
		l.covariance[q] = -l.covariance[q] // a stationary prior leaves f and its slope independent
		m.Variance[q] = g.remaining(q, vec.Dot(row, row))
		m.Drop[q] = drop(l.covariance[q], precision, share*m.Variance[q])
	}
	return m
}

// remaining returns the posterior variance of quantity q, given how much the data explain.
// Beside a data point the two nearly cancel, so the result is kept above rounding error.
func (g *GP) remaining(q int, explained float64) float64 {
	const tiny = 1e-100 // for a slope that the kernel holds at zero
	v, floor := g.prior[q]-explained, resolution*g.prior[q]+tiny*g.prior[0]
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
	value, dValue := l.whitened.Row(0), l.dWhitened.Row(0)
	clear(dValue)
	gain := l.covariance[0] / l.total
	dVariance := partials.Variance[0] + partials.Drop[0]*gain*(2-gain)
	for q := 1; q < l.quantities; q++ {
		gain = l.covariance[q] / l.total
		dVariance -= partials.Drop[q] * gain * gain
		dCovariance := 2 * partials.Drop[q] * gain
		slope, dSlope := l.whitened.Row(q), l.dWhitened.Row(q)
		vec.Scale(dSlope, -2*partials.Variance[q], slope)
		vec.Axpy(dSlope, -dCovariance, value)
		vec.Axpy(dValue, -dCovariance, slope)
	}
	vec.Axpy(dValue, -2*dVariance, value)

	for q := range l.quantities {
		vec.Scale(l.dRows.Row(q), partials.Mean[q], g.weights)
	}
	vec.AddMatMul(l.dRows.View(0, 0, l.quantities, g.Len()), 1, l.dWhitened, g.inverse)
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
	m := l.resize(width)
	g.crossCovariance(&l.cross, l.quantities, l.columns, &l.scratch)
	clear(l.moments.Data)
	vec.AddMulTransVec(m.Mean, -1, l.cross, g.weights)
	vec.SolveLower(g.factor, l.cross)
	// Until the last loop, Variance holds what the data explain and Drop the covariances.
	for p := range g.Len() {
		row := l.cross.Row(p)
		vec.MulAdd(m.Variance, row, row)
		for start := width; start < len(row); start += width {
			vec.MulAdd(m.Drop[start:start+width], row[start:], row)
		}
	}
	for c := range width {
		value := g.remaining(0, m.Variance[c])
		precision, share := 1/(value+l.noise), l.maxShare(value)
		m.Mean[c], m.Variance[c], m.Drop[c] = g.mean-m.Mean[c], value, value*(value*precision)
		for q, at := 1, width+c; q < l.quantities; q, at = q+1, at+width {
			m.Variance[at] = g.remaining(q, m.Variance[at])
			m.Drop[at] = drop(m.Drop[at], precision, share*m.Variance[at])
		}
	}
	return m
}

// crossCovariance gives dst a row for each observation, holding its prior covariance with
// f at every column and then, negated, with each further quantity at every column.
func (g *GP) crossCovariance(dst *Matrix, quantities int, columns Matrix, scratch *Matrix) {
	dst.Resize(g.Len(), quantities*columns.Cols)
	for p, x := range g.x {
		g.kernel.Rows(reshape(dst.Row(p), quantities, columns.Cols), x, columns, scratch)
	}
}

func (l *Local) resize(points int) Moments {
	l.moments.Resize(3, l.quantities*points)
	return Moments{Mean: l.moments.Row(0), Variance: l.moments.Row(1), Drop: l.moments.Row(2)}
}

// predictiveSD returns sd[y] at a point with the whitened kernel row given.
func (g *GP) predictiveSD(whitened []float64, noise float64) float64 {
	return math.Sqrt(g.remaining(0, vec.Dot(whitened, whitened)) + noise)
}
