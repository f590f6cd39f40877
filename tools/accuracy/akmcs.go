package main

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/tools/internal/population"
	"example.com/gsa/tools/internal/trials"
)

// akMCS is the method of Echard, Gayton and Lemaire (2011). After an opening design, it runs the point of a
// sample at which kriging is least sure of the side of the limit. The chance is the share of the sample that kriging's mean puts past it.
func akMCS(ctx context.Context, s *population.Simulator, seed int, sample [][]float64, limit dgsmal.OutputLimit) (float64, error) {
	const candidates = 1 << 14
	opening, err := trials.Points(s.Inputs, min(8+len(s.Inputs), 24), uint64(seed))
	if err != nil {
		return 0, err
	}
	code := coding(s.Inputs)
	var x [][]float64
	var y []float64
	run := func(point []float64) { x, y = append(x, code(point)), append(y, s.Noisy(point, len(y))) }
	for _, point := range opening {
		run(point)
	}
	var coded [][]float64
	for _, point := range sample {
		coded = append(coded, code(point))
	}
	for taken := map[int]bool{}; ctx.Err() == nil; {
		kriging, err := fitKriging(x, y)
		if err != nil {
			return 0, err
		}
		if len(y) == limitBudget {
			means, _ := kriging.Predict(coded)
			return population.Share(means, limit), nil
		}
		sureness, variances := kriging.Predict(coded[:candidates])
		for k, mean := range sureness {
			if sureness[k] = math.Abs(mean-limit.Value) / math.Sqrt(variances[k]+1e-300); taken[k] {
				sureness[k] = math.Inf(1)
			}
		}
		next := floats.MinIdx(sureness)
		taken[next] = true
		run(sample[next])
	}
	return 0, ctx.Err()
}

// fitKriging returns the likelier of the most probable Matérn 5/2 and Gaussian models, with a length for each input and a nugget.
func fitKriging(x [][]float64, y []float64) (best *gp.GP, _ error) {
	for _, matern := range []bool{true, false} {
		fit, err := gp.Fit(x, y, gp.FitOptions{
			Matern: matern, Noise: 1e-8, ExtraNoise: gp.LogNormal{Median: 1e-4, Sigma: 4},
			Lengthscale: gp.LogNormal{Median: math.Sqrt(float64(len(x[0]))), Sigma: 1.5}, Variance: gp.LogNormal{Median: 3, Sigma: 3},
		})
		if err != nil {
			return nil, err
		}
		if best == nil || fit.LogLikelihood() > best.LogLikelihood() {
			best = fit
		}
	}
	return best, nil
}

// coding returns what takes a point to the unit cube: in logarithms where an input's distribution is, and with a side for each level of a choice.
func coding(inputs dgsmal.Inputs) func(x []float64) []float64 {
	scaled := func(i int, x float64) float64 {
		if slices.Contains([]dgsmal.Dist{dgsmal.DistLogUniform, dgsmal.DistLogNormal}, inputs[i].Dist) {
			return math.Log(x)
		}
		return x
	}
	var lower, upper []float64
	for i, in := range inputs {
		lower, upper = append(lower, scaled(i, trials.Quantile(in, 0.001))), append(upper, scaled(i, trials.Quantile(in, 0.999)))
	}
	return func(x []float64) []float64 {
		u := make([]float64, 0, len(x))
		for i, in := range inputs {
			if in.Dist != dgsmal.DistChoice || upper[i] == 1 {
				u = append(u, (scaled(i, x[i])-lower[i])/(upper[i]-lower[i]))
				continue
			}
			u = append(u, make([]float64, int(upper[i])+1)...)
			u[len(u)-1-int(x[i])] = 1
		}
		return u
	}
}
