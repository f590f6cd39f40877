// Package law holds the inputs' distribution, and their coordinates on the unit cube. Every room works in those.
package law

import (
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/numeric/sobol"
	"example.com/gsa/dgsmal/internal/vec"
)

// Law is the joint distribution of the inputs.
type Law struct {
	Marginals []Marginal
	Copula    *Copula // nil if they are independent
}

// place turns independent probabilities into a point of the unit cube, in place.
// With a copula, it leaves the normal scores in z.
func (l Law) place(p, z []float64) []float64 {
	for i := range z {
		z[i] = score(p[i])
	}
	for i := len(z) - 1; i >= 0; i-- {
		if l.Copula.Joins(i) {
			z[i] = vec.Dot(l.Copula.factor.Row(i)[:i+1], z)
			p[i] = chance(z[i])
		}
	}
	for i, m := range l.Marginals {
		p[i] = m.quantile(p[i])
	}
	return p
}

// scores returns the number of normal scores that a point has.
func (l Law) scores() int {
	if l.Copula == nil {
		return 0
	}
	return len(l.Marginals)
}

// Place takes a point of a design, given as independent probabilities, to the unit cube.
func (l Law) Place(probabilities []float64) []float64 {
	return l.place(slices.Clone(probabilities), make([]float64, l.scores()))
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
