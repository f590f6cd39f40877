package question

import (
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// shareOut estimates Shapley effects as Song, Nelson and Staum do. The inputs are drawn again one
// after another, in random order and given the rest, and each is credited with the variance that it adds.
// Each order serves a few nodes, and is followed by its reverse.
func (p Plan) shareOut(all []integrals, w *walker, atA vec.Matrix) {
	const orders = 16
	var inputs []int
	for i := range p.Marginals {
		if !w.irrelevant([]int{i}) {
			inputs = append(inputs, i)
		}
	}
	rng, size := rand.New(rand.NewPCG(w.block.seed, 0)), atA.Cols/orders
	var sequences [orders][]int
	for o := 0; o < orders; o += 2 {
		// Whatever the functions ignore, they must all see the same orders.
		sequences[o] = slices.DeleteFunc(rng.Perm(len(p.Marginals)), func(i int) bool { return !slices.Contains(inputs, i) })
		sequences[o+1] = slices.Clone(sequences[o])
		slices.Reverse(sequences[o+1])
	}
	soFar := make([][orders]float64, len(all))
	for step := range inputs {
		for o, sequence := range sequences {
			p.Blend(w.next.View(0, o*size, w.next.Rows, size), w.block.a.Part(o*size, size), w.block.b.Part(o*size, size),
				func(i int) bool { return !slices.Contains(sequence[:step+1], i) })
		}
		moved := w.arrive()
		for o, sequence := range sequences {
			var weights []float64
			if w.block.weights != nil {
				weights = w.block.weights[o*size:][:size]
			}
			for s := range all {
				variance := all[s].jansen(atA.Row(s)[o*size:][:size], moved.Row(s)[o*size:], weights)
				all[s].parts[sequence[step]][shapleyVariance] += (variance - soFar[s][o]) / orders
				soFar[s][o] = variance
			}
		}
	}
}
