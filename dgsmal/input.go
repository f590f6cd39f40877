package dgsmal

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"example.com/gsa/dgsmal/internal/measure"
)

// MaxInputs is the largest number of inputs that a study may have.
const MaxInputs = 500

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
)

// Input is one named input and the distribution that measures are averaged
// under. Inputs are independent of each other.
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
}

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

// Fixed reports whether the input's bounds are equal, so that it never varies.
func (in Input) Fixed() bool { return in.bounded() && in.Lower == in.Upper }

func (in Input) bounded() bool {
	return in.Dist != DistNormal && in.Dist != DistLogNormal && in.Dist != DistWeibull
}

// String describes the input in words.
func (in Input) String() string {
	span := fmt.Sprintf("from %g to %g", in.Lower, in.Upper)
	switch {
	case in.Fixed():
		span = fmt.Sprintf("fixed at %g", in.Lower)
	case in.Dist == DistLogUniform:
		span = "log-uniform " + span
	case in.Dist == DistNormal:
		span = fmt.Sprintf("normal with mean %g and sd %g", in.Mean, in.SD)
	case in.Dist == DistTruncatedNormal:
		span = fmt.Sprintf("normal with mean %g and sd %g, %s", in.Mean, in.SD, span)
	case in.Dist == DistLogNormal:
		span = fmt.Sprintf("lognormal, its logarithm with mean %g and sd %g", in.Mean, in.SD)
	case in.Dist == DistTriangular:
		span = fmt.Sprintf("triangular %s with its peak at %g of the way", span, in.Peak)
	case in.Dist == DistWeibull:
		span = fmt.Sprintf("Weibull with shape %g, scale %g and location %g", in.Shape, in.Scale, in.Lower)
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

func (in Input) checkParameters() error {
	for _, v := range []float64{in.Lower, in.Upper, in.Mean, in.SD, in.Peak, in.Shape, in.Scale} {
		if !finite(v) {
			return fmt.Errorf("bounds and parameters must be finite numbers, not %g", v)
		}
	}
	if err := in.checkDistribution(); err != nil {
		return err
	}
	if field := in.unreadField(); field != "" {
		return fmt.Errorf("the distribution %s has no %s", cmp.Or(in.Dist, DistUniform), field)
	}
	if in.bounded() && in.Lower > in.Upper {
		return fmt.Errorf("the lower bound %g is above the upper bound %g", in.Lower, in.Upper)
	}
	if in.Fixed() {
		return nil
	}
	return in.marginal().Validate()
}

// unreadField names a field that is set but that the distribution would ignore.
func (in Input) unreadField() string {
	hasMean := in.Dist == DistNormal || in.Dist == DistTruncatedNormal || in.Dist == DistLogNormal
	switch {
	case !hasMean && (in.Mean != 0 || in.SD != 0):
		return "mean or sd"
	case in.Dist != DistTriangular && in.Peak != 0:
		return "peak"
	case in.Dist != DistWeibull && (in.Shape != 0 || in.Scale != 0):
		return "shape or scale"
	case !in.bounded() && (in.Upper != 0 || in.Dist != DistWeibull && in.Lower != 0):
		return "bounds"
	}
	return ""
}

func (in Input) checkDistribution() error {
	switch in.Dist {
	case "", DistUniform:
	case DistLogUniform:
		if in.Lower <= 0 {
			return fmt.Errorf("a log-uniform input needs a lower bound above 0, not %g", in.Lower)
		}
	case DistNormal, DistTruncatedNormal, DistLogNormal:
		if in.SD <= 0 {
			return fmt.Errorf("the standard deviation must be above 0, not %g", in.SD)
		}
	case DistTriangular:
		if in.Peak < 0 || in.Peak > 1 {
			return fmt.Errorf("the peak is a fraction of the range, from 0 to 1, not %g", in.Peak)
		}
	case DistWeibull:
		if in.Shape <= 0 || in.Scale <= 0 {
			return fmt.Errorf("shape and scale must be above 0, not %g and %g", in.Shape, in.Scale)
		}
	default:
		return fmt.Errorf("unknown distribution %q; known: unif, logunif, norm, truncnorm, lognorm, triang, weibull", in.Dist)
	}
	return nil
}

// marginal returns the distribution of an input that is not fixed.
func (in Input) marginal() measure.Marginal {
	switch in.Dist {
	case DistLogUniform:
		return measure.LogUniform(in.Lower, in.Upper)
	case DistNormal:
		return measure.Normal(in.Mean, in.SD)
	case DistTruncatedNormal:
		return measure.TruncatedNormal(in.Lower, in.Upper, in.Mean, in.SD)
	case DistLogNormal:
		return measure.LogNormal(in.Mean, in.SD)
	case DistTriangular:
		return measure.Triangular(in.Lower, in.Upper, in.Peak)
	case DistWeibull:
		return measure.Weibull(in.Shape, in.Scale, in.Lower)
	default:
		return measure.Uniform(in.Lower, in.Upper)
	}
}

// Inputs lists a study's inputs. Points and results follow its order.
type Inputs []Input

// Names returns the inputs' names.
func (inputs Inputs) Names() []string {
	names := make([]string, len(inputs))
	for i, in := range inputs {
		names[i] = in.Name
	}
	return names
}

// Validate reports why the inputs cannot be studied, or nil.
func (inputs Inputs) Validate() error {
	if len(inputs) == 0 {
		return errors.New("there are no inputs")
	}
	if len(inputs) > MaxInputs {
		return fmt.Errorf("%d inputs are more than the limit of %d", len(inputs), MaxInputs)
	}
	varies := false
	for _, in := range inputs {
		if err := in.Validate(); err != nil {
			return err
		}
		varies = varies || !in.Fixed()
	}
	if name, ok := firstRepeat(inputs.Names()); ok {
		return fmt.Errorf("two inputs are named %q", name)
	}
	if !varies {
		return errors.New("every input is fixed, so there is nothing to vary")
	}
	return nil
}

func firstRepeat(names []string) (string, bool) {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			return name, true
		}
		seen[name] = true
	}
	return "", false
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
