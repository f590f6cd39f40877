package question

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
	"example.com/gsa/dgsmal/internal/vec"
)

// blockSize is the number of nodes for each batch of draws.
const blockSize = 256

// sequences is the number of Sobol sequences that the blocks are cut from. It must divide the number of batches.
const sequences = 4

// A block is two independent sets of nodes.
type block struct {
	a, b law.Cloud
	// Unless it is nil, a's nodes crowd where the output is extreme, and these weights, of mean 1, undo that.
	weights []float64
	seed    uint64
	// For each input, [law.Marginal.FromScores]. It is made when first needed, and the blocks share it.
	fromScores []func() func(z []float64)
}

func (b block) first(count int) block {
	b.a, b.b = b.a.Part(0, count), b.b.Part(0, count)
	if b.weights != nil {
		b.weights = b.weights[:count]
	}
	return b
}

// blocks returns one for each batch.
func (p Plan) blocks(ctx context.Context, posterior draw.Posterior, rng *rand.Rand) ([]block, error) {
	d, count := len(p.Marginals), posterior.Batches()*blockSize
	a, b := p.twoClouds(count, rng)
	values, err := p.valuesAt(ctx, posterior, a.U.View(0, 0, d, count/4))
	if err != nil {
		return nil, err
	}
	var weights []float64
	// The kurtosis says how few of the nodes carry the variance.
	if stat.ExKurtosis(values, nil) > 12 {
		for from := 0; from < count; from += count / sequences {
			some, err := p.crowd(ctx, a.Part(from, count/sequences), posterior, rng)
			if err != nil {
				return nil, err
			}
			weights = append(weights, some...)
		}
	}
	blocks, fromScores := make([]block, posterior.Batches()), lazyScores(p.Law)
	for k := range blocks {
		blocks[k] = block{a: a.Part(k*blockSize, blockSize), b: b.Part(k*blockSize, blockSize), seed: rng.Uint64(), fromScores: fromScores}
		if weights != nil {
			blocks[k].weights = weights[k*blockSize:][:blockSize]
		}
	}
	return blocks, nil
}

func lazyScores(l law.Law) (fromScores []func() func([]float64)) {
	for _, m := range l.Marginals {
		fromScores = append(fromScores, sync.OnceValue(m.FromScores))
	}
	return fromScores
}

// twoClouds returns two independent sets of nodes. They come from a few Sobol sequences, each
// with its dimensions dealt out afresh: some dimensions depend on each other even over
// thousands of points, and with only one sequence that error would not show.
func (p Plan) twoClouds(count int, rng *rand.Rand) (a, b law.Cloud) {
	l, d := p.Law, len(p.Marginals)
	a, b = l.NewCloud(count), l.NewCloud(count)
	points, point := vec.NewMatrix(2*d, blockSize), make([]float64, 2*d)
	var sequence *sobol.Sequence
	var dealt []int
	for from := 0; from < count; from += blockSize {
		fresh := from%(count/sequences) == 0
		if fresh {
			sequence, dealt = sobol.New(2*d, rng), rng.Perm(2*d)
		}
		for k := range blockSize {
			for j, p := range sequence.Next(point) {
				points.Data[j*points.Stride+k] = p
			}
		}
		if fresh {
			pairDimensions(dealt[:d], dealt[d:], points)
		}
		for k := range blockSize {
			for i, j := range dealt {
				point[i] = points.Data[j*points.Stride+k]
			}
			a.Set(from+k, l, point[:d])
			b.Set(from+k, l, point[d:])
		}
	}
	return a, b
}

// pairDimensions swaps partners so that each pair is nearly uncorrelated, since the changes between them count most.
func pairDimensions(own, partners []int, points vec.Matrix) {
	flaw := func(i, partner int) float64 {
		return math.Abs(vec.Dot(points.Row(own[i]), points.Row(partner))/blockSize - 0.25)
	}
	for i := range own {
		for step := 1; step < min(len(own), 8); step++ {
			if j := (i + step) % len(own); flaw(i, partners[j])+flaw(j, partners[i]) < flaw(i, partners[i])+flaw(j, partners[j]) {
				partners[i], partners[j] = partners[j], partners[i]
			}
		}
	}
}

// valuesAt evaluates the typical function at a whole number of blocks.
func (p Plan) valuesAt(ctx context.Context, posterior draw.Posterior, nodes vec.Matrix) ([]float64, error) {
	values, typical := make([]float64, nodes.Cols), make([]draw.Functions, parallel.Workers(p.Workers))
	err := parallel.For(ctx, nodes.Cols/blockSize, p.Workers, func(worker, k int) {
		if typical[worker] == nil {
			typical[worker] = posterior.Typical()
		}
		copy(values[k*blockSize:], draw.Evaluate(typical[worker], nodes.View(0, k*blockSize, nodes.Rows, blockSize)).Row(0))
	})
	return values, err
}

// emphasis is how much a value counts toward the variance, plus 1 so that nowhere is neglected.
func emphasis(value, mean, variance float64) float64 { return 1 + (value-mean)*(value-mean)/variance }

// crowd replaces the nodes by a pick from a larger pool with longer tails, in
// proportion to the typical function's emphasis, and returns their weights.
func (p Plan) crowd(ctx context.Context, nodes law.Cloud, posterior draw.Posterior, rng *rand.Rand) ([]float64, error) {
	count := nodes.U.Cols
	pool, chances := p.WidePool(6*count, rng)
	values, err := p.valuesAt(ctx, posterior, pool.U)
	if err != nil {
		return nil, err
	}
	mean, variance := stat.PopMeanVariance(values, chances)
	if !(variance > 0) || math.IsInf(variance, 0) {
		return slices.Repeat([]float64{1}, count), nil
	}
	order := make([]int, len(values))
	floats.Argsort(values, order) // so that each block gets its share of every size of value
	cumulative := make([]float64, len(values))
	for k, v := range values {
		cumulative[k] = chances[order[k]] * emphasis(v, mean, variance)
	}
	floats.CumSum(cumulative, cumulative)
	weights, blocks, at := make([]float64, count), count/blockSize, 0
	places := rng.Perm(blockSize)
	for stratum, place := range places {
		for n, block := range rng.Perm(blocks) {
			for level := (float64(stratum*blocks+n) + rng.Float64()) / float64(count); cumulative[at] < level*cumulative[len(values)-1]; {
				at++
			}
			nodes.CopyColumn(block*blockSize+place, pool, order[at])
			weights[block*blockSize+place] = 1 / emphasis(values[at], mean, variance)
		}
	}
	floats.Scale(float64(count)/floats.Sum(weights), weights)
	return weights, nil
}
