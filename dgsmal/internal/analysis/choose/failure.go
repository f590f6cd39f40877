package choose

import (
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/vec"
)

// avoidFailures returns the score times the square of the chance that a run
// succeeds. Where runs fail nothing is ever learnt, so scores there stay high,
// and the plain chance would not outweigh them.
//
// The chance is Φ(mean/sd) of a GP fitted to +1 for success and −1 for failure.
// Its noise is fitted, so failures at random steer nothing.
func (s Situation) avoidFailures(score acq.Acquisition) (acq.Acquisition, error) {
	classifier, err := s.failures()
	if classifier == nil {
		return score, err
	}
	return newCautious(score, classifier), nil
}

// failures returns that GP, or nil if no run has failed.
func (s Situation) failures() (*gp.GP, error) {
	tried := runs.Where(runs.Subset(s.Runs, s.Seed), func(r runs.Run) bool { return runs.Near(r.U) })
	if !slices.ContainsFunc(tried, runs.Run.Failed) {
		return nil, nil
	}
	labels := make([]float64, len(tried))
	for p, r := range tried {
		if labels[p] = 1; r.Failed() {
			labels[p] = -1
		}
	}
	classifier, err := gp.Fit(runs.Points(tried), labels, gp.FitOptions{
		Matern:      true,
		Lengthscale: gp.Gamma{Shape: 1.5, Rate: 0.5},
		Variance:    gp.Gamma{Shape: 3, Rate: 2},
		ExtraNoise:  gp.Gamma{Shape: 1.2, Rate: 5},
	})
	if err != nil {
		return nil, fmt.Errorf("fitting where runs fail: %w", err)
	}
	return classifier, nil
}

type cautious struct {
	score      acq.Acquisition
	classifier *gp.GP
	local      *gp.Local
	grad       []float64
}

func newCautious(score acq.Acquisition, classifier *gp.GP) *cautious {
	return &cautious{score, classifier, classifier.LocalValue(classifier.Noise()), make([]float64, classifier.Dim())}
}

// weight returns the squared chance of success at x and, unless grad is nil, its gradient.
func (c *cautious) weight(grad, x []float64) float64 {
	moments := c.local.At(x)
	variance := moments.Variance[0] + c.classifier.Noise()
	z := moments.Mean[0] / math.Sqrt(variance)
	chance := math.Erfc(-z/math.Sqrt2) / 2
	if grad != nil {
		slope := 2 * chance * (math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)) // of chance² in z
		moments.Mean[0], moments.Variance[0], moments.Drop[0] = slope/math.Sqrt(variance), -slope*z/(2*variance), 0
		c.local.Pullback(grad, moments)
	}
	return chance * chance
}

func (c *cautious) Value(grad, x []float64) float64 {
	value := c.score.Value(grad, x)
	if value <= 0 { // weighing would raise it
		return value
	}
	if grad == nil {
		return value * c.weight(nil, x)
	}
	weight := c.weight(c.grad, x)
	vec.Scale(grad, weight, grad)
	vec.Axpy(grad, value, c.grad)
	return value * weight
}

func (c *cautious) Values(dst []float64, points [][]float64) {
	c.score.Values(dst, points)
	for k, x := range points {
		if dst[k] > 0 {
			dst[k] *= c.weight(nil, x)
		}
	}
}

func (c *cautious) Clone() acq.Acquisition { return newCautious(c.score.Clone(), c.classifier) }
