package entropy

import (
	"math"
	"sync"
)

// This file defines the functions of λ that the curves are fitted to. They are
// slow and accurate, and describe X ~ N(√λ, 1).

var (
	absMeanCurve = fitOnce(fitCurve, func(lambda float64) float64 {
		return math.Sqrt(lambda) + foldGain(lambda)
	})
	absVarianceCurve = fitOnce(fitCurve, func(lambda float64) float64 {
		return 1 - foldLoss(lambda)
	})
	absCurve = fitOnce(fitCurve, func(lambda float64) float64 {
		return -signEntropy(lambda)
	})
	absApprox1Curve = fitOnce(fitCurve, func(lambda float64) float64 {
		return -math.Pi / 2 * foldLoss(lambda) * math.Ln2
	})
	absApprox3Curve = fitOnce(fitCurve, func(lambda float64) float64 {
		return math.Log1p(-foldLoss(lambda)) / 2
	})
	sqCurve = fitOnce(fitGrowingCurve, func(lambda float64) float64 {
		return unitEntropy - signEntropy(lambda) + math.Ln2 + expectedLogSq(lambda)/2
	})
	sqApprox1Curve = fitOnce(fitGrowingCurve, func(lambda float64) float64 {
		return cubeRootEntropy(lambda) + math.Log(3) + math.Log1p(lambda)/3 + 2*expectedLogSq(lambda)/3
	})
)

func fitOnce[C any](fit func(func(float64) float64) C, f func(lambda float64) float64) func() C {
	return sync.OnceValue(func() C { return fit(f) })
}

// foldGain is E|X| − E[X], what folding adds to the mean.
func foldGain(lambda float64) float64 {
	r := math.Sqrt(lambda)
	return math.Sqrt(2/math.Pi)*math.Exp(-lambda/2) - r*math.Erfc(r/math.Sqrt2)
}

// foldLoss is (E|X|)² − E[X]², what folding takes from the variance, factored
// so that nothing large cancels.
func foldLoss(lambda float64) float64 {
	gain := foldGain(lambda)
	return gain * (gain + 2*math.Sqrt(lambda))
}

// signEntropy is the entropy of the sign of X given |X|, E[log(1 + exp(−2√λ X))].
// On this smooth integrand the trapezoid rule is exact to rounding.
func signEntropy(lambda float64) float64 {
	const reach, step = 9, 1.0 / 16
	r := math.Sqrt(lambda)
	var sum float64
	for z := float64(-reach); z <= reach; z += step {
		sum += math.Exp(-z*z/2) * math.Log1p(math.Exp(-2*r*(r+z)))
	}
	return sum * step / math.Sqrt(2*math.Pi)
}

const eulerGamma = 0.57721566490153286060651209008240243

// expectedLogSq is E[log X²]. The 2F2 series for it cancels badly, so this sums
// over the Poisson mixture of central χ² variables, whose weights are positive.
func expectedLogSq(lambda float64) float64 {
	if lambda > maxLambda {
		return math.Log(lambda) - logSqDeficit(lambda)
	}
	weight, total := 1.0, 1.0
	var rise, sum float64 // rise is ψ(j + ½) − ψ(½)
	for j := 1.0; weight > 1e-20*total; j++ {
		weight *= lambda / (2 * j)
		rise += 1 / (j - 0.5)
		total += weight
		sum += weight * rise
	}
	return sum/total - eulerGamma - math.Ln2
}

// logSqDeficit is log λ − E[log X²] by its asymptotic series Σ (2k−1)!!/(k λᵏ).
// Beyond maxLambda, the terms left out are below rounding error.
func logSqDeficit(lambda float64) (sum float64) {
	moment := 1.0
	for k := 1.0; k <= 20; k++ {
		moment *= (2*k - 1) / lambda
		sum += moment / k
	}
	return sum
}

// cubeRootEntropy is the entropy of Abdel-Aty's normal approximation to ∛(X²/(1+λ)).
func cubeRootEntropy(lambda float64) float64 {
	return unitEntropy + math.Log(2*(1+2*lambda)/(9*(1+lambda)*(1+lambda)))/2
}
