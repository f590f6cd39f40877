package surrogate

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/parallel"
)

// Effort is the size of a fit.
type Effort struct {
	Members int // settings of the hyperparameters that are carried along
	Sweeps  int // rounds of moves for each, on a small problem
}

// Choosing a run needs a rougher fit than answering does.
var (
	Quick    = Effort{Members: 8, Sweeps: 20}
	Thorough = Effort{Members: batches, Sweeps: 60}
)

// forSize cuts the effort where sweeps are dear, down to a floor. The
// likelihood is sharp there, so fewer members lose little.
func (e Effort) forSize(rows, inputs int) Effort {
	n := float64(rows)
	excess := float64(inputs+2) * n * n * (1 + n/150) / 60e3
	if excess <= 1 {
		return e
	}
	members := max(4, int(float64(e.Members)/math.Cbrt(excess)))
	sweeps := max(e.Sweeps/2, int(float64(e.Sweeps)/math.Pow(excess, 0.1)))
	return Effort{members, sweeps}
}

// particle is one setting of the hyperparameters on its way to the posterior.
type particle struct {
	hyper         hyper
	logLikelihood float64
	variance      float64
}

// stage is one target on the way from the prior to the posterior: the
// likelihood of the first rows, raised to a power.
type stage struct {
	rows  int
	power float64
}

// schedule lets the evidence of n rows in gradually. Beyond a few dozen rows it
// does so by adding rows, which makes the early stages cheap.
func schedule(n, sweeps int) []stage {
	const fewRows = 48
	rising := sweeps * 7 / 10 // the rest are spent on the posterior itself
	stages := make([]stage, sweeps)
	for s := range stages {
		done := min(1, float64(s+1)/float64(rising))
		evidence := float64(n) * math.Pow(done, 1.5)
		rows := min(n, max(fewRows, int(evidence)))
		stages[s] = stage{rows, min(1, evidence/float64(rows))}
	}
	return stages
}

// Sample draws hyperparameters from their posterior by population annealing:
// a population starts from the prior, and is reweighted, resampled and moved as
// the data's weight rises. The result depends on the seed but not on workers.
func Sample(ctx context.Context, data Data, effort Effort, seed uint64, workers int) (Ensemble, error) {
	effort = effort.forSize(len(data.Y), data.dim())
	shuffled := data.shuffled(rand.New(rand.NewPCG(seed, 0)))
	population, rngs := make([]particle, effort.Members), make([]*rand.Rand, effort.Members)
	for k := range population {
		rngs[k] = rand.New(rand.NewPCG(seed, uint64(k)+2))
		population[k].hyper = drawHyper(&data, rngs[k])
	}
	chains := make([]*chain, min(parallel.Workers(workers), effort.Members))
	for w := range chains {
		chains[w] = newChain(&shuffled)
	}
	resampler := rand.New(rand.NewPCG(seed, 1))
	var previous stage
	for _, target := range schedule(len(data.Y), effort.Sweeps) {
		if previous.rows > 0 && target != previous {
			var err error
			if population, err = resample(population, chains[0], previous, target, resampler); err != nil {
				return nil, err
			}
		}
		err := parallel.For(ctx, len(population), workers, func(worker, k int) {
			c := chains[worker]
			c.rng, c.power = rngs[k], target.power
			c.load(population[k].hyper, target.rows)
			c.sweep()
			population[k] = particle{c.h, c.logLikelihood, c.drawVariance()}
		})
		if err != nil {
			return nil, err
		}
		previous = target
	}
	return newEnsemble(&data, population)
}

// resample makes a population that suits one stage suit the next, by systematic resampling.
func resample(population []particle, c *chain, from, to stage, rng *rand.Rand) ([]particle, error) {
	weights := make([]float64, len(population))
	for k, p := range population {
		next := p.logLikelihood
		if to.rows != from.rows {
			c.load(p.hyper, to.rows)
			next = c.logLikelihood
		}
		if weights[k] = to.power*next - from.power*p.logLikelihood; math.IsNaN(weights[k]) || math.IsInf(weights[k], 0) {
			weights[k] = math.Inf(-1)
		}
	}
	if math.IsInf(slices.Max(weights), -1) {
		return nil, errors.New("no setting of the model's hyperparameters gives the runs a finite likelihood")
	}
	total := floats.LogSumExp(weights)
	next := make([]particle, 0, len(population))
	position := rng.Float64()
	for k, p := range population {
		for position += math.Exp(weights[k]-total) * float64(len(population)); position >= 1; position-- {
			next = append(next, p)
		}
	}
	for len(next) < len(population) { // rounding may leave one place empty
		next = append(next, next[0])
	}
	return next[:len(population)], nil
}
