package gp

import (
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// Posterior is the normal distribution of f and of its slopes ∂f/∂x_i at one point.
//
// Let K be the covariance matrix of the observations y, noise included, m the prior mean, and k the covariances of
// f or a slope with them. Its mean is then its prior's plus kᵀK⁻¹(y − m), and its variance its prior's less kᵀK⁻¹k.
type Posterior struct {
	Mean, Variance           float64   // of f, without noise
	SlopeMean, SlopeVariance []float64 // one per input
	Covariance               []float64 // of f with each slope
}

// At returns the posterior at x, in O(n²d). Loops that must not allocate use [Local].
func (g *GP) At(x []float64) Posterior {
	local := g.Local(0)
	m := local.At(x)
	return Posterior{
		Mean: m.Mean[0], Variance: m.Variance[0],
		SlopeMean: m.Mean[1:], SlopeVariance: m.Variance[1:], Covariance: local.covariance[1:],
	}
}

// LookAhead returns what the posterior would become if the value y were observed at its
// point, with the variance noise. Only the means depend on y.
func (p Posterior) LookAhead(y, noise float64) Posterior {
	total := p.Variance + noise
	next := Posterior{
		Mean: p.Mean + p.Variance/total*(y-p.Mean), Variance: p.Variance * noise / total,
		SlopeMean: slices.Clone(p.SlopeMean), SlopeVariance: slices.Clone(p.SlopeVariance),
		Covariance: make([]float64, len(p.Covariance)),
	}
	for i, c := range p.Covariance {
		next.SlopeMean[i] += c / total * (y - p.Mean)
		next.SlopeVariance[i] = max(0, p.SlopeVariance[i]-c*c/total)
		next.Covariance[i] = c * noise / total
	}
	return next
}

// Predict returns the posterior mean and variance of f, without noise, at each point.
func (g *GP) Predict(points [][]float64) (means, variances []float64) {
	means, variances = make([]float64, 0, len(points)), make([]float64, 0, len(points))
	local := g.LocalValue(0)
	for block := range slices.Chunk(points, local.BlockSize()) {
		m := local.Block(block)
		means, variances = append(means, m.Mean...), append(variances, m.Variance...)
	}
	return means, variances
}

// Means resizes dst to 1+d rows and fills it with posterior means at the columns of nodes:
// of f in row 0, and of ∂f/∂x_i in row 1+i. Each node costs O(nd).
func (g *GP) Means(dst *Matrix, nodes Matrix) {
	d := g.Dim()
	if nodes.Rows != d {
		panic("gp: the nodes must have one row per input")
	}
	dst.Resize(1+d, nodes.Cols)
	fill, width := g.meansByRows(), blockWidth(3*d+2, firstCache)
	if k := g.asRadial(); k != nil {
		fill, width = g.meansByProducts(k), blockWidth(g.Len()+2*d, firstCache)
	}
	for start := 0; start < nodes.Cols; start += width {
		m := min(width, nodes.Cols-start)
		fill(dst.View(0, start, 1+d, m), nodes.View(0, start, d, m))
	}
	for c := range nodes.Cols {
		dst.Data[c] += g.mean
	}
}

// meansByRows returns a function that sets a block to the means, less the prior's.
func (g *GP) meansByRows() func(block, nodes Matrix) {
	var rows, sum, scratch Matrix
	return func(block, nodes Matrix) {
		rows.Resize(block.Rows, block.Cols)
		sum.Resize(block.Rows, block.Cols)
		clear(sum.Data)
		for p, x := range g.x {
			g.kernel.Rows(rows, x, nodes, &scratch)
			vec.Axpy(sum.Data, g.weights[p], rows.Data)
		}
		copy(block.Row(0), sum.Row(0))
		// Rows differentiated in the data point; a slope at the node has the other sign.
		for q := 1; q < block.Rows; q++ {
			vec.Scale(block.Row(q), -1, sum.Row(q))
		}
	}
}

// meansByProducts is meansByRows for a radial kernel, where slope i at the node x is
// scale_i Σ weight_p z_ip decay_p − scale_i² (x_i − center_i) Σ weight_p decay_p.
func (g *GP) meansByProducts(k *radial) func(block, nodes Matrix) {
	d := g.Dim()
	weighted, pulls := vec.NewMatrix(1+d, g.Len()), make([]float64, d)
	copy(weighted.Row(0), g.weights)
	for i, scale := range k.scales {
		vec.MulDiff(weighted.Row(1+i), g.weights, k.right.Row(i), 0, scale)
		pulls[i] = -scale * scale
	}
	return func(block, nodes Matrix) {
		k.setPoints(nodes)
		k.evaluate()
		vec.MatMul(&block, &weighted, &k.decay)
		var slopes Matrix
		value := block.Row(0)
		vec.AddMulDiffRows(viewSlopes(&slopes, &block), value, &nodes, k.center, pulls)
		if k.matern {
			clear(value)
			vec.AddMulTransVec(value, 1, k.value, g.weights)
		}
	}
}

// Cache sizes that most processors reach, in float64s.
const (
	firstCache  = 4 << 10
	secondCache = 16 << 10
)

// blockWidth returns how many points to work on at once, if each takes perPoint numbers:
// what fits the cache, but enough to fill vector registers. Elementwise routines work
// in 16s and products in 12s.
func blockWidth(perPoint, cache int) int {
	return 48 * min(max(cache/max(perPoint, 1)/48, 1), 4)
}
