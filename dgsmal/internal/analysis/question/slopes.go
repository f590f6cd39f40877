package question

import (
	"math"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// DGSMsOf returns one input's DGSMs, with no intervals, from one function's slopes in u at the nodes. It overwrites slopes.
func DGSMsOf(m law.Marginal, slopes, nodes []float64) (of Measures) {
	vec.Mul(slopes, slopes, m.UnitSlopes(nodes))
	of.Raw.Value, of.Abs.Value, of.Sq.Value = average(slopes, nil)
	return of
}

// average overwrites slopes.
func average(slopes, weights []float64) (raw, abs, sq float64) {
	n, sq := float64(len(slopes)), meanProduct(slopes, slopes, weights)
	if weights != nil {
		vec.Mul(slopes, slopes, weights)
	}
	return vec.Sum(slopes) / n, vec.SumAbs(slopes) / n, sq
}

// meanProduct returns the mean of x·y, under weights of mean 1 unless they are nil.
func meanProduct(x, y, weights []float64) float64 {
	if weights == nil {
		return vec.Dot(x, y) / float64(len(x))
	}
	sum := 0.0
	for k, w := range weights {
		sum += w * x[k] * y[k]
	}
	return sum / float64(len(x))
}

// slopesOf sets dst to the functions' slopes in input i's u. They must stand at the nodes, and are left there.
// A discrete input's slope is a change from the node's own level, so that it follows a copula: for a whole number to a
// neighbour, and for a choice to any other level. phase, from 0 to 1, picks among those; it must be random for a true mean.
func slopesOf(m law.Marginal, dst vec.Matrix, f draw.Functions, i int, nodes []float64, phase float64) {
	if m.Levels() == 0 {
		f.Slopes(dst, i)
		return
	}
	steps := float64(m.Levels() - 1)
	from, to := make([]float64, len(nodes)), make([]float64, len(nodes))
	for k, u := range nodes {
		// The golden ratio spreads the picks evenly over the nodes.
		_, fraction := math.Modf(phase + math.Phi*float64(k))
		level, pick := math.Round(u*steps), math.Floor(fraction*steps)
		switch {
		case m.Unordered():
			from[k], to[k] = u, math.Mod(level+1+pick, steps+1)/steps
		case pick < level: // down with the chance level/steps, which makes all steps equally likely
			from[k], to[k] = (level-1)/steps, u
		default:
			from[k], to[k] = u, (level+1)/steps
		}
	}
	before := vec.NewMatrix(dst.Rows, dst.Cols)
	f.Move(i, from)
	f.Values(before)
	f.Move(i, to)
	f.Values(dst)
	f.Move(i, nodes)
	for s := range dst.Rows {
		vec.Axpy(dst.Row(s), -1, before.Row(s))
		vec.Scale(dst.Row(s), steps, dst.Row(s))
	}
}
