package acq_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/gptest"
)

// gradientEntropy is ½ log det of the slopes' covariance matrix at x, for a kernel whose slopes are independent in the prior.
func gradientEntropy(g *gp.GP, x []float64) float64 {
	data, _ := g.Data()
	var rows, scratch gp.Matrix
	if rows.Resize(1+len(x), len(data)); len(data) > 0 {
		g.Kernel().Rows(rows, x, gp.Columns(data), &scratch)
	}
	covariance := mat.NewDense(len(x), len(x), nil)
	for i, prior := range g.Kernel().PriorVariances()[1:] {
		for j := range x {
			covariance.Set(i, j, -floats.Dot(rows.Row(1+i), g.Solve(nil, rows.Row(1+j))))
		}
		covariance.Set(i, i, prior+covariance.At(i, i))
	}
	logDet, _ := mat.LogDet(covariance)
	return logDet / 2
}

func TestJointAndPairedGainsEqualResolving(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x, other, settings := c.Point(), c.Point(), acq.Settings{Noise: c.Noise()}
		if rapid.Bool().Draw(t, "close together") {
			floats.AddScaledTo(other, x, 0.02, c.Normals(c.Dim()))
		}
		next := resolve(t, c.GP, x, 1)
		gptest.Near(t, "dig-joint", lookup(t, "dig-joint").Build(c.GP, settings).Value(nil, x), gradientEntropy(c.GP, x)-gradientEntropy(next, x), 1e-8, 1)

		both := resolve(t, next, other, -1)
		gain := func(before *gp.GP) (sum float64) {
			for _, at := range [][]float64{x, other} {
				sum += total(entropy.Normal, before.At(at)) - total(entropy.Normal, both.At(at))
			}
			return sum
		}
		pairs := lookup(t, "dig-pairs")
		gptest.Near(t, "a pair", pairs.Pair(c.GP, settings).Value(nil, slices.Concat(x, other)), gain(c.GP), 1e-8, 1)
		gptest.Near(t, "the partner of the last run", pairs.Build(next, settings).Value(nil, other), pairs.Pair(next, settings).Value(nil, slices.Concat(other, x)), 1e-12, 0)
	})
}

func TestGradientOfAPair(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x, grad := slices.Concat(c.Point(), c.Point()), c.Normals(2*c.Dim())
		if rapid.Bool().Draw(t, "close together") {
			floats.AddScaledTo(x[c.Dim():], x[:c.Dim()], 0.01, c.Normals(c.Dim()))
		}
		a := lookup(t, "dig-pairs").Pair(c.GP, randomSettings(c))
		value := a.Value(grad, x)
		gptest.Gradient(t, "a pair", grad, func(x []float64) float64 { return a.Value(nil, x) }, x, 0.1*math.Abs(value)+1e-3)
	})
}

// A search of both points at once must not lose to dig's two runs, nor to a finite difference in a new place.
func TestMaximizePairBeatsTheObviousPairs(t *testing.T) {
	for _, dim := range []int{2, 6, 20} {
		rng := rand.New(rand.NewPCG(uint64(dim), 0))
		x := gptest.Points(rng, 12, dim)
		g := gptest.New(t, gp.RBF{Lengthscales: slices.Repeat([]float64{0.4}, dim), Variance: 1}, x, gptest.Wave(x), 0, 1e-6)
		pair := lookup(t, "dig-pairs").Pair(g, acq.Settings{})
		found, value, err := acq.MaximizePair(t.Context(), pair, dim, x, rng, acq.Search{Workers: 2})
		if err != nil {
			t.Fatal(err)
		}
		gptest.Near(t, "the pair's score", value, pair.Value(nil, slices.Concat(found[0], found[1])), 1e-9, 0)

		var greedy []float64
		for next := g; len(greedy) < 2*dim; {
			data, _ := next.Data()
			best, _, err := acq.Maximize(t.Context(), lookup(t, "dig").Build(next, acq.Settings{}), dim, data, rng, acq.Search{})
			if err != nil {
				t.Fatal(err)
			}
			greedy, next = append(greedy, best...), gptest.Observe(t, next, best, 0)
		}
		difference := slices.Repeat([]float64{0.5}, 2*dim)
		difference[0] += 0.005
		for name, rival := range map[string][]float64{"dig's two runs": greedy, "a finite difference": difference} {
			if score := pair.Value(nil, rival); value < score {
				t.Errorf("with %d inputs the search finds %.3f, and %s %.3f", dim, value, name, score)
			}
		}
	}
}
