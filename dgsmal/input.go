package dgsmal

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Dist names an input's distribution, as SALib does. The zero value is uniform.
type Dist string

// The distributions, each with the fields of [Input] that it reads.
const (
	DistUniform         Dist = "unif"      // Lower, Upper
	DistLogUniform      Dist = "logunif"   // Lower, Upper
	DistNormal          Dist = "norm"      // Mean, SD
	DistTruncatedNormal Dist = "truncnorm" // Lower, Upper, and Mean and SD before truncation
	DistLogNormal       Dist = "lognorm"   // Mean and SD of ln x
	DistTriangular      Dist = "triang"    // Lower, Upper, Peak
	DistWeibull         Dist = "weibull"   // Shape, Scale, and Lower as the location
	DistBeta            Dist = "beta"      // Shape and Shape2, stretched from Lower to Upper
	DistGamma           Dist = "gamma"     // Shape, Scale, and Lower as the location
	DistGumbel          Dist = "gumbel"    // Location and Scale; the one for maxima
	DistExponential     Dist = "expon"     // Scale, which is the mean, and Lower as the location
	DistInteger         Dist = "int"       // Lower, Upper, and Weights unless each whole number is as likely
	DistChoice          Dist = "choice"    // Levels, which have no order, and Weights unless each is as likely
	DistEmpirical       Dist = "empirical" // Lower, Upper, Quantiles; see [Empirical]
)

// Input is one named input and the distribution that measures are averaged
// under. Inputs are independent unless [Options.Correlations] joins them.
type Input struct {
	Name  string  `json:"name"`
	Dist  Dist    `json:"dist,omitempty"`
	Lower float64 `json:"lower,omitempty"`
	Upper float64 `json:"upper,omitempty"`
	Mean  float64 `json:"mean,omitempty"`
	SD    float64 `json:"sd,omitempty"`
	Peak  float64 `json:"peak,omitempty"` // the mode, as a fraction of the way from Lower to Upper
	Shape float64 `json:"shape,omitempty"`
	Scale float64 `json:"scale,omitempty"`
	// Group joins inputs whose effect is also reported as one. Empty means none.
	Group string `json:"group,omitempty"`

	Shape2   float64 `json:"shape2,omitempty"`
	Location float64 `json:"location,omitempty"`
	// Levels names a choice's levels, as in "cold|mild|hot". In a point, a choice's value is its level's place, from 0.
	Levels string `json:"levels,omitempty"`
	// Weights gives the levels of a choice, or up to [MaxLevels] whole numbers, chances in proportion, as in "5|1|1". Empty means equal ones.
	Weights string `json:"weights,omitempty"`
	// Quantiles holds those of an empirical distribution between its bounds, as in "0.2|0.3|0.7". The k-th of n − 1 is at the probability sin²(πk/2n).
	Quantiles string `json:"quantiles,omitempty"`
	// Min and Max cut off a continuous distribution; see [Input.Cut].
	Min Limit `json:"min,omitzero"`
	Max Limit `json:"max,omitzero"`
}

// Limit is where a distribution is cut off, if it is.
type Limit struct {
	Set bool    `json:"set"`
	At  float64 `json:"at"`
}

// Cut returns the input with its distribution cut off outside [lower, upper]. An infinite one leaves that side as it is.
func (in Input) Cut(lower, upper float64) Input {
	in.Min, in.Max = Limit{}, Limit{}
	if !math.IsInf(lower, -1) {
		in.Min = Limit{true, lower}
	}
	if !math.IsInf(upper, 1) {
		in.Max = Limit{true, upper}
	}
	return in
}

// limits returns the range that the input cannot leave by its bounds or its cuts.
func (in Input) limits() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if in.bounded() {
		lower, upper = in.Lower, in.Upper
	}
	if in.Min.Set {
		lower = max(lower, in.Min.At)
	}
	if in.Max.Set {
		upper = min(upper, in.Max.At)
	}
	return lower, upper
}

// LevelNames returns the levels of a choice, and nil for any other input.
func (in Input) LevelNames() []string {
	if in.Dist != DistChoice {
		return nil
	}
	return strings.Split(in.Levels, "|")
}

// Format returns a value as a simulator or a table gets it: a choice's level, or the shortest text of the number.
func (in Input) Format(x float64) string {
	switch levels := in.LevelNames(); {
	case x == math.Trunc(x) && x >= 0 && x < float64(len(levels)):
		return levels[int(x)]
	case in.Dist == DistInteger:
		return strconv.FormatFloat(x+0, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Level returns the value that stands for a choice's level in a point.
func (in Input) Level(name string) (float64, error) {
	if in.Dist != DistChoice {
		return 0, fmt.Errorf("input %q takes a number, not the text %q", in.Name, name)
	}
	place := slices.Index(in.LevelNames(), name)
	if place < 0 {
		return 0, fmt.Errorf("input %q has no level %q; it has %q", in.Name, name, in.LevelNames())
	}
	return float64(place), nil
}

// Quantile returns the value that a valid input lies below with probability p, which must be
// above 0 and under 1. A choice's levels count in the order given.
func (in Input) Quantile(p float64) float64 {
	if in.Fixed() {
		return in.Lower
	}
	m := in.marginal()
	return m.Value(m.Quantile(p))
}

// Fixed reports whether the input's bounds are equal, or it is a choice of one level, so that it never varies.
func (in Input) Fixed() bool {
	return in.bounded() && in.Lower == in.Upper || len(in.LevelNames()) == 1
}

func (in Input) bounded() bool {
	return slices.Contains(fieldsOf(in.Dist), "upper bound")
}

// String describes the input in words.
func (in Input) String() string {
	span := fmt.Sprintf("from %g to %g", in.Lower, in.Upper)
	switch {
	case in.Fixed():
		span = "fixed at " + in.Format(in.Lower)
	case in.Dist == DistLogUniform:
		span = "log-uniform " + span
	case in.Dist == DistNormal:
		span = fmt.Sprintf("normal with mean %g and sd %g", in.Mean, in.SD)
	case in.Dist == DistTruncatedNormal:
		span = fmt.Sprintf("normal with mean %g and sd %g, %s", in.Mean, in.SD, span)
	case in.Dist == DistLogNormal:
		mean := math.Exp(in.Mean + in.SD*in.SD/2)
		span = fmt.Sprintf("lognormal with mean %.4g and sd %.4g, its logarithm with mean %.8g and sd %.8g", mean, mean*math.Sqrt(math.Expm1(in.SD*in.SD)), in.Mean, in.SD)
	case in.Dist == DistTriangular:
		span = fmt.Sprintf("triangular %s with its peak at %g of the way", span, in.Peak)
	case in.Dist == DistWeibull:
		span = fmt.Sprintf("Weibull with shape %g, scale %g and location %g", in.Shape, in.Scale, in.Lower)
	case in.Dist == DistBeta:
		span = fmt.Sprintf("beta with shapes %g and %g, %s", in.Shape, in.Shape2, span)
	case in.Dist == DistGamma:
		span = fmt.Sprintf("gamma with shape %g, scale %g and location %g", in.Shape, in.Scale, in.Lower)
	case in.Dist == DistGumbel:
		span = fmt.Sprintf("Gumbel with location %g and scale %g", in.Location, in.Scale)
	case in.Dist == DistExponential:
		span = fmt.Sprintf("exponential with scale %g and location %g", in.Scale, in.Lower)
	case in.Dist == DistEmpirical:
		span = "distributed as a table's values, " + span
	case in.Dist == DistInteger:
		span = fmt.Sprintf("a whole number from %s to %s", in.Format(in.Lower), in.Format(in.Upper))
	case in.Dist == DistChoice:
		span = "one of " + strings.Join(in.LevelNames(), ", ")
	}
	if in.Weights != "" {
		span += ", with chances as " + strings.ReplaceAll(in.Weights, "|", " : ")
	}
	if in.Min.Set {
		span += fmt.Sprintf(", at least %g", in.Min.At)
	}
	if in.Max.Set {
		span += fmt.Sprintf(", at most %g", in.Max.At)
	}
	if in.Group != "" {
		span += ", in group " + in.Group
	}
	return in.Name + ": " + span
}

// Validate reports why the input cannot be used, or nil.
func (in Input) Validate() error {
	if strings.TrimSpace(in.Name) == "" {
		return errors.New("an input has no name")
	}
	if err := in.checkParameters(); err != nil {
		return fmt.Errorf("input %q: %w", in.Name, err)
	}
	return nil
}
