package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/vec"
)

// fromThePrior returns n runs of a function that is drawn from the model's own prior, with no warp of the output, and one more.
func fromThePrior(n int, rng *rand.Rand) (data Data, x []float64, y float64) {
	all := wavyData(n+1, rng)
	for {
		h := drawHyper(&all, rng)
		h.output, h.noisy = outputHyper{}, false
		c := startChain(&all, h, rng)
		white := make([]float64, n+1)
		for row, p := range c.order {
			white[row] = rng.NormFloat64()
			all.Y[p] = vec.Dot(c.chol.Row(row)[:row+1], white)
		}
		lowest, span := floats.Min(all.Y[:n]), floats.Max(all.Y[:n])-floats.Min(all.Y[:n])
		if !math.IsInf(c.logLikelihood, -1) && span > 0.01 { // and not constant
			floats.AddConst(-lowest, all.Y)
			floats.Scale(1/span, all.Y)
			return Data{X: all.X[:n], Y: all.Y[:n], Marginals: all.Marginals}, all.X[n], all.Y[n]
		}
		all = wavyData(n+1, rng)
	}
}

// Simulation-based calibration: if the sampler is right, the truth's rank among the posterior's draws is uniform.
func TestTheTruthsRankAmongTheDrawsIsUniform(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical test")
	}
	const trials, bins = 200, 5
	rng, counts := rand.New(rand.NewPCG(9, 9)), make([]float64, bins)
	for trial := range trials {
		data, x, truth := fromThePrior(12, rng)
		e, err := Sample(t.Context(), data, quick, uint64(trial), 1)
		if err != nil {
			t.Fatal(err)
		}
		posterior, below, count := sketch{e}.Posterior(uint64(trial)), 0, 1
		for batch := range posterior.Batches() {
			for _, y := range draw.Evaluate(posterior.Draw(batch), gp.Columns([][]float64{x})).Data {
				if count++; y < truth {
					below++
				}
			}
		}
		counts[bins*below/count]++
	}
	// Chance takes χ² with four degrees of freedom past 13.3 once in a hundred times.
	if chi2 := stat.ChiSquare(counts, slices.Repeat([]float64{trials / bins}, bins)); chi2 > 13.3 {
		t.Errorf("the ranks fall %v into the fifths: χ² is %.1f", counts, chi2)
	}
}

func TestGroupsGoOnUntilTheyAgree(t *testing.T) {
	levels := func(script ...float64) (annealed []int, agreed bool) {
		groups, _ := annealGroups(Effort{Groups: 4, Stages: 10}, 20, func(g int, effort Effort) ([]snapshot, error) {
			annealed = append(annealed, effort.Stages)
			return []snapshot{{logLikelihood: script[g]}}, nil
		})
		return annealed, agree(groups, 20)
	}
	for _, test := range []struct {
		levels []float64
		stages []int
		agreed bool
	}{
		{[]float64{26, 29}, []int{10, 10}, true},
		{[]float64{26, 163, 160}, []int{10, 10, 20}, true},
		{[]float64{26, 163, 28, 290}, []int{10, 10, 20, 40}, false},
	} {
		if stages, agreed := levels(test.levels...); !slices.Equal(stages, test.stages) || agreed != test.agreed {
			t.Errorf("groups that end at %v take %v stages, and agree: %v", test.levels, stages, agreed)
		}
	}
}

// A hinge along a slant in four of six inputs, from a start that has only two of them, roughly.
func TestARidgeClimbsToAnExactFront(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	data, want := Data{X: randomPoints(80, 6, rng), Marginals: unitMarginals(6)}, []float64{0.7, -0.5, 0.4, 0, 0.3162, 0}
	for _, u := range data.X {
		data.Y = append(data.Y, 0.1*u[5]+max(floats.Dot(want, u)-0.5, 0))
	}
	h := drawHyper(&data, rng)
	for i := range h.inputs {
		h.inputs[i] = inputHyper{terms: 1, logLength: 2}
	}
	h.output, h.noisy, h.logNoise = outputHyper{}, true, -6
	h.ridges = []ridge{{Sharp: true, Count: 2, Arms: [maxArms]arm{{Input: 0, Weight: 1}, {Input: 1, Weight: -1}}}}
	c := startChain(&data, h, rng)
	c.factorizeBefore(0)
	c.climb(10)
	got, r := make([]float64, 6), c.last()
	for k, a := range r.Arms[:r.Count] {
		got[a.Input] = r.weights()[k]
	}
	if !floats.EqualApprox(got, want, 0.01) {
		t.Errorf("the front's direction is %.3f, want %.3f", got, want)
	}
}
