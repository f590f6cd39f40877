package acq

import "example.com/gsa/dgsmal/internal/vec"

// The active-subspace criteria of Wycoff, Binois and Wild (2021) concern C, the posterior
// mean of the average of ∇f ∇fᵀ over the nodes. An observation Z standard deviations above
// its mean turns C into C + Z·B + (Z² − 1)·G, where, with μ the slopes' means and h their
// shifts, B is the average of μhᵀ + hμᵀ and G that of hhᵀ.
// Their R package activegp fits its own GP and integrates in closed form; these use the GP and the nodes of any global acquisition.

// traceVariance is the variance of the trace of C: (tr B)² + 2(tr G)².
func traceVariance(s nodeSlopes) criterion {
	return func(partials, shifts []float64) float64 {
		b, g := 2*s.weight*vec.Dot(s.means, shifts), s.weight*vec.Dot(shifts, shifts)
		if partials != nil {
			vec.Scale(partials, 4*s.weight*b, s.means)
			vec.Axpy(partials, 8*s.weight*g, shifts)
		}
		return b*b + 2*g*g
	}
}

// entryVariance is the squared norm of the variances of C's entries: Σ (B_ij² + 2G_ij²)².
func entryVariance(s nodeSlopes) criterion {
	u := newSubspaceUpdate(s)
	return func(partials, shifts []float64) float64 {
		u.set(shifts)
		sum := 0.0
		for at, b := range u.b.Data {
			g := u.g.Data[at]
			variance := b*b + 2*g*g
			sum += variance * variance
			u.dB.Data[at], u.dG.Data[at] = 4*variance*b, 8*variance*g
		}
		if partials != nil {
			u.pullback(partials, shifts)
		}
		return sum
	}
}

// matrixVariance is the squared norm of the expected square of C's change: ‖BB + 2GG‖².
func matrixVariance(s nodeSlopes) criterion {
	u, square := newSubspaceUpdate(s), vec.NewMatrix(s.dim, s.dim)
	return func(partials, shifts []float64) float64 {
		u.set(shifts)
		clear(square.Data)
		vec.AddMatMul(square, 1, u.b, u.b)
		vec.AddMatMul(square, 2, u.g, u.g)
		if partials != nil {
			symmetricProduct(u.dB, 2, square, u.b)
			symmetricProduct(u.dG, 4, square, u.g)
			u.pullback(partials, shifts)
		}
		return vec.Dot(square.Data, square.Data)
	}
}

// subspaceUpdate holds B and G, and a criterion's derivatives in them. All are symmetric.
type subspaceUpdate struct {
	nodeSlopes
	meansT       vec.Matrix // a row per node
	b, g, dB, dG vec.Matrix
}

func newSubspaceUpdate(s nodeSlopes) *subspaceUpdate {
	square := func() vec.Matrix { return vec.NewMatrix(s.dim, s.dim) }
	u := &subspaceUpdate{nodeSlopes: s, meansT: vec.NewMatrix(s.nodes, s.dim), b: square(), g: square(), dB: square(), dG: square()}
	for at, mean := range s.means {
		u.meansT.Row(at % s.nodes)[at/s.nodes] = mean
	}
	return u
}

// byInput views numbers laid out like the slopes as a matrix with a row per input.
func (s nodeSlopes) byInput(data []float64) vec.Matrix {
	return vec.Matrix{Rows: s.dim, Cols: s.nodes, Stride: s.nodes, Data: data}
}

func (u *subspaceUpdate) set(shifts []float64) {
	h := u.byInput(shifts)
	symmetricProduct(u.b, u.weight, h, u.meansT)
	for i := range u.dim {
		row := u.g.Row(i)[:i+1]
		vec.MulVec(row, h.View(0, 0, i+1, u.nodes), h.Row(i))
		for j := range row {
			row[j] *= u.weight
			u.g.Data[j*u.dim+i] = row[j]
		}
	}
}

// pullback sets partials to the derivatives in the shifts, from dB and dG.
func (u *subspaceUpdate) pullback(partials, shifts []float64) {
	clear(partials)
	vec.AddMatMul(u.byInput(partials), 2*u.weight, u.dB, u.byInput(u.means))
	vec.AddMatMul(u.byInput(partials), 2*u.weight, u.dG, u.byInput(shifts))
}

// symmetricProduct sets dst = alpha (AB + (AB)ᵀ).
func symmetricProduct(dst vec.Matrix, alpha float64, a, b vec.Matrix) {
	clear(dst.Data)
	vec.AddMatMul(dst, alpha, a, b)
	for i := range dst.Rows {
		for j := range i + 1 {
			lower, upper := &dst.Data[i*dst.Stride+j], &dst.Data[j*dst.Stride+i]
			*lower += *upper
			*upper = *lower
		}
	}
}
