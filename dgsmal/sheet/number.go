package sheet

import (
	"math"
	"strconv"
	"strings"
)

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// Number writes v to so many significant digits, without trailing zeros.
func Number(v float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	switch size := math.Abs(rounded); {
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e7:
		return shortExponent.Replace(strconv.FormatFloat(rounded, 'e', -1, 64))
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// place returns the power of ten of the last digit that an interval justifies:
// the interval is from 3 to 30 such units long.
func place(lo, hi float64) int { return int(math.Floor(math.Log10((hi-lo)/3) + 1e-9)) }

// toPlace writes v to a power of ten, with an exponent if the given size is awkward.
func toPlace(v float64, place int, size float64) string {
	v = math.Round(v/math.Pow10(place)) * math.Pow10(place)
	switch {
	case v == 0:
		return "0"
	case size < 1e-3 || size >= 1e7:
		decimals := int(math.Floor(math.Log10(math.Abs(v))+1e-13)) - place
		return shortExponent.Replace(strconv.FormatFloat(v, 'e', max(0, decimals), 64))
	}
	return strconv.FormatFloat(v, 'f', max(0, -place), 64)
}

// outward writes an interval, which rounding never narrows.
func outward(lo, hi float64, place int, size float64) string {
	unit := math.Pow10(place)
	lo, hi = math.Floor(lo/unit+1e-6)*unit, math.Ceil(hi/unit-1e-6)*unit
	return "[" + toPlace(lo, place, size) + ", " + toPlace(hi, place, size) + "]"
}

// Estimate is a value and its interval, to the digits that the interval justifies.
func Estimate(value, lo, hi float64) Cell {
	size := max(math.Abs(lo), math.Abs(hi))
	if !(hi-lo > 1e-12*size && size > 1e-290 && size < 1e290) {
		return Cell{Text: Number(value, 6)}
	}
	last := place(lo, hi)
	return Cell{Text: toPlace(value, last, size), Interval: outward(lo, hi, last, size)}
}

// Share is a fraction and its interval as percentages, to a tenth at the finest.
func Share(value, lo, hi float64) Cell {
	value, lo, hi = 100*value, 100*lo, 100*hi
	if hi < 0.1 {
		return Cell{Text: "<0.1%"}
	}
	last := -1
	if hi-lo >= 3 {
		last = min(place(lo, hi), max(0, int(math.Log10(hi))-2))
	}
	size := max(1, hi)
	text := toPlace(value, last, size)
	if text == "0" && last == 0 { // which would read as none at all
		text = "<1"
	}
	if last == 0 && lo >= 0.5 && lo < 1 { // enough for an input to matter, which 0 would deny
		return Cell{Text: text + "%", Interval: strings.Replace(outward(lo, hi, last, size), "0", toPlace(math.Floor(10*lo)/10, -1, size), 1)}
	}
	return Cell{Text: text + "%", Interval: outward(lo, hi, last, size)}
}
