// Package entropy gives the moments and differential entropies, in nats, of
// |X| and X² for a normal X.
//
// Each function takes the mean μ and the variance σ² of X, and returns its value
// with the partial derivatives in μ and in σ², ready to be an acquisition's
// score. The moments accept any σ² ≥ 0; the entropies need σ² > 0. Results stay
// finite and accurate from μ = 0 to |μ|/σ = 1e8 and beyond.
//
// Apart from a factor or a logarithm of σ², each is a smooth function of
// λ = μ²/σ² alone. That function is fitted by piecewise polynomials on first use,
// so a call costs nanoseconds and allocates nothing.
//
// Approximations are numbered as in the appendix of Belakaria et al., "Active
// Learning for Derivative-Based Global Sensitivity Analysis with Gaussian
// Processes" (NeurIPS 2024).
package entropy

import "math"

// unitEntropy is ½ log(2πe), the entropy of the standard normal distribution.
const unitEntropy = 1.4189385332046727417803297364056176

// Normal is the entropy of X itself, ½ log(2πeσ²).
func Normal(mean, variance float64) (value, dMean, dVariance float64) {
	return unitEntropy + log(variance)/2, 0, 0.5 / variance
}

// AbsMean is E|X|.
func AbsMean(mean, variance float64) (value, dMean, dVariance float64) {
	if farFromZero(mean, variance) {
		return math.Abs(mean), math.Copysign(1, mean), 0
	}
	sd := math.Sqrt(variance)
	m, dMean, dVariance := absMeanCurve().at(mean, variance)
	return sd * m, sd * dMean, sd*dVariance + m/(2*sd)
}

// AbsVariance is the variance of |X|, μ² + σ² − (E|X|)².
func AbsVariance(mean, variance float64) (value, dMean, dVariance float64) {
	if farFromZero(mean, variance) {
		return variance, 0, 1
	}
	w, dMean, dVariance := absVarianceCurve().at(mean, variance)
	return variance * w, variance * dMean, variance*dVariance + w
}

// Abs is the exact entropy of |X|: that of X, less what the sign of X adds
// once |X| is known.
func Abs(mean, variance float64) (value, dMean, dVariance float64) {
	return absEntropy(absCurve(), mean, variance)
}

// AbsApprox1 approximates the entropy of |X| by a blend of the normal and
// half-normal ones: h(X) − w log 2, with w = π((E|X|)² − μ²)/(2σ²).
func AbsApprox1(mean, variance float64) (value, dMean, dVariance float64) {
	return absEntropy(absApprox1Curve(), mean, variance)
}

// AbsApprox3 bounds the entropy of |X| from above by that of a normal
// distribution with the same variance.
func AbsApprox3(mean, variance float64) (value, dMean, dVariance float64) {
	return absEntropy(absApprox3Curve(), mean, variance)
}

// absEntropy is h(X) + correction(λ), where the correction dies away like exp(−λ/2).
func absEntropy(correction *curve, mean, variance float64) (value, dMean, dVariance float64) {
	if !farFromZero(mean, variance) {
		value, dMean, dVariance = correction.at(mean, variance)
	}
	return value + unitEntropy + log(variance)/2, dMean, dVariance + 0.5/variance
}

// SqMean is E[X²] = μ² + σ².
func SqMean(mean, variance float64) (value, dMean, dVariance float64) {
	return mean*mean + variance, 2 * mean, 1
}

// SqVariance is the variance of X², 4μ²σ² + 2σ⁴.
func SqVariance(mean, variance float64) (value, dMean, dVariance float64) {
	square := mean * mean
	return (4*square + 2*variance) * variance, 8 * mean * variance, 4 * (square + variance)
}

// Sq is the exact entropy of X², h(|X|) + log 2 + E[log |X|]. With σ² = 1 it is
// the entropy of the noncentral χ² distribution with one degree of freedom.
func Sq(mean, variance float64) (value, dMean, dVariance float64) {
	return sqCurve().entropy(mean, variance)
}

// SqApprox1 approximates the entropy of X² by taking the cube root of
// Z = X²/σ² to be normal, after Abdel-Aty:
//
//	log σ² + ½ log(2πeC) + log 3 + ⅓ log(1+λ) + ⅔ E[log Z],   C = 2(1+2λ)/(9(1+λ)²).
func SqApprox1(mean, variance float64) (value, dMean, dVariance float64) {
	return sqApprox1Curve().entropy(mean, variance)
}

// SqApprox2 bounds the entropy of X² from above by that of a normal
// distribution with the same variance.
func SqApprox2(mean, variance float64) (value, dMean, dVariance float64) {
	spread := 4*mean*mean + 2*variance
	// Two square roots keep the product in range wherever σ² is.
	sd := math.Sqrt(spread) * math.Sqrt(variance)
	return unitEntropy + log(sd), 4 * mean / spread, 1/spread + 0.5/variance
}
