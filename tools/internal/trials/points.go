package trials

import (
	"context"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal"
)

// Points returns the first n points of a scrambled Sobol sequence, in the inputs' distribution.
// Unlike a study's runs, they reach into the far tails. An input may be listed twice.
func Points(inputs dgsmal.Inputs, n int, seed uint64) ([][]float64, error) {
	cube := make(dgsmal.Inputs, len(inputs))
	for i := range cube {
		cube[i] = uniform("p"+strconv.Itoa(i), 0, 1)
	}
	// The paper's protocol is fixed, so changes to the default's design leave these points alone.
	sobol, err := dgsmal.NewLearner(cube, dgsmal.Options{Model: "paper", Acq: "qr", Seed: seed})
	if err != nil {
		return nil, err
	}
	points, err := sobol.Ask(context.Background(), n)
	for _, x := range points {
		for i, p := range x {
			x[i] = Quantile(inputs[i], min(max(p, 1e-10), 1-1e-10))
		}
	}
	return points, err
}

// Quantile is written apart from the library's own, so that a fault there cannot reach the truths.
func Quantile(in dgsmal.Input, p float64) float64 {
	normal := distuv.Normal{Mu: in.Mean, Sigma: in.SD}
	switch in.Dist {
	case dgsmal.DistLogUniform:
		return in.Lower * math.Pow(in.Upper/in.Lower, p)
	case dgsmal.DistNormal:
		return normal.Quantile(p)
	case dgsmal.DistLogNormal:
		return math.Exp(normal.Quantile(p))
	case dgsmal.DistTruncatedNormal:
		return normal.Quantile((1-p)*normal.CDF(in.Lower) + p*normal.CDF(in.Upper))
	case dgsmal.DistTriangular:
		return in.Lower + (in.Upper-in.Lower)*distuv.NewTriangle(0, 1, in.Peak, nil).Quantile(p)
	case dgsmal.DistWeibull:
		return in.Lower + distuv.Weibull{K: in.Shape, Lambda: in.Scale}.Quantile(p)
	case dgsmal.DistInteger:
		return in.Lower + math.Floor(p*(in.Upper-in.Lower+1))
	case dgsmal.DistChoice:
		return math.Floor(p * float64(strings.Count(in.Levels, "|")+1))
	default:
		return in.Lower + p*(in.Upper-in.Lower)
	}
}
