package law

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"example.com/gsa/dgsmal/internal/vec"
)

// Copula is a Gaussian copula: the normal scores of some inputs are correlated.
type Copula struct {
	correlation vec.Matrix // Σ, of all the inputs
	factor      vec.Matrix // Cholesky's, in its lower triangle
	precision   vec.Matrix // Σ⁻¹
	joined      []bool
}

// NewCopula returns the copula of all the inputs, or false if their matrix is not safely positive definite.
func NewCopula(correlation vec.Matrix) (*Copula, bool) {
	d := correlation.Rows
	c := &Copula{correlation, vec.NewMatrix(d, d), vec.NewMatrix(d, d), make([]bool, d)}
	if copy(c.factor.Data, correlation.Data); !vec.Cholesky(c.factor) {
		return nil, false
	}
	vec.InvertCholesky(c.precision, c.factor)
	var norm, inverseNorm float64
	for i := range d {
		row := correlation.Row(i)
		norm, inverseNorm = max(norm, vec.SumAbs(row)), max(inverseNorm, vec.SumAbs(c.precision.Row(i)))
		c.joined[i] = vec.SumAbs(row[:i])+vec.SumAbs(row[i+1:]) > 0
	}
	if condition := norm * inverseNorm; !(condition <= 1e10) {
		return nil, false
	}
	return c, true
}

// Submatrix returns some rows and columns of a matrix.
func Submatrix(m vec.Matrix, rows, columns []int) vec.Matrix {
	part := vec.NewMatrix(len(rows), len(columns))
	for r, i := range rows {
		from, to := m.Row(i), part.Row(r)
		for c, j := range columns {
			to[c] = from[j]
		}
	}
	return part
}

// Correlation returns that of two different inputs' normal scores.
func (c *Copula) Correlation(i, j int) float64 {
	if !c.Joins(i) {
		return 0
	}
	return c.correlation.Row(i)[j]
}

// Joins reports whether an input is correlated with any other.
func (c *Copula) Joins(input int) bool { return c != nil && c.joined[input] }

// Freedom returns the variance that an input's normal score keeps once all the others are known.
func (c *Copula) Freedom(input int) float64 { return 1 / c.precision.Row(input)[input] }

// chance is the normal CDF, kept from 0 and 1, where quantiles are infinite.
func chance(z float64) float64 {
	return math.Erfc(-min(max(z, -farthest), farthest)/math.Sqrt2) / 2
}

const farthest = 7.5 // normal score

func score(p float64) float64 { return mathext.NormalQuantile(min(max(p, 1e-14), 1-1e-14)) }

// Redraw sets some inputs' rows of dst to a draw given a's values of all the others, made from b.
// Without a copula that is just b's values.
func (l Law) Redraw(dst vec.Matrix, a, b Cloud, inputs []int) {
	if !slices.ContainsFunc(inputs, l.Copula.Joins) {
		for _, i := range inputs {
			copy(dst.Row(i), b.U.Row(i))
		}
		return
	}
	// By Matheron's rule, with the precision P and the inputs g, z_g = z_a,g + P_gg⁻¹ P_g· (z_b − z_a).
	precision, shifts := l.Copula.precision, vec.NewMatrix(len(inputs), dst.Cols)
	for g, i := range inputs {
		vec.AddMulTransVec(shifts.Row(g), 1, b.Z, precision.Row(i))
		vec.AddMulTransVec(shifts.Row(g), -1, a.Z, precision.Row(i))
	}
	factor := Submatrix(precision, inputs, inputs)
	vec.Cholesky(factor) // part of a matrix whose condition NewCopula has checked
	vec.SolveLower(factor, shifts)
	vec.SolveLowerTrans(factor, shifts)
	for g, i := range inputs {
		for k, z := range a.Z.Row(i) {
			dst.Row(i)[k] = l.Marginals[i].quantile(chance(z + shifts.Row(g)[k]))
		}
	}
}

// Learn takes some inputs in order. Each brings a surprise: the part of its normal score that the earlier ones do not
// tell, scaled to a variance of 1. Row k of pulls is how far a unit of the k-th surprise moves the score of each of
// the watched inputs, and row k of changes is b's surprise less a's, at each point.
func (c *Copula) Learn(order, watched []int, a, b Cloud) (pulls, changes vec.Matrix) {
	factor := Submatrix(c.correlation, order, order)
	vec.Cholesky(factor) // as in Redraw
	pulls, changes = Submatrix(c.correlation, order, watched), vec.NewMatrix(len(order), a.Z.Cols)
	for k, i := range order {
		copy(changes.Row(k), b.Z.Row(i))
		vec.Axpy(changes.Row(k), -1, a.Z.Row(i))
	}
	vec.SolveLower(factor, pulls)
	vec.SolveLower(factor, changes)
	return pulls, changes
}

// FromScores returns a function that turns normal scores into u, in place. For a continuous input it
// interpolates in a table, since a quantile can take microseconds.
func (m Marginal) FromScores() func(z []float64) {
	if m.levels > 0 {
		return func(z []float64) {
			for k := range z {
				z[k] = m.quantile(chance(z[k]))
			}
		}
	}
	const cells = 2048
	table := make([]float64, cells+1)
	for k := range table {
		table[k] = m.quantile(chance(farthest * (2*float64(k)/cells - 1)))
	}
	return func(z []float64) {
		for k := range z {
			at := (z[k] + farthest) * (cells / (2 * farthest))
			cell := min(max(int(at), 0), cells-1)
			z[k] = table[cell] + (at-float64(cell))*(table[cell+1]-table[cell])
		}
	}
}
