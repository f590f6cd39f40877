package runs

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/law"
)

func TestPatchesHoldAboutTheirShare(t *testing.T) {
	inputs := law.Law{Marginals: []law.Marginal{law.Uniform(0, 1), law.Normal(0, 1), law.LogUniform(1, 9), law.Choice(4), law.Uniform(0, 1)}}
	rng := rand.New(rand.NewPCG(1, 1))
	const points, share = 4096, 0.05
	p := NewPatches(inputs, inputs.Points(points, rng))
	for k := range 200 {
		patch, held := p.Draw(share, []int{k % 5}, rng), 0.0
		for _, inside := range p.Inside(patch) {
			if inside {
				held++
			}
		}
		if want := share; len(patch) == 1 && patch[0].inputs[0] == 3 { // a whole level
			if held/points != 0.25 {
				t.Errorf("a level of four holds %.3f", held/points)
			}
		} else if math.Abs(held/points/want-1) > 0.45 {
			t.Errorf("%v holds %.3f", patch, held/points)
		}
	}
}

func TestMoreRunsLeaveASmallerBlindSpot(t *testing.T) {
	inputs := law.Law{Marginals: slices.Repeat([]law.Marginal{law.Uniform(0, 1)}, 6)}
	for _, n := range []int{30, 300} {
		// n random points all miss a share p with the chance e^(−np), which is a tenth at p = 2.3/n. Sobol points do a little better.
		if got := BlindSpot(inputs, inputs.Points(n, rand.New(rand.NewPCG(1, 1))), []int{0}) * float64(n); got < 1 || got > 2.7 {
			t.Errorf("%d runs leave a blind spot of %.2f/n", n, got)
		}
	}
}
