package question

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/sampleuv"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// A Tilt is a distribution of nodes that crowd where a limit is passed, for importance sampling. It is a
// mixture of unit normals in the inputs' scores. The first is the inputs' own, which keeps every weight under 1/untilted.
type Tilt struct {
	// Limit is the one that it was made for, turned round if that makes passing it the rarer side.
	Limit Limit

	scores  law.Scores
	centres [][]float64
	shares  []float64
}

const untilted = 0.25

// Tilt finds one by the cross-entropy method: each round moves the mixture to the tenth of its nodes that come nearest to passing.
// A round has so many nodes for each of eight batches.
func (p Plan) Tilt(ctx context.Context, posterior draw.Posterior, limit Limit, size int, rng *rand.Rand) (Tilt, error) {
	const rounds, batches = 7, 8
	d := len(p.Marginals)
	t := Tilt{Limit: limit, scores: p.InScores(), centres: [][]float64{make([]float64, d)}, shares: []float64{1}}
	draws := make([]draw.Functions, min(batches, posterior.Batches()))
	defer func() { draw.Release(draws...) }()
	for round, reached := 0, false; round < rounds && !reached; round++ {
		excess := make([]float64, len(draws)*size)
		z, weights := t.place(law.Cube(d+1).Nodes(len(excess), rng))
		nodes := t.scores.Cloud(z).U
		err := parallel.For(ctx, len(draws), p.Workers, func(_, batch int) {
			if draws[batch] == nil {
				draws[batch] = posterior.Draw(batch)
			}
			values := draw.Evaluate(draws[batch], nodes.View(0, batch*size, d, size))
			for k := range size { // each node asks one function
				excess[batch*size+k] = t.Limit.excess(values.Row(k % values.Rows)[k])
			}
		})
		if err != nil {
			return t, err
		}
		if round == 0 && 2*floats.Count(func(e float64) bool { return e > 0 }, excess) > len(excess) {
			t.Limit.Below = !t.Limit.Below
			floats.Scale(-1, excess)
		}
		level := min(slices.Sorted(slices.Values(excess))[len(excess)*9/10], math.SmallestNonzeroFloat64)
		var elite [][]float64
		var eliteWeights []float64
		for k, e := range excess {
			if e >= level {
				elite, eliteWeights = append(elite, column(z, k)), append(eliteWeights, weights[k])
			}
		}
		t.fit(elite, eliteWeights, rng)
		reached = level > 0
	}
	return t, nil
}

func column(m vec.Matrix, k int) []float64 {
	point := make([]float64, m.Rows)
	for i := range point {
		point[i] = m.Data[i*m.Stride+k]
	}
	return point
}

// Points returns so many nodes on the unit cube, and the weights, of mean 1, that undo the tilt.
func (t Tilt) Points(count int, rng *rand.Rand) (points [][]float64, weights []float64) {
	z, weights := t.place(law.Cube(len(t.centres[0])+1).Nodes(count, rng))
	nodes := t.scores.Cloud(z).U
	for k := range count {
		points = append(points, column(nodes, k))
	}
	return points, weights
}

// place turns columns of probabilities, which it overwrites, into scores and their weights. The first row picks the normal.
func (t Tilt) place(p vec.Matrix) (z vec.Matrix, weights []float64) {
	z = law.ToScores(p.View(1, 0, p.Rows-1, p.Cols))
	ends := floats.CumSum(make([]float64, len(t.shares)), t.shares)
	for k, pick := range p.Row(0) {
		c, _ := slices.BinarySearch(ends[:len(ends)-1], pick)
		for i, shift := range t.centres[c] {
			z.Data[i*z.Stride+k] += shift
		}
	}
	weights, ratios := make([]float64, z.Cols), make([]float64, z.Cols)
	for c, centre := range t.centres { // its density over that of the inputs is exp(c·z − c·c/2)
		clear(ratios)
		vec.AddMulTransVec(ratios, 1, z, centre)
		floats.AddConst(-vec.Dot(centre, centre)/2, ratios)
		vec.Exp(ratios, ratios)
		vec.Axpy(weights, t.shares[c], ratios)
	}
	for k, ratio := range weights {
		weights[k] = 1 / ratio
	}
	return z, weights
}

// fit puts the normals on the clusters of some weighted points, by expectation and maximisation.
func (t *Tilt) fit(points [][]float64, weights []float64, rng *rand.Rand) {
	const steps = 6
	if len(points) == 0 {
		return
	}
	d, centres := len(points[0]), spreadOut(points, weights, rng)
	mass, squares, own := slices.Repeat([]float64{1}, len(centres)), make([]float64, len(centres)), make([]float64, len(centres))
	for range steps {
		sums, before := vec.NewMatrix(len(centres), d), make([]float64, len(centres))
		for c, centre := range centres {
			before[c], mass[c], squares[c] = math.Log(mass[c])-vec.Dot(centre, centre)/2, 1e-300, 1e-300
		}
		for k, z := range points {
			for c, centre := range centres {
				own[c] = before[c] + vec.Dot(centre, z)
			}
			floats.AddConst(-floats.Max(own), own)
			vec.Exp(own, own)
			floats.Scale(weights[k]/vec.Sum(own), own)
			for c, w := range own {
				vec.Axpy(sums.Row(c), w, z)
				mass[c], squares[c] = mass[c]+w, squares[c]+w*w
			}
		}
		for c, centre := range centres {
			for i, sum := range sums.Row(c) { // a shift within two standard errors of 0 would only add noise to the weights
				if centre[i] = sum / mass[c]; sum*sum < 4*squares[c] {
					centre[i] = 0
				}
			}
		}
	}
	vec.Sqrt(mass, mass) // so that a small cluster is not starved
	floats.Scale((1-untilted)/vec.Sum(mass), mass)
	t.centres, t.shares = append(t.centres[:1:1], centres...), append([]float64{untilted}, mass...)
}

// spreadOut picks the first centres far from each other, as k-means++ does.
func spreadOut(points [][]float64, weights []float64, rng *rand.Rand) (centres [][]float64) {
	const clusters = 6
	for chances := slices.Clone(weights); len(centres) < clusters; {
		next, ok := sampleuv.NewWeighted(chances, rng).Take()
		if !ok {
			break
		}
		for k, z := range points {
			if far := weights[k] * math.Pow(floats.Distance(z, points[next], 2), 2); len(centres) == 0 || far < chances[k] {
				chances[k] = far
			}
		}
		centres = append(centres, slices.Clone(points[next]))
	}
	return centres
}
