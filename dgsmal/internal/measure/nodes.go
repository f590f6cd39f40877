package measure

import (
	"math/rand/v2"

	"example.com/gsa/dgsmal/internal/sobol"
	"example.com/gsa/dgsmal/internal/vec"
)

// Nodes returns count scrambled Sobol points that follow the marginals, in
// unit coordinates, with one row per input.
func Nodes(marginals []Marginal, count int, rng *rand.Rand) vec.Matrix {
	nodes := vec.NewMatrix(len(marginals), count)
	sequence := sobol.New(len(marginals), rng)
	point := make([]float64, len(marginals))
	for k := range count {
		for i, p := range sequence.Next(point) {
			nodes.Data[i*nodes.Stride+k] = marginals[i].quantile(p)
		}
	}
	return nodes
}

// Points returns the same points as [Nodes], one slice each.
func Points(marginals []Marginal, count int, rng *rand.Rand) [][]float64 {
	nodes, points := Nodes(marginals, count, rng), vec.NewMatrix(count, len(marginals))
	rows := make([][]float64, count)
	for k := range rows {
		rows[k] = points.Row(k)
		for i := range marginals {
			rows[k][i] = nodes.Row(i)[k]
		}
	}
	return rows
}

// DGSM is one input's mean slope, mean absolute slope and mean squared slope.
type DGSM struct{ Raw, Abs, Sq float64 }

// Average returns the DGSMs, in the input's own units, from the slopes in u at
// the given nodes. It overwrites slopes.
func (m Marginal) Average(slopes, nodes []float64) DGSM {
	scale := 1.0
	if m.log {
		for k, u := range nodes {
			slopes[k] *= m.UnitSlope(u)
		}
	} else {
		scale = m.UnitSlope(0)
	}
	n := float64(len(slopes))
	return DGSM{vec.Sum(slopes) * scale / n, vec.SumAbs(slopes) * scale / n, vec.Dot(slopes, slopes) * scale * scale / n}
}

// energy returns the mean squared slope that the Poincaré constant multiplies.
func (m Marginal) energy(slopes, nodes []float64) float64 {
	if m.stretch == nil {
		return vec.Dot(slopes, slopes) / float64(len(slopes))
	}
	sum := 0.0
	for k, u := range nodes {
		s := slopes[k] * m.stretch(u)
		sum += s * s
	}
	return sum / float64(len(slopes))
}
