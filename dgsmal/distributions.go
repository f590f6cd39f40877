package dgsmal

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/lists"
)

// Uniform returns an input that is uniform on [lower, upper], or fixed if the two are equal.
func Uniform(name string, lower, upper float64) Input {
	return Input{Name: name, Dist: DistUniform, Lower: lower, Upper: upper}
}

// LogUniform returns an input on [lower, upper] whose logarithm is uniform.
func LogUniform(name string, lower, upper float64) Input {
	return Input{Name: name, Dist: DistLogUniform, Lower: lower, Upper: upper}
}

// Normal returns a normally distributed input.
func Normal(name string, mean, sd float64) Input {
	return Input{Name: name, Dist: DistNormal, Mean: mean, SD: sd}
}

// TruncatedNormal returns a normal input that is cut off outside [lower, upper].
func TruncatedNormal(name string, lower, upper, mean, sd float64) Input {
	return Input{Name: name, Dist: DistTruncatedNormal, Lower: lower, Upper: upper, Mean: mean, SD: sd}
}

// LogNormal returns an input whose natural logarithm has the given mean and standard deviation.
func LogNormal(name string, mean, sd float64) Input {
	return Input{Name: name, Dist: DistLogNormal, Mean: mean, SD: sd}
}

// Triangular returns an input on [lower, upper] whose density peaks at the
// fraction peak, from 0 to 1, of that range.
func Triangular(name string, lower, upper, peak float64) Input {
	return Input{Name: name, Dist: DistTriangular, Lower: lower, Upper: upper, Peak: peak}
}

// Weibull returns a Weibull input that starts at location.
func Weibull(name string, shape, scale, location float64) Input {
	return Input{Name: name, Dist: DistWeibull, Shape: shape, Scale: scale, Lower: location}
}

// LogNormalByMoments returns the lognormal input that itself has this mean and standard deviation.
func LogNormalByMoments(name string, mean, sd float64) Input {
	variance := math.Log1p(sd * sd / (mean * mean))
	return LogNormal(name, math.Log(mean)-variance/2, math.Copysign(math.Sqrt(variance), sd))
}

// LogNormalByQuantiles returns the lognormal input that is under x1 with probability p1, and under x2 with probability p2.
func LogNormalByQuantiles(name string, p1, x1, p2, x2 float64) Input {
	z1, z2 := math.Sqrt2*math.Erfinv(2*p1-1), math.Sqrt2*math.Erfinv(2*p2-1)
	sd := (math.Log(x2) - math.Log(x1)) / (z2 - z1)
	return LogNormal(name, math.Log(x1)-sd*z1, sd)
}

// Beta returns an input on [lower, upper] with a beta distribution of the shapes a and b.
func Beta(name string, lower, upper, a, b float64) Input {
	return Input{Name: name, Dist: DistBeta, Lower: lower, Upper: upper, Shape: a, Shape2: b}
}

// Gamma returns a gamma input that starts at location.
func Gamma(name string, shape, scale, location float64) Input {
	return Input{Name: name, Dist: DistGamma, Shape: shape, Scale: scale, Lower: location}
}

// Gumbel returns an input with Gumbel's distribution of maxima.
func Gumbel(name string, location, scale float64) Input {
	return Input{Name: name, Dist: DistGumbel, Location: location, Scale: scale}
}

// Exponential returns an exponential input that starts at location, and on average lies scale above it.
func Exponential(name string, scale, location float64) Input {
	return Input{Name: name, Dist: DistExponential, Scale: scale, Lower: location}
}

// Empirical returns a continuous input that is distributed as some finite values are, or fixed if they are all equal.
func Empirical(name string, values []float64) Input {
	in := Input{Name: name, Dist: DistEmpirical, Lower: math.NaN()} // which Validate refuses
	if len(values) > 0 {
		in.Lower, in.Upper = slices.Min(values), slices.Max(values)
	}
	if finite(in.Upper-in.Lower) && in.Lower < in.Upper {
		quantiles := law.QuantilesOf(values)
		in.Quantiles = strings.Join(lists.Map(quantiles[1:len(quantiles)-1], in.Format), "|")
	}
	return in
}

// quantiles returns those of an empirical input, with its bounds.
func (in Input) quantiles() []float64 {
	return slices.Concat([]float64{in.Lower}, parseList(in.Quantiles), []float64{in.Upper})
}

// parseList reads a list such as "1|2". What is no number is NaN.
func parseList(list string) (all []float64) {
	for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == '|' }) {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			x = math.NaN()
		}
		all = append(all, x)
	}
	return all
}

// Integer returns an input that is a whole number from lower to upper.
func Integer(name string, lower, upper int) Input {
	return Input{Name: name, Dist: DistInteger, Lower: float64(lower), Upper: float64(upper)}
}

// Choice returns an input that is one of some levels, whose names must not hold a "|".
// A function gets the level's place in this list, from 0.
func Choice(name string, levels ...string) Input {
	in := Input{Name: name, Dist: DistChoice, Levels: strings.Join(levels, "|")}
	if len(in.LevelNames()) > len(levels) { // Validate refuses the empty level
		in.Levels += "|"
	}
	return in
}

// marginal returns the distribution of an input that is not fixed.
func (in Input) marginal() law.Marginal {
	if weights := parseList(in.Weights); weights != nil {
		in.Weights = ""
		return in.marginal().Weighted(weights)
	}
	lower, upper := in.limits()
	cut := func(d law.Distribution, from, to, origin, scale float64) law.Marginal {
		return law.Cut(d, [2]float64{from, to}, origin, scale, lower, upper, in.Dist == DistLogNormal || in.Dist == DistWeibull && in.Shape < 0.6)
	}
	whole, inf := !in.Min.Set && !in.Max.Set, math.Inf(1)
	switch in.Dist {
	case DistLogUniform:
		return law.LogUniform(lower, upper)
	case DistNormal, DistTruncatedNormal:
		if whole && in.Dist == DistNormal {
			return law.Normal(in.Mean, in.SD)
		}
		return law.TruncatedNormal(lower, upper, in.Mean, in.SD)
	case DistLogNormal:
		if whole {
			return law.LogNormal(in.Mean, in.SD)
		}
		return cut(distuv.LogNormal{Sigma: in.SD}, 0, inf, 0, math.Exp(in.Mean))
	case DistTriangular:
		if whole {
			return law.Triangular(in.Lower, in.Upper, in.Peak)
		}
		return cut(distuv.NewTriangle(0, 1, in.Peak, nil), 0, 1, in.Lower, in.Upper-in.Lower)
	case DistWeibull:
		if whole {
			return law.Weibull(in.Shape, in.Scale, in.Lower)
		}
		return cut(distuv.Weibull{K: in.Shape, Lambda: 1}, 0, inf, in.Lower, in.Scale)
	case DistBeta:
		return cut(distuv.Beta{Alpha: in.Shape, Beta: in.Shape2}, 0, 1, in.Lower, in.Upper-in.Lower)
	case DistGamma:
		return cut(distuv.Gamma{Alpha: in.Shape, Beta: 1}, 0, inf, in.Lower, in.Scale)
	case DistGumbel:
		return cut(distuv.GumbelRight{Beta: 1}, -inf, inf, in.Location, in.Scale)
	case DistExponential:
		return cut(distuv.Exponential{Rate: 1}, 0, inf, in.Lower, in.Scale)
	case DistEmpirical:
		return law.Empirical(in.quantiles())
	case DistInteger:
		return law.Integer(in.Lower, in.Upper)
	case DistChoice:
		return law.Choice(len(in.LevelNames()))
	}
	return law.Uniform(lower, upper)
}
