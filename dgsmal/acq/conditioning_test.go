package acq_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/gptest"
)

// outcomes are the three-point Gauss–Hermite rule, which averages a polynomial of up to
// degree five in a standard normal z exactly.
var outcomes = []struct{ z, weight float64 }{{0, 2.0 / 3}, {-math.Sqrt(3), 1.0 / 6}, {math.Sqrt(3), 1.0 / 6}}

// resolve solves the process afresh, with an observation at x that is z deviations above its mean.
func resolve(t gptest.T, g *gp.GP, x []float64, z float64) *gp.GP {
	data, y := g.Data()
	p := g.At(x)
	return gptest.New(t, g.Kernel(), append(data, x), append(y, p.Mean+z*math.Sqrt(p.Variance+g.Noise())), g.Mean(), g.Noise())
}

func total(u acq.Uncertainty, p gp.Posterior) (sum float64) {
	for i, mean := range p.SlopeMean {
		value, _, _ := u(mean, p.SlopeVariance[i])
		sum += value
	}
	return sum
}

// These are the scores that the references lack.
func TestReductionsEqualResolving(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x, node := c.Point(), c.Point()
		settings := acq.Settings{Noise: c.Noise(), Nodes: [][]float64{node}}
		value := func(name string) float64 { return lookup(t, name).Build(c.GP, settings).Value(nil, x) }
		next := resolve(t, c.GP, x, 0)
		before, after := c.At(x), next.At(x)
		gptest.Near(t, "fvr", value("fvr"), before.Variance-after.Variance, 1e-7, 0)
		gptest.Near(t, "dabig-exact", value("dabig-exact"), total(entropy.Abs, before)-total(entropy.Abs, after), 1e-8, 1)
		gptest.Near(t, "dsqig-exact", value("dsqig-exact"), total(entropy.Sq, before)-total(entropy.Sq, after), 1e-8, 1)

		global := acq.Global(acq.Reduction(entropy.Sq))(c.GP, settings).Value(nil, x)
		gptest.Near(t, "a custom global score", global, total(entropy.Sq, c.At(node))-total(entropy.Sq, next.At(node)), 1e-8, 1)

		now, expected := total(entropy.SqVariance, before), 0.0
		for _, o := range outcomes {
			expected += o.weight * total(entropy.SqVariance, resolve(t, c.GP, x, o.z).At(x))
		}
		gptest.Near(t, "dsqvr-exact", value("dsqvr-exact"), now-expected, 1e-8, now)
	})
}

// subspaceMatrix returns the posterior mean of the average of ∇f ∇fᵀ over the nodes, less
// the prior's share, which no observation changes.
func subspaceMatrix(g *gp.GP, nodes [][]float64) *mat.Dense {
	x, _ := g.Data()
	d, points := g.Dim(), gp.Columns(x)
	c := mat.NewDense(d, d, nil)
	var rows, scratch gp.Matrix
	rows.Resize(1+d, len(x))
	for _, node := range nodes {
		means := g.At(node).SlopeMean
		g.Kernel().Rows(rows, node, points, &scratch)
		for i := range d {
			solved := mat.NewVecDense(len(x), g.Solve(nil, rows.Row(1+i)))
			for j := range d {
				explained := mat.Dot(solved, mat.NewVecDense(len(x), rows.Row(1+j)))
				c.Set(i, j, c.At(i, j)+(means[i]*means[j]-explained)/float64(len(nodes)))
			}
		}
	}
	return c
}

func TestSubspaceCriteriaEqualResolving(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		g, d := gptest.Observe(t, c.GP, c.Point(), 1), c.Dim()
		x, nodes := c.Point(), gptest.Points(c.Rand, 10, d)
		now := subspaceMatrix(g, nodes)
		trace, entries, square := 0.0, mat.NewDense(d, d, nil), mat.NewDense(d, d, nil)
		for _, o := range outcomes {
			var change, term mat.Dense
			change.Sub(subspaceMatrix(resolve(t, g, x, o.z), nodes), now)
			change.Scale(math.Sqrt(o.weight), &change)
			trace += math.Pow(mat.Trace(&change), 2)
			term.MulElem(&change, &change)
			entries.Add(entries, &term)
			term.Mul(&change, &change)
			square.Add(square, &term)
		}
		for name, want := range map[string]float64{
			"trace": trace, "var1": math.Pow(mat.Norm(entries, 2), 2), "var2": math.Pow(mat.Norm(square, 2), 2),
		} {
			a := lookup(t, name).Build(g, acq.Settings{Noise: g.Noise(), Nodes: nodes})
			gptest.Near(t, name, a.Value(nil, x), want, 1e-6, 1e-12)
		}
	})
}
