package runs

import (
	"math"
	"slices"
)

// A Limit is passed by an output above Value, or else by one below it, and by a series if any step passes it.
type Limit struct {
	Output string
	Below  bool
	Value  float64
}

func (l Limit) sign() float64 {
	if l.Below {
		return -1
	}
	return 1
}

// Peaks returns the runs with one value each: the step of a series that comes nearest to passing the limit, or passes it most.
func (l Limit) Peaks(series Output, all []Run) []Run {
	peaks := slices.Clone(all)
	for p, r := range all {
		switch {
		case r.Failed():
		case !series.In(r):
			peaks[p].Y = []float64{math.NaN()}
		case l.Below:
			peaks[p].Y = []float64{slices.Min(series.Of(r))}
		default:
			peaks[p].Y = []float64{slices.Max(series.Of(r))}
		}
	}
	return peaks
}

// Count returns how many of the runs pass the limit, and how many tell of its output, which is a number.
func (l Limit) Count(o Output, all []Run) (passed, usable int) {
	some := Where(all, o.Usable)
	return len(Where(some, func(r Run) bool { return l.sign()*(o.Of(r)[0]-l.Value) > 0 })), len(some)
}

// Level returns the value that a smooth model of the output has to pass. A value that only meets a limit does not pass it,
// so where the output moves in steps, as a count does, that lies halfway to the next. discrete says that all the inputs are.
func (l Limit) Level(o Output, all []Run, discrete bool) float64 {
	var values []float64
	for _, r := range Where(all, o.Usable) {
		values = append(values, l.sign()*o.Of(r)[0])
	}
	slices.Sort(values)
	level := l.sign() * l.Value
	if !slices.ContainsFunc(values, func(y float64) bool { return y != math.Round(y) }) {
		return l.sign() * (math.Floor(level) + 0.5)
	}
	next, _ := slices.BinarySearch(values, math.Nextafter(level, math.Inf(1)))
	switch beyond := values[next:]; {
	case next == 0 || values[next-1] != level:
	case len(beyond) > 0 && discrete || len(beyond) > 1 && beyond[0] == beyond[1]:
		level = (level + beyond[0]) / 2
	default: // as for an overflow that is mostly 0
		level += 1e-6 * (values[len(values)-1] - values[0])
	}
	return l.sign() * level
}
