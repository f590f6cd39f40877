package surrogate

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

const (
	// offsetVariance is the prior variance of the constant mean, over the signal's.
	offsetVariance = 2
	// jitter is the least noise, relative to the kernel's diagonal.
	jitter = 1e-11
)

// termScales returns the multiplier of each term's product, 0 for an empty
// term. Each term then varies over the cube by about its share of 1, however
// long its lengthscales are.
func termScales(h *hyper, factors []factor) (scales [maxTerms]float64) {
	total := 0.0
	for g := range scales {
		flatness := 1.0
		for i, in := range h.inputs {
			if in.terms.has(g) {
				flatness *= factors[i].flatness()
			}
		}
		if flatness < 1 {
			share := math.Exp(h.logShares[g])
			scales[g] = share / (1 - flatness)
			total += share
		}
	}
	for g := range scales {
		if scales[g] > 0 {
			scales[g] /= total
		}
	}
	return scales
}

// gram holds each term's product over all pairs of runs, as a packed lower triangle.
type gram [maxTerms][]float64

// likelihood is the workspace in which hyperparameters are scored on the first rows of the data.
type likelihood struct {
	data    *Data
	rows    int
	targets targets
	factors []factor
	chol    vec.Matrix
	sum     []float64
	solved  []float64
	column  []float64
}

func (l *likelihood) pairs() int { return l.rows * (l.rows + 1) / 2 }

// distances sets dst to the warped distances along input i between all pairs of runs.
func (l *likelihood) distances(dst []float64, i int, w warp) {
	column := l.column[:l.rows]
	for p := range column {
		column[p] = l.data.X[p][i]
	}
	w.applyAll(column, column)
	for p := range column {
		vec.AbsDiff(dst[:p+1], column, column[p])
		dst = dst[p+1:]
	}
}

// score returns the log marginal likelihood, up to a constant, and the
// posterior of the overall variance. l.factors and l.targets must match h.
func (l *likelihood) score(h *hyper, products *gram) (float64, inverseGamma) {
	n := l.rows
	sum := l.sum[:l.pairs()]
	fill(sum, offsetVariance)
	for g, scale := range termScales(h, l.factors) {
		if scale > 0 {
			vec.Axpy(sum, scale, products[g])
		}
	}
	noise := h.noise() + jitter*sum[0]
	l.chol.Resize(n, n)
	for p := range n {
		row := l.chol.Row(p)
		copy(row, sum[:p+1])
		row[p] += noise
		sum = sum[p+1:]
	}
	if !vec.Cholesky(l.chol) {
		return math.Inf(-1), inverseGamma{}
	}
	solved := l.solved[:n]
	copy(solved, l.targets.z)
	vec.SolveLowerVec(l.chol, solved)
	misfit := vec.Dot(solved, solved) / 2
	logLikelihood := l.targets.logJacobian - l.logDiagonal()
	if l.data.Noise > 0 {
		sd := l.data.Noise * l.targets.stretch
		variance := sd * sd / h.noise()
		return logLikelihood - float64(n)/2*math.Log(variance) - misfit/variance, inverseGamma{scale: variance}
	}
	posterior := inverseGamma{varianceShape + float64(n)/2, varianceScale + misfit}
	return logLikelihood - posterior.shape*math.Log(posterior.scale), posterior
}

// logDiagonal returns Σ ln Lₚₚ, with one logarithm for every eight entries.
func (l *likelihood) logDiagonal() float64 {
	sum, product := 0.0, 1.0
	for p := range l.rows {
		product *= l.chol.Data[p*(l.chol.Stride+1)]
		if p%8 == 7 {
			sum, product = sum+math.Log(product), 1
		}
	}
	return sum + math.Log(product)
}

// inverseGamma is the posterior of the overall variance. Shape 0 means that it is known to be scale.
type inverseGamma struct{ shape, scale float64 }
