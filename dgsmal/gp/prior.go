package gp

import "math"

// A Prior is a belief about a positive hyperparameter. [Gamma] and [LogNormal] are the two kinds.
type Prior interface {
	// logDensity returns the log density at exp(t), up to a constant, and its derivative in t.
	logDensity(t float64) (value, slope float64)
	// typical returns a likely value, or NaN if the prior's parameters are out of range.
	typical() float64
}

// Gamma is the prior with density proportional to x^(Shape−1) exp(−Rate·x).
// Both parameters are positive.
type Gamma struct{ Shape, Rate float64 }

func (p Gamma) logDensity(t float64) (value, slope float64) {
	decay := p.Rate * math.Exp(t)
	return (p.Shape-1)*t - decay, p.Shape - 1 - decay
}

func (p Gamma) typical() float64 {
	if !allFinite(p.Shape, p.Rate) || p.Shape <= 0 || p.Rate <= 0 {
		return math.NaN()
	}
	return p.Shape / p.Rate
}

// LogNormal is the prior under which log x is normal, with mean log Median and standard
// deviation Sigma. It is taken as a density of log x, so it peaks at the median.
// Both parameters are positive.
type LogNormal struct{ Median, Sigma float64 }

func (p LogNormal) logDensity(t float64) (value, slope float64) {
	z := (t - math.Log(p.Median)) / p.Sigma
	return -z * z / 2, -z / p.Sigma
}

func (p LogNormal) typical() float64 {
	if !allFinite(p.Median, p.Sigma) || p.Median <= 0 || p.Sigma <= 0 {
		return math.NaN()
	}
	return p.Median
}
