package analysis

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/choose"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// published is the paper's loop as its authors released it: with a stale output scaling, and
// a qr that follows the initial design with a newly scrambled sequence, from its start.
func published(r Request) (Policy, error) {
	if r.Acquisition.Name == "qr" {
		second := choose.Sobol(r.Space, r.Seed, 1)
		r.Acquisition.Design = func(first func(int) []float64, initial, index int, _ *rand.Rand) []float64 {
			if index < initial {
				return first(index)
			}
			return second(index - initial)
		}
	}
	p, err := paper(r)
	p.Estimator = stale{p.Estimator, p.Initial}
	p.Warning = "the DGSMs are biased on purpose: they keep the output scaling of the initial design, as the authors' loop does"
	return p, err
}

// stale converts slopes back with the standard deviation of the initial design, though each fit standardises its outputs
// anew. So each comes out r = s₅/sₙ times too large, where s_k is that of the first k outputs. Shares of the variance stay.
type stale struct {
	Estimator
	initial int
}

func (s stale) bias(parts []question.Measures, y []float64) {
	r := stat.StdDev(y[:min(s.initial, len(y))], nil) / stat.StdDev(y, nil)
	for j := range parts {
		parts[j].ScaleSlopes(r)
	}
}

func (s stale) DGSMs(ctx context.Context, c Component) ([]question.Measures, error) {
	inputs, err := s.Estimator.DGSMs(ctx, c)
	s.bias(inputs, c.Y)
	return inputs, err
}

func (s stale) Measure(ctx context.Context, c Component) (*question.Measured, error) {
	measured, err := s.Estimator.Measure(ctx, c)
	if err == nil {
		s.bias(measured.Parts, c.Y)
	}
	return measured, err
}
