package challenge

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A region is a place where an effect could hide: a box in two or three inputs, or a slanting band in two.
type region struct {
	inputs   []int
	from, to []float64
	slant    float64 // of a band, which holds the points with a + slant·b between from and to
}

func (r region) holds(p []float64) bool {
	if len(r.from) < len(r.inputs) {
		along := p[r.inputs[0]] + r.slant*p[r.inputs[1]]
		return r.from[0] <= along && along <= r.to[0]
	}
	for k, j := range r.inputs {
		if p[j] < r.from[k] || p[j] > r.to[k] {
			return false
		}
	}
	return true
}

// drawRegion draws one that has the given share of the space, and involves one of the suspects.
func drawRegion(inputs int, suspects []int, share float64, rng *rand.Rand) region {
	kind, r := rng.IntN(4), region{inputs: []int{suspects[rng.IntN(len(suspects))]}}
	for len(r.inputs) < min(2+kind/3, inputs) {
		// The others are often suspects too: a feature that no run has met hides all its inputs.
		j := rng.IntN(inputs)
		if rng.IntN(2) == 0 {
			j = suspects[rng.IntN(len(suspects))]
		}
		if !slices.Contains(r.inputs, j) {
			r.inputs = append(r.inputs, j)
		}
	}
	rng.Shuffle(len(r.inputs), func(a, b int) { r.inputs[a], r.inputs[b] = r.inputs[b], r.inputs[a] })
	if kind == 0 && inputs > 1 {
		r.slant = 2*rng.Float64() - 1
		from := r.slant/2 + (1-share)*rng.Float64()
		r.from, r.to = []float64{from}, []float64{from + share}
		return r
	}
	logSides, sum := make([]float64, len(r.inputs)), 0.0
	for k := range logSides {
		logSides[k] = 0.5 + rng.Float64()
		sum += logSides[k]
	}
	for _, logSide := range logSides {
		side := math.Pow(share, logSide/sum)
		from := (1 - side) * rng.Float64()
		r.from, r.to = append(r.from, from), append(r.to, from+side)
	}
	return r
}

// holes returns those of so many random regions that no run has entered.
func holes(runs [][]float64, inputs int, suspects []int, count int, share func() float64, rng *rand.Rand) (empty []region) {
	for range count {
		if r := drawRegion(inputs, suspects, share(), rng); !slices.ContainsFunc(runs, r.holds) {
			empty = append(empty, r)
		}
	}
	return empty
}

// A Tail is an end at which an input has no bound. Its last percent reaches far, and can hold much of the variance.
type Tail struct {
	Input int
	High  bool
}

// tailHoles returns the regions, each a tail with half of another input, that no run has entered. That other input may mask the tail.
func tailHoles(runs [][]float64, inputs int, tails []Tail, count int, rng *rand.Rand) (empty []region) {
	const depth = 0.015
	for k := 0; k < count && len(tails) > 0; k++ {
		tail, half := tails[k%len(tails)], float64(rng.IntN(2))/2
		r := region{inputs: []int{tail.Input, rng.IntN(inputs)}, from: []float64{0, half}, to: []float64{depth, half + 0.5}}
		if tail.High {
			r.from[0], r.to[0] = 1-depth, 1
		}
		if r.inputs[0] != r.inputs[1] && !slices.ContainsFunc(runs, r.holds) {
			empty = append(empty, r)
		}
	}
	return empty
}

// BlindSpot returns the share of the space that a region involving a suspect must have, for nine in ten of such regions to hold a run.
func BlindSpot(runs [][]float64, suspects []int) float64 {
	const regions = 400
	rng, share := rand.New(rand.NewPCG(1, 1)), 0.002
	for share < 0.5 && 10*len(holes(runs, len(runs[0]), suspects, regions, func() float64 { return share }, rng)) > regions {
		share *= 1.15
	}
	return share
}
