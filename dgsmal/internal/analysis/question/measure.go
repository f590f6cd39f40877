package question

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/numeric/progress"
	"example.com/gsa/dgsmal/internal/vec"
)

// Plan says what to measure.
type Plan struct {
	law.Law
	Groups    [][]int // sets of inputs to measure as one
	DGSMsOnly bool    // leave out the bounds and Sobol indices, which cost more
	Seed      uint64  // of the nodes
	DrawSeed  uint64  // for whoever makes the posterior
	Workers   int
}

// Measures are those of one input or group; a group has no DGSMs.
type Measures struct {
	Raw, Abs, Sq        Estimate
	Bound, First, Total Estimate
	Shapley             Estimate // of an input, if the law has a copula
	// The indices of each draw.
	Firsts, Totals, Shapleys []float64 `json:"-"`
}

// Measured is all that is measured of one output.
type Measured struct {
	Parts     []Measures // the inputs, and then the groups
	Variance  float64    // the median of Variances
	Variances []float64  // the output's, in each draw
	// The output's distribution.
	Mean, SD Estimate

	blocks []block
	noise  [][]float64
}

// Measure returns the measures of each input, then of each group.
//
// Every batch is integrated over its own block of Sobol points. The
// typical function is integrated over every block, and its error on a block
// corrects that block's draws: intervals then show what is not known of the
// function, and not the coarseness of a block.
func (p Plan) Measure(ctx context.Context, posterior draw.Posterior) (*Measured, error) {
	rng := rand.New(rand.NewPCG(p.Seed, 0))
	blocks, err := p.blocks(ctx, posterior, rng)
	if err != nil {
		return nil, err
	}
	return p.measureOn(ctx, posterior, blocks, rng)
}

func (p Plan) measureOn(ctx context.Context, posterior draw.Posterior, blocks []block, rng *rand.Rand) (*Measured, error) {
	s := sample{draws: make([][]integrals, len(blocks)), typical: make([]integrals, len(blocks))}
	err := parallel.For(ctx, len(blocks), p.Workers, func(worker, batch int) {
		progress.Reach(progress.Step(ctx, worker, batch, len(blocks)), 0, 1)
		draws, mean := posterior.Draw(batch), posterior.Typical()
		defer draw.Release(draws, mean)
		all := p.integrate(blocks[batch], mean, draws)
		s.typical[batch], s.draws[batch] = all[0], all[1:]
	})
	if err != nil {
		return nil, err
	}
	s.drawNoise(rng)
	measured := &Measured{Parts: p.summariseDGSMs(s), blocks: blocks, noise: s.noise}
	if !p.DGSMsOnly {
		p.summariseShares(measured, s)
		measured.summariseOutput(s)
	}
	return measured, nil
}

// sample holds the integrals of every draw and of the typical function, by block.
type sample struct {
	draws   [][]integrals
	typical []integrals
	noise   [][]float64 // for each draw, a standard normal number for each sequence
}

func (s *sample) drawNoise(rng *rand.Rand) {
	for range slices.Concat(s.draws...) {
		normals := make([]float64, sequences)
		for b := range normals {
			normals[b] = rng.NormFloat64()
		}
		s.noise = append(s.noise, normals)
	}
}

// studentDivisor gives a random mix of four errors the 90% interval of Student's t for their mean, and a little more for trimming.
const studentDivisor = 2.25

// corrected returns one integral of every draw, with its block's error taken
// out: by a difference, or by a ratio where that could turn a size negative. A
// random mix of the sequences' errors stands for the error of their mean.
func (s sample) corrected(signed bool, pick func(integrals) float64) []float64 {
	local := make([]float64, len(s.typical))
	for b, t := range s.typical {
		local[b] = pick(t)
	}
	vec.Scale(local, s.likeness(local, pick), local)
	var errors []float64
	for some := range slices.Chunk(local, len(local)/sequences) {
		errors = append(errors, stat.Mean(some, nil))
	}
	overall := (vec.Sum(errors) - slices.Min(errors) - slices.Max(errors)) / (sequences - 2) // one may have a flaw
	floats.AddConst(-overall, errors)
	values := make([]float64, 0, len(s.noise))
	for b, batch := range s.draws {
		for _, draw := range batch {
			v, target := pick(draw), overall+vec.Dot(s.noise[len(values)], errors)/studentDivisor
			if signed {
				v += target - local[b]
			} else if v >= local[b] {
				v += max(target, 0) - local[b]
			} else {
				v *= max(target, 0) / local[b]
			}
			values = append(values, v)
		}
	}
	return values
}

// likeness returns how much of the typical function's error by block the draws share: all, half or
// none, whichever leaves them least spread. It may have a feature that they lack, whose error is not theirs.
func (s sample) likeness(local []float64, pick func(integrals) float64) float64 {
	best, least, rest := 1.0, math.Inf(1), make([]float64, len(local))
	for _, share := range []float64{1, 0.5, 0} {
		for b, batch := range s.draws {
			rest[b] = pick(batch[0]) - share*local[b]
		}
		slices.Sort(rest)
		floats.AddConst(-rest[len(rest)/2], rest)
		if spread := vec.SumAbs(rest); spread < 0.9*least {
			best, least = share, spread
		}
	}
	return best
}

// part returns one kind of integral of an input or group, for every draw.
func (s sample) part(j, kind int) []float64 {
	return s.corrected(kind == rawSlope || kind == firstVariance || kind == shapleyVariance, func(in integrals) float64 { return in.parts[j][kind] })
}

// ScaleSlopes multiplies the slopes behind the DGSMs by a factor.
func (m *Measures) ScaleSlopes(factor float64) {
	m.Raw, m.Abs, m.Sq = m.Raw.Scaled(0, factor), m.Abs.Scaled(0, factor), m.Sq.Scaled(0, factor*factor)
}
