// Package law holds the inputs' distribution, and their coordinates on the unit cube. Every room works in those.
package law

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"example.com/gsa/dgsmal/internal/numeric/sobol"
	"example.com/gsa/dgsmal/internal/vec"
)

// Law is the joint distribution of the inputs.
type Law struct {
	Marginals []Marginal
	Copula    *Copula // nil if they are independent
}

// Copula is a Gaussian copula: the normal scores of some inputs are correlated.
type Copula struct {
	inputs      []int
	correlation *mat.SymDense
	factor      mat.TriDense
}

// NewCopula returns the copula of some inputs, or false if the matrix is not positive definite.
func NewCopula(inputs []int, correlation *mat.SymDense) (*Copula, bool) {
	c := &Copula{inputs: inputs, correlation: correlation}
	var chol mat.Cholesky
	if !chol.Factorize(correlation) || chol.Cond() > 1e10 {
		return nil, false
	}
	chol.LTo(&c.factor)
	return c, true
}

// Correlation returns that of two inputs' normal scores.
func (c *Copula) Correlation(i, j int) float64 {
	if c != nil {
		if a, b := slices.Index(c.inputs, i), slices.Index(c.inputs, j); a >= 0 && b >= 0 {
			return c.correlation.At(a, b)
		}
	}
	return 0
}

// Joins reports whether an input is one of the copula's.
func (c *Copula) Joins(input int) bool { return c != nil && slices.Contains(c.inputs, input) }

// chance is the normal CDF, kept from 0 and 1, where quantiles are infinite.
func chance(z float64) float64 { return math.Erfc(-min(max(z, -7.5), 7.5)/math.Sqrt2) / 2 }

func score(p float64) float64 { return mathext.NormalQuantile(min(max(p, 1e-14), 1-1e-14)) }

// place turns independent probabilities into a point of the unit cube, in place.
// It leaves the normal scores of the copula's inputs in z.
func (l Law) place(p, z []float64) []float64 {
	if c := l.Copula; c != nil {
		for a, i := range c.inputs {
			z[a] = score(p[i])
		}
		for a := len(c.inputs) - 1; a >= 0; a-- {
			z[a] = vec.Dot(c.factor.RawTriangular().Data[a*len(z):][:a+1], z)
			p[c.inputs[a]] = chance(z[a])
		}
	}
	for i, m := range l.Marginals {
		p[i] = m.quantile(p[i])
	}
	return p
}

func (l Law) joined() int {
	if l.Copula == nil {
		return 0
	}
	return len(l.Copula.inputs)
}

// Place takes a point of a design, given as independent probabilities, to the unit cube.
func (l Law) Place(probabilities []float64) []float64 {
	return l.place(slices.Clone(probabilities), make([]float64, l.joined()))
}

// Nodes returns count scrambled Sobol points that follow the law, in unit coordinates, with one row per input.
func (l Law) Nodes(count int, rng *rand.Rand) vec.Matrix {
	nodes, sequence, point := l.NewCloud(count), sobol.New(len(l.Marginals), rng), make([]float64, len(l.Marginals))
	for k := range count {
		nodes.Set(k, l, sequence.Next(point))
	}
	return nodes.U
}

// Points returns the same points as [Law.Nodes], one slice each.
func (l Law) Points(count int, rng *rand.Rand) [][]float64 {
	sequence, points := sobol.New(len(l.Marginals), rng), make([][]float64, count)
	for k := range points {
		points[k] = l.Place(sequence.Next(make([]float64, len(l.Marginals))))
	}
	return points
}

// Chances returns points of the unit cube as each input's own probabilities.
func (l Law) Chances(points [][]float64) [][]float64 {
	chances, column := make([][]float64, len(points)), make([]float64, len(points))
	for i, m := range l.Marginals {
		for p, u := range points {
			column[p] = u[i]
		}
		for p, chance := range m.Chances(column) {
			chances[p] = append(chances[p], chance)
		}
	}
	return chances
}
