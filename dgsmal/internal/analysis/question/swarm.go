package question

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// particles is the size of a swarm.
const particles = 8192

// A particle is a value of the inputs, and a batch of functions that stands for the simulator.
type particle struct {
	z                     []float64 // independent normal scores
	batch                 int
	ancestor              int       // among the first particles
	predicted             []float64 // the means and then the variances of each measured source
	logLikelihood, misses float64
}

// A swarm samples the inputs given some measurements, by sequential Monte Carlo. The measurements' errors start huge, and shrink
// by steps that keep half of the particles' worth. After each they are resampled and moved, so tight measurements do not
// leave just a few. To raise the likelihood to a power instead would draw them to where the model has most doubt.
type swarm struct {
	Plan
	scores    law.Scores
	sources   []*Source
	draws     [][][]draw.Functions // by batch, source and component
	all       []particle
	sharpness float64 // the errors' true variance over their present one
	moves     int
	stride    float64 // the share of the difference of two particles by which a third can mostly step
	rng       *rand.Rand
}

func (p Plan) newSwarm(sources []*Source) *swarm {
	s := &swarm{Plan: p, scores: p.InScores(), sources: sources, sharpness: 1e-150, stride: 0.5, rng: rand.New(rand.NewPCG(p.Seed, 2<<32))}
	s.draws = make([][][]draw.Functions, draw.Batches)
	z := law.ToScores(law.Cube(len(p.Marginals)).Nodes(particles, s.rng))
	for k := range particles {
		s.all = append(s.all, particle{z: column(z, k), batch: k * draw.Batches / particles, ancestor: k})
	}
	return s
}

func (s *swarm) settle(ctx context.Context) error {
	const mostStages, movesPerStage = 60, 12
	err := s.weigh(ctx, s.all)
	for stage := 1; s.sharpness < 1 && err == nil; stage++ {
		s.resample(s.sharpen(stage == mostStages))
		err = s.move(ctx, movesPerStage)
	}
	if err != nil {
		return err
	}
	return s.move(ctx, kindsOfMove*max(len(s.Marginals), 6))
}

// sharpen shrinks the errors as far as keeps half of the particles' worth, or else all the way, and returns the weights that this gives.
func (s *swarm) sharpen(fully bool) (weights []float64) {
	next, blunt, sharp := slices.Clone(s.all), s.sharpness, 1.0
	try := func(sharpness float64) (worth float64) {
		s.sharpness = sharpness
		s.score(next)
		logs := make([]float64, particles)
		for k, p := range next {
			logs[k] = p.logLikelihood - s.all[k].logLikelihood
		}
		weights, worth = raise(logs, 1)
		return worth
	}
	if try(1) < particles/2 && !fully {
		for sharp > 1.05*blunt {
			if middle := math.Sqrt(blunt * sharp); try(middle) < particles/2 {
				sharp = middle
			} else {
				blunt = middle
			}
		}
		try(sharp)
	}
	s.all = next
	return weights
}

// raise returns the weights with these logarithms to a power, and how many equal ones they are worth.
func raise(logs []float64, power float64) (weights []float64, worth float64) {
	weights = slices.Clone(logs)
	floats.AddConst(-floats.Max(logs), weights)
	vec.Scale(weights, power, weights)
	vec.Exp(weights, weights)
	return weights, math.Pow(vec.Sum(weights), 2) / vec.Dot(weights, weights)
}

// resample is systematic.
func (s *swarm) resample(weights []float64) {
	var next []particle
	step := vec.Sum(weights) / particles
	for k, due := 0, step*s.rng.Float64(); len(next) < particles; due += step {
		for ; due > weights[k] && k < particles-1; k++ {
			due -= weights[k]
		}
		next = append(next, s.all[k])
	}
	s.all = next
}

// move makes so many Metropolis moves with every particle.
func (s *swarm) move(ctx context.Context, count int) error {
	proposed, odds := make([]particle, particles), make([]float64, particles)
	for range count {
		for k, p := range s.all {
			proposed[k], odds[k] = s.propose(p, k)
		}
		if err := s.weigh(ctx, proposed); err != nil {
			return err
		}
		accepted := 0.0
		for k, p := range proposed {
			if s.rng.ExpFloat64() > s.all[k].logLikelihood-p.logLikelihood-odds[k] {
				s.all[k], accepted = p, accepted+1.0/particles
			}
		}
		if s.moves%2 == 1 { // a stride suits if a third are accepted
			s.stride = min(s.stride*(0.1+2.7*accepted), 1)
		}
		s.moves++
	}
	return nil
}

const kindsOfMove = 6

// propose returns a particle's next place, and the log odds that the prior gives it. Every other move is a stride along the difference
// of two particles, which follows the shape that the measurements have left. The rest are a longer one, a fresh input and another batch.
func (s *swarm) propose(p particle, k int) (_ particle, logOdds float64) {
	size, before := s.stride, vec.Dot(p.z, p.z)
	p.z = slices.Clone(p.z)
	switch s.moves % kindsOfMove {
	case 0:
		p.z[(k+s.moves/kindsOfMove)%len(p.z)] = s.rng.NormFloat64()
		return p, 0
	case 2:
		p.batch = s.rng.IntN(len(s.draws))
		return p, 0
	case 4:
		size = math.Pow(size, s.rng.Float64())
	}
	vec.Axpy(p.z, size, s.all[s.rng.IntN(particles)].z)
	vec.Axpy(p.z, -size, s.all[s.rng.IntN(particles)].z)
	return p, (before - vec.Dot(p.z, p.z)) / 2
}

// weigh finds what the particles predict, and scores them.
func (s *swarm) weigh(ctx context.Context, all []particle) error {
	members := make([][]int, len(s.draws))
	for k, p := range all {
		members[p.batch], all[k].predicted = append(members[p.batch], k), nil
	}
	err := parallel.For(ctx, len(members), s.Workers, func(_, batch int) {
		nodes := s.cloud(runs.Pick(all, members[batch])).U
		for n, source := range s.sources {
			if source.count == 0 || nodes.Cols == 0 {
				continue
			}
			b, values := source.newBelief(), s.values(batch, n, nodes)
			for node, k := range members[batch] {
				source.believe(b, values, node, -1)
				all[k].predicted = slices.Concat(all[k].predicted, b.mean, b.variances)
			}
		}
	})
	if err == nil {
		s.score(all)
	}
	return err
}

// score sets the particles' likelihoods at the present sharpness.
func (s *swarm) score(all []particle) {
	beliefs := lists.Map(s.sources, (*Source).newBelief)
	for k := range all {
		p, rest := &all[k], all[k].predicted
		p.logLikelihood, p.misses = 0, 0
		for n, b := range beliefs {
			if s.sources[n].count > 0 {
				rest = rest[copy(b.mean, rest):]
				rest = rest[copy(b.variances, rest):]
				logLikelihood, misses := s.sources[n].update(b, s.sharpness, nil)
				p.logLikelihood, p.misses = p.logLikelihood+logLikelihood, p.misses+misses
			}
		}
	}
}

func (s *swarm) cloud(some []particle) law.Cloud {
	z := vec.NewMatrix(len(s.Marginals), len(some))
	for k, p := range some {
		for i, score := range p.z {
			z.Data[i*z.Stride+k] = score
		}
	}
	return s.scores.Cloud(z)
}

// values returns those of one batch of each of a source's components. Only one goroutine at a time may use a batch.
func (s *swarm) values(batch, source int, nodes vec.Matrix) (all []vec.Matrix) {
	if s.draws[batch] == nil {
		s.draws[batch] = make([][]draw.Functions, len(s.sources))
	}
	for c, posterior := range s.sources[source].Components {
		if c == len(s.draws[batch][source]) {
			s.draws[batch][source] = append(s.draws[batch][source], posterior.Draw(batch%posterior.Batches()))
		}
		f := s.draws[batch][source][c]
		all = append(all, vec.NewMatrix(f.Len(), nodes.Cols))
		for from := 0; from < nodes.Cols; from += blockSize {
			size := min(blockSize, nodes.Cols-from)
			f.Start(nodes.View(0, from, nodes.Rows, size))
			f.Values(all[c].View(0, from, f.Len(), size))
		}
	}
	return all
}
