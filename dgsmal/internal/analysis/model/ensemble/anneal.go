package ensemble

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// Effort is the size of a fit.
type Effort struct {
	Particles int // settings of the hyperparameters that are carried along
	Stages    int // of the annealing, on a small problem
	Sweeps    int // rounds of moves in a stage; each particle also gives the ensemble as many members
	States    int // draws of the ridges and latent values for each member
}

var (
	quick   = Effort{Particles: 8, Stages: 20, Sweeps: 1, States: 1}
	efforts = [...]Effort{
		model.Rough:    quick,
		model.Sketch:   quick,
		model.Minor:    {Particles: 8, Stages: 30, Sweeps: 1, States: 4},
		model.Thorough: {Particles: 16, Stages: 60, Sweeps: 2, States: 4},
	}
)

const (
	// finalPower is under 1, since no simulator is quite of the model's family.
	finalPower = 0.9
	// selection softens the weights in resampling, which keeps rival explanations alive.
	selection = 0.7
	// hopeless is how far a particle's log likelihood may lag behind the best.
	hopeless = 25
)

// forSize cuts the effort where sweeps are dear, down to a floor. The
// likelihood is sharp there, so fewer particles lose little.
func (e Effort) forSize(rows, inputs int) Effort {
	n := float64(rows)
	excess := float64(inputs+2) * n * n * (1 + n/150) / 60e3
	if excess <= 1 {
		return e
	}
	work := int(float64(e.Particles*e.Sweeps) / math.Cbrt(excess))
	if work < 8*e.Sweeps {
		e.Sweeps = 1
	}
	e.Particles, e.Stages = max(4, work/e.Sweeps), max(e.Stages/2, int(float64(e.Stages)/math.Pow(excess, 0.1)))
	return e
}

// givesMembers reports whether the particles are copied into the ensemble after a stage. Those stages are spread over the last third.
func (e Effort) givesMembers(stage int) bool {
	left, apart := e.Stages-1-stage, e.Stages/(3*e.Sweeps)
	return left%apart == 0 && left/apart < e.Sweeps
}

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
	const fewRows = 40
	rising := count * 6 / 10 // the rest are spent on the posterior itself
	stages := make([]stage, count)
	for s := range stages {
		done := min(1, float64(s+1)/float64(rising))
		evidence := float64(n) * math.Pow(done, 1.5)
		rows := min(n, max(fewRows, int(evidence)))
		stages[s] = stage{rows, finalPower * min(1, evidence/float64(rows))}
	}
	return stages
}

// Sample draws hyperparameters from their posterior by population annealing:
// a population starts from the prior, and is reweighted, resampled and moved as
// the data's weight rises. The result depends on the seed but not on workers.
func Sample(ctx context.Context, data Data, effort Effort, seed uint64, workers int) (Ensemble, error) {
	effort = effort.forSize(len(data.Y), data.dim())
	flat, shuffled := data.plateaus(), data.shuffled(rand.New(rand.NewPCG(seed, 0)))
	population, rngs := make([]particle, effort.Particles), make([]*rand.Rand, effort.Particles)
	for k := range population {
		rngs[k] = rand.New(rand.NewPCG(seed, uint64(k)+2))
		population[k].hyper = drawHyper(&data, rngs[k])
	}
	chains := make([]*chain, min(parallel.Workers(workers), effort.Particles))
	broods := make([]brood, broodsTried*max(effort.Particles*effort.Sweeps/sharing, 1))
	for w := range chains {
		chains[w] = newChain(&data)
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
			runs = newSample(&data, flat, shuffled[:target.rows])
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
		var now []snapshot
		if effort.givesMembers(s) {
			now = make([]snapshot, len(population))
		}
		err := parallel.For(ctx, len(population), workers, func(worker, k int) {
			c := chains[worker]
			c.rng, c.power = rngs[k], target.power
			c.load(population[k].hyper, runs)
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
	var ensemble Ensemble
	least := likeliest(population) - 2*hopeless
	for _, s := range taken {
		if s.gp != nil && s.logLikelihood >= least { // rounding can leave a setting on the edge without a factor
			ensemble = append(ensemble, s.member)
		}
	}
	if len(ensemble) == 0 {
		return nil, errNoLikelihood
	}
	for k, place := range resampler.Perm(len(ensemble)) {
		ensemble[k].Output.Reach = ensemble[k].furthestReach() * (float64(place) + 0.5) / float64(len(ensemble))
	}
	if effort.States > 1 {
		ensemble.leadWithTypical(resampler)
	}
	return ensemble, nil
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
		if weights[k] = selection * (to.power*next - from.power*p.logLikelihood); math.IsNaN(weights[k]) || math.IsInf(weights[k], 0) {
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
