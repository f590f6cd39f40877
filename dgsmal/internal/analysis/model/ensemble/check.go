package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// LeaveOut returns the mean and standard deviation of each run as predicted from
// the others, less its twins; twins may be nil. The hyperparameters have seen that run
// too, so members are weighted by 1/p(run | others), which takes its influence out again.
func (e Ensemble) LeaveOut(twins [][]int) (means, sds []float64) {
	if len(e[0].LeftOutMeans) > 0 {
		return slices.Clone(e[0].LeftOutMeans), slices.Clone(e[0].LeftOutSDs)
	}
	n := e[0].gp.Len()
	type prediction struct{ means, variances, logWeights []float64 }
	runs := make([]prediction, n)
	for _, m := range e {
		z, precision := m.withRidgesFree()
		pulls := make([]float64, n)
		for p := range pulls {
			pulls[p] = vec.Dot(precision.Row(p), z) - m.gp.Mean()*vec.Sum(precision.Row(p))
		}
		for p := range runs {
			together := []int{p}
			if twins != nil {
				together = append(together, twins[p]...)
			}
			miss, sd := leftOut(precision, pulls, together)
			y, variance, logDensity := m.predict(normal{z[p] - miss, sd}, z[p])
			run := &runs[p]
			run.means, run.variances, run.logWeights = append(run.means, y), append(run.variances, variance), append(run.logWeights, -logDensity)
		}
	}
	means, sds = make([]float64, n), make([]float64, n)
	for p, run := range runs {
		weights := truncatedWeights(run.logWeights)
		mean, spread := stat.PopMeanVariance(run.means, weights)
		means[p], sds[p] = mean, math.Sqrt(max(spread, 0)+stat.Mean(run.variances, weights))
	}
	return means, sds
}

// withRidgesFree returns the runs' z, and the inverse of their covariance when
// the ridges' amplitudes are not known: a run must not be predicted by a ridge that it alone has sized.
func (m *member) withRidgesFree() (z []float64, precision vec.Matrix) {
	n, first := m.gp.Len(), m.States[0]
	x, _ := m.gp.Data()
	covariance, runs := vec.NewMatrix(n, n), gp.Columns(x)
	var scratch gp.Matrix
	for p := range n {
		m.gp.Kernel().Rows(covariance.View(p, 0, 1, n), x[p], runs, &scratch)
	}
	z = append(z, first.Residuals...)
	v, room := standardised(m.standards, gp.Columns(m.data.X)), make([]float64, termScratch*n)
	addTerms(z, first.Terms, v, room)
	for _, t := range first.Terms {
		t.columns(v, room, func(_ int, _ float64, column []float64) {
			for p, value := range column {
				vec.Axpy(covariance.Row(p), first.Variance*value, column)
			}
		})
	}
	return z, invert(covariance, m.gp.Noise()+m.gp.Jitter())
}

// invert returns the inverse of covariance + noise·I, with more noise if rounding calls for it.
func invert(covariance vec.Matrix, noise float64) vec.Matrix {
	n := covariance.Rows
	factor, inverse := vec.NewMatrix(n, n), vec.NewMatrix(n, n)
	for share := 1e-13; share < 1; share *= 100 {
		copy(factor.Data, covariance.Data)
		for p := range n {
			factor.Row(p)[p] = factor.Row(p)[p]*(1+share) + noise
		}
		if vec.Cholesky(factor) {
			break
		}
	}
	vec.InvertCholesky(inverse, factor)
	return inverse
}

// leftOut returns the error and the standard deviation of the first of some runs,
// when all of them are predicted from the others. pulls is precision times the runs' values.
func leftOut(precision vec.Matrix, pulls []float64, runs []int) (miss, sd float64) {
	k, p := len(runs), runs[0]
	if k > 1 {
		block, first := mat.NewSymDense(k, nil), mat.NewVecDense(k, nil)
		for a, p := range runs {
			for b, q := range runs[:a+1] {
				block.SetSym(a, b, precision.Row(p)[q])
			}
		}
		first.SetVec(0, 1)
		if factor := new(mat.Cholesky); factor.Factorize(block) {
			_ = factor.SolveVecTo(first, first) // a poor condition is usual here, and harmless to a check
			for a, p := range runs {
				miss += first.AtVec(a) * pulls[p]
			}
			return miss, math.Sqrt(first.AtVec(0))
		}
	}
	diagonal := max(precision.Row(p)[p], 1e-12)
	return pulls[p] / diagonal, 1 / math.Sqrt(diagonal)
}

// predict takes a prediction of z to the output's mean and variance, and gives its density at the observed z.
func (m *member) predict(z normal, observed float64) (mean, variance, logDensity float64) {
	output := m.Output
	output.Reach = min(output.Reach, maxReach) // a wild guess must not be raised to a power too
	mean, _ = output.value(z.mean)
	low, _ := output.value(z.mean - z.sd)
	high, _ := output.value(z.mean + z.sd)
	if y, slope := m.Output.value(observed); slope > 0 {
		logDensity = distuv.Normal{Mu: z.mean, Sigma: z.sd}.LogProb(observed) - math.Log(slope)
	} else {
		_, logDensity = z.beyond((y-m.Output.Mean)/m.Output.SD, y == 1, 0.5)
	}
	return min(max(mean, -0.5), 1.5), (high - low) * (high - low) / 4, logDensity
}

// truncatedWeights turns logarithms into weights, cut off so that no member decides alone.
func truncatedWeights(weights []float64) []float64 {
	top := floats.Max(weights)
	for k, w := range weights {
		weights[k] = math.Exp(w - top)
	}
	limit := floats.Sum(weights) / math.Sqrt(float64(len(weights)))
	for k, w := range weights {
		weights[k] = min(w, limit)
	}
	return weights
}
