package runs

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/gsa/dgsmal/internal/vec"
)

// Components are taken until they hold all but the share spared of the variance, up to the most.
const (
	spared = 0.002
	most   = 10
)

// Basis writes curve p as Mean + Σ_k Scores[k][p]·Shapes[k], and a rest. The shapes are orthonormal.
type Basis struct {
	Mean   []float64
	Shapes [][]float64
	Scores [][]float64
	Shares []float64 // of the variance, for each component
	// Varies says which steps differ between the curves.
	Varies []bool
	// LeftOut is the share of the variance of fresh curves that the shapes miss, and Rest that variance at each step.
	LeftOut float64
	Rest    []float64
}

// NewBasis returns the basis of at least one curve. It has no shapes if the curves are all alike.
func NewBasis(curves [][]float64) Basis {
	n, steps := len(curves), len(curves[0])
	b := Basis{Mean: make([]float64, steps), Varies: make([]bool, steps), Rest: make([]float64, steps)}
	centred := mat.NewDense(n, steps, nil)
	for p, curve := range curves {
		for t, value := range curve {
			b.Varies[t] = b.Varies[t] || math.Abs(value-curves[0][t]) > 1e-15*math.Abs(value)
		}
		floats.SubTo(centred.RawRowView(p), curve, curves[0]) // so that a constant step is exactly 0
		vec.Axpy(b.Mean, 1/float64(n), centred.RawRowView(p))
	}
	unit := 0.0
	for p := range n {
		row := centred.RawRowView(p)
		for t := range row {
			if row[t] -= b.Mean[t]; !b.Varies[t] {
				row[t] = 0
			}
			unit = max(unit, math.Abs(row[t]))
		}
	}
	if floats.Add(b.Mean, curves[0]); unit == 0 {
		return b
	}
	centred.Scale(1/unit, centred)
	var gram mat.SymDense
	gram.SymOuterK(1, centred)
	values, vectors := leading(&gram)
	total, missed := mat.Trace(&gram), 1.0
	for k := 0; k < min(most, max(n/3, 1)) && missed > spared; k++ {
		shape, scores := make([]float64, steps), vectors[k]
		for p, weight := range scores {
			vec.Axpy(shape, weight/math.Sqrt(values[k]), centred.RawRowView(p))
		}
		floats.Scale(unit*math.Sqrt(values[k]), scores)
		b.Shapes, b.Scores, b.Shares = append(b.Shapes, shape), append(b.Scores, scores), append(b.Shares, values[k]/total)
		missed -= values[k] / total
	}
	b.LeftOut = min(max(missed, missedOfFresh(&gram, len(b.Shapes)), 0), 1)
	for p := range n {
		rest := centred.RawRowView(p)
		for k, shape := range b.Shapes {
			vec.Axpy(rest, -b.Scores[k][p]/unit, shape)
		}
		vec.MulAdd(b.Rest, rest, rest)
	}
	floats.Scale(unit*unit/float64(n)*b.LeftOut/max(missed, 1e-12), b.Rest)
	return b
}

// leading returns the eigenvalues and their vectors, largest first. Each vector's largest entry is positive.
func leading(gram *mat.SymDense) (values []float64, vectors [][]float64) {
	var eigen mat.EigenSym
	eigen.Factorize(gram, true) // it cannot fail on finite numbers of a size near 1
	for k := gram.SymmetricDim() - 1; k >= 0; k-- {
		vector := mat.Col(nil, k, eigen.RawQ())
		if floats.Max(vector) < -floats.Min(vector) {
			floats.Scale(-1, vector)
		}
		values, vectors = append(values, eigen.RawValues()[k]), append(vectors, vector)
	}
	return values, vectors
}

// missedOfFresh returns the share of the variance that so many components miss in curves that they were not made from.
func missedOfFresh(gram *mat.SymDense, components int) float64 {
	const folds = 5
	n, held := gram.SymmetricDim(), 0.0
	for fold := range min(folds, n) {
		var seen, fresh []int
		for p := range n {
			if p%folds == fold {
				fresh = append(fresh, p)
			} else {
				seen = append(seen, p)
			}
		}
		var part mat.SymDense
		part.SubsetSym(gram, seen)
		values, vectors := leading(&part)
		for k := 0; k < min(components, len(seen)) && values[k] > 1e-12*values[0]; k++ {
			for _, p := range fresh {
				score := 0.0
				for place, q := range seen {
					score += vectors[k][place] * gram.At(p, q)
				}
				held += score * score / values[k]
			}
		}
	}
	return 1 - held/mat.Trace(gram)
}
