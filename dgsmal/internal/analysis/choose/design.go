package choose

import (
	"context"
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
)

// Opening takes a study's first runs from a design, and leaves the rest to a chooser that needs a model.
type Opening struct {
	Point func(index int) []float64 // as probabilities
	Size  int
	Then  Chooser
}

// Next goes on with the design until some subject has enough runs to be fitted. Then sees only those that have.
func (o Opening) Next(ctx context.Context, s Situation) ([]float64, error) {
	s.Subjects = slices.DeleteFunc(slices.Clone(s.Subjects), func(subject *model.Subject) bool { return !subject.Varies() || 2*subject.Count < o.Size })
	if s.Index() < o.Size || len(s.Subjects) == 0 {
		return s.Place(o.Point(s.Index())), nil
	}
	return o.Then.Next(ctx, s)
}

// Design takes every run from one of the paper's designs, which need no model.
type Design struct {
	Rule    acq.Design
	Point   func(index int) []float64 // of the opening sequence
	Initial int
}

// Next implements [Chooser].
func (d Design) Next(_ context.Context, s Situation) ([]float64, error) {
	return s.Place(d.Rule(d.Point, d.Initial, s.Index(), s.Rand)), nil
}

// Sobol returns the points of a study's scrambled Sobol sequence with that number.
func Sobol(space law.Space, seed runs.Seed, number int) func(index int) []float64 {
	sequence := sobol.New(len(space.Free), seed.Rand(runs.ForDesign, number))
	return func(index int) []float64 { return sequence.At(nil, index) }
}
