package ensemble

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"example.com/gsa/dgsmal/internal/vec"
)

const (
	// offsetVariance is the prior variance of the constant mean, over the signal's.
	offsetVariance = 2
	// jitter is the least noise, relative to the kernel's diagonal.
	jitter = 1e-11
	// ridgeRoom stands for the ridges in that diagonal, so that the noise does not depend on them.
	ridgeRoom = 100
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

// likelihood is the workspace in which hyperparameters are scored on some of the runs.
//
// The amplitudes of the ridges and the overall variance are integrated out. A
// run on a plateau says only that a latent value lies beyond it. Such runs come
// last, and each adds the chance of that, given the runs and latent values before it.
type likelihood struct {
	*sample
	targets targets
	factors []factor
	base    []float64 // the part of the kernel that is no product: the offset and the ridges

	factored
	column []float64
	small  vec.Matrix // scratch of finishWith

	// The overall variance, as the last call of finish drew it.
	variance float64
}

// factored is a kernel matrix as LLᵀ.
type factored struct {
	chol       vec.Matrix
	whitened   []float64 // L⁻¹z, with latent values for the runs on plateaus
	factorPart float64   // of the log likelihood: what follows from L alone
}

func newLikelihood(data *Data) likelihood {
	n := len(data.Y)
	return likelihood{
		factors: make([]factor, data.dim()), base: packed(n), column: make([]float64, n),
	}
}

// packed returns room for a lower triangle.
func packed(n int) []float64 { return make([]float64, vec.PackedLen(n)) }

func (l *likelihood) pairs() int { return vec.PackedLen(l.rows) }

// distances sets dst to the warped distances along input i between all pairs of runs.
func (l *likelihood) distances(dst []float64, i int, w warp) {
	column := l.column[:l.rows]
	w.applyAll(column, l.u.Row(i))
	vec.PairDistances(dst, column)
}

// factorize decomposes the kernel matrix, and reports whether it could. l.factors and l.targets must match h.
func (l *likelihood) factorize(h *hyper, products *gram) bool {
	l.assemble(h, products)
	return l.decompose()
}

// assemble puts the kernel matrix's lower triangle in the factor's place.
func (l *likelihood) assemble(h *hyper, products *gram) {
	scales := termScales(h, l.factors)
	l.chol.Resize(l.rows, l.rows)
	vec.UnpackSum(l.chol, l.base, &scales, (*[maxTerms][]float64)(products))
	noise := h.noise() + jitter*(offsetVariance+ridgeRoom+scales[0]+scales[1]+scales[2])
	for p := range l.rows {
		l.chol.Data[p*(l.chol.Stride+1)] += noise
	}
}

func (l *likelihood) decompose() bool {
	if !vec.Cholesky(l.chol) {
		return false
	}
	l.whiten()
	return true
}

// whiten takes the targets through the factor.
func (l *likelihood) whiten() {
	l.whitened = append(l.whitened[:0], l.targets.z...)
	vec.SolveLowerVec(l.chol, l.whitened[:l.rows])
	l.factorPart = l.targets.logJacobian - logDiagonal(l.chol, l.exact)
}

// logDiagonal returns Σ ln Lₚₚ over the first rows, with few logarithms.
func logDiagonal(chol vec.Matrix, rows int) float64 {
	sum, product := 0.0, 1.0
	for p := range rows {
		product *= chol.Data[p*(chol.Stride+1)]
		if product < 1e-200 || product > 1e200 {
			sum, product = sum+math.Log(product), 1
		}
	}
	return sum + math.Log(product)
}

// finish returns the log marginal likelihood, up to a constant, or any value
// under floor once it is sure to end there. Unless it is nil, extra is L⁻¹ times
// one of h's ridges that the factor leaves out; that ridge is then taken as level.
func (l *likelihood) finish(h *hyper, extra []float64, floor float64) float64 {
	exact := l.whitened[:l.exact]
	squares, total := vec.Dot(exact, exact), l.factorPart
	precision, pull := 1.0, 0.0 // the ridge's amplitude has the mean pull/precision
	if extra != nil {
		precision, pull = 1+vec.Dot(extra[:l.exact], extra), vec.Dot(exact, extra)
		squares, total = max(squares-pull*pull/precision, 0), total-math.Log(precision)/2
	}
	total += l.integrateVariance(h, squares/2)
	sd := math.Sqrt(l.variance)
	for p := l.exact; p < l.rows && total > floor; p++ {
		row, along := l.chol.Row(p), 0.0
		if extra != nil {
			along = extra[p]
		}
		limit := (l.targets.z[p] - vec.Dot(row[:p], l.whitened)) / row[p]
		latent := normal{along * pull / precision, sd * math.Sqrt(1+along*along/precision)}
		value, logChance := latent.beyond(limit, l.y[p] == 1, h.quantiles[l.order[p]])
		l.whitened[p], total = value, total+logChance
		precision, pull = precision+along*along, pull+along*value
	}
	return total
}

// finishWith is finish for exact runs and a kernel that also has the outer products of some
// columns, which it overwrites. By Woodbury's formula that needs only a small factor.
func (l *likelihood) finishWith(h *hyper, columns vec.Matrix) float64 {
	vec.SolveLower(l.chol, columns)
	l.small.Resize(columns.Cols+1, columns.Cols)
	clear(l.small.Data)
	small, pulls := l.small.View(0, 0, columns.Cols, columns.Cols), l.small.Row(columns.Cols)
	vec.AddTransMatMul(small, columns, columns)
	vec.AddMulTransVec(pulls, 1, columns, l.whitened)
	for a := range pulls {
		small.Data[a*(small.Stride+1)]++
	}
	if !vec.Cholesky(small) {
		return math.Inf(-1)
	}
	vec.SolveLowerVec(small, pulls)
	vec.SolveLowerTransVec(small, pulls)
	rest := l.column[:l.rows]
	vec.MulVec(rest, columns, pulls)
	vec.Axpy(rest, -1, l.whitened)
	return l.factorPart - logDiagonal(small, small.Rows) + l.integrateVariance(h, (vec.Dot(rest, rest)+vec.Dot(pulls, pulls))/2)
}

// integrateVariance returns the part of the log likelihood that the misfit
// zᵀK⁻¹z/2 of the exact runs decides, and sets l.variance to the draw that h stands for.
func (l *likelihood) integrateVariance(h *hyper, misfit float64) float64 {
	half := float64(l.exact) / 2
	if l.data.Noise > 0 {
		sd := l.data.Noise * l.targets.stretch
		l.variance = sd * sd / h.noise()
		return -half*math.Log(l.variance) - misfit/l.variance
	}
	prior := varianceScale / h.relativeVariance()
	shape, scale := varianceShape+half, prior+misfit
	root := max(1-1/(9*shape)+h.varianceScore/(3*math.Sqrt(shape)), 0.05) // Wilson and Hilferty's gamma quantile
	l.variance = scale / (shape * root * root * root)
	return varianceShape*math.Log(prior) - shape*math.Log(scale)
}

// beyond returns the given quantile of the distribution's part below the limit,
// or above it, and the logarithm of that part's probability.
func (p normal) beyond(limit float64, above bool, quantile float64) (value, logChance float64) {
	if above {
		p.sd = -p.sd
	}
	z := (limit - p.mean) / p.sd
	if z < -20 { // the tail is exponential
		return limit - p.sd*math.Log(quantile)/z, -z*z/2 - math.Log(-z*math.Sqrt(2*math.Pi))
	}
	if math.IsNaN(z) {
		return limit, math.Inf(-1)
	}
	chance := math.Erfc(-z/math.Sqrt2) / 2
	return p.mean + p.sd*mathext.NormalQuantile(quantile*chance), math.Log(chance)
}
