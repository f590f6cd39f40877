package population

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
)

// Even returns 262,144 points that follow the inputs' joint distribution closely. So do the first thousands of them.
func (s *Simulator) Even() [][]float64 {
	d := len(s.Inputs)
	points, both, p := slices.Collect(slices.Chunk(make([]float64, 2*mostPoints*d), d)), make([]float64, 2*d), make([]float64, d)
	for k, x := range points {
		lattice(k/2, both)
		for rank, i := range s.law.ranked {
			p[i] = min(max(both[2*rank+k%2], 1e-10), 1-1e-10)
		}
		s.law.fill(x, p)
	}
	return points
}

// Limit returns a limit on the output y that about so large a share of the points pass, and the share that does. Half
// of the seeds have it in each tail. Where the output is clipped at that end, it is in the other.
func (s *Simulator) Limit(points [][]float64, share float64) (limit dgsmal.OutputLimit, chance float64) {
	y := make([]float64, len(points))
	for k, x := range points {
		y[k] = s.F(x)
	}
	slices.Sort(y)
	count := int(share * float64(len(y)))
	for _, below := range []bool{s.seed/2%2 == 0, s.seed/2%2 == 1} {
		limit = dgsmal.Above("y", y[len(y)-1-count])
		if below {
			limit = dgsmal.Below("y", y[count])
		}
		if chance = Share(y, limit); math.Abs(chance-share) < share/10 {
			break
		}
	}
	return limit, chance
}

// Share returns that of the values which pass a limit.
func Share(y []float64, limit dgsmal.OutputLimit) float64 {
	passes := func(v float64) bool { return v != limit.Value && v < limit.Value == limit.Below }
	return float64(floats.Count(passes, y)) / float64(len(y))
}
