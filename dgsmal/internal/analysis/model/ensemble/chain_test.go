package ensemble

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// The chain's running products must give the likelihood of the GP that it stands for.
func TestChainScoresItsGP(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	data := wavyData(15, rng)
	data.Noise = 0.02 // stated noise fixes the variance, so nothing is integrated out
	c := startChain(&data, drawHyper(&data, rng), rng)
	c.power = 0.3
	ridges := 0
	for range 200 {
		c.sweepAlone()
		running := c.logLikelihood
		m := c.member(1)
		z, precision := m.withRidgesFree()
		inverse, values := mat.NewDense(len(z), len(z), nil), mat.NewVecDense(len(z), z)
		for p := range z {
			inverse.SetRow(p, precision.Row(p))
		}
		logDet, _ := mat.LogDet(inverse)
		want := (logDet-mat.Inner(values, inverse, values))/2 + c.targets.logJacobian
		if math.Abs(running-want) > 1e-5 || math.Abs(m.Noise-data.Noise) > 1e-12 {
			t.Fatalf("the chain has likelihood %g and noise %g, want %g and %g", running, m.Noise, want, data.Noise)
		}
		ridges += len(c.h.ridges)
	}
	if ridges == 0 {
		t.Error("no setting had a ridge")
	}
}

// The drawn ridges and the GP of what they leave must add up to the runs, and reach past a plateau.
func TestPathsPassThroughTheRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	data := Data{X: randomPoints(25, 3, rng), Marginals: unitMarginals(3)}
	for _, x := range data.X {
		data.Y = append(data.Y, min(max(2*(x[0]+x[1]-0.9), 0), 1))
	}
	e, err := Sample(t.Context(), data, quick, 0, 1)
	if err != nil {
		t.Fatal(err)
	}
	for k := range e {
		p, values := drawPaths(&e[k], batchSize, rng), vec.NewMatrix(batchSize, len(data.Y))
		p.Start(gp.Columns(data.X))
		if p.Values(values); !floats.EqualApprox(values.Row(1), data.Y, 0.02) || e[k].Output.plateaus != (plateaus{true, true}) {
			t.Errorf("a path is %.3f at runs of %.3f, with the plateaus %v", values.Row(1), data.Y, e[k].Output.plateaus)
		}
	}
}

// Moves are accepted on the likelihood alone, which is right only if they keep the prior.
func TestMovesKeepThePrior(t *testing.T) {
	if testing.Short() {
		t.Skip("a long statistical test")
	}
	const draws = 3000
	rng := rand.New(rand.NewPCG(7, 7))
	data := wavyData(3, rng)
	data.Marginals[0] = law.LogUniform(1, math.Exp(2))
	indicator := func(b bool) float64 {
		if b {
			return 1
		}
		return 0
	}
	overRidges := func(of func(ridge) float64) func(hyper) float64 {
		return func(h hyper) (sum float64) {
			for _, r := range h.ridges {
				sum += of(r)
			}
			return sum
		}
	}
	statistics := map[string]func(hyper) float64{
		"length":        func(h hyper) float64 { return math.Abs(h.inputs[0].logLength) },
		"weight":        func(h hyper) float64 { return math.Abs(h.inputs[1].logitWeight) },
		"share":         func(h hyper) float64 { return math.Abs(h.logShares[0]) },
		"output warp":   func(h hyper) float64 { return math.Abs(float64(h.output.warp(6))) },
		"straightening": func(h hyper) float64 { return indicator(h.inputs[0].warp == data.straightening(0)) },
		"inert":         func(h hyper) float64 { return indicator(h.inputs[2].terms == 0) },
		"same terms":    func(h hyper) float64 { return indicator(h.inputs[0].terms == h.inputs[2].terms) },
		"same shape":    func(h hyper) float64 { return indicator(h.inputs[0].shape == h.inputs[1].shape) },
		"noisy":         func(h hyper) float64 { return indicator(h.noisy) },
		"ridges":        func(h hyper) float64 { return float64(len(h.ridges)) },
		"arms":          overRidges(func(r ridge) float64 { return float64(r.Count - 1) }),
		"leaks":         overRidges(func(r ridge) float64 { return float64(r.LeakCount) }),
		"edge":          overRidges(func(r ridge) float64 { return r.Edge }),
		"steps":         overRidges(func(r ridge) float64 { return indicator(r.Profile == step) }),
	}
	before, after := map[string][]float64{}, map[string][]float64{}
	for range draws {
		h := drawHyper(&data, rng)
		c := startChain(&data, h, rng)
		c.power = 1e-9 // the target is the prior
		for range 5 {
			c.sweepAlone()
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
