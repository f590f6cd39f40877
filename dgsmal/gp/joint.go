package gp

import "example.com/gsa/dgsmal/internal/vec"

// Joint is the posterior covariance matrix of f and its slopes at a point, and of f at one other
// point. The quantities are numbered with f as 0, ∂f/∂x_i as 1+i, and f at the other point as 1+d.
// It serves scores that are no sum over slopes, or that concern two observations.
//
// A Joint holds working memory, so each goroutine needs its own.
type Joint struct {
	gp *GP

	// The state of the last At, for Pullback.
	x, other          []float64
	rows, otherRows   Matrix // k(x, data) and k(other, data), with their slopes
	stacked, whitened Matrix // a row for each quantity, before and after · L⁻ᵀ
	between           Matrix // k(x, other) and its slopes, as a column
	prior, covariance Matrix

	dWhitened, dStacked, dOtherRows, dBetween, scratch Matrix
	pull                                               []float64
}

// Joint returns the working memory for such matrices.
func (g *GP) Joint() *Joint {
	d, n := g.Dim(), g.Len()
	j := &Joint{
		gp: g, x: make([]float64, d), other: make([]float64, d), pull: make([]float64, d),
		otherRows: vec.NewMatrix(1+d, n), dOtherRows: vec.NewMatrix(1+d, n),
		stacked: vec.NewMatrix(2+d, n), dStacked: vec.NewMatrix(2+d, n),
		whitened: vec.NewMatrix(2+d, n), dWhitened: vec.NewMatrix(2+d, n),
		between: vec.NewMatrix(1+d, 1), dBetween: vec.NewMatrix(1+d, 1),
		prior: vec.NewMatrix(2+d, 2+d), covariance: vec.NewMatrix(2+d, 2+d),
	}
	j.rows = j.stacked.View(0, 0, 1+d, n)

	// Two slopes at one point have the covariance −∂²k/∂x_i∂x_j, which a kernel tells by its pullback.
	g.kernel.Rows(j.between, j.x, j.otherColumn(), &j.scratch)
	for q := 1; q <= d; q++ {
		clear(j.dBetween.Data)
		j.dBetween.Data[q] = -1
		g.kernel.Pullback(j.prior.Row(q)[1:1+d], j.x, j.otherColumn(), j.between, j.dBetween, &j.scratch)
	}
	return j
}

func (j *Joint) otherColumn() Matrix { return reshape(j.other, len(j.other), 1) }

// At returns the matrix for x and other, in O(n²d + nd²). It is valid until the next call.
func (j *Joint) At(x, other []float64) Matrix {
	g, last := j.gp, 1+j.gp.Dim()
	checkPoint(x, g.Dim())
	checkPoint(other, g.Dim())
	g.invert()
	copy(j.x, x)
	copy(j.other, other)
	g.kernel.Rows(j.rows, x, g.points, &j.scratch)
	g.kernel.Rows(j.otherRows, other, g.points, &j.scratch)
	copy(j.stacked.Row(last), j.otherRows.Row(0))
	vec.MatMulUpper(&j.whitened, &j.stacked, &g.inverseT)

	g.kernel.Rows(j.between, x, j.otherColumn(), &j.scratch)
	copy(j.prior.Row(last), j.between.Data)
	for q := range last + 1 {
		row := j.covariance.Row(q)
		vec.MulVec(row[:q+1], j.whitened.View(0, 0, q+1, g.Len()), j.whitened.Row(q))
		row[q] = g.remaining(q%last, row[q]) // the last quantity has the prior of the first
		for p, prior := range j.prior.Row(q)[:q] {
			row[p] = prior - row[p]
			j.covariance.Row(p)[q] = row[p]
		}
	}
	return j.covariance
}

// Pullback is the chain rule. Given the symmetric matrix of a score's partial derivatives in the entries
// that At last returned, it adds the score's gradients in the two points to grad and otherGrad.
func (j *Joint) Pullback(grad, otherGrad []float64, partials Matrix) {
	g, last := j.gp, 1+j.gp.Dim()
	checkPoint(grad, g.Dim())
	checkPoint(otherGrad, g.Dim())
	// The matrix is prior − WWᵀ, with W the whitened rows.
	clear(j.dWhitened.Data)
	vec.AddMatMul(j.dWhitened, -2, partials, j.whitened)
	vec.MatMulLower(&j.dStacked, &j.dWhitened, &g.inverse)
	copy(j.dOtherRows.Row(0), j.dStacked.Row(last))
	g.kernel.Pullback(grad, j.x, g.points, j.rows, j.dStacked.View(0, 0, last, g.Len()), &j.scratch)
	g.kernel.Pullback(otherGrad, j.other, g.points, j.otherRows, j.dOtherRows, &j.scratch)

	// The prior between the two points depends on their difference alone.
	clear(j.pull)
	vec.Scale(j.dBetween.Data, 2, partials.Row(last)[:last])
	g.kernel.Pullback(j.pull, j.x, j.otherColumn(), j.between, j.dBetween, &j.scratch)
	vec.Axpy(grad, 1, j.pull)
	vec.Axpy(otherGrad, -1, j.pull)
}
