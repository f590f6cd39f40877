package ensemble

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// Totals returns rough total Sobol indices: the median over the members of those of their means, for independent inputs.
func (e Ensemble) Totals(rng *rand.Rand) []float64 {
	const count = 128
	marginals := e[0].data.Marginals
	d := len(marginals)
	nodes := law.Law{Marginals: slices.Concat(marginals, marginals)}.Nodes(count, rng)
	shares, base, moved := make([][]float64, d), vec.NewMatrix(1, count), vec.NewMatrix(1, count)
	for k := range e {
		f := meanPath(&e[k])
		f.Start(nodes.View(0, 0, d, count))
		f.Values(base)
		variance := max(stat.Variance(base.Row(0), nil), 1e-100)
		for i := range d {
			if f.Ignores(i) {
				shares[i] = append(shares[i], 0)
				continue
			}
			f.Move(i, nodes.Row(d+i))
			f.Values(moved)
			f.Move(i, nodes.Row(i))
			change := moved.Row(0)
			vec.Axpy(change, -1, base.Row(0))
			shares[i] = append(shares[i], vec.Dot(change, change)/(2*count*variance))
		}
	}
	totals := make([]float64, d)
	for i, some := range shares {
		slices.Sort(some)
		totals[i] = some[len(some)/2]
	}
	return totals
}

// leadWithTypical puts first the member whose mean is nearest to the median of all. It stands for them in integrals.
func (e Ensemble) leadWithTypical(rng *rand.Rand) {
	const count = 128
	nodes, values := law.Law{Marginals: e[0].data.Marginals}.Nodes(count, rng), vec.NewMatrix(len(e), count)
	for k := range e {
		f := meanPath(&e[k])
		f.Start(nodes)
		f.Values(values.View(k, 0, 1, count))
	}
	distances, column := make([]float64, len(e)), make([]float64, len(e))
	for c := range count {
		for k := range column {
			column[k] = values.Row(k)[c]
		}
		median := slices.Sorted(slices.Values(column))[len(e)/2]
		for k, value := range column {
			distances[k] += (value - median) * (value - median)
		}
	}
	nearest := floats.MinIdx(distances)
	e[0], e[nearest] = e[nearest], e[0]
}
