// Package curve brings curves with times of their own to common ones.
package curve

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/interp"

	"example.com/gsa/dgsmal/internal/runvalues"
)

// A Curve has a value at each of its times, which never fall. A time that is repeated marks a jump.
type Curve struct{ Times, Values []float64 }

// New checks a curve, and turns it round if its times fall. Its error says what the curve "has".
func New(times, values []float64) (Curve, error) {
	switch {
	case len(times) != len(values) || len(times) == 0:
		return Curve{}, fmt.Errorf("has %d values for %d times", len(values), len(times))
	case !runvalues.Complete(times):
		return Curve{}, errors.New("has a time that is no number")
	case !runvalues.Complete(values):
		return Curve{}, errors.New("has gaps")
	}
	c := Curve{slices.Clone(times), slices.Clone(values)}
	if c.Start() > c.End() {
		slices.Reverse(c.Times)
		slices.Reverse(c.Values)
	}
	if !slices.IsSorted(c.Times) {
		return Curve{}, errors.New("has times that both rise and fall")
	}
	return c, nil
}

// Start is the first time.
func (c Curve) Start() float64 { return c.Times[0] }

// End is the last time.
func (c Curve) End() float64 { return c.Times[len(c.Times)-1] }

// At returns the values at rising times. Between its own it follows the monotone cubic of Fritsch
// and Butland (1984), and beyond them it is held. At a jump it has the later value.
func (c Curve) At(times []float64) []float64 {
	values := make([]float64, len(times))
	var cubic interp.FritschButland
	fitted := 0 // the end of the stretch without jumps that the cubic is of
	for k, t := range times {
		next := sort.Search(len(c.Times), func(i int) bool { return c.Times[i] > t })
		if next == 0 || next == len(c.Times) || c.Times[next-1] == t {
			values[k] = c.Values[max(next-1, 0)]
			continue
		}
		if next >= fitted {
			from := next - 1
			for from > 0 && c.Times[from-1] < c.Times[from] {
				from--
			}
			for fitted = next + 1; fitted < len(c.Times) && c.Times[fitted-1] < c.Times[fitted]; {
				fitted++
			}
			_ = cubic.Fit(c.Times[from:fitted], c.Values[from:fitted]) // it never returns an error
		}
		a, b := c.Values[next-1], c.Values[next]
		if values[k] = min(max(cubic.Predict(t), min(a, b)), max(a, b)); math.IsNaN(values[k]) { // its slopes have overflowed
			values[k] = a
		}
	}
	return values
}

// Rising reports whether the times are numbers, each above the one before.
func Rising(times []float64) bool {
	return len(times) == 0 || runvalues.Complete(times) && slices.IsSorted(times) && len(slices.Compact(slices.Clone(times))) == len(times)
}

// Logarithmic reports whether rising times are a sweep by equal factors, as of frequencies, over a decade or more.
func Logarithmic(times []float64) bool {
	n := len(times)
	if n < 3 || times[0] <= 0 || times[n-1] < 10*times[0] {
		return false
	}
	usual := math.Log(times[n-1]/times[0]) / float64(n-1)
	for i := 1; i < n-1; i++ { // the last step may be short
		if step := math.Log(times[i] / times[i-1]); math.Abs(step-usual) > 0.2*usual {
			return false
		}
	}
	return true
}
