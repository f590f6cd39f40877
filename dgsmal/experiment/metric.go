package experiment

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/problems"
)

// Metric names something that is recorded after every step. It is also the
// name of a column in the results.
type Metric string

// The metrics. Raw, Abs and Sq stand for the three DGSMs.
const (
	// The root mean square error over the inputs, in the problem's own units.
	RMSERaw Metric = "rmse_raw"
	RMSEAbs Metric = "rmse_abs"
	RMSESq  Metric = "rmse_sq"

	// How well the inputs are ranked; see [NDCG].
	NDCGAbs Metric = "ndcg_abs"
	NDCGSq  Metric = "ndcg_sq"

	// The relative error, in the problem's own units.
	RelativeAbs Metric = "relative_abs"
	RelativeSq  Metric = "relative_sq"

	// The relative error once each slope is multiplied by its input's range,
	// which makes inputs with different units count alike.
	ScaledAbs Metric = "scaled_abs"
	ScaledSq  Metric = "scaled_sq"

	// The time taken to choose the step's point, and then to fit the model and
	// integrate its slopes. It is CPU time on Linux and macOS, and elapsed time elsewhere.
	AskSeconds Metric = "ask_seconds"
	FitSeconds Metric = "fit_seconds"
)

// metrics is in the order of the stored columns.
var metrics = [...]Metric{
	RMSERaw, RMSEAbs, RMSESq, NDCGAbs, NDCGSq, RelativeAbs, RelativeSq, ScaledAbs, ScaledSq, AskSeconds, FitSeconds,
}

// Metrics lists every metric.
func Metrics() []Metric { return slices.Clone(metrics[:]) }

// A step holds the metrics after one evaluation, in the order of metrics.
type step [len(metrics)]float64

func measureStep(p problems.Problem, estimate, truth dgsmal.DGSM, askSeconds, fitSeconds float64) step {
	scaledError := func(estimate, truth []float64, power float64) float64 {
		estimate, truth = slices.Clone(estimate), slices.Clone(truth)
		for i, input := range p.Inputs {
			scale := math.Pow(input.Upper-input.Lower, power)
			estimate[i] *= scale
			truth[i] *= scale
		}
		return RelativeError(estimate, truth)
	}
	return step{
		RMSE(estimate.Raw, truth.Raw), RMSE(estimate.Abs, truth.Abs), RMSE(estimate.Sq, truth.Sq),
		NDCG(estimate.Abs, truth.Abs), NDCG(estimate.Sq, truth.Sq),
		RelativeError(estimate.Abs, truth.Abs), RelativeError(estimate.Sq, truth.Sq),
		scaledError(estimate.Abs, truth.Abs, 1), scaledError(estimate.Sq, truth.Sq, 2),
		askSeconds, fitSeconds,
	}
}

// RMSE is the root mean square of estimate − truth. It panics if their lengths differ.
func RMSE(estimate, truth []float64) float64 {
	return floats.Distance(estimate, truth, 2) / math.Sqrt(float64(len(truth)))
}

// RelativeError is ‖estimate − truth‖/‖truth‖. It panics if their lengths differ.
func RelativeError(estimate, truth []float64) float64 {
	return floats.Distance(estimate, truth, 2) / floats.Norm(truth, 2)
}

// NDCG is the normalised discounted cumulative gain of ranking the inputs by
// estimate: 1 if the order is right. As in scikit-learn's ndcg_score, an input's
// gain is its true value, the discount is 1/log₂(1 + rank), tied estimates share
// their gains, and the result is 0 if every gain is. It panics if the lengths differ.
func NDCG(estimate, truth []float64) float64 {
	if len(estimate) != len(truth) {
		panic("experiment: estimate and truth differ in length")
	}
	ideal := discountedGain(truth, truth)
	if ideal == 0 {
		return 0
	}
	return discountedGain(estimate, truth) / ideal
}

func discountedGain(estimate, gains []float64) (total float64) {
	order := make([]int, len(estimate))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(estimate[j], estimate[i]) })
	var tied, gain, discount float64
	for place, i := range order {
		tied++
		gain += gains[i]
		discount += 1 / math.Log2(float64(place+2))
		if place+1 == len(order) || estimate[order[place+1]] != estimate[i] {
			total += gain / tied * discount
			tied, gain, discount = 0, 0, 0
		}
	}
	return total
}
