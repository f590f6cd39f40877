package question

import (
	"context"
	"math/rand/v2"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// A Limit is passed by values above Level, or else by those below it.
type Limit struct {
	Level float64
	Below bool
}

func (l Limit) excess(y float64) float64 {
	if l.Below {
		return l.Level - y
	}
	return y - l.Level
}

// Passed is 1 for a value that passes the limit, and 0 for any other.
func (l Limit) Passed(y float64) float64 {
	if l.excess(y) > 0 {
		return 1
	}
	return 0
}

// Passing is what has been measured of a limit.
type Passing struct {
	// Rarer is the chance of passing it or, if Mostly, of not passing it.
	Rarer  Estimate
	Mostly bool
	// Parts holds the Sobol indices of passing it, for the inputs and then the groups. They are those of the
	// draws in which it may go either way, and nil if those are few.
	Parts []Measures
}

// Limit measures the function that is 1 where a limit is passed, on nodes that crowd there.
func (p Plan) Limit(ctx context.Context, posterior draw.Posterior, limit Limit) (Passing, error) {
	rng := rand.New(rand.NewPCG(p.Seed, 1<<32))
	t, err := p.Tilt(ctx, posterior, limit, blockSize, rng)
	if err != nil {
		return Passing{}, err
	}
	posterior = passingPosterior{posterior, t.Limit}
	chances, err := p.chances(ctx, posterior, t, rng)
	if err != nil {
		return Passing{}, err
	}
	found := Passing{Rarer: Summary(chances), Mostly: t.Limit != limit}
	if found.Rarer.Value == 0 {
		return found, nil
	}
	measured, err := p.measureOn(ctx, posterior, t.blocks(posterior.Batches(), blockSize, rng), rng)
	if err != nil {
		return Passing{}, err
	}
	found.Parts = measured.whereVaried()
	return found, nil
}

// chances returns each draw's. They cost less than indices, so they get more nodes.
func (p Plan) chances(ctx context.Context, passing draw.Posterior, t Tilt, rng *rand.Rand) ([]float64, error) {
	const size = 4 * blockSize
	blocks := t.blocks(passing.Batches(), size, rng)
	s := sample{draws: make([][]integrals, len(blocks)), typical: make([]integrals, len(blocks))}
	err := parallel.For(ctx, len(blocks), p.Workers, func(_, batch int) {
		means := func(f draw.Functions) []integrals {
			defer draw.Release(f)
			all, b := make([]integrals, f.Len()), blocks[batch]
			for from := 0; from < size; from += blockSize {
				passed := draw.Evaluate(f, b.a.Part(from, blockSize).U)
				for k := range all {
					all[k].mean += vec.Dot(passed.Row(k), b.weights[from:][:blockSize]) / size
				}
			}
			return all
		}
		s.typical[batch], s.draws[batch] = means(passing.Typical())[0], means(passing.Draw(batch))
	})
	if err != nil {
		return nil, err
	}
	s.drawNoise(rng)
	chances := s.corrected(false, func(in integrals) float64 { return in.mean })
	vec.Min(chances, chances, 1)
	return chances, nil
}

// blocks returns so many, of that size. Only their nodes a are tilted, and b are no more than a question of indices needs.
func (t Tilt) blocks(count, size int, rng *rand.Rand) []block {
	d := len(t.centres[0])
	a, b := Plan{Law: law.Cube(d + 1)}.twoClouds(count*size, rng)
	blocks, fromScores := make([]block, count), lazyScores(t.scores.Law)
	for k := range blocks {
		z, weights := t.place(a.Part(k*size, size).U)
		others := law.ToScores(b.U.View(1, k*size, d, blockSize))
		blocks[k] = block{a: t.scores.Cloud(z), b: t.scores.Cloud(others), weights: weights, seed: rng.Uint64(), fromScores: fromScores}
	}
	return blocks
}

// whereVaried returns the indices of the draws that are not flat, or nil if those are under half.
func (m *Measured) whereVaried() (parts []Measures) {
	varied := func(draws []float64) (kept []float64) {
		for k, share := range draws {
			if m.Variances[k] > 0 {
				kept = append(kept, share)
			}
		}
		return kept
	}
	if 2*len(varied(m.Variances)) < len(m.Variances) {
		return nil
	}
	for _, all := range m.Parts {
		part := Measures{Firsts: varied(all.Firsts), Totals: varied(all.Totals), Shapleys: varied(all.Shapleys)}
		if part.First, part.Total = Summary(part.Firsts), Summary(part.Totals); part.Shapleys != nil {
			part.Shapley = Summary(part.Shapleys)
		}
		parts = append(parts, part)
	}
	return parts
}

type passingPosterior struct {
	draw.Posterior
	limit Limit
}

func (p passingPosterior) Draw(batch int) draw.Functions {
	return passing{p.Posterior.Draw(batch), p.limit}
}

func (p passingPosterior) Typical() draw.Functions { return passing{p.Posterior.Typical(), p.limit} }

// passing are functions that are 1 where others pass a limit, and 0 elsewhere.
type passing struct {
	draw.Functions
	limit Limit
}

func (f passing) Values(dst vec.Matrix) {
	f.Functions.Values(dst)
	for s := range dst.Rows {
		row := dst.Row(s)
		for k, y := range row {
			row[k] = f.limit.Passed(y)
		}
	}
}

func (f passing) Slopes(dst vec.Matrix, _ int) {
	for s := range dst.Rows {
		clear(dst.Row(s))
	}
}

func (f passing) Release() { draw.Release(f.Functions) }
