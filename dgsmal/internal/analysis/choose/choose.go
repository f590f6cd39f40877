// Package choose is the third room: it says where to run next.
package choose

import (
	"context"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// A Situation is all that the next run may depend on.
type Situation struct {
	Space    law.Space
	Runs     []runs.Run
	Pending  [][]float64 // on the unit cube
	Subjects []*model.Subject
	Aims     []Aim
	Seed     runs.Seed
	Rand     *rand.Rand // for this choice alone
	Workers  int
}

// A Chooser returns the next run, on the unit cube. Some wrap another, to which they leave most choices.
type Chooser interface {
	Next(ctx context.Context, s Situation) ([]float64, error)
}

// Index returns the next run's number, from 0.
func (s Situation) Index() int { return len(s.Runs) + len(s.Pending) }

// Taken returns the points that are pending, and those of the runs.
func (s Situation) Taken() [][]float64 { return slices.Concat(s.Pending, runs.Points(s.Runs)) }

// Place takes a point of a design, given as probabilities, to the unit cube.
func (s Situation) Place(probabilities []float64) []float64 {
	return clamp(s.Space.Place(probabilities))
}

// unanswered returns the points that are pending, or that gave a subject no value. They count as
// seen, with the values that the model predicts, so that neither is asked for again.
func (s Situation) unanswered(subject *model.Subject) [][]float64 {
	missing := runs.Where(runs.Subset(s.Runs, s.Seed), func(r runs.Run) bool { return !subject.In(r) })
	return slices.DeleteFunc(slices.Concat(s.Pending, runs.Points(missing)), func(u []float64) bool { return !runs.Near(u) })
}

// clamp moves u into the unit cube.
func clamp(u []float64) []float64 {
	for j, v := range u {
		u[j] = min(max(v, 0), 1)
	}
	return u
}
