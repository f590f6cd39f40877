// Package population makes as many simulators as are wanted, each from a seed, composed as engineers'
// formulas are. Odd seeds give smooth ones, and even seeds give ones with a threshold, clip, jump or corner.
//
// Methods are tuned on the seeds from 1 up, and reported on those from [Reporting] up.
// Any change to the generator makes other simulators, and outdates what was measured on them.
package population

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
)

// Reporting is the first of the seeds that no method is tuned on.
const Reporting = 1_000_001

// A Class says whether a simulator is smooth.
type Class string

// The two classes.
const (
	Everyday   Class = "everyday"
	Thresholds Class = "thresholds"
)

// A Simulator is a formula with its inputs. It is safe for concurrent use.
type Simulator struct {
	Class        Class
	Shape        string // what makes it hard, such as "ridge" or "jump"
	Inputs       dgsmal.Inputs
	Correlations []dgsmal.Correlation
	Noise        float64 // the standard deviation that [Simulator.Noisy] adds; most have none

	seed    uint64
	law     law
	formula formula
	needed  formula // its steps that are not there only to be printed or measured
	feature term    // positive in the small region that makes it rough, if it has one
}

// New returns the simulator of a seed.
func New(seed uint64) *Simulator {
	rng := rand.New(rand.NewPCG(seed, 0x706f70))
	class := []Class{Thresholds, Everyday}[seed%2]
	// These are drawn once, so that rejection does not favour the easy ones.
	shape, d, correlated, noisy := pick(rng, shapes[class]...), dimension(rng), rng.Float64() < 0.1, rng.Float64() < 0.15
	for {
		b := newBuilder(rng, d, correlated)
		y := shape.build(b)
		if !b.acceptable(y, class) {
			continue
		}
		s := &Simulator{Class: class, Shape: shape.name, Inputs: b.law.inputs, Correlations: b.law.correlations(), seed: seed, law: b.law, formula: b.formula, needed: b.formula.toward(y), feature: b.feature}
		if noisy {
			s.Noise = tidy(b.logBetween(0.01, 0.1) * stat.StdDev(b.sample(y), nil))
		}
		return s
	}
}

// F returns the output without noise.
func (s *Simulator) F(x []float64) float64 {
	values := make([]float64, len(x)+len(s.formula))
	copy(values, x)
	return s.needed.run(values)
}

// Noisy returns the output as a study sees it. The noise depends only on the seed and the run's number.
func (s *Simulator) Noisy(x []float64, run int) float64 {
	return s.F(x) + s.Noise*rand.New(rand.NewPCG(s.seed, uint64(run))).NormFloat64()
}

// Draw returns n random points from the inputs' joint distribution, the same ones each time.
func (s *Simulator) Draw(n int) [][]float64 {
	return s.law.draw(rand.New(rand.NewPCG(s.seed, 0x64726177)), n)
}

// String returns the inputs, and then the formula. Its last line is the output.
func (s *Simulator) String() string {
	var lines []string
	for _, in := range s.Inputs {
		lines = append(lines, in.String())
	}
	for _, step := range s.formula {
		if step.text != "" {
			lines = append(lines, step.text)
		}
	}
	return strings.Join(lines, "\n")
}

func dimension(rng *rand.Rand) int {
	switch u := rng.Float64(); {
	case u < 0.05:
		return 4
	case u < 0.83:
		return 5 + rng.IntN(8)
	case u < 0.95:
		return 13 + rng.IntN(8)
	default:
		return 21 + rng.IntN(20)
	}
}

// acceptable turns down a formula that is nearly linear, or whose variance comes from rare outputs, or whose
// feature has missed its size. The bounds are near the extremes of trials.Open.
func (b *builder) acceptable(y term, class Class) bool {
	values := b.sample(y)
	if b.feature.name != "" {
		inside := slices.DeleteFunc(b.sample(b.feature), func(v float64) bool { return v <= 0 })
		if share := float64(len(inside)) / sampleSize; share < 0.04 || share > 0.135 {
			return false
		}
	}
	return stat.ExKurtosis(values, nil) < map[Class]float64{Everyday: 7, Thresholds: 25}[class] && b.linearShare(values) < 0.98
}

// linearShare is the R² of a plane in the inputs' factors.
func (b *builder) linearShare(values []float64) float64 {
	factors := mat.NewDense(sampleSize, len(b.factors)+1, nil)
	for k, t := range b.factors {
		factors.SetCol(k, b.sample(t))
	}
	factors.SetCol(len(b.factors), values)
	var correlations, inverse mat.SymDense
	stat.CorrelationMatrix(&correlations, factors, nil)
	var cholesky mat.Cholesky
	if !cholesky.Factorize(&correlations) || cholesky.InverseTo(&inverse) != nil {
		return math.NaN()
	}
	return 1 - 1/inverse.At(len(b.factors), len(b.factors))
}
