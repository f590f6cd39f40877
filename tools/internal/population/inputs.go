package population

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal"
	"example.com/gsa/tools/internal/trials"
)

// A law is the inputs' joint distribution. At most two of them are joined, by a Gaussian copula.
type law struct {
	inputs dgsmal.Inputs
	ranked []int // the inputs' places, from the strongest down
	pair   [2]int
	rho    float64
}

func (l law) correlations() []dgsmal.Correlation {
	if l.rho == 0 {
		return nil
	}
	return []dgsmal.Correlation{{A: l.inputs[l.pair[0]].Name, B: l.inputs[l.pair[1]].Name, Value: l.rho}}
}

// fill turns independent probabilities, one for each input, into a point. It returns the pair's normal scores.
func (l *law) fill(x, p []float64) (scores [2]float64) {
	for i := range p {
		x[i] = trials.Quantile(l.inputs[i], p[i])
	}
	if l.rho != 0 {
		scores[0] = distuv.UnitNormal.Quantile(p[l.pair[0]])
		scores[1] = l.rho*scores[0] + math.Sqrt(1-l.rho*l.rho)*distuv.UnitNormal.Quantile(p[l.pair[1]])
		x[l.pair[1]] = l.atScore(l.pair[1], scores[1])
	}
	return scores
}

func (l *law) atScore(i int, score float64) float64 {
	return trials.Quantile(l.inputs[i], min(max(distuv.UnitNormal.CDF(score), 1e-10), 1-1e-10))
}

func (l *law) draw(rng *rand.Rand, n int) [][]float64 {
	points, p := make([][]float64, n), make([]float64, len(l.inputs))
	for k := range points {
		for i := range p {
			p[i] = max(rng.Float64(), 1e-10)
		}
		points[k] = make([]float64, len(p))
		l.fill(points[k], p)
	}
	return points
}

// newBuilder draws d inputs. As in real studies, it is mostly the width of its range that makes one strong or weak.
func newBuilder(rng *rand.Rand, d int, correlated bool) *builder {
	b := &builder{Rand: rng, law: law{inputs: make(dgsmal.Inputs, d), ranked: rng.Perm(d)}, logs: map[term]term{}}
	widest, decay := b.between(0.24, 0.44), b.between(1.5, 4.5)+float64(d)/8
	toFactor := make([]func(term) term, d)
	var continuous []int
	for rank, i := range b.law.ranked {
		spread := max(0.01, widest*math.Exp(-float64(rank)/decay)*b.logBetween(0.75, 1.25))
		b.law.inputs[i], toFactor[i] = b.input("x"+strconv.Itoa(i+1), spread)
		if !discrete(b.law.inputs[i]) {
			continuous = append(continuous, i)
		}
	}
	if correlated && len(continuous) > 1 {
		chosen := rng.Perm(min(len(continuous), 5))
		b.law.pair, b.law.rho = [2]int{continuous[chosen[0]], continuous[chosen[1]]}, b.sign()*b.between(0.3, 0.75)
	}
	b.rows = b.law.draw(rng, sampleSize)
	inert := min(int(b.between(0, 0.25)*float64(d)+0.6), d-3)
	for _, i := range b.law.ranked[:d-inert] {
		b.factors = append(b.factors, toFactor[i](term{name: b.law.inputs[i].Name, at: i, inputs: 1 << i}))
	}
	return b
}

func discrete(in dgsmal.Input) bool {
	return in.Dist == dgsmal.DistInteger || in.Dist == dgsmal.DistChoice
}

// input also returns what makes the input's factor: a positive term whose logarithm has about the given standard deviation.
func (b *builder) input(name string, spread float64) (dgsmal.Input, func(term) term) {
	size := tidy(math.Pow(10, b.between(-3, 4)))
	lower, upper := tidy(size*math.Exp(-1.7*spread)), tidy(size*math.Exp(1.7*spread))
	itself := func(x term) term { return x }
	power := func(sd float64) func(term) term {
		return func(x term) term { return b.product([]term{x}, []float64{tidy(spread / sd)}) }
	}
	curve := func(text string, f func(float64) float64) func(term) term {
		return func(x term) term { return b.apply(text, f, x) }
	}
	switch u := b.Float64(); {
	case u < 0.46:
		return dgsmal.Uniform(name, lower, upper), itself
	case u < 0.54: // a correction that starts at nothing
		slope := tidy(math.Expm1(3.4*spread) / size)
		return dgsmal.Uniform(name, 0, size), curve(fmt.Sprintf("1 + %g * $", slope), func(x float64) float64 { return 1 + slope*x })
	case u < 0.59: // an angle, or a setting with an optimum
		best, width := tidy(b.between(-0.6, 0.6)*size), tidy(size/math.Sqrt(3*spread))
		return dgsmal.Uniform(name, -size, size), curve(fmt.Sprintf("1 + (($ - %g) / %g)^2", best, width), func(x float64) float64 { return 1 + square((x-best)/width) })
	case u < 0.68:
		ratio := b.logBetween(4, 100)
		return dgsmal.LogUniform(name, size, tidy(size*ratio)), power(math.Log(ratio) / math.Sqrt(12))
	case u < 0.77: // 0 is ten standard deviations away, or more
		return dgsmal.Normal(name, size, tidy(min(spread, 0.1)*size)), itself
	case u < 0.83:
		return dgsmal.LogNormal(name, tidy(math.Log(size)), tidy(0.7*spread)), itself
	case u < 0.87:
		return dgsmal.Triangular(name, lower, upper, b.between(0.1, 0.9)), itself
	case u < 0.90:
		return dgsmal.Weibull(name, b.between(1.5, 2.5), tidy(2*spread*size), size), itself
	case u < 0.95:
		first, count := 1+b.IntN(4), 2+b.IntN(7)
		return dgsmal.Integer(name, first, first+count-1), power(math.Log(float64(first+count)/float64(first)) / math.Sqrt(12))
	default:
		levels := []string{"a", "b", "c", "d", "e"}[:2+b.IntN(4)]
		table := make([]float64, len(levels))
		for k := range table {
			table[k] = b.logBetween(math.Exp(-1.7*spread), math.Exp(1.7*spread))
		}
		return dgsmal.Choice(name, levels...), curve(fmt.Sprintf("%v[$]", table), func(x float64) float64 { return table[int(x)] })
	}
}

func square(x float64) float64 { return x * x }
