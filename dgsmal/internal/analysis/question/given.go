package question

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// A Wanted is a value whose distribution is asked for or, with a limit, the chance that it passes that.
type Wanted struct {
	Source int
	Form
	Limit *Limit
}

// Conditioned is what holds once some measurements are known.
//
// Each value is over all the drawn functions together, so the model's doubt widens the distributions. Each
// interval is the spread of what single functions would give, and includes the error of sampling.
type Conditioned struct {
	// Each input and wanted value has its mean, its standard deviation and its quantiles. A choice has the chance of each level after those, and a limit only its chance.
	Inputs, Wanted [][]Estimate
	// Shifts holds, for each input, the most that the measurements have changed its cumulative distribution.
	Shifts []float64
	// Surprise is the chance of missing the measurements by as much as the inputs that suit them do.
	Surprise float64
}

// Given conditions on the sources' measurements.
func (p Plan) Given(ctx context.Context, sources []*Source, wanted []Wanted, probabilities []float64) (*Conditioned, error) {
	s := p.newSwarm(sources)
	if err := s.settle(ctx); err != nil {
		return nil, err
	}
	cloud := s.cloud(s.all)
	g := givenQuestion{swarm: s, wanted: wanted, probabilities: probabilities, nodes: cloud.U}
	for j, m := range p.Marginals {
		x := make([]float64, particles)
		for k, u := range cloud.U.Row(j) {
			x[k] = m.Value(u)
		}
		g.inputs = append(g.inputs, sorted(x))
	}
	pooled, each := vec.NewMatrix(len(wanted), particles), make([][][][]float64, len(s.draws))
	if err := parallel.For(ctx, len(each), p.Workers, func(_, batch int) { each[batch] = g.askBatch(batch, pooled) }); err != nil {
		return nil, err
	}
	var all [][]Estimate
	for n, numbers := range g.numbers(pooled, slices.Repeat([]float64{1}, particles)) {
		var draws results
		for _, found := range slices.Concat(each...) {
			draws = append(draws, found[n])
		}
		all = append(all, draws.summaries())
		for k, value := range numbers {
			all[n][k].Set(value)
		}
	}
	return &Conditioned{Inputs: all[:len(g.inputs)], Wanted: all[len(g.inputs):], Shifts: s.shifts(cloud.Z), Surprise: s.surprise()}, nil
}

type givenQuestion struct {
	*swarm
	wanted        []Wanted
	probabilities []float64
	nodes         vec.Matrix
	inputs        []ordered
}

// askBatch returns the numbers of some of a batch's functions, and puts the wanted values of its own particles into pooled.
func (g givenQuestion) askBatch(batch int, pooled vec.Matrix) (found [][][]float64) {
	const functions, leastWorth = draw.BatchSize / 2, particles / 32
	rng := rand.New(rand.NewPCG(g.Seed, 3<<32+uint64(batch)))
	ys, logs := make([]vec.Matrix, functions), vec.NewMatrix(functions, particles)
	for f := range ys {
		ys[f] = vec.NewMatrix(len(g.wanted), particles)
	}
	for n, source := range g.sources {
		b, values := source.newBelief(), g.values(batch, n, g.nodes)
		put := func(into vec.Matrix, k, function int) {
			source.believe(b, values, k, function)
			source.update(b, 1, rng)
			for w, wanted := range g.wanted {
				if wanted.Source == n {
					into.Row(w)[k] = wanted.at(b.mean)
				}
			}
		}
		for k, p := range g.all {
			for f := range functions {
				source.believe(b, values, k, f)
				logLikelihood, _ := source.update(b, 1, nil)
				logs.Row(f)[k] += logLikelihood
				put(ys[f], k, f)
			}
			if p.batch == batch && source.count > 0 {
				put(pooled, k, -1)
			} else if p.batch == batch {
				put(pooled, k, rng.IntN(draw.BatchSize))
			}
		}
		draw.Release(g.draws[batch][n]...)
	}
	for f, y := range ys {
		luck := make([]float64, particles) // a bootstrap of the ancestors gives the error of sampling
		for k, p := range g.all {
			luck[k], logs.Row(f)[k] = rng.ExpFloat64(), logs.Row(f)[k]-p.logLikelihood
		}
		weights, worth := raise(logs.Row(f), 1)
		for power := 0.5; worth < leastWorth; power /= 2 { // one function may suit only a few of the particles
			weights, worth = raise(logs.Row(f), power)
		}
		for k, p := range g.all {
			weights[k] *= luck[p.ancestor]
		}
		found = append(found, g.numbers(y, weights))
	}
	return found
}

// numbers returns those of each input and wanted value, under the particles' weights.
func (g givenQuestion) numbers(values vec.Matrix, weights []float64) (all [][]float64) {
	floats.Scale(1/vec.Sum(weights), weights)
	for j, x := range g.inputs {
		numbers := x.describe(weights, g.probabilities)
		if m := g.Marginals[j]; m.Unordered() {
			chances := make([]float64, m.Levels())
			for place, k := range x.order {
				chances[int(x.values[place])] += weights[k]
			}
			numbers = append(numbers, chances...)
		}
		all = append(all, numbers)
	}
	for w, wanted := range g.wanted {
		if wanted.Limit == nil {
			all = append(all, sorted(values.Row(w)).describe(weights, g.probabilities))
			continue
		}
		chance := 0.0
		for k, y := range values.Row(w) {
			chance += weights[k] * wanted.Limit.Passed(y)
		}
		all = append(all, []float64{min(chance, 1)})
	}
	return all
}

// ordered holds values in rising order, and the particle of each.
type ordered struct {
	values []float64
	order  []int
}

// sorted reorders the values.
func sorted(values []float64) ordered {
	o := ordered{values, make([]int, len(values))}
	floats.Argsort(o.values, o.order)
	return o
}

func (o ordered) describe(byParticle, probabilities []float64) []float64 {
	weights := make([]float64, len(o.order))
	for place, k := range o.order {
		weights[place] = byParticle[k]
	}
	mean, variance := stat.PopMeanVariance(o.values, weights)
	numbers := []float64{mean, math.Sqrt(max(variance, 0))}
	floats.CumSum(weights, weights)
	for _, p := range probabilities {
		place, _ := slices.BinarySearch(weights[:len(weights)-1], p)
		numbers = append(numbers, o.values[place])
	}
	return numbers
}

// shifts returns each input's Kolmogorov distance from its prior. joined holds the scores that a copula has mixed.
func (s *swarm) shifts(joined vec.Matrix) []float64 {
	shifts, scores := make([]float64, len(s.Marginals)), make([]float64, particles)
	for j := range shifts {
		for k, p := range s.all {
			if scores[k] = p.z[j]; joined.Rows > 0 {
				scores[k] = joined.Row(j)[k]
			}
		}
		slices.Sort(scores)
		for k, z := range scores {
			shifts[j] = max(shifts[j], math.Abs(distuv.UnitNormal.CDF(z)-(float64(k)+0.5)/particles))
		}
	}
	return shifts
}

func (s *swarm) surprise() float64 {
	misses, count := make([]float64, particles), 0
	for k, p := range s.all {
		misses[k] = p.misses
	}
	for _, source := range s.sources {
		count += source.count
	}
	return distuv.ChiSquared{K: float64(count)}.Survival(Summary(misses).Value)
}
