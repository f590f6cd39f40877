package ensemble

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// hopeless is how far a log likelihood may lag behind the best.
const hopeless = 25

// fewRows is the number of runs that the annealing starts with.
const fewRows = 40

// particle is one setting of the hyperparameters on its way to the posterior.
type particle struct {
	hyper         hyper
	logLikelihood float64
}

// snapshot is a member that a particle has given.
type snapshot struct {
	member
	logLikelihood float64
}

// stage is one target on the way from the prior to the posterior: the
// likelihood of the first rows, raised to a power.
type stage struct {
	rows  int
	power float64
}

// schedule lets the evidence of n rows in gradually. Beyond a few dozen rows it
// does so by adding rows, which makes the early stages cheap.
func schedule(n, count int) []stage {
	rising := count * 6 / 10 // the rest are spent on the posterior itself
	stages := make([]stage, count)
	for s := range stages {
		done := min(1, float64(s+1)/float64(rising))
		evidence := float64(n) * math.Pow(done, 1.5)
		rows := min(n, max(fewRows, int(evidence)))
		stages[s] = stage{rows, min(1, evidence/float64(rows))}
	}
	return stages
}

// anneal draws hyperparameters by population annealing: a population starts
// from the prior, and is reweighted, resampled and moved as the data's weight rises.
func anneal(ctx context.Context, data *Data, effort Effort, seed uint64, workers int) ([]snapshot, error) {
	flat, shuffled := data.plateaus(), data.shuffled(rand.New(rand.NewPCG(seed, 0)))
	population, rngs := make([]particle, effort.Particles), make([]*rand.Rand, effort.Particles)
	for k := range population {
		rngs[k] = rand.New(rand.NewPCG(seed, uint64(k)+2))
		population[k].hyper = drawHyper(data, rngs[k])
	}
	chains := make([]*chain, min(parallel.Workers(workers), effort.Particles))
	broods := make([]brood, broodsTried*max(effort.Particles*effort.Sweeps/sharing, 1))
	for w := range chains {
		chains[w] = newChain(data)
		chains[w].broods = broods
	}
	resampler := rand.New(rand.NewPCG(seed, 1))
	var previous stage
	var runs *sample
	var taken []snapshot
	stages := schedule(len(data.Y), effort.Stages)
	for s, target := range stages {
		progress.Reach(ctx, s, len(stages))
		if target.rows != previous.rows {
			runs = newSample(data, flat, shuffled[:target.rows])
		}
		if previous.rows > 0 && target != previous {
			var err error
			if population, err = resample(population, chains[0], runs, previous, target, resampler); err != nil {
				return nil, err
			}
		}
		for k := range broods {
			broods[k].draw(runs, chains[0].scratch, resampler)
		}
		scout := -1
		if s >= len(stages)/6 && s < len(stages)*2/3 && s%(1+target.rows/100) == 0 { // less often where it is dear
			scout = resampler.IntN(len(population))
		}
		var now []snapshot
		if effort.givesMembers(s) {
			now = make([]snapshot, len(population))
		}
		err := parallel.For(ctx, len(population), workers, func(worker, k int) {
			c := chains[worker]
			c.rng, c.power = rngs[k], target.power
			c.load(population[k].hyper, runs)
			if k == scout {
				c.scout()
			}
			if target.rows > fewRows && s < len(stages)*4/5 {
				c.climbRidge()
			}
			for range effort.Sweeps {
				c.sweep()
			}
			if now != nil {
				now[k].member = c.member(effort.States)
				now[k].logLikelihood = c.logLikelihood
			}
			population[k] = particle{c.h, c.logLikelihood}
		})
		if err != nil {
			return nil, err
		}
		if s == len(stages)/2 && data.dim() > 3 {
			offer(population, sparseGuess(runs, resampler), chains[0], runs, target.power, resampler)
		}
		if target.power > 0.5 && s < len(stages)-1 {
			dropStragglers(population, resampler)
		}
		previous, taken = target, append(taken, now...)
	}
	// Rounding can leave a setting on the edge without a factor.
	return slices.DeleteFunc(taken, func(s snapshot) bool { return s.gp == nil }), nil
}

// givesMembers reports whether the particles are copied into the ensemble after a stage. Those stages are spread over the last third.
func (e Effort) givesMembers(stage int) bool {
	left, apart := e.Stages-1-stage, e.Stages/(3*e.Sweeps)
	return left%apart == 0 && left/apart < e.Sweeps
}

// offer lets a guess settle, and gives it a place if it then beats every particle.
func offer(population []particle, guess hyper, c *chain, runs *sample, power float64, rng *rand.Rand) {
	c.rng, c.power = rng, power
	c.load(guess, runs)
	for range 5 {
		c.sweep()
	}
	if c.logLikelihood > likeliest(population) {
		population[0] = particle{c.h, c.logLikelihood}
	}
}

// dropStragglers replaces the settings that are far less likely than the best. One
// may come upon the structure that explains the runs when the others no longer could.
func dropStragglers(population []particle, rng *rand.Rand) {
	best := likeliest(population)
	straggles := func(p particle) bool { return p.logLikelihood < best-hopeless }
	leaders := slices.DeleteFunc(slices.Clone(population), straggles)
	for k, p := range population {
		if straggles(p) && rng.IntN(3) == 0 {
			population[k] = leaders[rng.IntN(len(leaders))]
		}
	}
}

func likeliest(population []particle) float64 {
	return slices.MaxFunc(population, func(a, b particle) int { return cmp.Compare(a.logLikelihood, b.logLikelihood) }).logLikelihood
}

var errNoLikelihood = errors.New("no setting of the model's hyperparameters gives the runs a finite likelihood")

// resample makes a population that suits one stage suit the next, by systematic resampling.
func resample(population []particle, c *chain, runs *sample, from, to stage, rng *rand.Rand) ([]particle, error) {
	weights := make([]float64, len(population))
	for k, p := range population {
		next := p.logLikelihood
		if to.rows != from.rows {
			c.load(p.hyper, runs)
			next = c.logLikelihood
		}
		if weights[k] = to.power*next - from.power*p.logLikelihood; math.IsNaN(weights[k]) || math.IsInf(weights[k], 0) {
			weights[k] = math.Inf(-1)
		}
	}
	if math.IsInf(slices.Max(weights), -1) {
		return nil, errNoLikelihood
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
