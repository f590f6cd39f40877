package surrogate

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// The chain's running products must give the likelihood of the GP that it stands for.
func TestChainScoresItsGP(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	data := wavyData(15, rng)
	data.Noise = 0.02 // stated noise fixes the variance, so nothing is integrated out
	c := newChain(&data)
	c.rng, c.power = rng, 0.3
	c.load(drawHyper(&data, rng), len(data.Y))
	for range 50 {
		c.sweep()
		m, err := newMember(&data, particle{hyper: c.h, variance: c.drawVariance()})
		if err != nil {
			t.Fatal(err)
		}
		want := m.gp.LogLikelihood() + c.targets.logJacobian + float64(len(data.Y))/2*math.Log(2*math.Pi)
		if math.Abs(c.logLikelihood-want) > 1e-6 || math.Abs(m.noise-data.Noise) > 1e-12 {
			t.Fatalf("the chain has likelihood %g and noise %g, want %g and %g", c.logLikelihood, m.noise, want, data.Noise)
		}
	}
}

// Moves are accepted on the likelihood alone, which is right only if they keep the prior.
func TestMovesKeepThePrior(t *testing.T) {
	const draws = 3000
	rng := rand.New(rand.NewPCG(7, 7))
	data := wavyData(3, rng)
	data.LogRatios[0] = 2
	indicator := func(b bool) float64 {
		if b {
			return 1
		}
		return 0
	}
	statistics := map[string]func(hyper) float64{
		"length":        func(h hyper) float64 { return math.Abs(h.inputs[0].logLength) },
		"weight":        func(h hyper) float64 { return math.Abs(h.inputs[1].logitWeight) },
		"share":         func(h hyper) float64 { return math.Abs(h.logShares[0]) },
		"output warp":   func(h hyper) float64 { return math.Abs(float64(h.outputWarp)) },
		"straightening": func(h hyper) float64 { return indicator(h.inputs[0].warp == 2) },
		"inert":         func(h hyper) float64 { return indicator(h.inputs[2].terms == 0) },
		"same terms":    func(h hyper) float64 { return indicator(h.inputs[0].terms == h.inputs[2].terms) },
		"same shape":    func(h hyper) float64 { return indicator(h.inputs[0].shape == h.inputs[1].shape) },
		"noisy":         func(h hyper) float64 { return indicator(h.noisy) },
	}
	before, after := map[string][]float64{}, map[string][]float64{}
	c := newChain(&data)
	c.rng = rng // and power 0: the target is the prior
	for range draws {
		h := drawHyper(&data, rng)
		c.load(h, len(data.Y))
		for range 8 {
			c.sweep()
		}
		for name, statistic := range statistics {
			before[name], after[name] = append(before[name], statistic(h)), append(after[name], statistic(c.h))
		}
	}
	for name := range statistics {
		want, sd := stat.MeanStdDev(before[name], nil)
		if got := stat.Mean(after[name], nil); math.Abs(got-want) > 4*sd*math.Sqrt(2.0/draws) {
			t.Errorf("%s: mean %.3f under the prior, %.3f after moves", name, want, got)
		}
	}
}
