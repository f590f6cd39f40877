package population

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
)

// The truths have points of their own, from a lattice sequence, and so share nothing with the library's integrals.
const (
	coordinates  = 2 * 40 // two for each input
	fewestPoints = 1 << 12
	mostPoints   = 1 << 17
)

// A coordinate of point k is the fraction of φ(k)·step + shift, where φ mirrors k's bits about the binary point.
type coordinate struct{ step, shift uint32 }

func (c coordinate) at(k int) float64 {
	return (float64(bits.Reverse32(uint32(k))*c.step+c.shift) + 0.5) / (1 << 32)
}

// lattice fills p with point k. Folding each coordinate suits the rule to functions that are not periodic.
func lattice(k int, p []float64) {
	for j, c := range generator()[:len(p)] {
		p[j] = 1 - math.Abs(2*c.at(k)-1)
	}
}

// generator takes each step in turn as the best of some random ones. Over n points, the squared worst-case
// error is mean Π (1 + weight·B₂(x)) − 1, with B₂(x) = x² − x + 1/6. Its product over the doublings of n is minimised.
var generator = sync.OnceValue(func() (chosen []coordinate) {
	rng := rand.New(rand.NewPCG(1, 1))
	products := slices.Repeat([]float64{1}, mostPoints)
	for j := range coordinates {
		weight := 3 / (1 + float64(j)/4)
		factor := func(c coordinate, k int) float64 { x := c.at(k); return 1 + weight*(x*x-x+1.0/6) }
		best, lowest := coordinate{}, math.Inf(1)
		for range 4 + 128/(j+4) {
			c, sum, score := coordinate{step: rng.Uint32() | 1}, 0.0, 1.0
			for k, product := range products {
				if sum += product*factor(c, k) - 1; k&(k+1) == 0 && k+1 >= fewestPoints {
					score *= sum
				}
			}
			if score < lowest {
				best, lowest = c, score
			}
		}
		for k := range products {
			products[k] *= factor(best, k)
		}
		chosen = append(chosen, coordinate{best.step, rng.Uint32()})
	}
	return chosen
})
