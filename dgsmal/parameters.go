package dgsmal

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// MaxLevels is the largest number of levels that a choice may have.
const MaxLevels = 50

// fieldsOf names the parameters that a distribution reads, or returns nil if it is unknown.
func fieldsOf(dist Dist) []string {
	switch dist {
	case "", DistUniform, DistLogUniform, DistInteger:
		return []string{"lower bound", "upper bound"}
	case DistNormal, DistLogNormal:
		return []string{"mean or sd"}
	case DistTruncatedNormal:
		return []string{"lower bound", "upper bound", "mean or sd"}
	case DistTriangular:
		return []string{"lower bound", "upper bound", "peak"}
	case DistWeibull, DistGamma:
		return []string{"lower bound", "shape", "scale"}
	case DistBeta:
		return []string{"lower bound", "upper bound", "shape", "second shape"}
	case DistGumbel:
		return []string{"location", "scale"}
	case DistExponential:
		return []string{"lower bound", "scale"}
	case DistChoice:
		return []string{"levels"}
	case DistEmpirical:
		return []string{"lower bound", "upper bound", "quantiles"}
	}
	return nil
}

func (in Input) checkParameters() error {
	for _, v := range []float64{in.Lower, in.Upper, in.Mean, in.SD, in.Peak, in.Shape, in.Scale, in.Shape2, in.Location, in.Min.At, in.Max.At} {
		if !finite(v) {
			return fmt.Errorf("bounds and parameters must be finite numbers, not %g", v)
		}
	}
	if err := cmp.Or(in.checkDistribution(), in.checkUnread()); err != nil {
		return err
	}
	switch lower, upper := in.limits(); {
	case in.bounded() && in.Lower > in.Upper:
		return fmt.Errorf("the lower bound %g is above the upper bound %g", in.Lower, in.Upper)
	case in.Fixed() && lower == upper || len(in.LevelNames()) == 1:
		return nil
	case lower >= upper:
		return errors.New("nothing is left of the distribution once it is cut off")
	}
	if err := in.checkWeights(); err != nil {
		return err
	}
	return in.marginal().Validate()
}

func (in Input) checkWeights() error {
	weights := parseList(in.Weights)
	if weights == nil {
		return nil
	}
	in.Weights = ""
	if levels := in.marginal().Levels(); len(weights) != levels || levels > MaxLevels || !(slices.Min(weights) > 0) || !finite(floats.Sum(weights)) {
		return fmt.Errorf("weights are for a choice or up to %d whole numbers, and each level needs one above 0", MaxLevels)
	}
	return nil
}

// checkUnread refuses a field that is set but that the distribution would ignore.
func (in Input) checkUnread() error {
	for _, field := range []struct {
		name, message string
		set           bool
	}{
		{"mean or sd", "", in.Mean != 0 || in.SD != 0},
		{"peak", "", in.Peak != 0},
		{"shape", "shape or scale", in.Shape != 0},
		{"scale", "shape or scale", in.Scale != 0},
		{"second shape", "", in.Shape2 != 0},
		{"location", "", in.Location != 0},
		{"levels", "", in.Levels != ""},
		{"quantiles", "", in.Quantiles != ""},
		{"lower bound", "bounds", in.Lower != 0},
		{"upper bound", "bounds", in.Upper != 0},
	} {
		read := fieldsOf(in.Dist)
		if field.set && !slices.Contains(read, field.name) {
			if slices.Contains(read, "shape") || slices.Contains(read, "scale") {
				field.message = ""
			}
			return fmt.Errorf("the distribution %s has no %s", cmp.Or(in.Dist, DistUniform), cmp.Or(field.message, field.name))
		}
	}
	if in.discrete() && (in.Min.Set || in.Max.Set) {
		return errors.New("only a continuous distribution can be cut off")
	}
	return nil
}

func (in Input) discrete() bool { return in.Dist == DistInteger || in.Dist == DistChoice }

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
	case DistWeibull, DistGamma:
		if in.Shape <= 0 || in.Scale <= 0 {
			return fmt.Errorf("shape and scale must be above 0, not %g and %g", in.Shape, in.Scale)
		}
	case DistBeta:
		if in.Shape <= 0 || in.Shape2 <= 0 {
			return fmt.Errorf("both shapes must be above 0, not %g and %g", in.Shape, in.Shape2)
		}
	case DistGumbel, DistExponential:
		if in.Scale <= 0 {
			return fmt.Errorf("the scale must be above 0, not %g", in.Scale)
		}
	case DistInteger:
		if in.Lower != math.Trunc(in.Lower) || in.Upper != math.Trunc(in.Upper) || in.Upper-in.Lower > 1e8 {
			return fmt.Errorf("the bounds must be whole numbers, at most 1e8 apart, not %g and %g", in.Lower, in.Upper)
		}
	case DistChoice:
		return checkLevels(in.LevelNames())
	case DistEmpirical:
		if !slices.IsSorted(in.quantiles()) || in.Min.Set || in.Max.Set { // NaN sorts first
			return errors.New("an empirical distribution needs quantiles that rise from its lower bound to its upper, and cannot be cut off")
		}
	default:
		return fmt.Errorf("unknown distribution %q; known: unif, logunif, norm, truncnorm, lognorm, triang, weibull, beta, gamma, gumbel, expon, int, choice", in.Dist)
	}
	return nil
}

func checkLevels(levels []string) error {
	if slices.ContainsFunc(levels, func(level string) bool { return strings.TrimSpace(level) == "" }) {
		return errors.New(`each level needs a name, without a "|" in it`)
	}
	if level, ok := firstRepeat(levels); ok {
		return fmt.Errorf("two levels are named %q", level)
	}
	if len(levels) > MaxLevels {
		return fmt.Errorf("%d levels are more than the limit of %d", len(levels), MaxLevels)
	}
	return nil
}
