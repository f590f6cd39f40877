package curve

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func sampled(from, to float64, count int, f func(float64) float64) (c Curve) {
	for k := range count {
		t := from + (to-from)*float64(k)/float64(count-1)
		c.Times, c.Values = append(c.Times, t), append(c.Values, f(t))
	}
	return c
}

func TestACoarseDecayIsFollowedBetterThanByLines(t *testing.T) {
	decay := func(t float64) float64 { return math.Exp(-t) }
	fine := sampled(0, 10, 401, decay)
	for k, v := range sampled(0, 10, 21, decay).At(fine.Times) {
		if math.Abs(v-fine.Values[k]) > 0.006 { // lines are off by 0.024
			t.Fatalf("at %v: %v, want %v", fine.Times[k], v, fine.Values[k])
		}
	}
}

func TestEndsAreHeldAndJumpsKept(t *testing.T) {
	c, err := New([]float64{4, 2, 2, 0}, []float64{12, 10, 2, 0})
	if got := fmt.Sprint(c.At([]float64{-1, 0, 1, 2, 3, 4, 9}), err); got != "[0 0 1 10 11 12 12] <nil>" {
		t.Errorf("got %s", got)
	}
	for want, times := range map[string][]float64{"rise and fall": {0, 2, 1}, "no number": {0, math.NaN(), 2}, "3 values for 2 times": {0, 1}} {
		if _, err := New(times, []float64{1, 2, 3}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gave %v", times, err)
		}
	}
}

func TestCommonTimes(t *testing.T) {
	even := func(from, to float64, count int) Curve { return sampled(from, to, count, math.Sin) }
	sweep := func(count int) Curve {
		c := sampled(1, 4, count, func(e float64) float64 { return math.Pow(10, e) })
		return Curve{c.Values, c.Times}
	}
	for want, curves := range map[string][]Curve{
		"5: 0 1 4":               {even(0, 4, 5), even(0, 1, 2), even(0, 4, 5)},
		"3: 0 1 2":               {even(0, 2, 3), even(0, 900, 901), even(0, 2, 3)},
		"121: 0 0.5 60":          {even(0, 20, 41), even(0, 100, 41), even(0, 60, 41)},
		"101: 0 0.0001 0.01":     {even(0, 0.01, 7), even(0, 0.01, 9)},
		"101: -1 -0.98 1":        {even(-1, 1, 7), even(-1, 1, 9)},
		"151: 10 10.471285 1000": {sweep(31), sweep(61)},
	} {
		times := CommonTimes(curves)
		if got := fmt.Sprintf("%d: %v %v %v", len(times), times[0], times[1], times[len(times)-1]); !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAnyCurvesMeetWithoutOvershooting(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1")
	}
	rapid.Check(t, func(t *rapid.T) {
		var curves []Curve
		for range rapid.IntRange(1, 4).Draw(t, "curves") {
			times := rapid.SliceOfN(rapid.Float64Range(-1e150, 1e150), 1, 6).Draw(t, "times")
			slices.Sort(times)
			curves = append(curves, Curve{times, rapid.SliceOfN(rapid.Float64Range(-1e150, 1e150), len(times), len(times)).Draw(t, "values")})
		}
		times := CommonTimes(curves)
		if len(times) == 0 || len(times) > 300 || !Rising(times) {
			t.Fatalf("the common times are %v", times)
		}
		for _, c := range curves {
			if got := c.At(times); !(slices.Min(got) >= slices.Min(c.Values) && slices.Max(got) <= slices.Max(c.Values)) {
				t.Fatalf("%v became %v", c, got)
			}
		}
	})
}
