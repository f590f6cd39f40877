package judge

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// A Stray is a range of an output's values that stands apart from the rest.
type Stray struct {
	From, To float64
	// Marker says that it is one value, which looks like a program's way to report a failure.
	Marker bool
}

// Holds reports whether a run has the stray value of an output.
func (s Stray) Holds(output runs.Output, r runs.Run) bool {
	return output.In(r) && s.From <= output.Of(r)[0] && output.Of(r)[0] <= s.To
}

// StraysOf returns those of an output that no level of a discrete input explains. A series has none.
func StraysOf(output runs.Output, all []runs.Run, space law.Space) []Stray {
	if output.Series {
		return nil
	}
	var values []float64
	for _, r := range runs.Where(all, output.Usable) {
		values = append(values, output.Of(r)[0])
	}
	return slices.DeleteFunc(Strays(values), func(s Stray) bool {
		return (!s.Marker || s.From == 0) && oneLevel(all, space, func(r runs.Run) bool { return s.Holds(output, r) })
	})
}

// oneLevel reports whether the chosen runs are just those at one level of a discrete input, as when a switch is off.
func oneLevel(all []runs.Run, space law.Space, chosen func(runs.Run) bool) bool {
	first := all[slices.IndexFunc(all, chosen)]
	for i, in := range space.Inputs {
		if in.Discrete && !slices.ContainsFunc(all, func(r runs.Run) bool { return !r.Failed() && chosen(r) != (r.X[i] == first.X[i]) }) {
			return true
		}
	}
	return false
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
