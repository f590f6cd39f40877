package table

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
)

// describeCopula gives Pearson's and Spearman's correlations for the pairs where one differs from the copula's.
func describeCopula(inputs dgsmal.Inputs, correlations []dgsmal.Correlation) (described []string) {
	const notable = 0.02 // just above the most by which they differ for uniform or normal inputs
	uniform := hermite(func(p float64) float64 { return p })
	values, ranks := map[string][]float64{}, map[string][]float64{}
	for _, in := range lists.Filter(inputs, func(in dgsmal.Input) bool { return !in.Fixed() }) {
		values[in.Name], ranks[in.Name] = hermite(in.Quantile), uniform
		if in.Dist == dgsmal.DistInteger { // its ranks have the same ties as its values
			ranks[in.Name] = values[in.Name]
		}
	}
	for _, c := range lists.Filter(correlations, func(c dgsmal.Correlation) bool { return values[c.A] != nil && values[c.B] != nil }) {
		pearson, spearman := mehler(values[c.A], values[c.B], c.Value), mehler(ranks[c.A], ranks[c.B], c.Value)
		if max(math.Abs(pearson-c.Value), math.Abs(spearman-c.Value)) > notable {
			described = append(described, fmt.Sprintf("%g for %q and %q gives Pearson's %.2f and Spearman's %.2f", c.Value, c.A, c.B, pearson, spearman))
		}
	}
	return described
}

// mehler returns Σ aₖ bₖ ρᵏ, for k from 1.
func mehler(a, b []float64, rho float64) (sum float64) {
	for k := range slices.Backward(a) {
		sum = (sum + a[k]*b[k]) * rho
	}
	return sum
}

// hermite returns the correlations of an input with the Hermite polynomials He₁, He₂, … of its normal score.
func hermite(quantile func(p float64) float64) []float64 {
	const nodes, reach, terms = 320, 8, 200
	var x, weights [nodes]float64
	scores := floats.Span(make([]float64, nodes), -reach, reach)
	for i, z := range scores {
		x[i], weights[i] = quantile(math.Erfc(-z/math.Sqrt2)/2), distuv.UnitNormal.Prob(z)*(scores[1]-scores[0])
	}
	mean, sd := stat.PopMeanStdDev(x[:], weights[:])
	correlations := make([]float64, terms)
	for i, z := range scores {
		previous, he := 1.0, z // each divided by √k!
		for k := 1.0; k <= terms; k++ {
			correlations[int(k)-1] += weights[i] * he * (x[i] - mean) / sd
			previous, he = he, (z*he-math.Sqrt(k)*previous)/math.Sqrt(k+1)
		}
	}
	return correlations
}
