// Package challenge makes the runs that test a verdict: corners, probes and fillers.
package challenge

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/choose"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Challenge is the chooser that gives some runs to the verdict, and leaves the others to Then.
type Challenge struct {
	Then    choose.Chooser
	Initial int // the size of the opening design
	// CatchUp sends a study that starts from old runs to the corners that those missed.
	CatchUp bool

	sobol            func(index int) []float64
	corners, opening [][]float64 // as probabilities
}

// leadIn is the number of space-filling runs before the corners: a simulator
// that fails at its limits must not fail in all of its first runs.
const leadIn = 5

// fewInputs is the number of inputs up to which a study's runs lie dense, and
// all inputs often matter. Corners then wait until one seems negligible.
const fewInputs = 4

// New plans a study's corners. Unless its size is given, the opening design grows to hold them.
func New(space law.Space, seed runs.Seed, initial int, given bool, then choose.Chooser) *Challenge {
	c := &Challenge{Then: then, Initial: initial, CatchUp: !given, sobol: choose.Sobol(space, seed, 0)}
	c.corners = Corners(len(space.Free), seed.Rand(runs.ForDesign, 2))
	DealLevels(c.corners, choicesOf(space.Law), seed.Rand(runs.ForDesign, 3))
	if len(space.Free) > fewInputs {
		c.opening = c.corners
	}
	if !given {
		c.Initial = max(initial, leadIn+len(c.opening))
	}
	return c
}

// choicesOf leaves out those of two levels, which have ends like any other input.
func choicesOf(s law.Law) (choices []Choice) {
	for j, m := range s.Marginals {
		if n := m.NominalLevels(); n > 0 {
			choices = append(choices, Choice{Input: j, Levels: n})
		}
	}
	return choices
}

// Point returns a point of the opening design, as probabilities.
func (c *Challenge) Point(index int) []float64 {
	switch place := index - leadIn; {
	case place < 0:
	case place < len(c.opening):
		return c.opening[place]
	default:
		index -= len(c.opening)
	}
	return c.sobol(index)
}

// While some inputs seem negligible, runs take turns in threes. One is a probe: it repeats a run with all those inputs moved,
// a test that needs no model. One fills the places where an effect of theirs could still hide. One serves the measures.
const (
	probeTurn = iota
	fillTurn
	_
	turns
)

// accurateR2 is where a model has so little left to learn that all its turns go to filling.
const accurateR2 = 0.985

type turn struct {
	*Challenge
	choose.Situation
}

// Next implements [choose.Chooser].
func (c *Challenge) Next(ctx context.Context, s choose.Situation) ([]float64, error) {
	t, index := turn{c, s}, s.Index()
	var suspects []int
	accurate := true
	for k := range s.Subjects {
		subject := s.Subjects[(k+index/turns)%len(s.Subjects)] // they take turns too
		claim, err := ClaimOf(ctx, subject, s.Space.Law, s.Rand)
		if err != nil {
			return nil, err
		}
		first := subject.Components[0]
		fit, _ := first.Fit(ctx, model.Rough) // the claim has made it
		predicted, _ := fit.LeaveOut(nil)
		accurate = accurate && stat.RSquaredFrom(predicted, first.Y, nil) > accurateR2
		if len(claim.Weak) == 0 {
			continue
		}
		if corner := t.missedCorner(); corner != nil {
			return corner, nil
		}
		if index%turns == probeTurn && index >= max(c.Initial+turns, 20) {
			if base := t.unprobed(first, predicted, claim); base != nil {
				return t.probe(base, claim, s.Rand), nil
			}
		}
		suspects = append(suspects, claim.Weak...)
	}
	if len(suspects) > 0 && (accurate || index%turns == fillTurn) {
		return t.filler(suspects, index, s.Rand), nil
	}
	return c.Then.Next(ctx, s)
}

// ClaimOf returns what the rough fits say of a subject. They must be [model.LookAhead]s.
func ClaimOf(ctx context.Context, s *model.Subject, inputs law.Law, rng *rand.Rand) (Claim, error) {
	totals := make([]float64, len(inputs.Marginals))
	for k, c := range s.Leading() {
		fit, err := c.Fit(ctx, model.Rough)
		if err != nil {
			return Claim{}, err
		}
		floats.AddScaled(totals, s.Weights[k], fit.(model.LookAhead).Totals(rng))
	}
	claim := NewClaim(totals)
	// To move a correlated input alone would leave the inputs' distribution.
	claim.Weak = slices.DeleteFunc(claim.Weak, inputs.Copula.Joins)
	return claim, nil
}

// missedCorner returns a corner that no run has come near, as when a study starts from old runs, or nil.
func (c turn) missedCorner() []float64 {
	if !c.CatchUp || c.repeated() {
		return nil
	}
	for _, corner := range c.corners {
		target := c.Place(corner)
		reaches := func(u []float64) bool {
			for j, p := range corner {
				m := c.Space.Marginals[j]
				if !m.Unordered() && (p < 0.5 && u[j] > max(m.Quantile(0.25), target[j])+1e-6 || p > 0.5 && u[j] < min(m.Quantile(0.75), target[j])-1e-6) {
					return false
				}
			}
			return true
		}
		if !slices.ContainsFunc(c.Taken(), reaches) {
			return target
		}
	}
	return nil
}

// repeated reports whether one of the last runs was made before. Points may be
// rounded on their way to the simulator; one that it cannot reach must not be asked for again and again.
func (c turn) repeated() bool {
	for p := max(len(c.Runs)-25, 0); p < len(c.Runs); p++ {
		if slices.ContainsFunc(c.Runs[:p], func(r runs.Run) bool { return slices.Equal(r.U, c.Runs[p].U) }) {
			return true
		}
	}
	return false
}
