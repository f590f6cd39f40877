package acq

import "math"

// A Score is the worth of an observation for one slope, in the user's units. The slope is
// normal with the given mean and variance, and the observation would lower that variance
// by drop, with 0 ≤ drop < variance. A Score also returns its three partial derivatives.
// Several goroutines may call it at once.
type Score func(mean, variance, drop float64) (value, dMean, dVariance, dDrop float64)

// An Uncertainty measures how little is known about some function of a normal slope, such
// as the variance of its square or the entropy of its absolute value. It also returns its
// two partial derivatives. Package entropy is a collection of them.
type Uncertainty func(mean, variance float64) (value, dMean, dVariance float64)

// Level scores the uncertainty as it stands, whatever the observation would teach.
func Level(u Uncertainty) Score {
	return func(mean, variance, _ float64) (value, dMean, dVariance, dDrop float64) {
		value, dMean, dVariance = u(mean, variance)
		return value, dMean, dVariance, 0
	}
}

// Reduction scores the fall in the uncertainty if the observation turns out as predicted,
// so that the slope's mean stays: u(mean, variance) − u(mean, variance − drop).
// The reduction of an entropy is an information gain.
func Reduction(u Uncertainty) Score {
	return func(mean, variance, drop float64) (value, dMean, dVariance, dDrop float64) {
		value, dMean, dVariance = u(mean, variance)
		after, afterMean, afterVariance := u(mean, variance-drop)
		return value - after, dMean - afterMean, dVariance - afterVariance, afterVariance
	}
}

// The scores below need no subtraction of nearly equal uncertainties.

func slopeVariance(_, variance, _ float64) (value, dMean, dVariance, dDrop float64) {
	return variance, 0, 1, 0
}

func varianceReduction(_, _, drop float64) (value, dMean, dVariance, dDrop float64) {
	return drop, 0, 0, 1
}

// squareReduction is the fall in 4 mean² variance + 2 variance² at a fixed mean.
func squareReduction(mean, variance, drop float64) (value, dMean, dVariance, dDrop float64) {
	first := 4 * (mean*mean + variance)
	return drop * (first - 2*drop), 8 * mean * drop, 4 * drop, first - 4*drop
}

// expectedSquareReduction averages that fall over the observation, which moves the mean: it is 4 mean² drop + 2 drop².
func expectedSquareReduction(mean, _, drop float64) (value, dMean, dVariance, dDrop float64) {
	first := 4 * mean * mean
	return drop * (first + 2*drop), 8 * mean * drop, 0, first + 4*drop
}

// A valueScore is the worth of observing f itself, from its variance and the noise's.
type valueScore func(variance, noise float64) (value, dVariance float64)

func valueVariance(variance, _ float64) (value, dVariance float64) { return variance, 1 }

func valueReduction(variance, noise float64) (value, dVariance float64) {
	gain := variance / (variance + noise)
	return variance * gain, gain * (2 - gain)
}

func valueInformation(variance, noise float64) (value, dVariance float64) {
	return 0.5 * math.Log1p(variance/noise), 0.5 / (variance + noise)
}
