package ensemble

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/vec"
)

// residuals are what a kernel K leaves of the exact runs' values z. A further function h, with a free
// amplitude, explains (hᵀK⁻¹z)² / hᵀK⁻¹h of their misfit zᵀK⁻¹z.
type residuals struct {
	precision vec.Matrix // K⁻¹
	pulls     []float64  // K⁻¹z
	misfit    float64
	order     []int // scratch
}

func (l *likelihood) residuals() residuals {
	n := l.exact
	factor := l.chol.View(0, 0, n, n)
	r := residuals{precision: vec.NewMatrix(n, n), pulls: slices.Clone(l.whitened[:n]), order: make([]int, n/2+1)}
	r.misfit = vec.Dot(r.pulls, r.pulls)
	vec.SolveLowerTransVec(factor, r.pulls)
	vec.InvertCholesky(r.precision, factor)
	return r
}

// misses returns each run's share of the squared, standardised leave-one-out errors.
func (r residuals) misses() []float64 {
	shares := make([]float64, len(r.pulls))
	for p, pull := range r.pulls {
		shares[p] = pull * pull / r.precision.Row(p)[p]
	}
	floats.Scale(1/floats.Sum(shares), shares)
	return shares
}

// A cut is an edge between two runs, with a step or a hinge beyond it.
type cut struct {
	inner, outer int
	shape        profile
	explained    float64 // as a share of the misfit
}

// bestCut tries every edge that has at most half of the runs beyond it, given their distances s.
// Each adds one run to the sums of the one before, so all together cost about as much as one.
func (r residuals) bestCut(s []float64) cut {
	best := cut{shape: step}
	var oneZ, sZ, oneOne, oneS, sS float64 // 1ᵀK⁻¹z and so on, over the runs beyond the edge
	order := furthest(r.order, s)
	for k, p := range order[:len(order)-1] {
		row, x := r.precision.Row(p), s[p]
		withOne, withS := row[p]/2, row[p]/2*x
		for _, q := range order[:k] {
			withOne, withS = withOne+row[q], withS+row[q]*s[q]
		}
		oneZ, sZ = oneZ+r.pulls[p], sZ+r.pulls[p]*x
		oneOne, oneS, sS = oneOne+2*withOne, oneS+withS+withOne*x, sS+2*withS*x
		next := order[k+1]
		if x-s[next] < 1e-6 {
			continue
		}
		if share := oneZ * oneZ / (oneOne * r.misfit); share > best.explained {
			best = cut{p, next, step, share}
		}
		edge := (x + s[next]) / 2
		pull := sZ - edge*oneZ
		if share := pull * pull / ((sS - 2*edge*oneS + edge*edge*oneOne) * r.misfit); share > best.explained && k > 0 {
			best = cut{p, next, hinge, share}
		}
	}
	return best
}

// furthest fills dst with the places of the largest values, in falling order.
func furthest(dst []int, values []float64) []int {
	order := dst[:0]
	for p, x := range values {
		k := len(order)
		if k < len(dst) {
			order = order[:k+1]
		} else if k--; x <= values[order[k]] {
			continue
		}
		for ; k > 0 && values[order[k-1]] < x; k-- {
			order[k] = order[k-1]
		}
		order[k] = p
	}
	return order
}
