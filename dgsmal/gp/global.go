package gp

import "example.com/gsa/dgsmal/internal/vec"

// Global is the look-ahead at a distance: what observing f at a candidate would teach
// about the slopes at m fixed nodes. Slope i at node c has the index i·m + c.
//
// All of it is in the shifts h = Cov[slope, y]/sd[y]. If y turns out z standard deviations
// above its mean, each slope's mean moves by h·z; whatever y is, its variance falls by h².
//
// A Global holds working memory, so each goroutine needs its own [Global.Clone]. Shifts
// are valid until the next call, and must not be changed.
type Global struct {
	gp             *GP
	noise          float64
	nodes          Matrix
	mean, variance []float64
	negWhitened    Matrix // −L⁻¹ Cov[observations, slopes], n × dm

	// The state of the last At, for Pullback.
	x                  []float64
	sd                 float64
	dataRows, nodeRows Matrix
	dRow               []float64
	dNodeRows          Matrix
	dWhitened          []float64

	rows, whitened, shifts, scratch Matrix // a row per candidate
}

// Global returns the look-ahead at the columns of nodes, which it keeps, for an observation
// whose noise has the given variance. It costs O(n²dm), and each candidate O(n² + ndm).
func (g *GP) Global(nodes Matrix, noise float64) *Global {
	d, m := g.Dim(), nodes.Cols
	if nodes.Rows != d || m == 0 {
		panic("gp: the nodes must have one row per input and at least one column")
	}
	g.invert()
	shared := Global{
		gp: g, noise: max(noise, resolution*g.prior[0]), nodes: nodes,
		mean: make([]float64, d*m), variance: make([]float64, d*m),
	}
	slopes := g.crossCovariance(new(Matrix), 1+d, nodes, &shared.scratch).View(0, m, g.Len(), d*m)
	vec.AddMulTransVec(shared.mean, -1, slopes, g.weights)
	vec.SolveLower(g.factor, slopes)
	vec.ColumnDots(shared.variance, &slopes, &slopes)
	for at, explained := range shared.variance {
		shared.variance[at] = g.remaining(1+at/m, explained)
	}
	shared.negWhitened = slopes
	return shared.Clone()
}

// Clone returns a Global that shares what was computed for the nodes, but no working memory.
func (l *Global) Clone() *Global {
	d, n, m := l.gp.Dim(), l.gp.Len(), l.nodes.Cols
	return &Global{
		gp: l.gp, noise: l.noise, nodes: l.nodes, mean: l.mean, variance: l.variance, negWhitened: l.negWhitened,
		x: make([]float64, d), dWhitened: make([]float64, n),
		dataRows: vec.NewMatrix(1+d, n), dRow: make([]float64, n),
		nodeRows: vec.NewMatrix(1+d, m), dNodeRows: vec.NewMatrix(1+d, m),
	}
}

// Slopes returns the slopes' posterior means and variances, which must not be changed.
func (l *Global) Slopes() (means, variances []float64) { return l.mean, l.variance }

// At returns the shifts for an observation at x.
func (l *Global) At(x []float64) []float64 {
	g := l.gp
	checkPoint(x, g.Dim())
	copy(l.x, x)
	l.resize(1)
	whitened, shifts := l.whitened.Data, l.shifts.Data
	g.kernel.Rows(l.dataRows, x, g.points, &l.scratch)
	vec.AddMulTransVec(whitened, 1, g.inverseT, l.dataRows.Row(0))
	l.sd = g.predictiveSD(whitened, l.noise)
	l.priorShifts(shifts, x, l.sd)
	vec.AddMulTransVec(shifts, 1/l.sd, l.negWhitened, whitened)
	return shifts
}

// priorShifts sets dst to the prior covariance of the slopes with f(x), divided by sd.
func (l *Global) priorShifts(dst, x []float64, sd float64) {
	l.gp.kernel.Rows(l.nodeRows, x, l.nodes, &l.scratch)
	// Rows differentiated in x; a slope at the node has the other sign.
	vec.Scale(dst, -1/sd, l.nodeRows.Data[l.nodes.Cols:])
}

// Pullback is the chain rule. Given the partial derivatives of a score in the shifts of
// the call just before, which must be to At, it sets grad to the score's gradient in that point.
func (l *Global) Pullback(grad, partials []float64) {
	g := l.gp
	checkPoint(grad, g.Dim())
	// With w the whitened row: h·sd = prior covariance + negWhitenedᵀw, and sd² = const − w·w.
	vec.MulVec(l.dWhitened, l.negWhitened, partials)
	vec.Axpy(l.dWhitened, vec.Dot(l.shifts.Data, partials)/l.sd, l.whitened.Data)
	clear(l.dRow)
	vec.AddMulTransVec(l.dRow, 1/l.sd, g.inverse, l.dWhitened)
	vec.MulVec(grad, l.dataRows.View(1, 0, g.Dim(), g.Len()), l.dRow)

	vec.Scale(l.dNodeRows.Data[l.nodes.Cols:], -1/l.sd, partials)
	g.kernel.Pullback(grad, l.x, l.nodes, l.nodeRows, l.dNodeRows, &l.scratch)
}

// BlockSize returns the number of points that Block handles fastest.
func (l *Global) BlockSize() int { return 12 }

// Block returns a row of shifts for each point, faster than At would.
func (l *Global) Block(points [][]float64) Matrix {
	g, n := l.gp, l.gp.Len()
	l.resize(len(points))
	l.rows.Resize(len(points), n)
	for c, x := range points {
		checkPoint(x, g.Dim())
		g.kernel.Rows(l.rows.View(c, 0, 1, n), x, g.points, &l.scratch)
	}
	vec.MatMulUpper(&l.whitened, &l.rows, &g.inverseT)
	for c, x := range points {
		whitened := l.whitened.Row(c)
		sd := g.predictiveSD(whitened, l.noise)
		vec.Scale(whitened, 1/sd, whitened)
		l.priorShifts(l.shifts.Row(c), x, sd)
	}
	vec.AddMatMul(l.shifts, 1, l.whitened, l.negWhitened)
	return l.shifts
}

func (l *Global) resize(points int) {
	l.shifts.Resize(points, len(l.mean))
	l.whitened.Resize(points, l.gp.Len())
	clear(l.whitened.Data)
}
