package ensemble

import (
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// kernel is offset + Σ_g scales_g Π_{i in term g} factors_i(x_i − p_i).
type kernel struct {
	Offset  float64
	Scales  [maxTerms]float64
	Factors []factor
	Terms   []termSet
}

func (k *kernel) PriorVariances() []float64 {
	variances := make([]float64, 1+len(k.Factors))
	variances[0] = k.Offset
	for g, scale := range k.Scales {
		variances[0] += scale
		for i, f := range k.Factors {
			if k.Terms[i].has(g) {
				variances[1+i] += scale * f.slopeVariance()
			}
		}
	}
	return variances
}

// The rows of a kernel's scratch memory. Each input's factor follows them.
const (
	productRows = 0
	sumRows     = maxTerms
	distanceRow = 2 * maxTerms
	workRow     = distanceRow + 1
	factorRows  = workRow + 1
)

// multiply fills scratch with each factor and each term's scaled product.
func (k *kernel) multiply(x []float64, points gp.Matrix, scratch *gp.Matrix) {
	scratch.Resize(factorRows+len(x), points.Cols)
	for g, scale := range k.Scales {
		fill(scratch.Row(productRows+g), scale)
	}
	distance := scratch.Row(distanceRow)
	for i, f := range k.Factors {
		if k.Terms[i] == 0 {
			continue
		}
		values := scratch.Row(factorRows + i)
		vec.AbsDiff(distance, points.Row(i), x[i])
		f.values(values, distance)
		for g := range maxTerms {
			if k.Terms[i].has(g) {
				product := scratch.Row(productRows + g)
				vec.Mul(product, product, values)
			}
		}
	}
}

func (k *kernel) Rows(dst gp.Matrix, x []float64, points gp.Matrix, scratch *gp.Matrix) {
	k.multiply(x, points, scratch)
	values := dst.Row(0)
	fill(values, k.Offset)
	for g := range maxTerms {
		vec.Add(values, values, scratch.Row(productRows+g))
	}
	distance, ratio := scratch.Row(distanceRow), scratch.Row(workRow)
	for i := range dst.Rows - 1 {
		slopes := dst.Row(1 + i)
		clear(slopes)
		if k.Terms[i] == 0 {
			continue
		}
		k.logSlopes(ratio, distance, i, x, points, scratch)
		for g := range maxTerms {
			if k.Terms[i].has(g) {
				vec.MulAdd(slopes, ratio, scratch.Row(productRows+g))
			}
		}
	}
}

// logSlopes sets dst to ρ_i = factor′/factor in x_i, and distance to |x_i − p_i|.
func (k *kernel) logSlopes(dst, distance []float64, i int, x []float64, points gp.Matrix, scratch *gp.Matrix) {
	vec.AbsDiff(distance, points.Row(i), x[i])
	k.Factors[i].slopeRatios(dst, distance)
	vec.MulDiff(dst, dst, points.Row(i), x[i], -1)
	vec.Div(dst, dst, scratch.Row(factorRows+i))
}

// Pullback uses, for a term with product P and S = w_0 + Σ_i w_i ρ_i,
// ∂(P·S)/∂x_j = P·(S ρ_j + w_j (factor″_j/factor_j − ρ_j²)).
func (k *kernel) Pullback(grad, x []float64, points, _, weights gp.Matrix, scratch *gp.Matrix) {
	k.multiply(x, points, scratch)
	distance, work := scratch.Row(distanceRow), scratch.Row(workRow)
	for g := range maxTerms {
		copy(scratch.Row(sumRows+g), weights.Row(0))
	}
	for i, f := range k.Factors {
		if k.Terms[i] == 0 {
			continue
		}
		ratio, own := scratch.Row(factorRows+i), weights.Row(1+i)
		k.logSlopes(work, distance, i, x, points, scratch)
		f.curvatures(distance, distance)
		vec.Div(distance, distance, ratio)
		copy(ratio, work) // the factor is no longer needed: keep ρ_i in its place
		vec.Mul(work, ratio, ratio)
		vec.Axpy(distance, -1, work)
		vec.Mul(distance, distance, own)
		for g := range maxTerms {
			if k.Terms[i].has(g) {
				grad[i] += vec.Dot(distance, scratch.Row(productRows+g))
				vec.MulAdd(scratch.Row(sumRows+g), own, ratio)
			}
		}
	}
	for g := range maxTerms {
		vec.Mul(work, scratch.Row(productRows+g), scratch.Row(sumRows+g))
		for i := range k.Factors {
			if k.Terms[i].has(g) {
				grad[i] += vec.Dot(work, scratch.Row(factorRows+i))
			}
		}
	}
}

func fill(dst []float64, value float64) {
	for k := range min(len(dst), 16) {
		dst[k] = value
	}
	for done := 16; done < len(dst); done *= 2 { // copying is vectorised, and the loop is not
		copy(dst[done:], dst[:done])
	}
}
