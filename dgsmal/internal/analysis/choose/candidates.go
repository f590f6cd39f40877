package choose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
)

// candidates returns Sobol points that are not taken. Two in three are pushed toward the faces, where a
// run has most leverage and thresholds lie, but never onto them, where many simulators fail.
func (s Situation) candidates() (all [][]float64) {
	const margin = 0.003
	sequence := sobol.New(len(s.Space.Free), s.Rand)
	for k := range 384 {
		p, power := sequence.Next(make([]float64, len(s.Space.Free))), []float64{1, 0.5, 0.2}[k%3]
		for j, m := range s.Space.Marginals {
			if !m.Unordered() {
				p[j] = 0.5 + (0.5-margin)*math.Copysign(math.Pow(math.Abs(2*p[j]-1), power), p[j]-0.5)
			}
		}
		all = append(all, s.Place(p))
	}
	return s.untaken(all)
}

// cross returns a point with a donor's values of some inputs. A correlated input keeps its own, or the point could leave the inputs' distribution.
func cross(inputs law.Law, point, donor []float64, changed []int) []float64 {
	point = slices.Clone(point)
	for _, j := range changed {
		if !inputs.Copula.Joins(j) {
			point[j] = donor[j]
		}
	}
	return point
}

// untaken drops the points that have been run, or lie beside one that is pending.
func (s Situation) untaken(points [][]float64) [][]float64 {
	taken := s.Taken()
	return slices.DeleteFunc(points, func(u []float64) bool { return within(taken, u, 1e-4) || within(s.Pending, u, 0.01) })
}

// best returns the candidate whose score is highest, once it is weighed by the chance that its run succeeds.
func (s Situation) best(candidates [][]float64, scores []float64) ([]float64, error) {
	classifier, err := s.failures()
	if err != nil {
		return nil, err
	}
	if classifier != nil {
		c := newCautious(nil, classifier)
		for k, u := range candidates {
			scores[k] *= c.weight(nil, u)
		}
	}
	return candidates[floats.MaxIdx(scores)], nil
}
