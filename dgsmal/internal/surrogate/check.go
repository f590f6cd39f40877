package surrogate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// LeaveOneOut returns the mean and standard deviation of each run as predicted
// from the others. The hyperparameters have seen that run too, so members are
// weighted by 1/p(run | others), which takes its influence out again.
func (e Ensemble) LeaveOneOut() (means, sds []float64) {
	n := e[0].gp.Len()
	type prediction struct{ means, variances, logWeights []float64 }
	runs := make([]prediction, n)
	for _, m := range e {
		_, z := m.gp.Data()
		mu, variance := m.gp.LeaveOneOut()
		for p := range runs {
			y, slope := m.output.value(mu[p])
			_, observedSlope := m.output.value(z[p])
			logDensity := distuv.Normal{Mu: mu[p], Sigma: math.Sqrt(variance[p])}.LogProb(z[p]) - math.Log(observedSlope)
			run := &runs[p]
			run.means = append(run.means, y)
			run.variances = append(run.variances, variance[p]*slope*slope)
			run.logWeights = append(run.logWeights, -logDensity)
		}
	}
	means, sds = make([]float64, n), make([]float64, n)
	for p, run := range runs {
		weights, top := run.logWeights, floats.Max(run.logWeights)
		for k, w := range weights {
			weights[k] = math.Exp(w - top)
		}
		limit := floats.Sum(weights) / math.Sqrt(float64(len(e))) // truncated, so that no member decides alone
		for k, w := range weights {
			weights[k] = min(w, limit)
		}
		mean, spread := stat.PopMeanVariance(run.means, weights)
		means[p], sds[p] = mean, math.Sqrt(max(spread, 0)+stat.Mean(run.variances, weights))
	}
	return means, sds
}
