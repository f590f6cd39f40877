package judge

import (
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Scatter is a one-way analysis of variance, with a group for each point that was run. It needs no model.
type Scatter struct {
	points, replicates int
	replicated         int     // points that were run more than once
	within, between    float64 // sums of squares
}

// NewScatter returns that of the runs x, with the outputs y.
func NewScatter(x [][]float64, y []float64) Scatter {
	cells, within := pool(x, slices.Collect(slices.Chunk(y, 1)))
	s := Scatter{points: len(cells), replicates: len(x) - len(cells), within: within}
	for _, c := range cells {
		if c.count > 1 {
			s.replicated++
		}
	}
	s.between = stat.Variance(y, nil)*float64(len(y)-1) - within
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

// bearsOut reports whether the replicates show about so large a variance of noise, which then cannot be detail that a model has missed.
func (s Scatter) bearsOut(noise float64) bool {
	const leastReplicates = 5
	return s.replicates >= leastReplicates && s.within > 0 && noise < 1.5*s.noise()
}

func (c Case) noiseIsSeen() bool { return !c.Series && c.Scatter.bearsOut(c.Fit.Noise*c.Fit.Noise) }

// Complete reports whether every combination has been run just once, and is taken as exact: nothing is left to predict.
func (c Case) Complete() bool {
	return c.Exhaustive && (!c.StatedNoise || c.Noiseless) && c.Scatter.replicates == 0
}

// Replicated reports whether every combination has been run, and the only doubt is a noise that replicates show.
// Nearly all must have some, since a quiet one cannot vouch for the others.
func (c Case) Replicated() bool {
	return c.Exhaustive && c.Fit != nil && c.noiseIsSeen() && 10*c.Scatter.replicated >= 9*c.Scatter.points
}
