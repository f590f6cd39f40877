package trials

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal"
)

// Kinds lists the ways in which [Trial.Variant] changes a trial.
var Kinds = []string{"discrete", "rounded", "correlated", "series", "distributions"}

// A Variant is a trial turned, by a fixed rule, into a problem of another kind.
type Variant struct {
	Inputs       dgsmal.Inputs
	Correlations []dgsmal.Correlation
	Series       bool
	F            func(x []float64) []float64

	quantiles []func(p float64) float64
	rhos      []float64 // input 2k is correlated with input 2k+1 by rhos[k]
}

// Variant returns the trial as a problem of one of the [Kinds]. Only its uniform inputs are changed:
//
//   - discrete: the first three become whole numbers of five and three values, and between them a choice of four, out of order;
//   - rounded: the same, but they are declared as continuous and rounded inside the function;
//   - correlated: the first two inputs, uniform or not, have a correlation of 0.6, and the next two of −0.5;
//   - series: the first one runs through its range in 50 steps;
//   - distributions: they take turns at being beta, gamma, Gumbel and exponential, cut to their ranges.
func (t Trial) Variant(kind string) Variant {
	v := Variant{Inputs: slices.Clone(t.Inputs), F: func(x []float64) []float64 { return []float64{t.F(x)} }}
	var uniforms []int
	for i, in := range t.Inputs {
		if v.quantiles = append(v.quantiles, func(p float64) float64 { return Quantile(in, p) }); in.Dist == dgsmal.DistUniform {
			uniforms = append(uniforms, i)
		}
	}
	switch kind {
	case "discrete", "rounded":
		v.discretise(t, uniforms[:min(len(uniforms), 3)], kind == "rounded")
	case "correlated":
		v.rhos = []float64{0.6, -0.5}[:min(len(t.Inputs)/2, 2)]
		for k, rho := range v.rhos {
			v.Correlations = append(v.Correlations, dgsmal.Correlation{A: t.Inputs[2*k].Name, B: t.Inputs[2*k+1].Name, Value: rho})
		}
	case "series":
		v.sweep(t, append(uniforms, 0)[0])
	case "distributions":
		v.skew(uniforms)
	}
	return v
}

func (v *Variant) discretise(t Trial, inputs []int, hidden bool) {
	places := [][]float64{{0.1, 0.3, 0.5, 0.7, 0.9}, {0.62, 0.12, 0.87, 0.37}, {0.1, 0.5, 0.9}}
	for k, i := range inputs {
		name, n := t.Inputs[i].Name, float64(len(places[k]))
		v.Inputs[i], v.quantiles[i] = dgsmal.Integer(name, 0, int(n)-1), func(p float64) float64 { return math.Floor(n * p) }
		if hidden {
			v.Inputs[i] = uniform(name, 0, n)
		} else if k == 1 {
			v.Inputs[i] = dgsmal.Choice(name, "a", "b", "c", "d")
		}
	}
	v.F = func(x []float64) []float64 {
		x = slices.Clone(x)
		for k, i := range inputs {
			x[i] = Quantile(t.Inputs[i], places[k][min(int(x[i]), len(places[k])-1)])
		}
		return []float64{t.F(x)}
	}
}

func (v *Variant) sweep(t Trial, i int) {
	const steps = 50
	v.Series, v.Inputs, v.quantiles = true, slices.Delete(v.Inputs, i, i+1), slices.Delete(v.quantiles, i, i+1)
	v.F = func(x []float64) (curve []float64) {
		x = slices.Insert(slices.Clone(x), i, 0)
		for step := range steps {
			x[i] = Quantile(t.Inputs[i], (float64(step)+0.5)/steps)
			curve = append(curve, t.F(x))
		}
		return curve
	}
}

func (v *Variant) skew(inputs []int) {
	for k, i := range inputs {
		in := v.Inputs[i]
		width := in.Upper - in.Lower
		var unit interface {
			distuv.Quantiler
			CDF(float64) float64
		}
		switch k % 4 {
		case 0:
			v.Inputs[i], unit = dgsmal.Beta(in.Name, in.Lower, in.Upper, 2, 1.5), distuv.Beta{Alpha: 2, Beta: 1.5}
		case 1:
			v.Inputs[i], unit = dgsmal.Gamma(in.Name, 2, width/4, in.Lower).Cut(in.Lower, in.Upper), distuv.Gamma{Alpha: 2, Beta: 4}
		case 2:
			v.Inputs[i], unit = dgsmal.Gumbel(in.Name, in.Lower+0.4*width, width/4).Cut(in.Lower, in.Upper), distuv.GumbelRight{Mu: 0.4, Beta: 0.25}
		default:
			v.Inputs[i], unit = dgsmal.Exponential(in.Name, width/2, in.Lower).Cut(in.Lower, in.Upper), distuv.Exponential{Rate: 2}
		}
		below, upTo := unit.CDF(0), unit.CDF(1)
		v.quantiles[i] = func(p float64) float64 { return in.Lower + width*unit.Quantile(below+p*(upTo-below)) }
	}
}

// Truth integrates the function itself, on n Sobol points. It gives Shapley effects only if there are correlations.
func (v Variant) Truth(n int) (totals, shapleys []float64, err error) {
	d := len(v.Inputs)
	scores, err := Points(slices.Repeat(dgsmal.Inputs{dgsmal.Normal("z", 0, 1)}, 2*d), n, 1<<32)
	if err != nil {
		return nil, nil, err
	}
	totals, shapleys = make([]float64, d), make([]float64, d)
	rng, values := rand.New(rand.NewPCG(1, 1)), make([][]float64, n)
	for p, z := range scores {
		a, b := v.correlate(z[:d]), v.correlate(z[d:])
		xa, xb := v.point(a), v.point(b)
		values[p] = v.F(xa)
		change := func(redrawn ...int) float64 {
			x := slices.Clone(xa)
			for _, i := range redrawn {
				if x[i] = xb[i]; i/2 < len(v.rhos) && !slices.Contains(redrawn, i^1) {
					x[i] = v.quantiles[i](distuv.UnitNormal.CDF(b[i] + v.rhos[i/2]*(a[i^1]-b[i^1])))
				}
			}
			return math.Pow(floats.Distance(v.F(x), values[p], 2), 2) / 2
		}
		for i := range d {
			totals[i] += change(i)
		}
		order := rng.Perm(d)
		for turn := 0; turn < 2 && v.rhos != nil; turn++ { // an order and its reverse
			soFar := 0.0
			for k, i := range order {
				now := change(order[:k+1]...)
				shapleys[i], soFar = shapleys[i]+now-soFar, now
			}
			slices.Reverse(order)
		}
	}
	variance, column := 0.0, make([]float64, n)
	for step := range values[0] {
		for p := range column {
			column[p] = values[p][step]
		}
		variance += stat.Variance(column, nil)
	}
	if floats.Scale(1/(variance*float64(n)), totals); v.rhos == nil {
		return totals, nil, nil
	}
	floats.Scale(1/floats.Sum(shapleys), shapleys)
	return totals, shapleys, nil
}

func (v Variant) correlate(z []float64) []float64 {
	for k, rho := range v.rhos {
		z[2*k+1] = rho*z[2*k] + math.Sqrt(1-rho*rho)*z[2*k+1]
	}
	return z
}

func (v Variant) point(z []float64) []float64 {
	x := make([]float64, len(z))
	for i, score := range z {
		x[i] = v.quantiles[i](min(max(distuv.UnitNormal.CDF(score), 1e-10), 1-1e-10))
	}
	return x
}
