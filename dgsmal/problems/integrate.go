package problems

import (
	"math"
	"math/rand/v2"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
)

// truthNodes is the number of Sobol points behind a truth that has no closed form.
const truthNodes = 1 << 16

// gradient stores a function's slopes at x. It may change x.
type gradient func(slopes, x []float64)

// integrate averages the slopes, their sizes and their squares over the inputs' box.
func integrate(inputs dgsmal.Inputs, grad gradient) dgsmal.DGSM {
	truth := zeroDGSM(len(inputs))
	nodes := sobol.New(len(inputs), rand.New(rand.NewPCG(1, 1)))
	x, slopes := make([]float64, len(inputs)), make([]float64, len(inputs))
	for range truthNodes {
		for i, u := range nodes.Next(x) {
			x[i] = inputs[i].Lower + u*(inputs[i].Upper-inputs[i].Lower)
		}
		grad(slopes, x)
		for i, slope := range slopes {
			truth.Raw[i] += slope / truthNodes
			truth.Abs[i] += math.Abs(slope) / truthNodes
			truth.Sq[i] += slope * slope / truthNodes
		}
	}
	return truth
}

// integrated completes p with the truth that follows from its gradient.
func integrated(p Problem, grad gradient) Problem {
	p.Truth = cached(func() dgsmal.DGSM { return integrate(p.Inputs, grad) })
	return p
}

// differenced completes p with the truth that follows from central differences.
// Their error, about 1e-9, is far below that of the integration.
func differenced(p Problem) Problem {
	return integrated(p, func(slopes, x []float64) {
		for i, centre := range x {
			step := 1e-7 * (p.Inputs[i].Upper - p.Inputs[i].Lower)
			x[i] = centre + step
			above := p.F(x)
			x[i] = centre - step
			slopes[i] = (above - p.F(x)) / (2 * step)
			x[i] = centre
		}
	})
}

// affineMeans returns the means of s, |s| and s² for s = centre + Σ reach_k U_k,
// where the U_k are independent and uniform on [−1, 1].
func affineMeans(centre float64, reach ...float64) (raw, abs, sq float64) {
	sq = square(centre)
	for _, r := range reach {
		sq += square(r) / 3
	}
	return centre, meanAbsPower(centre, 0, reach), sq
}

// meanAbsPower is the mean of the nth antiderivative of |s|, |s| sⁿ/(n+1)!.
// Averaging over one U_k takes a difference of the next antiderivative.
func meanAbsPower(centre, n float64, reach []float64) float64 {
	if len(reach) == 0 {
		return math.Abs(centre) * math.Pow(centre, n) / math.Gamma(n+2)
	}
	r, rest := reach[0], reach[1:]
	return (meanAbsPower(centre+r, n+1, rest) - meanAbsPower(centre-r, n+1, rest)) / (2 * r)
}

// sineMeans returns the means of sin θ, |sin θ| and sin² θ for θ = centre + Σ reach_k U_k.
// The mean of |sin θ| sums its Fourier series, whose terms fall like k⁻⁵ for three U_k.
func sineMeans(centre float64, reach ...float64) (raw, abs, sq float64) {
	damping := func(frequency float64) float64 {
		product := 1.0
		for _, r := range reach {
			product *= math.Sin(frequency*r) / (frequency * r)
		}
		return product
	}
	abs = 2 / math.Pi
	for k := 2.0; k <= 2000; k += 2 {
		abs -= 4 / math.Pi * math.Cos(k*centre) * damping(k) / (k*k - 1)
	}
	return math.Sin(centre) * damping(1), abs, (1 - math.Cos(2*centre)*damping(2)) / 2
}
