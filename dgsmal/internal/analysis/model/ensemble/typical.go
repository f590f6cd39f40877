package ensemble

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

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
