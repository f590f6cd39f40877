package runs

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// A Patch is a place where an effect could hide. Each of its sides holds a discrete input at one level, or a mix of a few inputs within
// a range, so it lies beyond a front, in a corner, along a band or on an island.
type Patch []side

type side struct {
	inputs   []int
	weights  []float64
	from, to float64
}

// Patches draws patches, and tells which of some points they hold.
type Patches struct {
	inputs []law.Marginal
	scores vec.Matrix // the points' normal scores, in which a mix is normal too
	mix    []float64
	inside []bool
}

// NewPatches is given points of the unit cube.
func NewPatches(inputs law.Law, points [][]float64) *Patches {
	p := &Patches{inputs: inputs.Marginals, scores: gp.Columns(inputs.Chances(points)), mix: make([]float64, len(points)), inside: make([]bool, len(points))}
	for k, chance := range p.scores.Data {
		p.scores.Data[k] = score(chance)
	}
	return p
}

func score(chance float64) float64 { return mathext.NormalQuantile(min(max(chance, 0.002), 0.998)) }

// Draw returns a patch of one to four inputs: a suspect, and others of which half are suspects too. It holds about that share of the space if they are independent.
func (p *Patches) Draw(share float64, suspects []int, rng *rand.Rand) (patch Patch) {
	used := []int{suspects[rng.IntN(len(suspects))]}
	for count := min([]int{1, 2, 2, 2, 3, 3, 3, 4}[rng.IntN(8)], len(p.inputs)); len(used) < count; {
		j := rng.IntN(len(p.inputs))
		if rng.IntN(2) == 0 { // a feature that no run has met hides all its inputs
			j = suspects[rng.IntN(len(suspects))]
		}
		if !slices.Contains(used, j) {
			used = append(used, j)
		}
	}
	var mixes [][]int
	for _, j := range used {
		if levels := p.inputs[j].Levels(); p.inputs[j].Unordered() || 0 < levels && levels <= 8 { // a range could fall between two of those
			level := score(p.inputs[j].Chances([]float64{p.inputs[j].Quantile(rng.Float64())})[0])
			patch = append(patch, side{[]int{j}, []float64{1}, level, level})
			share *= float64(levels)
		} else if last := len(mixes) - 1; last >= 0 && rng.IntN(2) == 0 {
			mixes[last] = append(mixes[last], j)
		} else {
			mixes = append(mixes, []int{j})
		}
	}
	part, enclosed := min(math.Pow(share, 1/float64(len(mixes))), 0.5), rng.Float64() < 0.4
	for _, mix := range mixes {
		below := 0.0
		if enclosed {
			below = (1 - part) * rng.Float64()
		}
		patch = append(patch, newSide(mix, below, part, rng))
	}
	return patch
}

// newSide returns one that holds a part of a random mix's probability, with so much below it.
func newSide(inputs []int, below, part float64, rng *rand.Rand) side {
	s := side{inputs: inputs, from: mathext.NormalQuantile(below), to: mathext.NormalQuantile(min(below+part, 1))}
	for range inputs {
		s.weights = append(s.weights, (0.4+0.6*rng.Float64())*float64(2*rng.IntN(2)-1))
	}
	floats.Scale(1/floats.Norm(s.weights, 2), s.weights)
	return s
}

// Inside says which of the points a patch holds. The next call overwrites that.
func (p *Patches) Inside(patch Patch) []bool {
	inside, mix := p.inside, p.mix
	for k, s := range patch {
		clear(mix)
		for n, j := range s.inputs {
			vec.Axpy(mix, s.weights[n], p.scores.Row(j))
		}
		for point, z := range mix {
			inside[point] = (k == 0 || inside[point]) && s.from <= z && z <= s.to
		}
	}
	return inside
}

// BlindSpot returns the share of the space that a patch involving a suspect must have, for nine in ten of such patches to hold one of the points.
func BlindSpot(inputs law.Law, points [][]float64, suspects []int) float64 {
	const patches = 400
	p, rng := NewPatches(inputs, points), rand.New(rand.NewPCG(1, 1))
	for share := 0.002; ; share *= 1.15 {
		empty := 0
		for k := 0; k < patches && 10*empty <= patches; k++ {
			if !slices.Contains(p.Inside(p.Draw(share, suspects, rng)), true) {
				empty++
			}
		}
		if 10*empty <= patches || share >= 0.5 {
			return share
		}
	}
}
