package acq

import (
	"math"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// jointInformation is the fall in the entropy of the whole gradient at the candidate. Information
// is mutual, so that is also what the gradient would tell of the observation y:
// ½ log(Var[y] / (Var[y] − cᵀΣ⁻¹c)), where Σ is the slopes' covariance matrix and c their covariances with y.
func jointInformation(g *gp.GP, s Settings) Acquisition {
	_ = s.slopeScales(g.Dim()) // checked, though the gain has no units
	return newGradientGain(g, g.LocalValue(s.noise(g)).Noise())
}

type gradientGain struct {
	gp     *gp.GP
	noise  float64
	priors []float64 // of the slopes

	joint            *gp.Joint
	factor, partials gp.Matrix
	weights, unused  []float64
}

func newGradientGain(g *gp.GP, noise float64) *gradientGain {
	d := g.Dim()
	return &gradientGain{
		gp: g, noise: noise, priors: g.Kernel().PriorVariances()[1:], joint: g.Joint(),
		factor: vec.NewMatrix(d, d), partials: vec.NewMatrix(2+d, 2+d), weights: make([]float64, 2+d), unused: make([]float64, d),
	}
}

func (a *gradientGain) Clone() Acquisition { return newGradientGain(a.gp, a.noise) }

func (a *gradientGain) Values(dst []float64, points [][]float64) { oneByOne(a, dst, points) }

func (a *gradientGain) Value(grad, x []float64) float64 {
	covariance, d := a.joint.At(x, x), len(x)
	if !a.factorSlopes(covariance) {
		return math.NaN()
	}
	variance, solved := covariance.Data[0], a.weights[1:1+d]
	copy(solved, covariance.Data[1:])
	vec.SolveLowerVec(a.factor, solved)
	drop := min(vec.Dot(solved, solved), variance)
	left := variance - drop + a.noise
	if grad != nil {
		// What is left is the variance of the sum with these weights: the slopes' best guess at y, less y.
		vec.SolveLowerTransVec(a.factor, solved)
		a.weights[0] = -1
		for q, weight := range a.weights {
			vec.Scale(a.partials.Row(q), -weight/left/2, a.weights)
		}
		a.partials.Data[0] += 0.5 / (variance + a.noise)
		clear(grad)
		a.joint.Pullback(grad, a.unused, a.partials)
	}
	return math.Log1p(drop/left) / 2
}

// factorSlopes factors Σ, with the least jitter that makes up for its rounding errors.
func (a *gradientGain) factorSlopes(covariance gp.Matrix) bool {
	for jitter := 0.0; jitter < 1; jitter = max(100*jitter, minRemaining) {
		for i, prior := range a.priors {
			copy(a.factor.Row(i), covariance.Row(1 + i)[1:])
			a.factor.Row(i)[i] += jitter * prior
		}
		if vec.Cholesky(a.factor) {
			return true
		}
	}
	return false
}

func oneByOne(a Acquisition, dst []float64, points [][]float64) {
	for c, x := range points {
		dst[c] = a.Value(nil, x)
	}
}
