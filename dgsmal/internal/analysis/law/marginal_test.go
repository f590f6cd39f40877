package law

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestPoincareConstants(t *testing.T) {
	for name, c := range map[string]struct {
		m    Marginal
		want float64 // in x, or in its logarithm
	}{
		"uniform":           {Uniform(1, 4), 9 / (math.Pi * math.Pi)},
		"normal":            {Normal(5, 2), 4},
		"truncated at 1":    {TruncatedNormal(3, 7, 5, 2), 4.0 / 3},
		"truncated at 2":    {TruncatedNormal(-2, 2, 0, 1), 0.80451},
		"truncated at 3":    {TruncatedNormal(-3, 3, 0, 1), 0.97661},
		"truncated 0 to 3":  {TruncatedNormal(0, 3, 0, 1), 0.45777},
		"barely truncated":  {TruncatedNormal(-1e6, 1e6, 0, 1), 1},
		"triangle":          {Triangular(-1, 1, 0.5), 4 * 0.043229},
		"triangle at 0.25":  {Triangular(0, 1, 0.25), 0.051876},
		"triangle at 0.9":   {Triangular(0, 1, 0.9), 0.061344},
		"triangle at 0":     {Triangular(0, 1, 0), 0.068111},
		"log-uniform":       {LogUniform(1, 100), math.Pow(math.Log(100)/math.Pi, 2)},
		"lognormal":         {LogNormal(1, 0.5), 0.25},
		"Weibull, Rayleigh": {Weibull(2, math.Sqrt2, 3), 0.5}, // g = x² − 2 solves g″ + (1/x − x)g′ = −2g
	} {
		width := c.m.upper - c.m.lower
		if c.m.log {
			width = c.m.LogRatio()
		}
		if got := c.m.poincare() * width * width; math.Abs(got/c.want-1) > 2e-4 {
			t.Errorf("%s: constant %.6f, want %.6f", name, got, c.want)
		}
	}
}

// No constant can be under that of a line, and a heavy tail must still get a bound.
func TestWeibullBoundsALine(t *testing.T) {
	for _, shape := range []float64{0.5, 0.8, 1, 1.01, 1.5, 5, 40} {
		m := Weibull(shape, 2, 1)
		nodes := Law{Marginals: []Marginal{m}}.Nodes(1<<14, rand.New(rand.NewPCG(1, 1))).Row(0)
		slopes, values := make([]float64, len(nodes)), make([]float64, len(nodes))
		for k, u := range nodes {
			slopes[k], values[k] = 1/m.UnitSlope(u), m.Value(u)
		}
		slopes = m.Stretched(slopes, nodes)
		if ratio := m.poincare() * floats.Dot(slopes, slopes) / float64(len(nodes)) / stat.Variance(values, nil); !(ratio >= 1 && ratio < 25) {
			t.Errorf("shape %g: the bound is %g times the variance", shape, ratio)
		}
	}
}

func TestNodesFollowTheirDistribution(t *testing.T) {
	for name, c := range map[string]struct {
		m    Marginal
		mean float64
	}{
		"uniform":     {Uniform(1, 4), 2.5},
		"log-uniform": {LogUniform(1, 100), 99 / math.Log(100)},
		"normal":      {Normal(5, 2), 5},
		"half-normal": {TruncatedNormal(0, 100, 0, 1), math.Sqrt(2 / math.Pi)},
		"far tail":    {TruncatedNormal(10, 20, 0, 1), 10.098093},
		"lognormal":   {LogNormal(1, 0.5), math.Exp(1.125)},
		"triangular":  {Triangular(0, 3, 0.25), 1.25},
		"Weibull":     {Weibull(2, 3, 1), 1 + 3*math.Gamma(1.5)},
	} {
		sum := 0.0
		for _, u := range (Law{Marginals: []Marginal{c.m}}).Nodes(4096, rand.New(rand.NewPCG(1, 2))).Row(0) {
			x := c.m.Value(u)
			if back := c.m.Unit(x); math.Abs(back-u) > 1e-12 {
				t.Fatalf("%s: u = %g comes back as %g", name, u, back)
			}
			sum += x / 4096
		}
		if math.Abs(sum/c.mean-1) > 1e-3 {
			t.Errorf("%s: mean %g, want %g", name, sum, c.mean)
		}
	}
}

func TestBoundsAreHitExactly(t *testing.T) {
	for _, m := range []Marginal{Uniform(0.1, 0.3), Uniform(-1e-3, 0.7), LogUniform(0.3, 70)} {
		if m.Value(0) != m.lower || m.Value(1) != m.upper {
			t.Errorf("[%g, %g] has the ends %g and %g", m.lower, m.upper, m.Value(0), m.Value(1))
		}
	}
}

// No constant can be under Var g / E[g′²]. With g′ = 1/density that is nearly the constant itself, if the mass lies at the two ends.
func TestPoincareConstantOfABetaWithTwoPoles(t *testing.T) {
	for _, d := range []distuv.Beta{{Alpha: 0.01, Beta: 0.01}, {Alpha: 0.05, Beta: 0.08}, {Alpha: 0.2, Beta: 0.1}} {
		g, values := distuv.Beta{Alpha: 2 - d.Alpha, Beta: 2 - d.Beta}, make([]float64, 2000)
		for k := range values {
			values[k] = g.CDF(d.Quantile((float64(k) + 0.5) / float64(len(values))))
		}
		least := stat.PopVariance(values, nil) * mathext.Beta(d.Alpha, d.Beta) * mathext.Beta(g.Alpha, g.Beta)
		if got := Cut(d, [2]float64{0, 1}, 0, 1, 0, 1, false).Poincare(); got < 0.99*least || got > 1.1*least {
			t.Errorf("shapes %g and %g: constant %g, want a little over %g", d.Alpha, d.Beta, got, least)
		}
	}
}
