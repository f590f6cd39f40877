package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/vec"
)

// Data is [model.Data], with what the priors take from it.
type Data model.Data

func (d *Data) dim() int { return len(d.Marginals) }

// straightening returns the warp that makes input i linear in the user's units.
func (d *Data) straightening(i int) warp { return warp(min(d.Marginals[i].LogRatio(), 30)) }

// outputStraightening returns, for an output that spans decades, the warp that
// is nearly its logarithm, and otherwise 0. The gap between the two least values
// stands in for the distance to zero, which would depend on the output's units.
func (d *Data) outputStraightening() warp {
	y := slices.Compact(slices.Sorted(slices.Values(d.Y)))
	switch median := y[len(y)/2]; {
	case len(y) < 5:
	case median < 0.1:
		return warp(-math.Log(y[1]))
	case median > 0.9:
		return warp(math.Log(1 - y[len(y)-2]))
	}
	return 0
}

// noisePrior is the prior of logNoise. With stated noise, that ratio is a way
// to write the signal's variance, which is near that of the data.
func (d *Data) noisePrior() normal {
	if d.Noise == 0 {
		return noisePrior
	}
	_, sd := stat.PopMeanStdDev(d.Y, nil)
	return normal{2 * math.Log(d.Noise/sd), 2}
}

// outputScale maps a GP's z to the output y = warp(mean + sd·z).
type outputScale struct {
	Warp     warp
	Mean, SD float64
	// Reach is how far the warp holds beyond the runs' range; further out it goes
	// on as a line. No run can tell, so members differ in it.
	Reach float64
	plateaus
}

// value returns y and dy/dz.
func (o outputScale) value(z float64) (y, slope float64) {
	t := o.Mean + o.SD*z
	if o.Floor && t <= 0 {
		return 0, 0
	}
	if o.Ceiling && t >= 1 {
		return 1, 0
	}
	within := min(max(t, -o.Reach), 1+o.Reach)
	y = o.Warp.apply(within)
	slope = o.Warp.slopeAt(y)
	return y + slope*(t-within), slope * o.SD
}

// values is value for each z, which it replaces by y. scratch is as long.
func (o outputScale) values(z, slopes, scratch []float64) {
	for k, value := range z {
		z[k] = o.Mean + o.SD*value
		scratch[k] = min(max(z[k], -o.Reach), 1+o.Reach)
	}
	o.Warp.applyAll(slopes, scratch)
	base := o.Warp.slopeAt(0)
	for k, t := range z {
		y, slope := slopes[k], base+float64(o.Warp)*slopes[k]
		switch {
		case o.Floor && t <= 0:
			z[k], slopes[k] = 0, 0
		case o.Ceiling && t >= 1:
			z[k], slopes[k] = 1, 0
		default:
			z[k], slopes[k] = y+slope*(t-scratch[k]), slope*o.SD
		}
	}
}

// sample is the runs that a likelihood sees, with those on plateaus last.
type sample struct {
	data        *Data
	plateaus    plateaus
	order       []int // their places in the data
	rows, exact int   // how many there are, and how many of them lie on no plateau
	u, v        vec.Matrix
	y           []float64
	tied        []bool // whether an earlier run has the same y
	cells       []cell // of each y, if the output is rounded
	coarse      bool   // it is rounded to so few values that they cannot show a warp, which would only bias their mean
}

func newSample(data *Data, flat plateaus, chosen []int) *sample {
	s := &sample{data: data, plateaus: flat, rows: len(chosen)}
	var x [][]float64
	seen := map[float64]bool{}
	for _, onPlateau := range []bool{false, true} {
		s.exact = len(s.order)
		for _, p := range chosen {
			if y := data.Y[p]; flat.hold(y) == onPlateau {
				s.order, x, s.y, s.tied = append(s.order, p), append(x, data.X[p]), append(s.y, y), append(s.tied, seen[y])
				seen[y] = true
			}
		}
	}
	if values := data.roundedValues(flat); values != nil {
		s.coarse = len(values) <= fewValues
		for _, y := range s.y {
			s.cells = append(s.cells, cellOf(y, values))
		}
	}
	s.u = gp.Columns(x)
	s.v = standardised(data.standards(), s.u)
	return s
}

// targets are outputs as a GP sees them: unwarped, then standardised.
type targets struct {
	outputScale
	z           []float64
	logJacobian float64 // Σ ln dz/dy
	stretch     float64 // the geometric mean of dz/dy, which scales the noise
}

// set takes the sample's outputs through a warp.
func (t *targets) set(s *sample, w warp) {
	if s.coarse {
		w = 0
	}
	t.Warp, t.plateaus, t.z = w, s.plateaus, append(t.z[:0], s.y...)
	n, logSlopes, atZero := float64(len(t.z)), 0.0, math.Log(w.slopeAt(0))
	w.invertAll(t.z)
	for p, z := range t.z[:s.exact] {
		// Stretching a value that many runs share would raise the likelihood without end.
		// So a rounded value has the mean slope of its cell, and other ties count once.
		if s.cells != nil {
			c := s.cells[p]
			logSlopes += math.Log((c.to - c.from) / (w.invert(c.to) - w.invert(c.from)))
		} else if !s.tied[p] {
			logSlopes += atZero + float64(w)*z
		}
	}
	t.Mean = vec.Sum(t.z) / n
	vec.Affine(t.z, 1, t.z, -t.Mean)
	t.SD = math.Sqrt(vec.Dot(t.z, t.z) / n)
	vec.Scale(t.z, 1/t.SD, t.z)
	t.logJacobian = -float64(s.exact)*math.Log(t.SD) - logSlopes
	if t.stretch = 1 / t.SD; s.exact > 0 {
		t.stretch = math.Exp(t.logJacobian / float64(s.exact))
	}
}

// shuffled returns the runs' places in random order, but with the lowest and
// highest output first, so that the first rows are never constant.
func (d *Data) shuffled(rng *rand.Rand) []int {
	lowest, highest := floats.MinIdx(d.Y), floats.MaxIdx(d.Y)
	others := slices.DeleteFunc(rng.Perm(len(d.Y)), func(p int) bool { return p == lowest || p == highest })
	return append([]int{lowest, highest}, others...)
}
