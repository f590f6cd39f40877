package sheet

import (
	"math"
	"strings"
)

// Chance is a probability and its interval as percentages, to the digits that the interval justifies however near 0 or 1 it is.
func Chance(value, lo, hi float64) Cell {
	value, lo, hi = 100*value, 100*lo, 100*hi
	if !(hi-lo > 1e-9*hi) {
		return Cell{Text: Number(value, 6) + "%"}
	}
	last := place(lo, hi)
	if nearer := min(lo, 100-hi); nearer > 1e-6 { // which must not be rounded to none at all
		last = min(last, max(int(math.Floor(math.Log10(nearer))), last-2))
	}
	return Cell{Text: toPlace(value, last, 1) + "%", Interval: outward(lo, hi, last, 1)}
}

// AtMost writes an upper bound on a probability as a percentage, rounded up to two digits.
func AtMost(bound float64) string {
	last := min(int(math.Floor(math.Log10(100*bound)+1e-9))-1, 0)
	text := toPlace(math.Ceil(100*bound/math.Pow10(last)-1e-6)*math.Pow10(last), last, 1)
	if last < 0 {
		text = strings.TrimRight(strings.TrimRight(text, "0"), ".")
	}
	return text + "%"
}
