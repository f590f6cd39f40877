// Package gptest holds what the tests of Gaussian processes and acquisitions share.
package gptest

import (
	_ "embed"
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"example.com/gsa/dgsmal/gp"
)

//go:embed testdata/gp.json
var referenceJSON []byte

// A Reference is an RBF process with values computed from the equations in 40-digit arithmetic.
type Reference struct {
	Problem               string
	X, Nodes              [][]float64
	Y, Lengthscales       []float64
	Variance, Mean, Noise float64
	LookAheadNoise        float64 `json:"lookahead_noise"`
	LogLikelihood         float64 `json:"log_marginal_likelihood"`
	Queries               []struct {
		X              []float64
		Mean, Variance float64
		SlopeMean      []float64 `json:"slope_mean"`
		SlopeVariance  []float64 `json:"slope_variance"`
		Covariance     []float64 `json:"slope_value_covariance"`
		Acquisitions   map[string]float64
	}
	GP *gp.GP `json:"-"`
}

// References returns the reference processes. The last query of each lies beside a data point.
func References(t testing.TB) []Reference {
	var all []Reference
	if err := json.Unmarshal(referenceJSON, &all); err != nil || len(all) == 0 {
		t.Fatalf("reading the references: %v", err)
	}
	for i, r := range all {
		all[i].GP = New(t, gp.RBF{Lengthscales: r.Lengthscales, Variance: r.Variance}, r.X, r.Y, r.Mean, r.Noise)
	}
	return all
}

// T is what [testing.T] and [rapid.T] have in common.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// New is [gp.New] that fails the test on an error.
func New(t T, kernel gp.Kernel, x [][]float64, y []float64, mean, noise float64) *gp.GP {
	t.Helper()
	g, err := gp.New(kernel, x, y, mean, noise)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return g
}

// Observe returns g conditioned on the value y at x.
func Observe(t T, g *gp.GP, x []float64, y float64) *gp.GP {
	t.Helper()
	next, err := g.Condition([][]float64{x}, []float64{y})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return next
}

// A Case is a random process on the unit cube, with a generator for whatever else a test needs.
type Case struct {
	*gp.GP
	Rand *rand.Rand
}

// Check tests a property on random cases: the same ones each time, unless -rapid.seed is given.
func Check(t *testing.T, property func(*rapid.T, Case)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, func(t *rapid.T) { property(t, drawCase(t)) })
}

func drawCase(t *rapid.T) Case {
	dim, n := rapid.IntRange(1, 6).Draw(t, "dim"), rapid.IntRange(0, 25).Draw(t, "n")
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	lengthscales := rapid.SliceOfN(rapid.Float64Range(0.15, 1.5), dim, dim).Draw(t, "lengthscales")
	variance := rapid.Float64Range(0.3, 10).Draw(t, "variance")
	var kernel gp.Kernel = gp.RBF{Lengthscales: lengthscales, Variance: variance}
	if rapid.Bool().Draw(t, "matern") {
		kernel = gp.Matern52{Lengthscales: lengthscales, Variance: variance}
	}
	noise := variance * math.Pow(10, rapid.Float64Range(-4, -1).Draw(t, "log noise"))
	x := Points(rng, n, dim)
	return Case{New(t, kernel, x, Wave(x), rng.NormFloat64(), noise), rng}
}

// Point returns a random point in the case's unit cube.
func (c Case) Point() []float64 { return Points(c.Rand, 1, c.Dim())[0] }

// Normals returns n standard normal numbers.
func (c Case) Normals(n int) []float64 {
	z := make([]float64, n)
	for i := range z {
		z[i] = c.Rand.NormFloat64()
	}
	return z
}

// Points returns n random points in the unit cube.
func Points(rng *rand.Rand, n, dim int) [][]float64 {
	points := make([][]float64, n)
	for p := range points {
		for range dim {
			points[p] = append(points[p], rng.Float64())
		}
	}
	return points
}

// Wave returns the values at the points of a smooth function whose inputs matter ever less.
func Wave(points [][]float64) []float64 {
	y := make([]float64, len(points))
	for p, x := range points {
		for i, v := range x {
			y[p] += math.Sin(4*v+x[0]) / float64(1+i)
		}
	}
	return y
}

// Near fails the test unless got is within tolerance × (|want| + floor) of want.
func Near(t T, what string, got, want, tolerance, floor float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*(math.Abs(want)+floor)) {
		t.Fatalf("%s = %.15g, want %.15g within %g", what, got, want, tolerance)
	}
}

// AllNear is [Near] for each pair of elements.
func AllNear(t T, what string, got, want []float64, tolerance, floor float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d elements, want %d", what, len(got), len(want))
	}
	for i := range want {
		Near(t, what, got[i], want[i], tolerance, floor)
	}
}

// Gradient fails the test unless grad is the gradient of f at x, by fourth-order central
// differences, to 1e-5 of its largest element plus floor.
func Gradient(t T, what string, grad []float64, f func(x []float64) float64, x []float64, floor float64) {
	t.Helper()
	const step = 1e-5
	want, moved := make([]float64, len(x)), slices.Clone(x)
	for i := range x {
		at := func(steps float64) float64 {
			moved[i] = x[i] + steps*step
			return f(moved)
		}
		want[i] = (8*(at(1)-at(-1)) - (at(2) - at(-2))) / (12 * step)
		moved[i] = x[i]
	}
	AllNear(t, "gradient of "+what, grad, want, 1e-5, floats.Norm(want, math.Inf(1))+floor)
}
