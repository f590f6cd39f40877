package entropy

import "math"

// The formulas in this file are wrong or unstable. They exist to be plotted
// beside the others, so they have no derivatives.

// AbsApprox2 is the series of Tsagris et al. for the entropy of |X|, cut to
// three terms, as the paper prints it. It is there to show its instability: its
// terms grow like exp(12μ²/σ²), so it diverges and then overflows as σ shrinks.
func AbsApprox2(mean, variance float64) float64 {
	sd := math.Sqrt(variance)
	survival := func(z float64) float64 { return math.Erfc(z/math.Sqrt2) / 2 }
	value, _, _ := Normal(mean, variance)
	absMean, _, _ := AbsMean(mean, variance)
	value += mean * (mean - absMean) / variance
	for n, sign := 1.0, 1.0; n <= 3; n, sign = n+1, -sign {
		growth := math.Exp(2 * n * (n - 1) * mean * mean / variance)
		offset := 2 * n * mean / (sd * variance)
		value -= sign / n * growth * (survival(-mean/sd-offset) + survival(mean/sd-offset))
	}
	return value
}

// AbsApprox3AsPrinted is the paper's misprint of [AbsApprox3],
// ½ log(2πe) + log(μ² + σ² + (E|X|)²).
func AbsApprox3AsPrinted(mean, variance float64) float64 {
	absMean, _, _ := AbsMean(mean, variance)
	return unitEntropy + math.Log(mean*mean+variance+absMean*absMean)
}

// SqApprox1AsPrinted is the paper's misprint of [SqApprox1],
// log σ² + ½ log(2πeC) − E[log Z].
func SqApprox1AsPrinted(mean, variance float64) float64 {
	lambda := mean * mean / variance
	return math.Log(variance) + cubeRootEntropy(lambda) - expectedLogSq(lambda)
}
