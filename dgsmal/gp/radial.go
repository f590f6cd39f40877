package gp

import "example.com/gsa/dgsmal/internal/vec"

// radial evaluates RBF or Matern52 between the data and many points at once. With z the
// points centred and divided by the lengthscales, the squared distances are one matrix
// product, of rows (−2z, |z|², 1) with columns (z, 1, |z|²). That is several times faster
// than Kernel.Rows, at the price of a rounding error that grows with |z|².
type radial struct {
	matern   bool
	variance float64
	center   []float64
	scales   []float64 // reciprocal lengthscales

	left, right  Matrix
	ones         int    // the width for which right has its row of ones
	value, decay Matrix // a row per data point; decay is −2 ∂k/∂(r²), which for RBF is value
}

// maxNorm is the largest |z|² at which radial is still good to about twelve digits.
const maxNorm = 1e4

func newRadial(data Matrix, matern bool) *radial {
	k := &radial{matern: matern, center: make([]float64, data.Rows), scales: make([]float64, data.Rows)}
	for i := range k.center {
		k.center[i] = vec.Sum(data.Row(i)) / float64(data.Cols)
	}
	return k
}

// asRadial returns the process's kernel as a radial with its data set, or nil if it is of
// another kind or would lose too many digits.
func (g *GP) asRadial() *radial {
	var kernel RBF
	matern := false
	switch k := g.kernel.(type) {
	case RBF:
		kernel = k
	case Matern52:
		kernel, matern = RBF(k), true
	default:
		return nil
	}
	if g.Len() == 0 {
		return nil
	}
	k := newRadial(g.points, matern)
	k.variance = kernel.Variance
	for i, l := range kernel.Lengthscales {
		k.scales[i] = 1 / l
	}
	k.setData(g.points)
	for _, norm := range k.right.Row(g.Dim() + 1) {
		if !(norm <= maxNorm) {
			return nil
		}
	}
	return k
}

// setPoints sets right.
func (k *radial) setPoints(points Matrix) {
	d := points.Rows
	k.right.Resize(d+2, points.Cols)
	ones, z := k.right.Row(d), k.right.View(0, 0, d, points.Cols)
	if points.Cols != k.ones {
		for c := range ones {
			ones[c] = 1
		}
		k.ones = points.Cols
	}
	vec.MulDiffRows(&z, ones, &points, k.center, k.scales)
	vec.ColumnDots(k.right.Row(d+1), &z, &z)
}

// setData sets left, and right as setPoints does.
func (k *radial) setData(data Matrix) {
	d := data.Rows
	k.setPoints(data)
	k.left.Resize(data.Cols, d+2)
	for p, norm := range k.right.Row(d + 1) {
		row := k.left.Row(p)
		for i := range d {
			row[i] = -2 * k.right.Data[i*data.Cols+p]
		}
		row[d], row[d+1] = norm, 1
	}
}

// evaluate sets value and decay for the last points.
func (k *radial) evaluate() {
	k.value.Resize(k.left.Rows, k.right.Cols)
	r := k.value.Data
	vec.MatMul(&k.value, &k.left, &k.right)
	if !k.matern {
		vec.PolyExp(r, r, 0.5, 0, k.variance, 0, 0)
		k.decay = k.value
		return
	}
	vec.AbsDiff(r, r, 0) // rounding can leave a zero just negative
	k.decay.Resize(k.value.Rows, k.value.Cols)
	vec.Sqrt(r, r)
	kernel := Matern52{Variance: k.variance}
	kernel.decay(k.decay.Data, r)
	kernel.value(r, r)
}
