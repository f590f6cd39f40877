package challenge

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Choice is an input with over two levels in no order. It has no ends: any level may be the extreme one.
type Choice struct{ Input, Levels int }

// DealLevels gives each choice's levels in turn to the corners. Corners that share
// a level are made as unlike as can be, so that each level meets the other inputs' ends.
func DealLevels(corners [][]float64, choices []Choice, rng *rand.Rand) {
	const swaps = 300
	n, sides := len(corners), slices.Repeat([]int{2}, len(corners[0]))
	for _, c := range choices {
		sides[c.Input] = 0
	}
	for _, c := range choices {
		for p, place := range rng.Perm(n) {
			corners[p][c.Input] = (float64(place) + 0.5) / float64(n)
		}
		alike := agreements(corners, sides)
		least := c.waste(corners, alike)
		for range swaps {
			a, b := &corners[rng.IntN(n)][c.Input], &corners[rng.IntN(n)][c.Input]
			*a, *b = *b, *a
			if waste := c.waste(corners, alike); waste <= least {
				least = waste
			} else {
				*a, *b = *b, *a
			}
		}
		sides[c.Input] = c.Levels
	}
}

// agreements counts, for each two corners, the inputs in which they are on the same side. An input with no sides is left out.
func agreements(corners [][]float64, sides []int) [][]int {
	alike := make([][]int, len(corners))
	for p, a := range corners {
		alike[p] = make([]int, p)
		for q, b := range corners[:p] {
			for j, n := range sides {
				if n > 0 && int(a[j]*float64(n)) == int(b[j]*float64(n)) {
					alike[p][q]++
				}
			}
		}
	}
	return alike
}

// waste counts the sides, and the pairs of sides, that corners of one level visit twice.
func (c Choice) waste(corners [][]float64, alike [][]int) (sum int) {
	level := func(p int) int { return int(corners[p][c.Input] * float64(c.Levels)) }
	for p, row := range alike {
		for q, same := range row {
			if level(p) == level(q) {
				sum += same * same
			}
		}
	}
	return sum
}

// levelHoles returns the regions, each one level of a choice with an end of one or two other
// inputs, that no run has entered. The corners are too few to put each level at all those ends.
func levelHoles(runs [][]float64, g Gaps, count int, share func() float64, rng *rand.Rand) (empty []region) {
	for k := 0; k < count && len(g.Choices) > 0; k++ {
		choice := g.Choices[k%len(g.Choices)]
		level, levels := float64(rng.IntN(choice.Levels)), float64(choice.Levels)
		r := region{inputs: []int{choice.Input}, from: []float64{level / levels}, to: []float64{(level + 1) / levels}}
		others := 1 + rng.IntN(2)
		side := math.Pow(min(0.7*share()*levels, 0.5), 1/float64(others)) // an end is worth entering even if it is small
		for range others {
			from := float64(rng.IntN(2)) * (1 - side)
			r.inputs, r.from, r.to = append(r.inputs, rng.IntN(len(g.Values))), append(r.from, from), append(r.to, from+side)
		}
		distinct := len(slices.Compact(slices.Sorted(slices.Values(r.inputs)))) == len(r.inputs)
		suspect := slices.ContainsFunc(r.inputs, func(j int) bool { return slices.Contains(g.Suspects, j) })
		if distinct && suspect && !slices.ContainsFunc(runs, r.holds) {
			empty = append(empty, r)
		}
	}
	return empty
}
