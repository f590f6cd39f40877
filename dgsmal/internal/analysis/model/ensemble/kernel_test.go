package ensemble

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/law"
)

func randomPoints(n, d int, rng *rand.Rand) [][]float64 {
	points := make([][]float64, n)
	for p := range points {
		for range d {
			points[p] = append(points[p], rng.Float64())
		}
	}
	return points
}

// wavyData returns n runs of a function of three inputs with an interaction.
func wavyData(n int, rng *rand.Rand) Data {
	data := Data{X: randomPoints(n, 3, rng), Marginals: unitMarginals(3)}
	for _, x := range data.X {
		data.Y = append(data.Y, math.Sin(5*x[0])*x[1]+x[2]*x[2])
	}
	floats.AddConst(-floats.Min(data.Y), data.Y)
	floats.Scale(1/floats.Max(data.Y), data.Y)
	return data
}

// randomMember draws every kind of hyperparameter, but keeps the GP well
// conditioned so that finite differences are accurate.
func randomMember(t *testing.T, data *Data, ridges int, rng *rand.Rand) member {
	t.Helper()
	h := drawHyper(data, rng)
	h.noisy, h.logNoise, h.output = true, -6, outputHyper{bent, rng.NormFloat64() / 2}
	h.inputs[0].terms, h.inputs[1].warp = 1+termSet(rng.IntN(7)), warp(rng.NormFloat64())
	for i := range h.inputs {
		h.inputs[i].logLength, h.inputs[i].logitWeight = min(h.inputs[i].logLength, 0), max(h.inputs[i].logitWeight, -1)
	}
	h.ridges = make([]ridge, ridges)
	for k := range h.ridges {
		h.ridges[k].draw(data.dim(), rng)
		h.ridges[k].LogSize, h.ridges[k].Sharp = -1, h.ridges[k].Sharp && h.ridges[k].Profile != step
	}
	m := startChain(data, h, rng).member(1)
	if m.gp == nil {
		t.Fatal("the member has no GP")
	}
	m.Output.Reach = maxReach
	return m
}

func startChain(data *Data, h hyper, rng *rand.Rand) *chain {
	c := newChain(data)
	c.rng, c.power = rng, 1
	c.load(h, newSample(data, data.plateaus(), rng.Perm(len(data.Y))))
	return c
}

// sweepAlone is a sweep with broods of the chain's own.
func (c *chain) sweepAlone() {
	c.broods = make([]brood, broodsTried)
	for k := range c.broods {
		c.broods[k].draw(c.sample, c.scratch, c.rng)
	}
	c.sweep()
}

func checkGradient(t *testing.T, name string, got []float64, f func([]float64) float64, x []float64) {
	t.Helper()
	want := fd.Gradient(nil, f, x, &fd.Settings{Formula: fd.Central, Step: 1e-5})
	if floats.Distance(got, want, 2) > 1e-5*floats.Norm(want, 2)+1e-8*math.Abs(f(x)) {
		t.Errorf("%s: gradient %v, finite differences %v", name, got, want)
	}
}

func TestKernelDerivatives(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	data := wavyData(6, rng)
	points := gp.Columns(data.X)
	for range 100 {
		m := randomMember(t, &data, 0, rng)
		k, x := m.Kernel, randomPoints(1, 3, rng)[0]
		var scratch gp.Matrix
		rows := func(x []float64) (dst gp.Matrix) {
			dst.Resize(4, points.Cols)
			k.Rows(dst, x, points, &scratch)
			return dst
		}
		at := rows(x)
		checkGradient(t, "slope rows", []float64{at.Row(1)[0], at.Row(2)[0], at.Row(3)[0]},
			func(x []float64) float64 { return rows(x).Row(0)[0] }, x)

		weights, grad := gp.Columns(randomPoints(points.Cols, 4, rng)), make([]float64, 3)
		k.Pullback(grad, x, points, at, weights, &scratch)
		checkGradient(t, "pullback", grad, func(x []float64) float64 { return floats.Dot(rows(x).Data, weights.Data) }, x)

		// The slope's prior variance is −∂²k/∂x² at distance 0.
		beside := []float64{data.X[0][0] + 1e-7, data.X[0][1], data.X[0][2]}
		if got, want := k.PriorVariances()[1], -rows(beside).Row(1)[0]/1e-7; math.Abs(got-want) > 1e-4*want {
			t.Errorf("prior variance of a slope is %g, want %g", got, want)
		}
	}
}

func TestAcquisitionGradients(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	data := wavyData(12, rng)
	dvr, err := acq.Lookup("dvr")
	if err != nil {
		t.Fatal(err)
	}
	for range 20 {
		e := Ensemble{randomMember(t, &data, 0, rng), randomMember(t, &data, 1, rng)}
		for name, a := range map[string]acq.Acquisition{"dvr": e.Build(dvr.Build, acq.Settings{})} {
			x, grad, block := []float64{0.31, 0.62, 0.83}, make([]float64, 3), make([]float64, 2)
			value := a.Value(grad, x)
			checkGradient(t, name, grad, func(x []float64) float64 { return a.Value(nil, x) }, x)
			a.Clone().Values(block, [][]float64{data.X[0], x})
			if !(value > 0) || math.Abs(block[1]-value) > 1e-8*value {
				t.Errorf("%s: %g alone but %g in a block", name, value, block[1])
			}
		}
	}
}

func unitMarginals(d int) []law.Marginal {
	marginals := make([]law.Marginal, d)
	for i := range marginals {
		marginals[i] = law.Uniform(0, 1)
	}
	return marginals
}

func TestBelievingKeepsMeansAndRemovesWorth(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	e, err := Sample(context.Background(), wavyData(12, rng), Effort{Groups: 1, Particles: 4, Stages: 20, Sweeps: 1, States: 1}, 0, 1)
	if err != nil {
		t.Fatal(err)
	}
	pending := randomPoints(1, 3, rng)
	believing, err := e.Believing(pending)
	if err != nil {
		t.Fatal(err)
	}
	for k, m := range e {
		x := m.warpAll(append(randomPoints(1, 3, rng), pending[0]))
		meanBefore, varianceBefore := m.gp.Predict(x)
		meanAfter, varianceAfter := believing[k].gp.Predict(x)
		if !floats.EqualApprox(meanBefore, meanAfter, 1e-5) || varianceAfter[1] > 1.01*m.gp.Noise() || varianceAfter[1] >= varianceBefore[1] {
			t.Errorf("member %d: means %v became %v, variances %v became %v", k, meanBefore, meanAfter, varianceBefore, varianceAfter)
		}
	}
}
