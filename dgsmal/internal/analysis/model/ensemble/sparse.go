package ensemble

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/vec"
)

// Among many inputs, a few that act only together are a needle in a haystack for
// moves of one at a time. A regression on lines, squares and products finds it at once.

// monomial is the product of two inputs' v; b is −1 for the line in a.
type monomial struct{ a, b int }

// sparseFit is a regression on a few monomials.
type sparseFit struct {
	chosen []int
	basis  vec.Matrix // the residuals, and under them an orthonormal basis of what is chosen
	misfit float64
}

// sparseGuess returns a setting that has only the inputs and products that a beam search picks.
func sparseGuess(s *sample, rng *rand.Rand) hyper {
	h, standards := drawHyper(s.data, rng), s.data.standards()
	h.ridges, h.output, h.noisy, h.lengthLevel, h.weightLevel = nil, outputHyper{}, s.data.Noise > 0, 0.5, -1
	for i := range h.inputs {
		h.inputs[i] = inputHyper{shape: gaussian, logLength: h.lengthLevel, logitWeight: h.weightLevel, levels: h.inputs[i].levels}
	}
	picked, unexplained := bestMonomials(s)
	start := func(kind profile, tilt tilt) (r ridge) {
		r.draw(len(standards), rng)
		r.Profile, r.Tilt, r.Count, r.LogTilt, r.LogSize = kind, tilt, 0, -1, min(-math.Log(unexplained)/2-2, maxLogSize-0.5)
		return r
	}
	plane := start(line, alongArms)
	for _, m := range picked {
		switch {
		case m.b < 0 || m.b == m.a:
			if h.inputs[standards[m.a].input].terms = 1; m.b < 0 && plane.Count < maxArms {
				plane.Arms[plane.Count], plane.Count = arm{Input: m.a, Weight: 1}, plane.Count+1
			}
		case len(h.ridges) < maxRidges:
			r := start(product, level)
			r.Arms[0], r.Arms[1], r.Count = arm{Input: m.a, Weight: 1}, arm{Input: m.b, Weight: 1}, 2
			h.ridges = append(h.ridges, r)
		}
	}
	if plane.Count > 0 && len(h.ridges) < maxRidges {
		h.ridges = append(h.ridges, plane)
	}
	return h
}

// monomials returns the candidates, and their centred values of length 1, one column each.
func monomials(s *sample) ([]monomial, vec.Matrix) {
	const mostValues = 1 << 20 // beyond that, there are no products
	var all []monomial
	for a := range s.v.Rows {
		all = append(all, monomial{a, -1}, monomial{a, a})
		for b := 0; b < a && s.v.Rows*s.v.Rows*s.rows < 2*mostValues; b++ {
			all = append(all, monomial{a, b})
		}
	}
	values, column := vec.NewMatrix(s.rows, len(all)), make([]float64, s.rows)
	for k, m := range all {
		if copy(column, s.v.Row(m.a)); m.b >= 0 {
			vec.Mul(column, column, s.v.Row(m.b))
		}
		floats.AddConst(-vec.Sum(column)/float64(s.rows), column)
		length := math.Sqrt(vec.Dot(column, column)) + 1e-9
		for p, value := range column {
			values.Row(p)[k] = value / length
		}
	}
	return all, values
}

// bestMonomials grows regressions one monomial at a time, and picks one by the extended BIC.
// It also returns the share of the variance that that one leaves.
func bestMonomials(s *sample) (picked []monomial, unexplained float64) {
	all, values := monomials(s)
	n, width := float64(s.rows), min(max(1_000_000/(len(all)*s.rows), 3), 40)
	start := sparseFit{basis: vec.NewMatrix(1, s.rows)}
	residuals := start.basis.Row(0)
	copy(residuals, s.y)
	floats.AddConst(-vec.Sum(residuals)/n, residuals)
	start.misfit = vec.Dot(residuals, residuals)
	criterion := func(f sparseFit) float64 {
		return n*math.Log(f.misfit+1e-9*start.misfit) + float64(len(f.chosen))*math.Log(n*float64(len(all)))
	}
	best, beam := start, []sparseFit{start}
	for range min(s.rows/4, 10) {
		if beam = grow(beam, values, width); len(beam) > 0 && criterion(beam[0]) < criterion(best) {
			best = beam[0]
		}
	}
	for _, k := range best.chosen {
		picked = append(picked, all[k])
	}
	return picked, best.misfit/start.misfit + 1e-9
}

// grow returns the best regressions that have one more monomial, best first.
func grow(beam []sparseFit, values vec.Matrix, width int) (grown []sparseFit) {
	type step struct {
		from, add int
		misfit    float64
	}
	var steps []step
	var overlaps vec.Matrix
	prune, worst := func() {
		slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.misfit, b.misfit) })
		// The same set is reached in several orders.
		steps = slices.CompactFunc(steps, func(a, b step) bool { return math.Abs(a.misfit-b.misfit) <= 1e-9*a.misfit })
		steps = steps[:min(len(steps), width)]
	}, math.Inf(1)
	taken := make([]float64, values.Cols)
	for from, f := range beam {
		overlaps.Resize(f.basis.Rows, values.Cols)
		vec.MatMul(&overlaps, &f.basis, &values)
		clear(taken)
		for k := range f.chosen {
			vec.MulAdd(taken, overlaps.Row(1+k), overlaps.Row(1+k))
		}
		for add, along := range overlaps.Row(0) {
			if misfit := f.misfit - along*along/(1-taken[add]); taken[add] < 0.999 && misfit < min(worst, f.misfit) {
				steps = append(steps, step{from, add, max(misfit, 0)})
			}
		}
		if prune(); len(steps) == width {
			worst = steps[width-1].misfit
		}
	}
	for _, s := range steps {
		f := beam[s.from]
		next := sparseFit{append(slices.Clone(f.chosen), s.add), vec.NewMatrix(f.basis.Rows+1, values.Rows), s.misfit}
		copy(next.basis.Data, f.basis.Data)
		added, residuals := next.basis.Row(f.basis.Rows), next.basis.Row(0)
		for p := range added {
			added[p] = values.Row(p)[s.add]
		}
		for k := range f.chosen {
			vec.Axpy(added, -vec.Dot(added, f.basis.Row(1+k)), f.basis.Row(1+k))
		}
		vec.Scale(added, 1/math.Sqrt(vec.Dot(added, added)), added)
		vec.Axpy(residuals, -vec.Dot(residuals, added), added)
		grown = append(grown, next)
	}
	return grown
}
