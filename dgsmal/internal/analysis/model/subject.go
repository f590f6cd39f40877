package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Setup is what a study's fits share.
type Setup struct {
	Family Family
	// Keep returns those of an output's usable runs that count. It may reuse the list.
	Keep    func(usable []runs.Run, output runs.Output) []runs.Run
	Law     law.Law
	Seed    runs.Seed
	Workers int
}

// A Subject is one thing that a study asks about. An output has one component, and a series one for each principal component.
type Subject struct {
	runs.Output
	Components []*Component
	Weights    []float64  // each component's share of the variance
	Basis      runs.Basis // of a series
	Count      int        // the runs that count, before a subset is taken
	Copies     int        // the runs that were dropped as copies of others
}

// NewSubject prepares an output's runs. Nothing is fitted until it is asked for.
func NewSubject(setup Setup, output runs.Output, all []runs.Run) *Subject {
	usable := runs.Where(all, output.Usable)
	kept := setup.Keep(usable, output)
	s := &Subject{Output: output, Count: len(kept), Copies: len(usable) - len(kept)}
	if output.Series {
		s.addComponents(setup, runs.Subset(kept, setup.Seed))
	} else {
		s.addOutput(setup, kept)
	}
	return s
}

func (s *Subject) addOutput(setup Setup, all []runs.Run) {
	values := func(some []runs.Run) (y []float64) {
		for _, r := range some {
			y = append(y, s.Of(r)[0])
		}
		return y
	}
	fitted := runs.Subset(all, setup.Seed)
	_, refines := setup.Family.(Refiner)
	long := refines && len(fitted) < len(all)
	if long { // the output's scale must hold for every run
		y := values(all)
		for place, p := range []int{floats.MinIdx(y), floats.MaxIdx(y)} {
			if !slices.Contains(values(fitted), y[p]) {
				fitted[place] = all[p]
			}
		}
	}
	c := s.add(setup, fitted, values(fitted), 1)
	if long && c.Varies() {
		c.All = Data{X: runs.Points(all), Y: values(all)}
		for p, y := range c.All.Y {
			c.All.Y[p] = (y - c.Offset) / c.Scale
		}
	}
}

func (s *Subject) addComponents(setup Setup, fitted []runs.Run) {
	if len(fitted) == 0 {
		return
	}
	curves := make([][]float64, len(fitted))
	for p, r := range fitted {
		curves[p] = s.Of(r)
	}
	s.Basis = runs.NewBasis(curves)
	for k, scores := range s.Basis.Scores {
		if c := s.add(setup, fitted, scores, s.Basis.Shares[k]); k > 0 && s.Basis.Shares[k] < 0.05 {
			c.Effort = Minor
		}
	}
}

// add appends a component with the values y, which it scales in place.
func (s *Subject) add(setup Setup, fitted []runs.Run, y []float64, weight float64) *Component {
	c := &Component{name: s.Name, family: setup.Family, Job: Job{
		Data: Data{X: runs.Points(fitted), Y: y, Marginals: setup.Law.Marginals}, Effort: Thorough, Workers: setup.Workers,
		// The seed follows the runs that count, so that unusable ones do not change the answer.
		Seed: setup.Seed.Rand(runs.ForFit, s.Count).Uint64() + uint64(len(s.Components)),
	}}
	s.Components, s.Weights = append(s.Components, c), append(s.Weights, weight)
	if len(y) > 0 {
		c.Exhaustive = setup.Law.ExhaustedBy(c.X)
		c.scale(s.Noise)
	}
	return c
}

// Varies reports whether the runs have given two different values.
func (s *Subject) Varies() bool { return len(s.Components) > 0 && s.Components[0].Varies() }

// Leading returns the components that choose runs; the rest of a series is too small to pay for its fits.
func (s *Subject) Leading() []*Component {
	count := 1
	for count < min(len(s.Components), 3) && s.Weights[count] > 0.02 {
		count++
	}
	return s.Components[:count]
}

// Forget frees the memory of the fits. A fit that is made again is the same.
func (s *Subject) Forget() {
	for _, c := range s.Components {
		c.fits = [Thorough + 1]Fit{}
	}
}
