package population

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
	"example.com/gsa/tools/internal/trials"
)

var some = sync.OnceValue(func() (list []*Simulator) {
	for seed := range uint64(120) {
		list = append(list, New(seed+1))
	}
	return list
})

func TestASeedFixesTheSimulatorAndItsNoise(t *testing.T) {
	k := slices.IndexFunc(some(), func(s *Simulator) bool { return s.Noise > 0 })
	s, again := some()[k], New(uint64(k+1))
	x := s.Draw(1)[0]
	if s.String() != again.String() || s.Noisy(x, 3) != again.Noisy(x, 3) || !reflect.DeepEqual(s.Draw(2), again.Draw(2)) {
		t.Errorf("got\n%v\nand then\n%v", s, again)
	}
	if next := some()[k+2]; next.String() == s.String() || !strings.Contains(s.String(), " = ") {
		t.Errorf("two seeds gave\n%v\nand\n%v", s, next)
	}
	noise := make([]float64, 2000)
	for run := range noise {
		noise[run] = (s.Noisy(x, run) - s.F(x)) / s.Noise
	}
	if mean, sd := stat.MeanStdDev(noise, nil); math.Abs(mean) > 0.1 || math.Abs(sd-1) > 0.1 {
		t.Errorf("in units of the stated noise, it has mean %g and sd %g", mean, sd)
	}
}

func TestThePopulationHasEveryKind(t *testing.T) {
	counts := map[any]int{}
	for _, s := range some() {
		d := len(s.Inputs)
		if err := s.Inputs.ValidateCorrelations(s.Correlations); err != nil || s.Inputs.Validate() != nil || d < 4 || d > 40 {
			t.Fatalf("seed %d has invalid inputs (%v):\n%v", s.seed, err, s)
		}
		for _, in := range s.Inputs {
			counts[in.Dist]++
		}
		for kind, is := range map[any]bool{
			s.Class: true, s.Shape: true, "noisy": s.Noise > 0, "correlated": s.Correlations != nil, "usual size": d >= 5 && d <= 12, "large": d > 20,
			"inert": s.needed[len(s.needed)-1].inputs != 1<<d-1,
		} {
			if is {
				counts[kind]++
			}
		}
	}
	least := map[any]int{Everyday: 60, Thresholds: 60, "usual size": 80, "inert": 60, "noisy": 5, "correlated": 5, "large": 2}
	for _, dist := range []dgsmal.Dist{"unif", "logunif", "norm", "lognorm", "triang", "weibull", "int", "choice"} {
		least[dist] = 10
	}
	for _, shape := range slices.Concat(shapes[Everyday], shapes[Thresholds]) {
		least[shape.name] = 1
	}
	for kind, want := range least {
		if counts[kind] < want {
			t.Errorf("%v: %d, want at least %d", kind, counts[kind], want)
		}
	}
}

// These are other points than the generator saw.
func TestFeaturesAreSmallAndVariancesWellDefined(t *testing.T) {
	if testing.Short() {
		t.Skip("long and statistical")
	}
	const n = 5000
	features := 0
	for _, s := range some() {
		outputs, inside := make([]float64, n), 0.0
		values := make([]float64, len(s.Inputs)+len(s.formula))
		for k, x := range s.Draw(n) {
			copy(values, x)
			if outputs[k] = s.formula.run(values); values[s.feature.at] > 0 {
				inside += 1.0 / n
			}
			if k == 0 && s.F(x) != outputs[k] {
				t.Errorf("seed %d: F is %g, but the printed steps give %g", s.seed, s.F(x), outputs[k])
			}
		}
		// At this kurtosis, 10,000 random points still fix the sd to 4%.
		if kurtosis := stat.ExKurtosis(outputs, nil); !(kurtosis < 60) {
			t.Errorf("seed %d: the excess kurtosis is %g", s.seed, kurtosis)
		}
		if s.feature.name == "" {
			continue
		}
		if features++; inside < 0.03 || inside > 0.15 {
			t.Errorf("seed %d: its %s takes %.3f of the space", s.seed, s.Shape, inside)
		}
	}
	if features < 45 {
		t.Errorf("only %d simulators have a feature", features)
	}
}

func TestTruthAgreesWithClosedForms(t *testing.T) {
	// For a + 2b + c + table[d], with a and b standard normal and correlated by 0.5, the variances are 7, 2/3 and 14/9.
	b := &builder{law: law{
		inputs: dgsmal.Inputs{dgsmal.Normal("a", 0, 1), dgsmal.Normal("b", 0, 1), dgsmal.Integer("c", 1, 3), dgsmal.Choice("d", "p", "q", "r"), dgsmal.Uniform("e", 0, 1)},
		ranked: []int{1, 0, 3, 2, 4}, pair: [2]int{0, 1}, rho: 0.5,
	}}
	b.rows = b.law.draw(rand.New(rand.NewPCG(1, 1)), 1)
	input := func(i int) term { return term{at: i, inputs: 1 << i} }
	level := b.apply("", func(d float64) float64 { return []float64{3, 0, 1}[int(d)] }, input(3))
	y := b.sum([]term{input(0), input(1), input(2), level}, []float64{1, 2, 1, 1})
	got := (&Simulator{Inputs: b.law.inputs, law: b.law, formula: b.formula, needed: b.formula.toward(y)}).Truth()

	const variance = 7 + 2.0/3 + 14.0/9
	shares := func(parts ...float64) []float64 { return floats.ScaleTo(parts, 1/variance, parts) }
	if !floats.EqualApprox(got.Total, shares(0.75, 3, 2.0/3, 14.0/9, 0), 0.002) || !floats.EqualApprox(got.First, shares(4, 6.25, 2.0/3, 14.0/9, 0), 0.002) ||
		!floats.EqualApprox(got.Sq, []float64{1, 4, 1, 14.0 / 3, 0}, 0.01) || !floats.EqualApprox([]float64{got.Mean, got.SD}, []float64{10.0 / 3, math.Sqrt(variance)}, 0.002) {
		t.Errorf("got %+.4v", got)
	}
	for p, q := range map[float64]float64{0.05: got.Q05, 0.5: got.Q50, 0.95: got.Q95} {
		below := 0.0
		for _, discrete := range []float64{1, 2, 3, 2, 3, 4, 4, 5, 6} {
			below += math.Erfc((discrete-q)/math.Sqrt(14)) / 18
		}
		if math.Abs(below-p) > 0.005 {
			t.Errorf("the quantile of %g has %g below it", p, below)
		}
	}
}

// Package trials integrates with other points, and runs the whole formula each time.
func TestTruthAgreesWithThatOfTrials(t *testing.T) {
	if testing.Short() {
		t.Skip("long and statistical")
	}
	for _, s := range some()[:10] {
		if s.Correlations != nil {
			continue
		}
		got := s.Truth()
		want, err := trials.Trial{Inputs: s.Inputs, F: s.F}.Integrate(1<<10, 8, false)
		if err != nil {
			t.Fatal(err)
		}
		for i, total := range want.Total {
			if math.Abs(got.Total[i]-total) > 0.002+4*want.TotalSE[i] || (total == 0) != (got.Total[i] == 0) {
				t.Errorf("seed %d, input %d: %g, want %g ± %g", s.seed, i, got.Total[i], total, want.TotalSE[i])
			}
		}
	}
}

func BenchmarkTruth(b *testing.B) {
	generator()
	list := some()
	for k := 0; b.Loop(); k++ {
		list[k%len(list)].Truth()
	}
}
