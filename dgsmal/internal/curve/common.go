package curve

import (
	"math"
	"slices"
	"strconv"

	"example.com/gsa/dgsmal/internal/runvalues"
)

// CommonTimes returns those at which to compare curves. They run from where half of the curves have
// started to where half have yet to end, so neither an early stop nor a long run sets them.
//
// Curves that agree on their times, as far as each goes, keep those. For others they are evenly
// spaced, so that a stretch counts by its length and not by the steps that a solver took there.
func CommonTimes(curves []Curve) []float64 {
	var starts, ends, counts []float64
	longest := curves[0]
	for _, c := range curves {
		starts, ends, counts = append(starts, c.Start()), append(ends, c.End()), append(counts, float64(len(c.Times)))
		if len(c.Times) > len(longest.Times) {
			longest = c
		}
	}
	for _, list := range [][]float64{starts, ends, counts} {
		slices.Sort(list)
	}
	from, to := starts[(len(curves)-1)/2], ends[len(curves)/2]
	if !slices.ContainsFunc(curves, func(c Curve) bool { return !slices.Equal(c.Times, longest.Times[:len(c.Times)]) }) {
		return slices.Compact(slices.DeleteFunc(slices.Clone(longest.Times), func(t float64) bool { return t > to }))
	}
	steps := min(max(counts[len(curves)/2]-1, 100), runvalues.MaxSteps/3)
	if from == to {
		return []float64{from}
	}
	if from > 0 && Logarithmic(longest.Times) {
		times := evenly(math.Log10(from), math.Log10(to), steps)
		for k, exponent := range times {
			times[k] = rounded(math.Pow(10, exponent), 8)
		}
		return slices.Compact(times)
	}
	return evenly(from, to, steps)
}

// evenly returns the multiples of a round step between two ends. There are at least about so many.
func evenly(from, to, steps float64) (times []float64) {
	const slack = 1e-6 // of a step, for an end that was printed or summed inexactly
	most := (to - from) / steps
	step := math.Pow(10, math.Floor(math.Log10(most)+slack))
	for _, factor := range []float64{5, 2} {
		if factor*step <= most*(1+slack) {
			step *= factor
			break
		}
	}
	if !(step > 1e-14*max(math.Abs(from), math.Abs(to))) { // the ends differ only in their last digits
		return []float64{from, to}
	}
	for k := math.Ceil(from/step - slack); k <= to/step+slack; k++ {
		times = append(times, rounded(k*step+0, 15)) // adding 0 clears the sign of −0
	}
	return slices.Compact(times)
}

func rounded(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return v
}
