package verdict

import (
	"math"
	"slices"
)

// A Stray is a range of an output's values that stands apart from the rest.
type Stray struct {
	From, To float64
	// Marker says that it is one value, which looks like a program's way to report a failure.
	Marker bool
}

// Strays returns the values at either end that are unlikely to be results.
func Strays(values []float64) (strays []Stray) {
	y := slices.Sorted(slices.Values(values))
	for range 4 {
		stray, rest := lowStray(y)
		if rest == nil {
			if stray, rest = lowStray(mirrored(y)); rest == nil {
				break
			}
			stray.From, stray.To, rest = -stray.To, -stray.From, mirrored(rest)
		}
		strays, y = append(strays, stray), rest
	}
	return strays
}

func mirrored(sorted []float64) []float64 {
	mirror := make([]float64, len(sorted))
	for p, v := range sorted {
		mirror[len(sorted)-1-p] = -v
	}
	return mirror
}

// lowStray parts the least of sorted values from the rest, which is nil if they belong together.
func lowStray(y []float64) (Stray, []float64) {
	const leastRest, far = 8, 20
	whole := func(v float64) bool { return v == math.Round(v) }
	lastVaried := len(y) - 1 // the rest must hold leastRest/2 distinct values, so it starts here or before
	for distinct := 1; distinct < leastRest/2 && lastVaried > 0; lastVaried-- {
		if y[lastVaried-1] != y[lastVaried] {
			distinct++
		}
	}
	for count := 1; count+leastRest <= len(y); count++ {
		rest, tied := y[count:], y[0] == y[count-1]
		if !tied && count > len(y)/5 {
			break
		}
		gap, spread := rest[0]-y[count-1], rest[len(rest)-1]-rest[0]
		if gap == 0 || count > lastVaried {
			continue
		}
		// Results are seldom whole numbers, and seldom tie but where they level off.
		odd := tied && (count > 1 || whole(y[0]) && !whole(rest[0]) && !whole(rest[1]))
		onlyNegative := y[0] < 0 && rest[0] > 0 && whole(y[0]) && !whole(rest[0]) && count > 1
		// A marker at the other end must not pass for the spread of the results.
		bulk := min(spread, 3*(rest[len(rest)*3/4]-rest[0]))
		if odd && (gap > spread || gap > 2*bulk && bulk > 0 && whole(y[0]) || onlyNegative) {
			return Stray{y[0], y[0], true}, rest
		}
		if gap > far*spread {
			return Stray{y[0], y[count-1], false}, rest
		}
	}
	return Stray{}, nil
}
