package verdict

import (
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/internal/runvalues"
)

// Scatter is a one-way analysis of variance, with a group for each point that was run. It needs no model.
type Scatter struct {
	points, replicates int
	replicated         int     // points that were run more than once
	within, between    float64 // sums of squares
}

// NewScatter returns that of the runs x, with the outputs y.
func NewScatter(x [][]float64, y []float64) (s Scatter) {
	type group struct{ count, mean float64 }
	groups := map[uint64]group{}
	for p, u := range x {
		key := runvalues.Key(u)
		g := groups[key]
		change := y[p] - g.mean
		g = group{g.count + 1, g.mean + change/(g.count+1)}
		groups[key], s.within = g, s.within+change*(y[p]-g.mean)
		if g.count == 2 {
			s.replicated++
		}
	}
	s.points, s.replicates = len(groups), len(x)-len(groups)
	s.between = stat.Variance(y, nil)*float64(len(y)-1) - s.within
	return s
}

// noise returns the variance among replicates.
func (s Scatter) noise() float64 { return s.within / float64(s.replicates) }

// significant is the chance under which the points count as different.
const significant = 0.01

// chance returns how often noise alone would make the points' means differ so much: the F test's p.
func (s Scatter) chance() float64 {
	if s.points < 2 || s.between <= 0 {
		return 1
	}
	f := distuv.F{D1: float64(s.points - 1), D2: float64(s.replicates)}
	return f.Survival(s.between / f.D1 / s.noise())
}

// NoiseIsSeen reports whether replicates bear out the model's noise, which then cannot be detail that it has missed.
func (c Case) NoiseIsSeen() bool {
	const leastReplicates = 5
	s := c.Scatter
	return !c.Series && s.replicates >= leastReplicates && s.within > 0 && c.Fit.Noise*c.Fit.Noise < 1.5*s.noise()
}

// Complete reports whether every combination has been run just once, and is taken as exact: nothing is left to predict.
func (c Case) Complete() bool { return c.Exhaustive && !c.StatedNoise && c.Scatter.replicates == 0 }

// Replicated reports whether every combination has been run, and the only doubt is a noise that replicates show.
// Nearly all must have some, since a quiet one cannot vouch for the others.
func (c Case) Replicated() bool {
	return c.Exhaustive && c.Fit != nil && c.NoiseIsSeen() && 10*c.Scatter.replicated >= 9*c.Scatter.points
}
