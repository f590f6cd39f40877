package acq_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/gptest"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
	"example.com/gsa/dgsmal/problems"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// study is a test problem on the unit cube, with the runs made so far.
type study struct {
	problem problems.Problem
	x       [][]float64
	y       []float64
	ranges  []float64
}

func newStudy(t testing.TB, name string, n int, seed uint64) *study {
	problem, err := problems.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	s := &study{problem: problem}
	for _, input := range problem.Inputs {
		s.ranges = append(s.ranges, input.Upper-input.Lower)
	}
	sequence := sobol.New(len(s.ranges), seeded(seed))
	for range n {
		s.run(sequence.Next(nil))
	}
	return s
}

func (s *study) run(x []float64) {
	own := make([]float64, len(x))
	for i, input := range s.problem.Inputs {
		own[i] = input.Lower + x[i]*s.ranges[i]
	}
	s.x, s.y = append(s.x, x), append(s.y, s.problem.F(own))
}

func (s *study) fit(t testing.TB) *gp.GP {
	g, err := gp.Fit(s.x, s.y, gp.FitOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func (s *study) build(t testing.TB, name string, g *gp.GP) acq.Acquisition {
	return lookup(t, name).Build(g, acq.Settings{InputScales: s.ranges})
}

func (s *study) maximize(t testing.TB, a acq.Acquisition, seed uint64, search acq.Search) ([]float64, float64) {
	x, value, err := acq.Maximize(t.Context(), a, len(s.ranges), s.x, seeded(seed), search)
	if err != nil {
		t.Fatal(err)
	}
	return x, value
}

func TestMorrisShell(t *testing.T) {
	for seed := range uint64(5) {
		s := newStudy(t, "morris", 20, seed)
		x, value := s.maximize(t, s.build(t, "dig", s.fit(t)), seed, acq.Search{})
		nearest := math.Inf(1)
		for _, p := range s.x {
			nearest = min(nearest, floats.Distance(x, p, 2))
		}
		if value < 3 || value > 4 || nearest == 0 || nearest > 0.1 {
			t.Errorf("seed %d: dig = %g, %g from the data", seed, value, nearest)
		}
	}
}

func TestMaximizeMatchesAFineGrid(t *testing.T) {
	s := newStudy(t, "forrester", 6, 1)
	g, grid := s.fit(t), make([][]float64, 2001)
	for c := range grid {
		grid[c] = []float64{float64(c) / 2000}
	}
	values := make([]float64, len(grid))
	for _, info := range scored() {
		a := s.build(t, info.Name, g)
		a.Values(values, grid)
		x, value := s.maximize(t, a, 1, acq.Search{})
		if want := floats.Max(values); value < want*(1-1e-6) || x[0] < 0 || x[0] > 1 {
			t.Errorf("%s: found %g at %v, but the grid has %g", info.Name, value, x, want)
		}
		gptest.Near(t, info.Name+" at the point returned", a.Value(nil, x), value, 1e-12, 0)
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	s := newStudy(t, "hartmann4", 15, 1)
	for _, name := range []string{"fig", "dsqig1", "idig", "var2"} {
		a := s.build(t, name, s.fit(t))
		want, wantValue := s.maximize(t, a, 2, acq.Search{})
		for _, workers := range []int{2, 3, 50} {
			if x, value := s.maximize(t, a, 2, acq.Search{Workers: workers}); !slices.Equal(x, want) || value != wantValue {
				t.Errorf("%s with %d workers: %v at %v, but one finds %v at %v", name, workers, value, x, wantValue, want)
			}
		}
	}
}

// formula is an acquisition of one input without a model.
type formula func(x float64) (value, slope float64)

func (f formula) Clone() acq.Acquisition { return f }

func (f formula) Value(grad, x []float64) float64 {
	value, slope := f(x[0])
	if grad != nil {
		grad[0] = slope
	}
	return value
}

func (f formula) Values(dst []float64, points [][]float64) {
	for c, x := range points {
		dst[c] = f.Value(nil, x)
	}
}

func TestMaximizeAwkwardFunctions(t *testing.T) {
	for name, c := range map[string]struct {
		f               formula
		want, tolerance float64
	}{
		"tiny":        {func(x float64) (float64, float64) { return 1e-200 * x * (0.6 - x), 1e-200 * (0.6 - 2*x) }, 0.3, 1e-4},
		"negative":    {func(x float64) (float64, float64) { return x*(0.6-x) - 1, 0.6 - 2*x }, 0.3, 1e-3},
		"on a bound":  {func(x float64) (float64, float64) { return x, 1 }, 1, 0},
		"partly NaN":  {func(x float64) (float64, float64) { return math.Log(0.5-x) + 5*x, 5 - 1/(0.5-x) }, 0.3, 1e-3},
		"no gradient": {func(x float64) (float64, float64) { return -math.Abs(x - 0.3), math.NaN() }, 0.3, 1.0 / 512},
	} {
		for _, search := range []acq.Search{{}, {Restarts: 1}, {Restarts: 2000}} {
			x, _, err := acq.Maximize(t.Context(), c.f, 1, [][]float64{{0}, {0.9}}, seeded(1), search)
			if err != nil {
				t.Fatal(err)
			}
			gptest.Near(t, name, x[0], c.want, c.tolerance, 1)
		}
	}
}

func TestMaximizeNamesWhatIsWrong(t *testing.T) {
	undefined := formula(func(float64) (float64, float64) { return math.NaN(), 0 })
	fails := func(dim int, data [][]float64, search acq.Search) error {
		_, _, err := acq.Maximize(t.Context(), undefined, dim, data, seeded(1), search)
		return err
	}
	for want, err := range map[string]error{
		"not finite at any point": fails(1, nil, acq.Search{}),
		"number of inputs":        fails(0, nil, acq.Search{}),
		"data[0] has 2 inputs":    fails(1, [][]float64{{0, 1}}, acq.Search{}),
		"must not be negative":    fails(1, nil, acq.Search{Restarts: -1}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one that says %q", err, want)
		}
	}
}

func TestMaximizeStopsWithItsContext(t *testing.T) {
	for _, last := range []int{1, 515} { // while scoring, and while climbing
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		f := formula(func(x float64) (float64, float64) {
			if calls++; calls == last {
				cancel()
			}
			return math.Sin(9 * x), 9 * math.Cos(9*x)
		})
		_, _, err := acq.Maximize(ctx, f, 1, nil, seeded(1), acq.Search{})
		if !errors.Is(err, context.Canceled) || calls > max(last, 256) {
			t.Errorf("cancelled at call %d: %d calls and the error %v", last, calls, err)
		}
		cancel()
	}
}

// BenchmarkMaximize chooses one point after 20 runs. It reports the score that it reached.
func BenchmarkMaximize(b *testing.B) {
	for _, name := range []string{"fig", "dv", "dig", "dsqig1", "idvr", "idig", "idsqig1", "trace", "var2"} {
		for _, problem := range []string{"ishigami1", "gsobol6", "gsobol10", "morris"} {
			b.Run(fmt.Sprintf("%s/%s", name, problem), func(b *testing.B) {
				s := newStudy(b, problem, 20, 1)
				g, value := s.fit(b), 0.0
				for b.Loop() {
					_, value = s.maximize(b, s.build(b, name, g), 1, acq.Search{})
				}
				b.ReportMetric(value, "score")
			})
		}
	}
}

// BenchmarkValue times a value with its gradient, up to ten times the usual size.
func BenchmarkValue(b *testing.B) {
	for _, size := range [][2]int{{20, 3}, {35, 10}, {350, 10}, {35, 100}, {350, 100}} {
		x := gptest.Points(rand.New(rand.NewPCG(1, 0)), 1+size[0], size[1])
		g, err := gp.Fit(x[1:], gptest.Wave(x[1:]), gp.FitOptions{})
		if err != nil {
			b.Fatal(err)
		}
		for _, name := range []string{"dig", "dsqig1", "idvr", "idsqig1"} {
			b.Run(fmt.Sprintf("%s/n=%d/d=%d", name, size[0], size[1]), func(b *testing.B) {
				a, grad := lookup(b, name).Build(g, acq.Settings{}), make([]float64, size[1])
				a.Value(grad, x[0])
				b.ReportAllocs()
				for b.Loop() {
					a.Value(grad, x[0])
				}
			})
		}
	}
}

// BenchmarkRun is the paper's loop: 30 steps, each a fit, the mean slopes at 10,000 nodes and a choice.
func BenchmarkRun(b *testing.B) {
	for _, problem := range []string{"branin", "hartmann3", "gsobol10"} {
		b.Run(problem, func(b *testing.B) {
			nodes := gp.Columns(newStudy(b, problem, 10000, 0).x)
			var means gp.Matrix
			for seed := uint64(0); b.Loop(); seed++ {
				s := newStudy(b, problem, 5, seed)
				for step := range uint64(30) {
					g := s.fit(b)
					g.Means(&means, nodes)
					x, _ := s.maximize(b, s.build(b, "dig", g), step, acq.Search{})
					s.run(x)
				}
			}
		})
	}
}
