package law

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Empirical returns the distribution that is linear in u between rising quantiles. The k-th of n + 1 is
// at the probability sin²(πk/2n), so they run from the least value to the greatest and follow the tails closely.
func Empirical(quantiles []float64) Marginal {
	n := len(quantiles) - 1
	m := spanning(quantiles)
	chances, u := make([]float64, n+1), make([]float64, n+1)
	for k, x := range quantiles {
		chances[k], u[k] = knot(k, n), m.Unit(x)
	}
	m.quantile = linear(chances, u)
	m.poincare = func() float64 {
		return poincareConstant(0, 1, func(v float64) float64 {
			k, _ := slices.BinarySearch(u[1:n], v)
			return math.Log((chances[k+1] - chances[k]) / max(u[k+1]-u[k], 1e-6))
		})
	}
	return m
}

func knot(k, n int) float64 { return math.Pow(math.Sin(math.Pi/2*float64(k)/float64(n)), 2) }

// spanning returns the uniform distribution over sorted values, or the log-uniform one if that puts their median much nearer its own.
func spanning(sorted []float64) Marginal {
	lower, upper, median := sorted[0], sorted[len(sorted)-1], sorted[len(sorted)/2]
	plain, log := Uniform(lower, upper), LogUniform(lower, upper)
	if lower > 0 && math.Abs(log.Unit(median)-0.5) < math.Abs(plain.Unit(median)-0.5)-0.1 {
		return log
	}
	return plain
}

// linear interpolates y in a strictly rising x, and is level beyond its ends.
func linear(x, y []float64) func(float64) float64 {
	var line interp.PiecewiseLinear
	_ = line.Fit(x, y) // it never returns an error
	return line.Predict
}

// ranks returns the different ones among values, and the share of the values that lie below each, with half of its own.
func ranks(values []float64) (distinct, chances []float64) {
	sorted, n := slices.Sorted(slices.Values(values)), float64(len(values))
	for p, x := range sorted {
		if p == 0 || x != sorted[p-1] {
			distinct, chances = append(distinct, x), append(chances, float64(p)/n)
		}
		chances[len(chances)-1] += 0.5 / n
	}
	return distinct, chances
}

// QuantilesOf returns those with which [Empirical] follows some values, of which two must differ.
func QuantilesOf(values []float64) []float64 {
	const n = 32
	distinct, chances := ranks(values)
	m, u := spanning(slices.Sorted(slices.Values(values))), make([]float64, len(distinct))
	for k, x := range distinct {
		u[k] = m.Unit(x)
	}
	quantile, quantiles := linear(chances, u), make([]float64, n+1)
	for k := range quantiles {
		quantiles[k] = m.Value(quantile(knot(k, n)))
	}
	return quantiles
}

// Weighted returns a discrete distribution whose levels have other chances, in proportion to weights above 0.
func (m Marginal) Weighted(weights []float64) Marginal {
	upTo, even := floats.CumSum(make([]float64, len(weights)), weights), m.poincare()
	m.quantile = func(p float64) float64 {
		level, _ := slices.BinarySearch(upTo[:m.levels-1], p*upTo[m.levels-1])
		return float64(level) / float64(m.levels-1)
	}
	m.poincare = func() float64 { return even * slices.Max(weights) / slices.Min(weights) } // Holley and Stroock's bound
	return m
}

// UnevenCounts reports whether one level comes over twice as often as another, and less evenly than chance has it in one set
// of a thousand. So it does if a level has under a tenth of its share, as a few odd runs would otherwise lead the ranking.
func UnevenCounts(counts []float64) bool {
	mean := stat.Mean(counts, nil)
	chance := distuv.ChiSquared{K: float64(len(counts) - 1)}.Survival(stat.ChiSquare(counts, slices.Repeat([]float64{mean}, len(counts))))
	return slices.Max(counts) > 2*slices.Min(counts) && chance < 0.001 || slices.ContainsFunc(counts, func(n float64) bool { return n > 0 && 10*n < mean })
}

// PlainlyUneven reports whether values are further from uniform over their range than chance puts one set in a
// thousand, and than would matter. That is Kuiper's test, which sees a crowded middle as well as a crowded end.
func PlainlyUneven(values []float64) bool {
	distinct, chances := ranks(values)
	m, above, below := Uniform(distinct[0], distinct[len(distinct)-1]), 0.0, 0.0
	for k, x := range distinct {
		chance := (chances[k] - chances[0]) / (chances[len(chances)-1] - chances[0]) // by which an even grid is uniform
		above, below = max(above, chance-m.Unit(x)), max(below, m.Unit(x)-chance)
	}
	return above+below > max(2.3/math.Sqrt(float64(len(values))), 0.15)
}
