package challenge

import (
	"math"
	"math/rand/v2"
)

// Corners returns runs near corners of the inputs' space, where thresholds are
// crossed and limits are reached. Up to three inputs get all their corners. More
// get a Plackett-Burman design of 12 runs, in which any three of eleven inputs
// meet in all eight ways. Further inputs take that design again, with its rows
// shuffled, so that no two inputs move alike.
func Corners(inputs int, rng *rand.Rand) [][]float64 {
	columns := factorial(inputs)
	if inputs > 3 {
		columns = plackettBurman(inputs, rng)
	}
	points := make([][]float64, len(columns[0]))
	for _, j := range rng.Perm(inputs) {
		flip, half := rng.IntN(2) == 0, len(points)/2
		strata := map[bool][]int{false: rng.Perm(half), true: rng.Perm(half)}
		for p, high := range columns[j] {
			depth := (float64(strata[high][0]) + rng.Float64()) / float64(half)
			points[p], strata[high] = append(points[p], NearEnd(high != flip, depth)), strata[high][1:]
		}
	}
	rng.Shuffle(len(points), func(a, b int) { points[a], points[b] = points[b], points[a] })
	return points
}

// NearEnd returns a probability in the outer fifth at one end, for a depth from 0 to 1.
// It is never on the bound, where many simulators fail. Even depths crowd toward
// the end, to enter thin regions, and still differ enough to show curvature.
func NearEnd(high bool, depth float64) float64 {
	depth = 0.012 + 0.19*depth*depth
	if high {
		return 1 - depth
	}
	return depth
}

func factorial(inputs int) (columns [][]bool) {
	for j := range min(inputs, 3) {
		column := make([]bool, 1<<min(inputs, 3))
		for p := range column {
			column[p] = p>>j&1 == 1
		}
		columns = append(columns, column)
	}
	return columns
}

func plackettBurman(inputs int, rng *rand.Rand) (columns [][]bool) {
	const generator, tries = "++-+++---+-", 20
	for len(columns) < inputs {
		var best [][]bool
		least := math.Inf(1)
		for range tries {
			block, rows := make([][]bool, min(len(generator), inputs-len(columns))), rng.Perm(len(generator)+1)
			for j, shift := range rng.Perm(len(generator))[:len(block)] {
				for _, row := range rows {
					block[j] = append(block[j], row < len(generator) && generator[(row+shift)%len(generator)] == '+')
				}
			}
			if alike := likeness(block, columns); alike < least {
				best, least = block, alike
			}
		}
		columns = append(columns, best...)
	}
	return columns
}

// likeness grows steeply with the correlations between the columns of a and those of b.
func likeness(a, b [][]bool) (sum float64) {
	for _, x := range a {
		for _, y := range b {
			agree := -len(x) / 2
			for p := range x {
				if x[p] == y[p] {
					agree++
				}
			}
			square := float64(agree * agree)
			sum += square * square * square
		}
	}
	return sum
}
