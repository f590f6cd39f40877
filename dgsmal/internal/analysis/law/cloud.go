package law

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"example.com/gsa/dgsmal/internal/numeric/sobol"
	"example.com/gsa/dgsmal/internal/vec"
)

// A Cloud is points of a Law, in columns.
type Cloud struct {
	U vec.Matrix
	z vec.Matrix // the normal scores of the copula's inputs
}

// NewCloud returns room for so many points.
func (l Law) NewCloud(count int) Cloud {
	return Cloud{vec.NewMatrix(len(l.Marginals), count), vec.NewMatrix(l.joined(), count)}
}

// Set makes column k the point with the independent probabilities p, which it overwrites.
func (c Cloud) Set(k int, l Law, p []float64) {
	z := make([]float64, c.z.Rows)
	for i, u := range l.place(p, z) {
		c.U.Data[i*c.U.Stride+k] = u
	}
	for a, score := range z {
		c.z.Data[a*c.z.Stride+k] = score
	}
}

// CopyColumn makes column k that of another cloud.
func (c Cloud) CopyColumn(k int, other Cloud, from int) {
	for i := range c.U.Rows {
		c.U.Row(i)[k] = other.U.Row(i)[from]
	}
	for a := range c.z.Rows {
		c.z.Row(a)[k] = other.z.Row(a)[from]
	}
}

// Part returns a view of some of the points.
func (c Cloud) Part(from, count int) Cloud {
	part := Cloud{U: c.U.View(0, from, c.U.Rows, count)}
	if c.z.Rows > 0 {
		part.z = c.z.View(0, from, c.z.Rows, count)
	}
	return part
}

// Blend sets dst to points that have a's values in the kept inputs, and in the others
// a draw given those, made from b. Without a copula that is just b's values.
func (l Law) Blend(dst vec.Matrix, a, b Cloud, kept func(input int) bool) {
	for i := range l.Marginals {
		if kept(i) {
			copy(dst.Row(i), a.U.Row(i))
		} else {
			copy(dst.Row(i), b.U.Row(i))
		}
	}
	c := l.Copula
	if c == nil {
		return
	}
	var given, drawn []int
	for k, i := range c.inputs {
		if kept(i) {
			given = append(given, k)
		} else {
			drawn = append(drawn, k)
		}
	}
	if len(given) == 0 || len(drawn) == 0 {
		return
	}
	// By Matheron's rule, z = z_b + Σ_·g Σ_gg⁻¹ (z_a − z_b)_g.
	var among mat.SymDense
	var chol mat.Cholesky
	among.SubsetSym(c.correlation, given)
	chol.Factorize(&among) // part of a positive definite matrix
	pulls := mat.NewVecDense(len(given), nil)
	for _, k := range drawn {
		for g, other := range given {
			pulls.SetVec(g, c.correlation.At(k, other))
		}
		if mat.Norm(pulls, 1) == 0 {
			continue
		}
		_ = chol.SolveVecTo(pulls, pulls) // NewCopula has checked the condition
		row := dst.Row(c.inputs[k])
		copy(row, b.z.Row(k))
		for g, other := range given {
			vec.Axpy(row, pulls.AtVec(g), a.z.Row(other))
			vec.Axpy(row, -pulls.AtVec(g), b.z.Row(other))
		}
		for n, z := range row {
			row[n] = l.Marginals[c.inputs[k]].quantile(chance(z))
		}
	}
}

// WidePool returns points whose unbounded inputs have their normal scores stretched, and the weights that undo that.
func (l Law) WidePool(count int, rng *rand.Rand) (Cloud, []float64) {
	var open []int
	for i, m := range l.Marginals {
		if m.OpenEnds() != [2]bool{} {
			open = append(open, i)
		}
	}
	stretch := 1 + 1/math.Sqrt(float64(len(open))) // more would leave the weight with a few points
	pool, weights := l.NewCloud(count), make([]float64, count)
	sequence, point := sobol.New(len(l.Marginals), rng), make([]float64, len(l.Marginals))
	for k := range count {
		sequence.Next(point)
		logWeight := 0.0
		for _, i := range open {
			z := score(point[i])
			point[i], logWeight = chance(stretch*z), logWeight+(1-stretch*stretch)*z*z/2+math.Log(stretch)
		}
		pool.Set(k, l, point)
		weights[k] = math.Exp(logWeight)
	}
	return pool, weights
}
