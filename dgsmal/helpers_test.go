package dgsmal_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/problems"
)

// must returns a call's value, or ends the test on its error.
func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// statistical marks a long test of the method's accuracy, which -short leaves out. It runs in parallel.
func statistical(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long statistical test")
	}
	t.Parallel()
}

func problem(t *testing.T, name string) problems.Problem {
	t.Helper()
	return must(problems.Lookup(name))(t)
}

// cube returns the inputs a, b, c and so on, each uniform from 0 to 1.
func cube(d int) dgsmal.Inputs {
	var inputs dgsmal.Inputs
	for i := range d {
		inputs = append(inputs, dgsmal.Uniform(fmt.Sprintf("%c", 'a'+i), 0, 1))
	}
	return inputs
}

// table returns n random runs of f on the unit cube.
func table(n, d int, f func(x []float64) float64) (x, y [][]float64) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range n {
		point := make([]float64, d)
		for i := range point {
			point[i] = rng.Float64()
		}
		x, y = append(x, point), append(y, []float64{f(point)})
	}
	return x, y
}

func plane(x []float64) float64 { return 2*x[0] + x[1] }

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

// wantSq checks the first output's squared DGSMs, to a share of the largest.
func wantSq(t *testing.T, result *dgsmal.Result, share float64, want ...float64) {
	t.Helper()
	largest := 0.0
	for _, w := range want {
		largest = max(largest, w)
	}
	for i, s := range result.Outputs[0].Inputs {
		wantNear(t, "the squared DGSM of "+s.Name, s.Sq.Value, want[i], share*largest)
	}
}

func wantWarning(t *testing.T, result *dgsmal.Result, text string) {
	t.Helper()
	if all := strings.Join(result.Warnings, "\n"); !strings.Contains(all, text) {
		t.Errorf("no warning says %q: %q", text, result.Warnings)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one that says %q", err, text)
	}
}

// asJSON also proves that there is no NaN, which JSON cannot hold.
func asJSON(t *testing.T, v any) string {
	t.Helper()
	return string(must(json.Marshal(v))(t))
}
