package runs

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func TestBoundsNeedEvidence(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(a, b float64) float64
		want string
	}{
		"a shortage":        {func(a, b float64) float64 { return max(a-b, 0) }, "[0 +Inf] [0 +Inf]"},
		"a loss":            {func(a, b float64) float64 { return min(a-b, 0) }, "[-Inf 0] [-Inf 0]"},
		"a percentage":      {func(a, b float64) float64 { return min(max(200*(a-b), 0), 100) }, "[0 100] [0 100]"},
		"a decay":           {func(a, b float64) float64 { return 7 * math.Exp(-9*a) }, "[0 +Inf] [-Inf +Inf]"},
		"zero at a face":    {func(a, b float64) float64 { return 7 * a }, "[0 +Inf] [-Inf +Inf]"},
		"positive so far":   {func(a, b float64) float64 { return 0.01 + 3*a + 3*b }, "[-Inf +Inf] [-Inf +Inf]"},
		"negative, if once": {func(a, b float64) float64 { return max(a-b, 0) - 1e-9*(1-a)*b*(1-b) }, "[-Inf +Inf] [-Inf +Inf]"},
	} {
		var all []Run
		for k := range 121 {
			a, b := float64(k/11)/10, float64(k%11)/10
			all = append(all, Run{U: []float64{a, b}, Y: []float64{c.f(a, b)}})
		}
		if l := BoundsOf(Output{Steps: 1}, all); fmt.Sprint(l.Inside, l.Anywhere) != c.want {
			t.Errorf("%s has %v, want %s", name, l, c.want)
		}
	}
	rising := []Run{{U: []float64{0.2}, Y: []float64{0, 2}}, {U: []float64{0.5}, Y: []float64{0, 3}}}
	if l := BoundsOf(Output{Steps: 2}, rising); !math.IsInf(l.Inside[0], -1) {
		t.Errorf("a start at 0 gave %v", l)
	}
}

func TestFailingAlongOneOfManyInputs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	point := func() (u []float64) {
		for range 20 {
			u = append(u, rng.Float64())
		}
		return u
	}
	all := make([]Run, 40)
	for p := range all {
		if all[p] = (Run{U: point(), Y: []float64{1, 1}}); all[p].U[3] > 0.7 {
			all[p].Y[1] = math.NaN()
		}
	}
	failing := FailingOf(Output{From: 1, Steps: 1}, all, 0)
	for range 20 {
		u := point()
		if u[3] = 0.8; !failing.At(u) {
			t.Fatalf("%v passes for safe", u)
		}
	}
	if failing.At(failing.Good[0]) || FailingOf(Output{Steps: 1}, all, 0) != nil {
		t.Error("a run that worked, or an output that always does, is taken to fail")
	}
}
