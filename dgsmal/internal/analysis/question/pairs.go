package question

import (
	"cmp"
	"context"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Pair is the second-order Sobol index of two inputs: their interaction, without what either does alone or with a third.
type Pair struct {
	Inputs [2]int
	Second Estimate
}

// The search for pairs is among so many inputs, and reports so many.
const pairInputs, mostPairs = 12, 30

// Pairs returns, largest first, the pairs of independent inputs whose index may reach 1%. It can be called once for each Measured.
func (p Plan) Pairs(ctx context.Context, posterior draw.Posterior, measured *Measured) ([]Pair, error) {
	defer func() { measured.blocks = nil }() // they are large, and nothing else needs them
	if p.Copula != nil || measured.blocks == nil {
		return nil, nil
	}
	pairs, err := p.screenPairs(ctx, posterior, measured)
	if err != nil || len(pairs) == 0 {
		return nil, err
	}
	s := sample{draws: make([][]integrals, len(measured.blocks)), typical: make([]integrals, len(measured.blocks)), noise: measured.noise}
	err = parallel.For(ctx, len(s.draws), p.Workers, func(_, batch int) {
		b := measured.blocks[batch].first(blockSize / 2)
		draws, mean := posterior.Draw(batch), posterior.Typical()
		defer draw.Release(draws, mean)
		s.draws[batch], s.typical[batch] = p.interactions(draws, b, pairs, true), p.interactions(mean, b, pairs, true)[0]
	})
	if err != nil {
		return nil, err
	}
	for j := range pairs {
		draws, a, b := s.part(j, firstVariance), measured.Parts[pairs[j].Inputs[0]], measured.Parts[pairs[j].Inputs[1]]
		for k, v := range measured.Variances {
			draws[k] = min(max(draws[k]/max(v, 1e-100), 0), a.Totals[k], b.Totals[k])
		}
		pairs[j].Second = Summary(draws)
	}
	return largestFirst(slices.DeleteFunc(pairs, func(p Pair) bool { return p.Second.Hi < 0.005 })), nil
}

func largestFirst(pairs []Pair) []Pair {
	slices.SortStableFunc(pairs, func(a, b Pair) int { return cmp.Compare(b.Second.Value, a.Second.Value) })
	return pairs
}

// screenPairs bounds the indices by the pairs' total interactions, on a few draws and nodes.
func (p Plan) screenPairs(ctx context.Context, posterior draw.Posterior, measured *Measured) ([]Pair, error) {
	const batches, nodes, least = 6, 32, 0.004
	var inputs []int
	for i, m := range measured.Parts[:len(p.Marginals)] {
		if m.Total.Hi >= 0.01 {
			inputs = append(inputs, i)
		}
	}
	slices.SortStableFunc(inputs, func(a, b int) int { return cmp.Compare(measured.Parts[b].Total.Value, measured.Parts[a].Total.Value) })
	inputs = inputs[:min(len(inputs), pairInputs)]
	slices.Sort(inputs)
	var pairs []Pair
	for k, a := range inputs {
		for _, b := range inputs[k+1:] {
			pairs = append(pairs, Pair{Inputs: [2]int{a, b}})
		}
	}
	found := make([][]integrals, min(batches, len(measured.blocks)))
	err := parallel.For(ctx, len(found), p.Workers, func(_, batch int) {
		found[batch] = p.interactions(posterior.Draw(batch), measured.blocks[batch].first(nodes), pairs, false)
	})
	draws := slices.Concat(found...)
	for j := range pairs {
		for _, draw := range draws {
			pairs[j].Second.Value += draw.parts[j][firstVariance] / (measured.Variance * float64(len(draws)))
		}
	}
	pairs = largestFirst(slices.DeleteFunc(pairs, func(p Pair) bool { return !(p.Second.Value >= least) }))
	return pairs[:min(len(pairs), mostPairs)], err
}

// interactions returns, in the place of each pair's firstVariance, a quarter of the mean product of two mixed
// differences in the pair. If pure, the other inputs are a's in one and b's in the other, which leaves the second-order
// variance. If not, both are a's, which gives Liu and Owen's total interaction.
func (p Plan) interactions(f draw.Functions, b block, pairs []Pair, pure bool) []integrals {
	w := newWalker(f, p.Law, b)
	mixed := func(base vec.Matrix, fromA bool) []vec.Matrix {
		at, alone := w.start(base), map[int]vec.Matrix{}
		swapped := func(inputs ...int) vec.Matrix {
			return w.blended(func(i int) bool { return slices.Contains(inputs, i) != fromA })
		}
		differences := make([]vec.Matrix, len(pairs))
		for j, pair := range pairs {
			for _, i := range pair.Inputs {
				if _, known := alone[i]; !known {
					alone[i] = swapped(i)
				}
			}
			differences[j] = swapped(pair.Inputs[:]...)
			vec.Add(differences[j].Data, differences[j].Data, at.Data)
			for _, i := range pair.Inputs {
				vec.Axpy(differences[j].Data, -1, alone[i].Data)
			}
		}
		return differences
	}
	one := mixed(b.a.U, true)
	other := one
	if pure {
		other = mixed(b.b.U, false)
	}
	all := make([]integrals, f.Len())
	for s := range all {
		all[s].parts = make([][kinds]float64, len(pairs))
		for j := range pairs {
			all[s].parts[j][firstVariance] = meanProduct(one[j].Row(s), other[j].Row(s), b.weights) / 4
		}
	}
	return all
}
