package law

import (
	"math"
	"math/rand/v2"

	"example.com/gsa/dgsmal/internal/numeric/sobol"
	"example.com/gsa/dgsmal/internal/vec"
)

// A Cloud is points of a Law, in columns.
type Cloud struct {
	U vec.Matrix
	Z vec.Matrix // the normal scores, if there is a copula
}

// NewCloud returns room for so many points.
func (l Law) NewCloud(count int) Cloud {
	return Cloud{vec.NewMatrix(len(l.Marginals), count), vec.NewMatrix(l.scores(), count)}
}

// Set makes column k the point with the independent probabilities p, which it overwrites.
func (c Cloud) Set(k int, l Law, p []float64) {
	z := make([]float64, c.Z.Rows)
	for i, u := range l.place(p, z) {
		c.U.Data[i*c.U.Stride+k] = u
	}
	for a, score := range z {
		c.Z.Data[a*c.Z.Stride+k] = score
	}
}

// CopyColumn makes column k that of another cloud.
func (c Cloud) CopyColumn(k int, other Cloud, from int) {
	for i := range c.U.Rows {
		c.U.Row(i)[k] = other.U.Row(i)[from]
	}
	for a := range c.Z.Rows {
		c.Z.Row(a)[k] = other.Z.Row(a)[from]
	}
}

// Part returns a view of some of the points.
func (c Cloud) Part(from, count int) Cloud {
	part := Cloud{U: c.U.View(0, from, c.U.Rows, count)}
	if c.Z.Rows > 0 {
		part.Z = c.Z.View(0, from, c.Z.Rows, count)
	}
	return part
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
