package challenge

import "math/rand/v2"

// Gaps says what a filler is to look for.
type Gaps struct {
	Values   [][]float64 // what each input may be
	Suspects []int       // the inputs that seem negligible
	Tails    []Tail
	Choices  []Choice
	// Unmet holds pairs of levels, by input, that no run has had together. If there are any, the filler takes one.
	Unmet []map[int]float64
}

// Fill returns the point that enters most of the regions that no run has.
func Fill(runs [][]float64, g Gaps, rng *rand.Rand) []float64 {
	const starts, passes = 8, 2
	empty := g.holes(runs, rng)
	byInput := make([][]region, len(g.Values))
	for _, r := range empty {
		for _, j := range r.inputs {
			byInput[j] = append(byInput[j], r)
		}
	}
	var best []float64
	most := -1
	for range starts {
		point, held := g.start(rng)
		for step := range passes * len(point) {
			j := step % len(point)
			if _, is := held[j]; is {
				continue
			}
			kept, entered := point[j], count(byInput[j], point)
			for _, point[j] = range g.Values[j] {
				if n := count(byInput[j], point); n > entered {
					kept, entered = point[j], n
				}
			}
			point[j] = kept
		}
		if n := count(empty, point); n > most {
			best, most = point, n
		}
	}
	return best
}

func (g Gaps) holes(runs [][]float64, rng *rand.Rand) []region {
	const regions = 3000
	size := min(1, 35/float64(len(runs)+1)) // more runs leave only smaller holes
	share := func() float64 { return size * (0.03 + 0.06*rng.Float64()) }
	empty := holes(runs, len(g.Values), g.Suspects, regions, share, rng)
	empty = append(empty, levelHoles(runs, g, 2*regions, share, rng)...)
	return append(empty, tailHoles(runs, len(g.Values), g.Tails, regions*len(g.Tails)/(10*len(g.Suspects)), rng)...)
}

// start returns a random point, and the pair of levels in it that must stay.
func (g Gaps) start(rng *rand.Rand) (point []float64, held map[int]float64) {
	for _, some := range g.Values {
		point = append(point, some[rng.IntN(len(some))])
	}
	if len(g.Unmet) > 0 {
		held = g.Unmet[rng.IntN(len(g.Unmet))]
	}
	for j, p := range held {
		point[j] = p
	}
	return point, held
}

func count(regions []region, point []float64) (n int) {
	for _, r := range regions {
		if r.holds(point) {
			n++
		}
	}
	return n
}
